// Reads what a project refers to. Finding those things is the business of references/.
import { basename, extname, join } from "node:path";
import type { Evaluation, ProjectFiles } from "../msbuild/evaluation.ts";
import type { Item } from "../msbuild/items.ts";
import { isFalse, isTrue, splitList } from "../msbuild/text.ts";
import { BLAZOR_SDK, WEB_SDK } from "../msbuild/toolset.ts";
import { hasExtension, resolveWritten } from "../paths.ts";
import { descendants } from "../xml.ts";
import {
  ASP_NET_CORE,
  type AssemblyReference,
  type PackageReference,
  type Project,
  WINDOWS_FORMS,
  WPF,
} from "./project.ts";

type References = Pick<
  Project,
  | "projectReferences"
  | "packageReferences"
  | "assemblyReferences"
  | "frameworkReferences"
  | "assetsPath"
  | "packagesPath"
>;

const FRAMEWORK_SWITCHES = { UseWindowsForms: WINDOWS_FORMS, UseWPF: WPF, UseMaui: "Microsoft.Maui" };

export function readReferences(files: ProjectFiles, project: Evaluation): References {
  const restoreFolder = project.getPath("MSBuildProjectExtensionsPath") ?? project.folder;
  return {
    projectReferences: project
      .items("ProjectReference")
      .filter((item) => !isFalse(item.metadata.get("referenceoutputassembly")) && isCompiledAgainst(item))
      .map((item) => ({ path: item.path, isPrivate: isPrivate(item) })),
    packageReferences: [...packageReferences(project), ...configuredPackages(files, project)],
    assemblyReferences: project
      .items("Reference")
      .filter(isCompiledAgainst)
      .map((item) => assemblyReference(project, item)),
    frameworkReferences: frameworkReferences(project),
    assetsPath: project.getPath("ProjectAssetsFile") ?? join(restoreFolder, "project.assets.json"),
    packagesPath: project.getPath("RestorePackagesPath"),
  };
}

function namesCompileAssets(list: string): boolean {
  return splitList(list.toLowerCase(), /[;,]/).some((asset) => asset === "all" || asset === "compile");
}

/**
 * An analyzer or a build tool is referred to without its compile assets. What only `extern alias` can reach is left
 * out too: it has an alias because its types clash with others.
 */
function isCompiledAgainst({ metadata }: Item): boolean {
  return (
    splitList(metadata.get("aliases") || "global", ",").includes("global") &&
    namesCompileAssets(metadata.get("includeassets") || "all") &&
    !namesCompileAssets(metadata.get("excludeassets") ?? "")
  );
}

function isPrivate({ metadata }: Item): boolean {
  return namesCompileAssets(metadata.get("privateassets") ?? "");
}

function packageReferences(project: Evaluation): PackageReference[] {
  const central = new Map(
    project.items("PackageVersion").map(({ identity, metadata }) => [identity.toLowerCase(), metadata.get("version")]),
  );
  return project
    .items("PackageReference")
    .filter(isCompiledAgainst)
    .map((item) => ({
      name: item.identity,
      version:
        item.metadata.get("versionoverride") ||
        item.metadata.get("version") ||
        central.get(item.identity.toLowerCase()) ||
        "",
      isPrivate: isPrivate(item),
    }));
}

function configuredPackages({ disk, xml }: ProjectFiles, project: Evaluation): PackageReference[] {
  const path =
    disk.findFile(join(project.folder, `packages.${project.get("MSBuildProjectName")}.config`)) ??
    disk.findFile(join(project.folder, "packages.config"));
  if (path === undefined) return [];
  return descendants(xml.read(path), "package").flatMap(({ attributes: { id, version, developmentDependency } }) =>
    id && !isTrue(developmentDependency) ? { name: id, version: version ?? "", isPrivate: true } : [],
  );
}

function assemblyReference(project: Evaluation, { identity, metadata }: Item): AssemblyReference {
  const isFile = hasExtension(identity, ".dll", ".exe");
  const written = metadata.get("hintpath") || (isFile ? identity : "");
  const path = written === "" ? undefined : resolveWritten(project.folder, written);
  const name = isFile ? basename(identity.replaceAll("\\", "/"), extname(identity)) : identity.replace(/,.*/s, "");
  return { name: name.trim(), path };
}

function frameworkReferences(project: Evaluation): string[] {
  const named = project.items("FrameworkReference").map(({ identity }) => identity);
  const switched = Object.entries(FRAMEWORK_SWITCHES).flatMap(([name, framework]) =>
    isTrue(project.get(name)) ? framework : [],
  );
  const isWeb = project.sdks.has(WEB_SDK) || project.sdks.has(BLAZOR_SDK);
  return [...named, ...switched, ...(isWeb ? [ASP_NET_CORE] : [])];
}
