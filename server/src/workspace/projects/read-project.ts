// Turns a project file into a `Project`.
import { basename, dirname, extname, join } from "node:path";
import { Evaluation, type ProjectFiles } from "../msbuild/evaluation.ts";
import { expandGlob, PathSet } from "../msbuild/globs.ts";
import type { Item } from "../msbuild/items.ts";
import {
  DEFAULT_TARGET,
  defaultLanguageVersion,
  parseTarget,
  type TargetFramework,
} from "../msbuild/target-framework.ts";
import { EvaluationError, isFalse, isTrue, splitList } from "../msbuild/text.ts";
import { createToolset, implicitSymbols, targetOf } from "../msbuild/toolset.ts";
import { hasExtension } from "../paths.ts";
import type { Element } from "../xml.ts";
import { looseProject } from "./loose-project.ts";
import type { Project } from "./project.ts";
import { readReferences } from "./read-references.ts";

export type TargetChoice = (targets: readonly TargetFramework[]) => TargetFramework | undefined;

/** What a build writes into `obj` that we derive ourselves, or that repeats another file there. */
const REDUNDANT_BUILD_OUTPUT = /AssemblyInfo|AssemblyAttributes|GlobalUsings|\.g\.i\.cs$|_wpftmp|^Temporary/i;

/** A project that cannot be read is reported, and stands for the sources in its folder. */
export function readProject(files: ProjectFiles, path: string, choose: TargetChoice): Project {
  const root = files.xml.read(path);
  try {
    if (root?.name === "Project") return evaluateProject(files, path, root, choose);
    if (root) files.report({ path, message: `is not a project file: its root element is '${root.name}'` });
  } catch (error) {
    if (!(error instanceof EvaluationError || error instanceof RangeError)) throw error;
    const cause = error instanceof EvaluationError ? error.message : "an expression nests too deeply or is too long";
    files.report({ path, message: `cannot be evaluated: ${cause}` });
  }
  return looseProject(path, basename(path, extname(path)), sourcesInFolder(files, dirname(path)));
}

function sourcesInFolder({ disk }: ProjectFiles, folder: string): string[] {
  return expandGlob(disk, folder, "**/*.cs", new PathSet(folder, ["bin/**", "obj/**", "**/.*/**"]));
}

function evaluateProject(files: ProjectFiles, path: string, root: Element, choose: TargetChoice): Project {
  const evaluate = (globals: Record<string, string>): Evaluation => {
    const evaluation = new Evaluation(files, createToolset(files), path, globals);
    evaluation.run(root);
    return evaluation;
  };
  const outer = evaluate({});
  const several = outer.get("TargetFramework") === "" ? splitList(outer.get("TargetFrameworks")).map(parseTarget) : [];
  const chosen = several.length > 0 ? choose(several) : undefined;
  const project = chosen ? evaluate({ TargetFramework: chosen.name }) : outer;
  const isOldStyle = project.sdks.size === 0 && root.attributes.xmlns !== undefined;
  const target = targetOf(project) ?? (isOldStyle ? parseTarget("net40") : DEFAULT_TARGET);
  const words = (name: string): string[] => splitList(project.get(name), /[;,\s]/);

  return {
    path,
    assemblyName: project.get("AssemblyName") || project.get("MSBuildProjectName"),
    target,
    targets: several.length > 0 ? several : [target],
    ...readSources(files, project, target),
    symbols: [...new Set([...words("DefineConstants"), ...implicitSymbols(project, target)])],
    usings: project.items("Using").map(({ identity, metadata }) => ({
      name: identity,
      alias: metadata.get("alias") || undefined,
      isStatic: isTrue(metadata.get("static")),
    })),
    languageVersion: languageVersionOf(project.get("LangVersion"), target),
    oldestLanguageVersion: Math.min(
      ...[target, ...several].map((each) => languageVersionOf(project.get("LangVersion"), each)),
    ),
    isNullable: /^(enable|annotations)$/i.test(project.get("Nullable")),
    internalsVisibleTo: friendsOf(project),
    settings: {
      noWarn: words("NoWarn"),
      warningsAsErrors: words("WarningsAsErrors"),
      globalConfigs: ["GlobalAnalyzerConfigFiles", "EditorConfigFiles"]
        .flatMap((type) => project.items(type))
        .flatMap(({ path }) => files.disk.findFile(path) ?? []),
    },
    ...readReferences(files, project),
  };
}

function readSources(
  files: ProjectFiles,
  project: Evaluation,
  target: TargetFramework,
): Pick<Project, "sources" | "suppliedSources"> {
  const items = project.items("Compile");
  // Without an SDK and without a list, the sources come from an import that we could not follow.
  if (items.length === 0 && project.sdks.size === 0) {
    return { sources: sourcesInFolder(files, project.folder), suppliedSources: [] };
  }
  const isFromPackage = ({ metadata }: Item): boolean => metadata.has("nugetpackageid");
  const pathsOf = (chosen: readonly Item[]): string[] => chosen.flatMap(({ path }) => files.disk.findFile(path) ?? []);
  const sources = new Set(pathsOf(items.filter((item) => !isFromPackage(item))));
  const supplied = new Set([...pathsOf(items.filter(isFromPackage)), ...builtSources(project, target)]);
  return {
    sources: [...sources].filter((source) => hasExtension(source, ".cs")),
    suppliedSources: [...supplied].filter((source) => !sources.has(source)),
  };
}

/** What an earlier build generated from XAML, `.proto` files and the like. */
function builtSources(project: Evaluation, target: TargetFramework): string[] {
  const base = project.getPath("BaseIntermediateOutputPath") ?? project.folder;
  const folder = join(base, project.get("Configuration") || "Debug", project.sdks.size > 0 ? target.name : "");
  return expandGlob(project.disk, folder, "**/*.cs").filter((path) => !REDUNDANT_BUILD_OUTPUT.test(basename(path)));
}

function languageVersionOf(written: string, target: TargetFramework): number {
  if (/^(latest|latestMajor|preview)$/i.test(written)) return defaultLanguageVersion(DEFAULT_TARGET);
  return Number(written.replace(/^ISO-/i, "")) || defaultLanguageVersion(target);
}

/** Friends that the project file names. The binder finds those that an attribute in a source names. */
function friendsOf(project: Evaluation): string[] {
  if (isFalse(project.get("GenerateAssemblyInfo"))) return [];
  const attributes = project
    .items("AssemblyAttribute")
    .filter(({ identity }) => /\.InternalsVisibleTo(Attribute)?$/.test(identity))
    .map(({ metadata }) => metadata.get("_parameter1") ?? "");
  const named = project.items("InternalsVisibleTo").map(({ identity }) => identity);
  return [...named, ...attributes].map((friend) => friend.replace(/,.*/s, "").trim());
}
