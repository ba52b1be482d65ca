import { DEFAULT_TARGET, defaultLanguageVersion, symbolsOf } from "../msbuild/target-framework.ts";
import { BASE_USINGS } from "../msbuild/toolset.ts";
import { ASP_NET_CORE, type Project, WINDOWS_FORMS } from "./project.ts";

const LOOSE_SYMBOLS: readonly string[] = ["DEBUG", "TRACE", ...symbolsOf(DEFAULT_TARGET)];

/** Stands in where there is no project, or none that can be read: a new one with all that we bundle in view. */
export function looseProject(path: string, assemblyName: string, sources: readonly string[]): Project {
  return {
    path,
    assemblyName,
    target: DEFAULT_TARGET,
    targets: [DEFAULT_TARGET],
    sources,
    suppliedSources: [],
    symbols: LOOSE_SYMBOLS,
    usings: BASE_USINGS.map((name) => ({ name })),
    languageVersion: defaultLanguageVersion(DEFAULT_TARGET),
    isNullable: false,
    internalsVisibleTo: [],
    settings: {},
    projectReferences: [],
    packageReferences: [],
    assemblyReferences: [],
    frameworkReferences: [ASP_NET_CORE, WINDOWS_FORMS],
    assetsPath: undefined,
    packagesPath: undefined,
  };
}
