import { basename, dirname } from "node:path";
import { DEFAULT_TARGET, defaultLanguageVersion, symbolsOf } from "../msbuild/target-framework.ts";
import { BASE_USINGS, SDK_USINGS } from "../msbuild/toolset.ts";
import { resolveWritten } from "../paths.ts";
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

/** The `#:` lines with which a file that runs without a project says what a project file would. */
export function projectDirectivesIn(text: string): string[] {
  return text.match(/^#:(?:sdk|package|project)[ \t].*/gm) ?? [];
}

/** The stand-in for a file that is a program of its own. */
export function singleFileProject(path: string, directives: readonly string[]): Project {
  const project = looseProject(path, basename(path), [path]);
  const valuesOf = (name: string): { name: string; version: string }[] =>
    directives
      .filter((directive) => directive.startsWith(`#:${name}`))
      .map((directive) => directive.replace(/^\S+/, "").trim().split("@"))
      .map(([name = "", version = ""]) => ({ name, version }));
  const sdkUsings = valuesOf("sdk").flatMap(({ name }) => SDK_USINGS.get(name.toLowerCase()) ?? []);
  return {
    ...project,
    usings: [...project.usings, ...sdkUsings.map((name) => ({ name }))],
    packageReferences: valuesOf("package").map((each) => ({ ...each, isPrivate: false })),
    projectReferences: valuesOf("project").map(({ name }) => ({
      path: resolveWritten(dirname(path), name),
      isPrivate: false,
    })),
  };
}
