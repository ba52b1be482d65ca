import { describe, expect, test } from "vitest";
import { chooseVersion } from "../../server/src/workspace/references/versions.ts";
import { folderWith, items, nuspec, oldProject, properties, references, sdkProject } from "./support.ts";

const packages = (...names: string[]) =>
  items(...names.map((name) => `<PackageReference Include="${name}" Version="1.0" />`));

describe("bundled frameworks", () => {
  const TYPES = {
    span: "System.Span`1",
    web: "Microsoft.Extensions.Logging.ILogger",
    forms: "System.Windows.Forms.Form",
    webForms: "System.Web.UI.Page",
  };

  test.each([
    ["a library", sdkProject(), "span"],
    ["a web project", sdkProject("", "net8.0", "Microsoft.NET.Sdk.Web"), "span web"],
    [
      "a framework reference",
      sdkProject(items('<FrameworkReference Include="Microsoft.AspNetCore.App" />')),
      "span web",
    ],
    ["an absent package that we bundle", sdkProject(packages("Microsoft.Extensions.Logging")), "span web"],
    ["Windows Forms", sdkProject(properties({ UseWindowsForms: "true" }), "net8.0-windows"), "span forms"],
    [
      "an old-style project",
      oldProject(items('<Compile Include="A.cs" /><Reference Include="System.Web" />')),
      "forms webForms",
    ],
    ["an old target with a backport", sdkProject(packages("System.Memory"), "net48"), "span forms webForms"],
  ])("%s", async (_, project, expected) => {
    const { sees, missing } = await folderWith({ "A.csproj": project, "A.cs": "" }).open();
    const seen = Object.entries(TYPES).flatMap(([name, type]) => (sees("A.cs", type) ? name : []));
    expect([seen.join(" "), missing()]).toEqual([expected, []]);
  });

  test("a backport leaves the old framework's extension methods unambiguous", async () => {
    const source = "using System; using System.Linq; class A { void M(int[] a) { a.ToList(); a.AsSpan(); } }";
    const folder = folderWith({ "A.csproj": sdkProject(packages("System.Memory"), "netstandard2.0"), "A.cs": source });
    expect((await folder.open()).unresolvedCalls("A.cs")).toBe(0);
  });
});

test("what is missing is named, causes first, but tools are not", async () => {
  const { reported, missing, workspace } = await folderWith({
    "Lib/Lib.csproj": sdkProject(
      packages("Inherited") + items('<PackageReference Include="Private" PrivateAssets="all" />'),
    ),
    "App/App.csproj": sdkProject(
      references("Lib", "Gone") +
        properties({ UseWPF: "true" }) +
        packages("Serilog", "StyleCop.Analyzers", "Microsoft.NET.Test.Sdk") +
        items(
          '<PackageReference Include="Tool" IncludeAssets="build; analyzers" />',
          '<Reference Include="Vendor, Version=1.0"><HintPath>lib\\Vendor.dll</HintPath></Reference>',
        ),
    ),
    "App/A.cs": "using Serilog; class A { void M(ILogger log) { log.Flush(); } }",
  }).open(["App"]);
  reported();
  expect(missing()).toEqual([
    "project Gone.csproj",
    "framework Microsoft.WindowsDesktop.App.WPF",
    "package Inherited",
    "package Serilog",
    "assembly Vendor",
    "namespace Serilog",
    "type ILogger",
  ]);
  expect(workspace.unresolvedReferences()[2]?.advice).toMatch(/dotnet restore/);
});

test.each([
  ["class A {}", []],
  ["using System.Unbundled; class A { void M() => Updater.Run(); }", ["assembly System.Unbundled"]],
])("an absent part of .NET Framework is named only when names are missing too: %s", async (source, expected) => {
  const project = oldProject(items('<Compile Include="A.cs" /><Reference Include="System.Unbundled" />'));
  const { reported, missing } = await folderWith({ "A.csproj": project, "A.cs": source }).open();
  reported();
  expect(missing().slice(0, 1)).toEqual(expected);
});

test("a package of packages.config is named in place of its assemblies", async () => {
  const reference =
    '<Reference Include="log4net"><HintPath>..\\packages\\log4net.2.0.8\\lib\\net45\\log4net.dll</HintPath></Reference>';
  const { reported, missing } = await folderWith({
    "App/App.csproj": oldProject(items('<Compile Include="A.cs" />', reference)),
    "App/packages.config": '<packages><package id="log4net" version="2.0.8" /></packages>',
    "App/A.cs": "",
  }).open();
  reported();
  expect(missing()).toEqual(["package log4net"]);
});

test("the cache is followed through central versions and the dependencies for the target", async () => {
  const group = (target: string, id: string) =>
    `<group targetFramework="${target}"><dependency id="${id}" version="1.0.0" /></group>`;
  const { reported, missing } = await folderWith({
    "Directory.Packages.props": `<Project>${items('<PackageVersion Include="meta" Version="2.0.0" />')}</Project>`,
    "App/App.csproj": sdkProject(items('<PackageReference Include="Meta" />')),
    "App/A.cs": "",
    ".nuget/meta/2.0.0/meta.nuspec": nuspec(
      `<dependencies>${group(".NETFramework4.6.2", "Old")}${group(".NETStandard2.0", "New")}</dependencies>`,
    ),
    ".nuget/meta/3.0.0/meta.nuspec": nuspec('<dependencies><dependency id="Later" /></dependencies>'),
  }).open();
  reported();
  expect(missing()).toEqual(["package New"]);
});

test("the usings and sources that a restored package adds are read, and not reported on", async () => {
  const folder = folderWith({
    "App/App.csproj": sdkProject(),
    "App/A.cs": "class A { void M() => Helper.Help(); }",
    ".restored/p/1.0.0/build/P.props": `<Project>${items('<Using Include="P" />')}</Project>`,
    ".restored/p/1.0.0/Helper.cs": "namespace P { static class Helper { public static void Help() {} } }",
  });
  folder.write({
    "App/obj/App.csproj.nuget.g.props": `<Project>
      <PropertyGroup><NuGetPackageRoot Condition="'$(NuGetPackageRoot)' == ''">${folder.at(".restored/")}</NuGetPackageRoot></PropertyGroup>
      ${items('<Compile Include="$(NuGetPackageRoot)p/1.0.0/Helper.cs"><NuGetPackageId>P</NuGetPackageId></Compile>')}
      <Import Project="$(NuGetPackageRoot)p/1.0.0/build/P.props" />
    </Project>`,
  });
  const { reported, unresolvedCalls } = await folder.open(["App"]);
  expect([reported(), unresolvedCalls("App/A.cs")]).toEqual([["App/A.cs"], 0]);
});

test("a malformed assets file and a file that is no assembly get one message each", async () => {
  const project = sdkProject(packages("P") + items('<Reference Include="..\\Native.dll" />'));
  const { reported, problems } = await folderWith({
    "A/A.csproj": project,
    "A/A.cs": "",
    "A/obj/project.assets.json": "{",
    "B/B.csproj": project,
    "B/B.cs": "",
    "B/obj/project.assets.json":
      '{"targets":{"net10.0":{"P/1":null,"Q/1":{"type":"package","compile":7}}},"libraries":[]}',
    "Native.dll": "MZ",
  }).open();
  expect(reported()).toEqual(["A/A.cs", "B/B.cs"]);
  expect(problems()).toEqual([
    "A/obj/project.assets.json: is not well-formed JSON",
    expect.stringMatching(/^Native.dll: cannot be read as a .NET assembly: ./),
  ]);
});

test.each([
  ["1.0", "1.0.0"],
  ["1.1", "1.2.0"],
  ["[1.1.0]", undefined],
  ["[1.2.0]", "1.2.0"],
  ["(1.0, 2.0)", "1.2.0"],
  ["(,1.0)", undefined],
  ["1.*", "1.10.0"],
  ["*", "1.10.0"],
  ["2.0.0-rc.3", "2.0.0-rc.10"],
  ["2.0.0", undefined],
])("the range %s takes %s", (range, version) => {
  expect(chooseVersion(range, ["1.10.0", "2.0.0-rc.10", "1.2.0", "2.0.0-rc.2", "1.0.0"])).toBe(version);
});
