// What the files of MSBuild and of the .NET SDK would add to a project, as far as it decides what the compiler reads.
import { homedir } from "node:os";
import { dirname, join, sep } from "node:path";
import { findSolutionsAbove } from "../projects/solution.ts";
import { packageCacheOf } from "../references/nuget-config.ts";
import type { Evaluation, ProjectFiles, Toolset } from "./evaluation.ts";
import { expandGlob } from "./globs.ts";
import {
  dottedVersion,
  IDENTIFIERS,
  isAtLeast,
  parseTarget,
  symbolsOf,
  type TargetFramework,
} from "./target-framework.ts";
import { isTrue } from "./text.ts";

export const WEB_SDK = "microsoft.net.sdk.web";
export const BLAZOR_SDK = "microsoft.net.sdk.blazorwebassembly";

/** These order other projects or run tools, and compile nothing. */
const SDKS_WITHOUT_SOURCES = ["microsoft.build.notargets", "microsoft.build.traversal"];

export const BASE_USINGS: readonly string[] = [
  "System",
  "System.Collections.Generic",
  "System.IO",
  "System.Linq",
  "System.Net.Http",
  "System.Threading",
  "System.Threading.Tasks",
];

const SERVICE_USINGS = ["Configuration", "DependencyInjection", "Logging"].map(
  (each) => `Microsoft.Extensions.${each}`,
);
const HOST_USINGS = [...SERVICE_USINGS, "Microsoft.Extensions.Hosting"];
const WEB_USINGS = ["Builder", "Hosting", "Http", "Routing"].map((each) => `Microsoft.AspNetCore.${each}`);

/** By the SDK's name in lower case. */
export const SDK_USINGS: ReadonlyMap<string, readonly string[]> = new Map([
  [WEB_SDK, ["System.Net.Http.Json", ...WEB_USINGS, ...HOST_USINGS]],
  ["microsoft.net.sdk.worker", HOST_USINGS],
  [BLAZOR_SDK, SERVICE_USINGS],
  ["mstest.sdk", ["Microsoft.VisualStudio.TestTools.UnitTesting"]],
]);

export function createToolset(files: ProjectFiles): Toolset {
  return {
    environment: setEnvironment,
    props(project) {
      importFromAbove(project, "DirectoryBuildProps", "Directory.Build.props");
      setOutputFolders(project);
      importRestored(project, "props");
      project.setDefault("NuGetPackageRoot", packageCacheOf(files, project.folder) + sep);
      importFromAbove(project, "DirectoryPackagesProps", "Directory.Packages.props");
      if (project.sdks.size > 0) addSdkDefaults(project);
    },
    targets(project) {
      project.set("Language", "C#");
      project.setDefault("ProjectDir", project.folder + sep);
      if (project.sdks.size > 0) inferFromTarget(project);
      importRestored(project, "targets");
      importFromAbove(project, "DirectoryBuildTargets", "Directory.Build.targets");
      assumeImplicitUsings(project);
    },
  };
}

/** The target that a project names, in the SDK's way or in the old one. */
export function targetOf(project: Evaluation): TargetFramework | undefined {
  const [name, identifier] = [project.get("TargetFramework"), project.get("TargetFrameworkIdentifier")];
  const version = project.get("TargetFrameworkVersion");
  const named = name === "" ? undefined : parseTarget(name);
  // A name that means nothing to us may be an alias, which the project spells out in the old way.
  if ((named && named.family !== "other") || version === "") return named;
  const spelledOut = parseTarget(`${identifier || IDENTIFIERS.framework},Version=${version}`);
  if (project.get("TargetFrameworkProfile").startsWith("Profile")) return parseTarget("portable");
  return named ? { ...spelledOut, name } : spelledOut;
}

/** Other variables of the environment are not read, so that a project means the same in an editor and in CI. */
function setEnvironment(project: Evaluation): void {
  project.set("OS", process.platform === "win32" ? "Windows_NT" : "Unix");
  project.set("MSBuildRuntimeType", "Core");
  project.set("MSBuildToolsVersion", "Current");
  project.set("MSBuildVersion", "18.0.0");
  project.set("NETCoreSdkVersion", "10.0.100");
  project.set(process.platform === "win32" ? "UserProfile" : "HOME", homedir());
  const [solution] = findSolutionsAbove(project.disk, project.folder);
  if (solution) project.set("SolutionDir", dirname(solution) + sep);
}

/** The properties on the way are MSBuild's own. Repositories use them to import the next such file further up. */
function importFromAbove(project: Evaluation, stem: string, name: string): void {
  const importNamedBy = (property: string): void => {
    const path = project.getPath(property);
    project.import(path && project.disk.findFile(path));
  };
  project.setDefault(`Import${stem}`, "true");
  importNamedBy(`CustomBefore${stem}`);
  if (isTrue(project.get(`Import${stem}`))) {
    project.setDefault(`_${stem}File`, name);
    const found = project.disk.findAbove(project.folder, project.get(`_${stem}File`));
    if (found) project.setDefault(`_${stem}BasePath`, dirname(found));
    if (found) project.setDefault(`${stem}Path`, found);
    importNamedBy(`${stem}Path`);
  }
  importNamedBy(`CustomAfter${stem}`);
}

function setOutputFolders(project: Evaluation): void {
  if (isTrue(project.get("UseArtifactsOutput")) || project.get("ArtifactsPath") !== "") {
    const props = project.disk.findAbove(project.folder, "Directory.Build.props") ?? project.path;
    const artifacts = project.getPath("ArtifactsPath") ?? join(dirname(props), "artifacts");
    const name = project.get("ArtifactsProjectName") || project.get("MSBuildProjectName");
    project.setDefault("BaseIntermediateOutputPath", join(artifacts, "obj", name) + sep);
  }
  project.setDefault("BaseIntermediateOutputPath", `obj${sep}`);
  project.setDefault("MSBuildProjectExtensionsPath", project.get("BaseIntermediateOutputPath"));
}

/** A restore leaves files that import what packages add to a project, such as usings and sources. */
function importRestored(project: Evaluation, extension: string): void {
  const folder = project.getPath("MSBuildProjectExtensionsPath") ?? project.folder;
  const pattern = `${project.get("MSBuildProjectFile")}.*.${extension}`;
  for (const path of expandGlob(project.disk, folder, pattern)) project.import(path);
}

function addSdkDefaults(project: Evaluation): void {
  project.set("UsingMicrosoftNETSdk", "true");
  if (project.sdks.has(WEB_SDK)) project.set("UsingMicrosoftNETSdkWeb", "true");
  project.setDefault("Configuration", "Debug");
  project.setDefault("Platform", "AnyCPU");
  project.setDefault("OutputType", project.sdks.has(WEB_SDK) ? "Exe" : "Library");
  project.setDefault("AssemblyName", project.get("MSBuildProjectName"));
  project.setDefault("RootNamespace", project.get("MSBuildProjectName").replaceAll(" ", "_"));
  project.append("DefineConstants", ["TRACE"]);

  if (!SDKS_WITHOUT_SOURCES.some((sdk) => project.sdks.has(sdk))) {
    project.addItem("Compile", {
      Include: "**/*.cs",
      Exclude: "bin/**;obj/**;**/.*/**;$(DefaultItemExcludes);$(DefaultExcludesInProjectFolder)",
      Condition: "'$(EnableDefaultItems)' != 'false' and '$(EnableDefaultCompileItems)' != 'false'",
    });
  }

  const usings = (operation: "Include" | "Remove", names: readonly string[], when = "true"): void =>
    project.addItem("Using", {
      [operation]: names.join(";"),
      Condition: `('$(ImplicitUsings)' == 'enable' or '$(ImplicitUsings)' == 'true') and ${when}`,
    });
  usings("Include", [...BASE_USINGS, ...[...project.sdks].flatMap((sdk) => SDK_USINGS.get(sdk) ?? [])]);
  usings("Remove", ["System.Net.Http"], "'$(TargetFrameworkIdentifier)' == '.NETFramework'");
  usings("Include", ["System.Drawing", "System.Windows.Forms"], "'$(UseWindowsForms)' == 'true'");
  usings("Remove", ["System.IO", "System.Net.Http"], "'$(UseWPF)' == 'true'");
}

function inferFromTarget(project: Evaluation): void {
  const target = targetOf(project);
  if (target && target.family !== "other") {
    project.setDefault("TargetFrameworkIdentifier", IDENTIFIERS[target.family]);
    project.setDefault("TargetFrameworkVersion", `v${dottedVersion(target)}`);
    project.set("_TargetFrameworkVersionWithoutV", dottedVersion(target));
    project.setDefault("TargetFrameworkMoniker", `${IDENTIFIERS[target.family]},Version=v${dottedVersion(target)}`);
    project.setDefault("TargetPlatformIdentifier", target.platform);
  }
  if (!isTrue(project.get("DisableImplicitConfigurationDefines"))) {
    project.append("DefineConstants", [project.get("Configuration").toUpperCase().replace(/[-. ]/g, "_")]);
  }
  const outputs = ["BaseOutputPath", "BaseIntermediateOutputPath"].flatMap((name) => project.getPath(name) ?? []);
  const excludes = outputs.filter((path) => path.startsWith(project.folder + sep)).map((path) => `${path}/**`);
  project.append("DefaultItemExcludes", excludes);
}

/** Shared settings often turn them on. Without them not even `IDisposable` is found, and needless ones cost little. */
function assumeImplicitUsings(project: Evaluation): void {
  const target = project.lacksImport ? targetOf(project) : undefined;
  if (target?.family === "core" && isAtLeast(target, "6.0")) project.setDefault("ImplicitUsings", "enable");
}

/** The symbols of the target, which the SDK adds after evaluation, so that no assignment can remove them. */
export function implicitSymbols(project: Evaluation, target: TargetFramework): string[] {
  return project.sdks.size === 0 || isTrue(project.get("DisableImplicitFrameworkDefines")) ? [] : symbolsOf(target);
}
