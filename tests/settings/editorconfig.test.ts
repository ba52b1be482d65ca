import { expect, test } from "vitest";
import { findRule } from "../../server/src/rules/catalogue.ts";
import { applyEdits } from "../../server/src/workspace/edit-set.ts";
import { compileSectionGlob } from "../../server/src/workspace/settings/section-glob.ts";
import { severityEdit } from "../../server/src/workspace/settings/severity-edit.ts";
import { leak, Project, projectFile } from "../cli/support/command.ts";

const severity = (word, rule = "DL201") => `dotnet_diagnostic.${rule}.severity = ${word}\n`;
const severities = (project) =>
  Object.fromEntries(project.report("--severity", "hint").findings.map(({ path, severity }) => [path, severity]));

test("each of .NET's severities has its counterpart", () => {
  const words = ["none", "silent", "suggestion", "warning", "error", "default"];
  const project = new Project({
    ...Object.fromEntries(words.map((word) => [`${word}.cs`, leak(`_${word}`)])),
    ".editorconfig": `[*]\n${severity("error")}${words.map((word) => `[${word}.cs]\n${severity(word)}`).join("")}`,
  });
  expect(severities(project)).toEqual({
    "silent.cs": "hint",
    "suggestion.cs": "info",
    "warning.cs": "warning",
    "error.cs": "error",
    "default.cs": "warning",
  });
});

test("the nearer file wins, root hides outer ones, and any .editorconfig wins over .globalconfig", () => {
  const project = new Project({
    ".globalconfig": `is_global = true\n${severity("silent")}`,
    "Top.cs": leak("Top"),
    "a/.editorconfig": `[*.cs]\n${severity("ERROR # loud", "dl201")}`,
    "a/deep/A.cs": leak("A"),
    "a/b/.editorconfig": `\ufeff[*.cs]\r\n${severity("suggestion", "not-disposed")}`,
    "a/b/B.cs": leak("B"),
    "a/c/.editorconfig": "root = true\n",
    "a/c/C.cs": leak("C"),
  });
  expect(severities(project)).toEqual({
    "Top.cs": "hint",
    "a/deep/A.cs": "error",
    "a/b/B.cs": "info",
    "a/c/C.cs": "hint",
  });
});

test("NoWarn switches our rule off, but a peer's project-wide settings do not", () => {
  const project = new Project({
    "Leak.cs": leak(),
    "App.csproj": projectFile("<NoWarn>$(NoWarn);CA2000</NoWarn>"),
    ".editorconfig": `[*.cs]\n${severity("none", "CA2000")}${severity("error")}`,
  });
  expect(project.findings()).toEqual(["Leak.cs:5 DL201 error"]);
  project.write("App.csproj", projectFile("<NoWarn>CS1591, DL201</NoWarn>"));
  expect(project.findings()).toEqual([]);
});

test("a project can raise a rule to an error, and can name a global file", () => {
  const project = new Project({
    "Leak.cs": leak(),
    "App.csproj": projectFile("", '<GlobalAnalyzerConfigFiles Include="config/team.ini" />'),
    "config/team.ini": `is_global = true\n${severity("suggestion")}`,
  });
  expect(severities(project)).toEqual({ "Leak.cs": "info" });
  project.write("App.csproj", projectFile("<WarningsAsErrors>DL201</WarningsAsErrors>"));
  expect(severities(project)).toEqual({ "Leak.cs": "error" });
});

test("disposal.framework chooses a target, unless the flag does", () => {
  const project = new Project({
    "App.csproj":
      '<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><TargetFrameworks>net8.0;net10.0</TargetFrameworks></PropertyGroup></Project>',
    "Old.cs": `using System.IO;\n#if NET8_0\n${leak()}#endif\n`,
    ".editorconfig": "[*.cs]\ndisposal.framework = net8.0\n",
  });
  expect(project.paths()).toEqual(["Old.cs"]);
  expect(project.paths("--framework", "net10.0")).toEqual([]);
});

test("generated_code decides in both directions", () => {
  const project = new Project({
    "Client.cs": leak("Client"),
    "Kept.g.cs": leak("Kept"),
    ".editorconfig": "[Client.cs]\ngenerated_code = true\n[*.g.cs]\ngenerated_code = false\n",
  });
  expect(project.paths()).toEqual(["Kept.g.cs"]);
});

test("each mistake is named once with its file and line, and the rest applies", () => {
  const project = new Project({
    "src/A.cs": leak("A"),
    "src/B.cs": leak("B"),
    "src/.editorconfig": `disposal.hover = false
[*.cs]
disposal.harmles_types = Foo
dotnet_diagnostic.DL999.severity = none
dotnet_diagnostic.DL202.severity = warn
dotnet_diagnostics.DL202.severity = none
disposal.inlay_hints = maybe
disposal.baseline
disposal.returns_owned = Pool.Rent(
dotnet_diagnostic.not-dispsed.severity = none
dotnet_diagnostic.CA9999.severity = whatever
csharp_style_var_elsewhere = true:none
${severity("error")}`,
  });
  const { findings, stderr } = project.report();
  expect(findings).toMatchObject([{ severity: "error" }, { severity: "error" }]);
  expect(stderr.replaceAll("disposal-ls: src/.editorconfig:", "").trimEnd().split("\n")).toEqual([
    "1: 'disposal.hover' has no effect before a section. Put it under [*.cs].",
    "3: unknown setting 'disposal.harmles_types'. Did you mean 'disposal.harmless_types'?",
    "4: unknown rule 'DL999'. 'disposal-ls explain' lists the rules.",
    "5: 'warn' is not a severity. Use none, silent, suggestion, warning or error.",
    "6: unknown setting 'dotnet_diagnostics.DL202.severity'. Did you mean 'dotnet_diagnostic.DL202.severity'?",
    "7: 'maybe' is not a value for disposal.inlay_hints. Use true or false.",
    "8: expected 'key = value'.",
    "9: 'Pool.Rent(' in disposal.returns_owned is not the name of a type or a method.",
    "10: unknown rule 'not-dispsed'. Did you mean 'not-disposed'?",
  ]);
});

test.each([
  ["*.cs", ["A.cs", "a/b/A.cs"], ["A.csx"]],
  ["*.{cs,vb}", ["A.vb", "a/A.cs"], ["A.fs"]],
  ["src/*.cs", ["src/A.cs"], ["src/a/A.cs", "a/src/A.cs"]],
  ["/A.cs", ["A.cs"], ["a/A.cs"]],
  ["src/**.cs", ["src/A.cs", "src/a/b/A.cs"], ["A.cs"]],
  ["**/tests/**/*.cs", ["tests/A.cs", "a/tests/b/A.cs"], ["mytests/A.cs"]],
  ["{a/{B,C}.cs,d/*}", ["a/C.cs", "d/E.cs"], ["a/D.cs"]],
  ["V{1..10}.c?", ["V1.cs", "V10.cs"], ["V11.cs", "V.cs"]],
  ["[!A-C](x)\\*.cs", ["D(x)*.cs"], ["B(x)*.cs", "D(x)y.cs"]],
  ["{open.cs", [], ["open.cs"]],
])("the section [%s] matches what the compiler's does", (glob, matching, others) => {
  expect([...matching, ...others].filter(compileSectionGlob(glob))).toEqual(matching);
});

test.each([
  ["no file", undefined, `[*.cs]\n${severity("error")}`],
  ["other sections", "[*.md]\r\nx = 1", `[*.md]\r\nx = 1\r\n\r\n[*.cs]\r\n${severity("error").trim()}\r\n`],
  ["a C# section", "[*.cs]\nx = 1 # one\n\n[*.md]\n", `[*.cs]\nx = 1 # one\n${severity("error")}\n[*.md]\n`],
  ["a setting", `[src/**]\n${severity("none # why", "dl201")}`, `[src/**]\n${severity("error # why", "dl201")}`],
  [
    "another folder's setting",
    `[t/*]\n${severity("none")}`,
    `[t/*]\n${severity("none")}\n[*.cs]\n${severity("error")}`,
  ],
])("the edit that sets a severity, given %s", (_case, before, after) => {
  const project = new Project(before === undefined ? {} : { ".editorconfig": before });
  const edit = severityEdit(project.path("src/A.cs"), project.root, findRule("DL201"), "error");
  expect(edit).toMatchObject({ path: project.path(".editorconfig"), isNew: before === undefined });
  expect(applyEdits(edit.oldText, [edit])).toBe(after);
});
