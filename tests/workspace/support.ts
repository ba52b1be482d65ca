import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, sep } from "node:path";
import { onTestFinished, vi } from "vitest";
import { finish } from "../../server/src/rules/steps.ts";
import { Disk } from "../../server/src/workspace/disk.ts";
import { openWorkspace } from "../../server/src/workspace/host.ts";
import { ProjectGraph } from "../../server/src/workspace/projects/graph.ts";
import type { Problem, WorkspaceOptions } from "../../server/src/workspace/workspace.ts";
import { XmlFiles } from "../../server/src/workspace/xml.ts";

export type Files = Record<string, string | Uint8Array>;

/** A temporary folder for one test. NuGet's cache and the SDK are folders in it, so that the machine's are not seen. */
export function folderWith(files: Files) {
  const root = realpathSync.native(mkdtempSync(join(tmpdir(), "disposal-ls-")));
  const at = (path: string) => join(root, path);
  const nameOf = (path: string) => relative(root, path).replaceAll(sep, "/");
  const write = (more: Files) => {
    for (const [path, content] of Object.entries(more)) {
      mkdirSync(dirname(at(path)), { recursive: true });
      writeFileSync(at(path), content);
    }
  };
  write(files);
  vi.stubEnv("NUGET_PACKAGES", at(".nuget"));
  onTestFinished(() => {
    vi.unstubAllEnvs();
    rmSync(root, { recursive: true, force: true });
  });

  async function open(roots = ["."], options: Partial<WorkspaceOptions> = {}) {
    vi.stubEnv("DOTNET_ROOT", at(".dotnet"));
    const workspace = await openWorkspace({ roots: roots.map(at), ...options });
    onTestFinished(() => workspace.dispose());
    const context = (path: string) => {
      const found = finish(workspace.contextOf(at(path)));
      if (!found) throw new Error(`${path} has no context.`);
      return found;
    };
    return {
      workspace,
      context,
      list: () => finish(workspace.listFiles()).map(nameOf).sort(),
      reported: () =>
        finish(workspace.listFiles())
          .map(nameOf)
          .filter((path) => finish(workspace.check(at(path))))
          .sort(),
      sees: (path: string, type: string) => context(path).compilation.typeNamed(type) !== undefined,
      unresolvedCalls: (path: string) => finish(workspace.check(at(path)))?.unresolvedCalls,
      problems: () => workspace.problems().map(({ path, message }) => `${nameOf(path)}: ${message}`),
      missing: () => workspace.unresolvedReferences().map(({ kind, name }) => `${kind} ${name}`),
    };
  }

  function project(path: string, framework?: string) {
    const problems: Problem[] = [];
    const report = (problem: Problem) => problems.push(problem);
    const disk = new Disk([], report);
    const read = new ProjectGraph({ disk, xml: new XmlFiles(disk, report), report }, () => framework).project(at(path));
    return { ...read, sources: read.sources.map(nameOf).sort(), problems: problems.map(({ message }) => message) };
  }

  return { root, at, nameOf, write, open, project };
}

export function sdkProject(body = "", targets = "net10.0", sdk = "Microsoft.NET.Sdk") {
  const property = targets.includes(";") ? "TargetFrameworks" : "TargetFramework";
  return `<Project Sdk="${sdk}"><PropertyGroup><${property}>${targets}</${property}></PropertyGroup>${body}</Project>`;
}

export function oldProject(body: string) {
  return `<?xml version="1.0" encoding="utf-8"?>
<Project ToolsVersion="15.0" xmlns="http://schemas.microsoft.com/developer/msbuild/2003">
  <Import Project="$(MSBuildExtensionsPath)\\$(MSBuildToolsVersion)\\Microsoft.Common.props"
    Condition="Exists('$(MSBuildExtensionsPath)\\$(MSBuildToolsVersion)\\Microsoft.Common.props')" />
  <PropertyGroup>
    <Configuration Condition=" '$(Configuration)' == '' ">Debug</Configuration>
    <Platform Condition=" '$(Platform)' == '' ">AnyCPU</Platform>
    <TargetFrameworkVersion>v4.7.2</TargetFrameworkVersion>
  </PropertyGroup>
  ${body}
  <Import Project="$(MSBuildToolsPath)\\Microsoft.CSharp.targets" />
</Project>`;
}

export const items = (...elements: string[]) => `<ItemGroup>${elements.join("")}</ItemGroup>`;

export const properties = (values: Record<string, string>) =>
  `<PropertyGroup>${Object.entries(values)
    .map(([name, value]) => `<${name}>${value}</${name}>`)
    .join("")}</PropertyGroup>`;

export const references = (...names: string[]) =>
  items(...names.map((name) => `<ProjectReference Include="..\\${name}\\${name}.csproj" />`));

export const nuspec = (metadata: string) =>
  `<package xmlns="http://schemas.microsoft.com/packaging/2013/05/nuspec.xsd"><metadata>${metadata}</metadata></package>`;
