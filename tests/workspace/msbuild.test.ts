import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { seeded } from "../support/fuzzing.ts";
import { folderWith, items, oldProject, properties, sdkProject } from "./support.ts";

const KNOWN = properties({ Text: "Hello.World", List: "a;b;c", Yes: "true", Number: "10" });

function read(body: string, files = {}) {
  return folderWith({ "App/App.csproj": sdkProject(KNOWN + body), ...files }).project("App/App.csproj");
}

describe("conditions", () => {
  const holds = (condition: string) =>
    read(`<PropertyGroup Condition="${condition}"><AssemblyName>Held</AssemblyName></PropertyGroup>`, {
      "App/Here.txt": "",
    }).assemblyName === "Held";

  test.each([
    "'$(TEXT)' == 'hello.world'",
    "'$(Unset)' == ''",
    "$(Yes)",
    "'$(Yes)' == 'on'",
    "!('$(Number)' &lt; 9)",
    "'$(Number)' == '10.0'",
    "'4.10.0' > '4.9.1'",
    "false and false or true",
    "true Or (false AND false)",
    "Exists('here.TXT') and !Exists('..\\Here.txt') and !Exists('')",
    "HasTrailingSlash('$(MSBuildThisFileDirectory)')",
    "$(Text.StartsWith('Hello'))",
    "'$(Text.Replace('.', ')'))' == 'Hello)World'",
    "$([MSBuild]::IsTargetFrameworkCompatible('$(TargetFramework)', 'netstandard2.1'))",
    "true or $([Some.Type]::Unknown())",
  ])("%s holds", (condition) => expect(holds(condition)).toBe(true));

  test.each([
    "'$(Text)' != 'Hello.World'",
    "false and (false or true)",
    "$([MSBuild]::IsTargetFrameworkCompatible('net472', 'netstandard2.1'))",
    "'$([Some.Type]::Unknown())' == ''",
    "!$([Some.Type]::Unknown())",
    "'unclosed == ''",
    "true true",
  ])("%s does not", (condition) => expect(holds(condition)).toBe(false));
});

test.each([
  ["$(Text.ToUpperInvariant().Substring(0, 5))", "HELLO"],
  ["$(List.Split(';')[1])", "b"],
  ["$(Text.TrimEnd('d').Length)", "10"],
  ["$([MSBuild]::Add($(Number), 1))", "11"],
  ["$([MSBuild]::ValueOrDefault('$(Unset)', `x,y`))", "x,y"],
  ["$([MSBuild]::GetTargetPlatformIdentifier('net8.0-windows10.0.19041'))", "windows"],
  ["$([System.IO.Path]::GetFileNameWithoutExtension('a\\b.c.d'))", "b.c"],
  ["$([System.Text.RegularExpressions.Regex]::Replace('$(TargetFramework)', '[\\d.]', ''))", "net"],
  ["$([System.IO.Directory]::GetParent('$(MSBuildThisFileDirectory)a/b/').Parent.Name)", "a"],
  ["$(MSBuildProjectName)%3Bx", "App;x"],
  ["a$([System.IO.File]::ReadAllText('App.csproj'))b", "ab"],
  [`a$([System.Text.RegularExpressions.Regex]::IsMatch('${"a".repeat(60)}!', '^(a+)+$'))b`, "ab"],
])("%s is %s", (written, value) => {
  expect(read(properties({ AssemblyName: written })).assemblyName).toBe(value);
});

test("Choose takes its first branch that holds", () => {
  const branch = (name: string, condition: string) =>
    `<When Condition="${condition}">${properties({ AssemblyName: name })}</When>`;
  const otherwise = `<Otherwise>${properties({ AssemblyName: "C" })}</Otherwise>`;
  expect(read(`<Choose>${branch("A", "false")}${branch("B", "true")}${otherwise}</Choose>`).assemblyName).toBe("B");
  expect(read(`<Choose>${branch("A", "false")}${otherwise}</Choose>`).assemblyName).toBe("C");
});

describe("imports", () => {
  const defines = (symbol: string, before = "") =>
    `<Project>${before}${properties({ DefineConstants: `$(DefineConstants);${symbol}` })}</Project>`;

  test.each([
    "$([MSBuild]::GetPathOfFileAbove('Directory.Build.props', '$(MSBuildThisFileDirectory)../'))",
    "$([MSBuild]::GetDirectoryNameOfFileAbove($(MSBuildThisFileDirectory).., Directory.Build.props))\\Directory.Build.props",
    "$([System.IO.Path]::Combine('..', '$(_DirectoryBuildPropsFile)'))",
  ])("come in MSBuild's order, with the parent found by %s", (parent) => {
    const { symbols, problems } = read('<Import Project="..\\build\\*.props" />', {
      "Directory.Build.props": defines("OUTER"),
      "App/directory.build.props": defines("INNER", `<Import Project="${parent}" />`),
      "build/b.props": defines("B", '<Import Project="a.props" /><Import Project="b.props" />'),
      "build/a.props": defines("A"),
      "Directory.Build.targets": defines("LAST"),
    });
    expect(symbols.slice(0, 7)).toEqual(["OUTER", "INNER", "TRACE", "A", "B", "DEBUG", "LAST"]);
    expect(problems).toEqual([]);
  });

  test("only one that the repository should have is missed", () => {
    const { problems } = read('<Import Project="..\\gone.props" /><Import Project="$(VSToolsPath)\\Web.targets" />');
    expect(problems).toEqual(["imports '..\\gone.props', which does not exist"]);
  });

  test("a missing one is taken to turn implicit usings on, unless the project turns them off", () => {
    const seesSystem = (body: string) => read(body).usings.some(({ name }) => name === "System");
    const missing = '<Import Project="..\\gone.props" />';
    expect(seesSystem("")).toBe(false);
    expect(seesSystem(missing)).toBe(true);
    expect(seesSystem(missing + properties({ ImplicitUsings: "disable" }))).toBe(false);
  });

  test("targets are never evaluated", () => {
    expect(read(`<Target Name="Build">${properties({ AssemblyName: "Ran" })}</Target>`).assemblyName).toBe("App");
  });
});

describe("sources", () => {
  const names = [
    "A.cs",
    "Old/B.cs",
    "Old/Keep.cs",
    "Sub [1]/C.cs",
    "bin/D.cs",
    "obj/E.cs",
    ".hidden/F.cs",
    "../Shared/G.cs",
  ];
  const files = Object.fromEntries(names.map((name) => [`App/${name}`, ""]));

  test("an SDK project has all in its folder but output and hidden folders", () => {
    expect(read("", files).sources).toEqual(["App/A.cs", "App/Old/B.cs", "App/Old/Keep.cs", "App/Sub [1]/C.cs"]);
  });

  test("Include, Exclude, Remove and item lists apply in order, in any letter case", () => {
    const body = items(
      '<Compile Remove="old\\**;**\\Sub [1]\\*.cs" />',
      '<Kept Include="Old\\*.cs" Exclude="Old\\b.cs" />',
      '<Compile Include="@(Kept);..\\shared\\g.cs;Absent.cs" Link="G.cs" />',
    );
    expect(read(body, files).sources).toEqual(["App/A.cs", "App/Old/Keep.cs", "Shared/G.cs"]);
  });

  test("an Update fills in the metadata of each item", () => {
    const body = items(
      '<Compile Remove="**" /><Named Include="B;Keep" />',
      '<Named Update="@(Named)" Path="Old\\%(Identity).cs" />',
      `<Compile Include="@(Named->'%(Path)')" />`,
    );
    expect(read(body, files).sources).toEqual(["App/Old/B.cs", "App/Old/Keep.cs"]);
  });

  test("so does an Include", () => {
    const body = items(
      '<Compile Remove="**" /><Named Include="B;Keep" Path="Old\\%(Identity).cs" />',
      `<Compile Include="@(Named->'%(Path)')" />`,
    );
    expect(read(body, files).sources).toEqual(["App/Old/B.cs", "App/Old/Keep.cs"]);
  });

  test("items see the final value of a property", () => {
    const body =
      items('<Compile Include="$(Late)" />') + properties({ Late: "A.cs", EnableDefaultCompileItems: "false" });
    expect(read(body, files).sources).toEqual(["App/A.cs"]);
  });

  test("a list of 30,000 elements does not fill the memory", () => {
    const listed = Array.from({ length: 30_000 }, (_, index) => `<Compile Include="Gone${index}.cs" />`);
    expect(read(items(listed.join("")), { "App/A.cs": "" }).sources).toEqual(["App/A.cs"]);
  });

  test("an unset folder before a glob does not search the drive", () => {
    expect(read(items('<Compile Include="$(Unset)/**/*.cs" />')).sources).toEqual([]);
  });

  test("an old-style project has what it lists, and what a shared project adds", () => {
    const project = folderWith({
      ...files,
      "Shared/Shared.projitems": `<Project>${items('<Compile Include="$(MSBuildThisFileDirectory)G.cs" />')}</Project>`,
      "App/App.csproj": oldProject(`
        <PropertyGroup Condition=" '$(Configuration)|$(Platform)' == 'Debug|AnyCPU' ">
          <DefineConstants>DEBUG;OLD</DefineConstants>
        </PropertyGroup>
        ${items('<Compile Include="Sub%20[1]\\C.cs" />')}<Import Project="..\\Shared\\Shared.projitems" Label="Shared" />`),
    }).project("App/App.csproj");
    expect(project).toMatchObject({ sources: ["App/Sub [1]/C.cs", "Shared/G.cs"], symbols: ["DEBUG", "OLD"] });
    expect(project).toMatchObject({ languageVersion: 7.3, target: { family: "framework" }, problems: [] });
  });
});

describe("targets", () => {
  const readFor = (targets: string, framework?: string, body = "") =>
    folderWith({ "A.csproj": sdkProject(body, targets) }).project("A.csproj", framework);

  test.each([
    ["net48;net10.0;net8.0;netstandard2.0", undefined, "net10.0"],
    ["net9.0-android;net9.0", undefined, "net9.0"],
    ["net45;netstandard1.3", undefined, "net45"],
    ["net48;net8.0", "net48", "net48"],
    ["net48;net8.0-windows;net9.0", "net8.0", "net8.0-windows"],
    ["netstandard2.0;net8.0", "net48", "netstandard2.0"],
  ])("of %s, asked for %s, it reads %s", (targets, asked, chosen) => {
    expect(readFor(targets, asked).target.name).toBe(chosen);
  });

  test.each([
    [
      "net8.0-windows",
      12,
      ["NET", "NET8_0", "NET5_0_OR_GREATER", "NETCOREAPP3_1_OR_GREATER", "WINDOWS"],
      "NET9_0_OR_GREATER",
    ],
    ["netcoreapp3.1", 8, ["NETCOREAPP", "NETCOREAPP3_1"], "NET"],
    [
      "netstandard2.0",
      7.3,
      ["NETSTANDARD", "NETSTANDARD2_0", "NETSTANDARD1_6_OR_GREATER"],
      "NETSTANDARD2_1_OR_GREATER",
    ],
    ["net472", 7.3, ["NETFRAMEWORK", "NET472", "NET461_OR_GREATER"], "NET48_OR_GREATER"],
  ])("%s means C# %s and its own symbols", (target, languageVersion, defined, undefinedSymbol) => {
    const project = readFor(target, undefined, properties({ DefineConstants: "OWN" }));
    expect(project.languageVersion).toBe(languageVersion);
    expect(project.symbols).toEqual(expect.arrayContaining(["OWN", "DEBUG", ...defined]));
    expect(project.symbols).not.toContain(undefinedSymbol);
  });

  test("conditions see the chosen target", () => {
    const body = `<PropertyGroup Condition="'$(TargetFramework)' == 'net48'"><LangVersion>latest</LangVersion></PropertyGroup>`;
    expect([readFor("net48;net6.0", "net48", body), readFor("net48;net6.0", undefined, body)]).toMatchObject([
      { languageVersion: 14 },
      { languageVersion: 10 },
    ]);
  });
});

test("usings are those of the SDK, as the project changes them", () => {
  const body = items('<Using Remove="System.Linq" />', '<Using Include="System.Math" Static="true" />');
  const usingsOf = (more: string, sdk?: string) =>
    folderWith({ "A.csproj": sdkProject(body + more, "net10.0", sdk) }).project("A.csproj").usings;
  expect(usingsOf("")).toEqual([{ name: "System.Math", isStatic: true }]);
  const web = usingsOf(properties({ ImplicitUsings: "enable" }), "Microsoft.NET.Sdk.Web").map(({ name }) => name);
  expect(web).toEqual(expect.arrayContaining(["System.IO", "Microsoft.AspNetCore.Builder"]));
  expect(web).not.toContain("System.Linq");
});

describe("a project that cannot be read", () => {
  const entities = Array.from({ length: 30 }, (_, n) => `<!ENTITY e${n + 1} "&e${n};&e${n};">`).join("");

  test.each([
    ["unclosed", "<Project><PropertyGroup></Project>", /not well-formed XML: .*line 1/],
    [
      "expanding entities",
      `<!DOCTYPE Project [<!ENTITY e0 "x">${entities}]><Project>&e30;</Project>`,
      /not well-formed/,
    ],
    ["deep elements", "<a>".repeat(50_000), /nest too deeply/],
    ["another document", "<html />", /root element is 'html'/],
    ["binary", "\0\0", /not a text file/],
    ["a doubling property", sdkProject(properties({ A: "x$(A)$(A)" }).repeat(60)), /grows beyond/],
    ["doubling items", sdkProject(items('<Compile Include="@(Compile)" />').repeat(60)), /more than 100000/],
    ["a deep condition", sdkProject(`<PropertyGroup Condition="${"(".repeat(50_000)}" />`), /nests too deeply/],
  ])("%s: one message, and its folder's sources", (_, text, message) => {
    const project = folderWith({ "A.csproj": text, "A.cs": "", "obj/B.cs": "" }).project("A.csproj");
    expect(project.problems).toEqual([expect.stringMatching(message)]);
    expect(project.sources).toEqual(["A.cs"]);
  });

  test("no expression throws", () => {
    const { write, project } = folderWith({ "A.cs": "" });
    const pieces =
      "$( @( %( ) ( ' ` [ ] :: . , ; * ** \\ / ! == -> A Compile Exists Split MSBuild NormalizePath %00 0 ..";
    const text = fc.array(fc.constantFrom(...pieces.split(" ")), { maxLength: 10 }).map((parts) => parts.join(""));
    const property = fc.property(text, text, text, (value, condition, specification) => {
      const body = `${properties({ A: value })}<ItemGroup Condition="${condition}" />`;
      write({
        "A.csproj": sdkProject(body + items(`<Compile Include="x${specification}" Exclude="${specification}" />`)),
      });
      expect(project("A.csproj").sources).toContain("A.cs");
    });
    fc.assert(property, seeded(300));
  });
});
