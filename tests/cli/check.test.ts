import { expect, test } from "vitest";
import { leak, Project, projectFile, withUsing } from "./support/command.ts";

const UNUSED_COMMENT = "class Tidy\n{\n    // disposal-ignore DL206: none\n    int count;\n}\n";

test("JSON has each field of a finding and of the summary", () => {
  const { findings, summary, status, stderr } = new Project({ "src/Leak.cs": leak() }).report();
  expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
  expect(findings).toEqual([
    {
      path: "src/Leak.cs",
      line: 5,
      column: 22,
      endLine: 5,
      endColumn: 41,
      code: "DL201",
      name: "not-disposed",
      severity: "warning",
      message: expect.stringContaining("'stream'"),
      related: [expect.objectContaining({ path: "src/Leak.cs", line: 6, message: expect.any(String) })],
      fix: "safe",
    },
  ]);
  expect(summary).toEqual({
    files: 1,
    lines: 8,
    skippedMembers: 0,
    calls: 2,
    unresolvedCalls: 0,
    internalErrors: 0,
    unresolvedReferences: [],
  });
});

test("the exit code follows the warnings that are shown", () => {
  const project = new Project({ "Leak.cs": leak(), "Tidy.cs": UNUSED_COMMENT });
  expect(project.run("check").status).toBe(1);
  expect(project.run("check", "--exit-zero").status).toBe(0);
  expect(project.run("check", "--severity", "error").status).toBe(0);
  expect(project.report("Tidy.cs", "--severity", "hint")).toMatchObject({ status: 0, findings: [{ code: "DL001" }] });
  expect(project.findings("Tidy.cs")).toEqual([]);
});

test("findings are sorted by path, each once, whatever the order of the arguments", () => {
  const project = new Project({ "b/B.cs": leak("B"), "a/A.cs": leak("A"), "C.cs": leak("C") });
  expect(project.paths("b", "a/A.cs", ".", "App.csproj")).toEqual(["C.cs", "a/A.cs", "b/B.cs"]);
});

test("a finding in a finally block is reported once", () => {
  const source = `class Log
{
    int Close(string path, bool early)
    {
        try { if (early) return 1; Console.WriteLine(); }
        finally { File.OpenRead(path).ReadByte(); }
        return 0;
    }
}`;
  expect(new Project({ "Log.cs": source }).findings()).toEqual(["Log.cs:6 DL202 warning"]);
});

test("a partial type's finding is reported once, in the file that holds the member", () => {
  const project = new Project({
    "A.cs": "partial class Log { void Add() => writer.WriteLine(); }",
    "B.cs": 'partial class Log { readonly StreamWriter writer = new("log"); }',
  });
  expect(project.findings()).toEqual(["B.cs:1 DL206 warning"]);
  expect(project.findings("A.cs")).toEqual([]);
});

test("--exclude, --define and --include-generated choose what is read and reported", () => {
  const project = new Project({
    "legacy/Old.cs": leak("Old"),
    "Client.g.cs": leak("Client"),
    "Trial.cs": `#if TRIAL\n${leak("Trial")}#endif\n`,
  });
  expect(project.paths()).toEqual(["legacy/Old.cs"]);
  expect(project.paths("--exclude", "legacy/**", "--define", "OTHER;TRIAL", "--include-generated")).toEqual([
    "Client.g.cs",
    "Trial.cs",
  ]);
});

test("--framework chooses among a project's targets", () => {
  const project = new Project({
    "App.csproj": projectFile().replace(
      /<TargetFramework>.*?<\/TargetFramework>/,
      "<TargetFrameworks>net8.0;net10.0</TargetFrameworks>",
    ),
    "Old.cs": `#if !NET10_0\n${leak()}#endif\n`,
  });
  expect(project.paths()).toEqual([]);
  expect(project.paths("--framework", "net8.0")).toEqual(["Old.cs"]);
  expect(project.report("--framework", "nte8.0").stderr).toContain(
    "has no target framework like 'nte8.0', only net10.0, net8.0; it is read for net10.0",
  );
});

test("what was not found is said, and fails the run on request", () => {
  const project = new Project({
    "App.csproj": projectFile("", '<PackageReference Include="Absent.Imaging" Version="1.0.0" />'),
    "Thumb.cs": "using Absent.Imaging;\nclass Thumb { void Make() { Picture.Load(); } }",
  });
  const { status, stdout } = project.run("check");
  expect(status).toBe(0);
  expect(stdout).toContain("1 of 1 call could not be resolved");
  expect(stdout).toContain("1 package not found: Absent.Imaging");
  expect(project.report().summary.unresolvedReferences).toContain("Absent.Imaging");
  expect(project.run("check", "--fail-on-unresolved", "--exit-zero").status).toBe(2);
  expect(new Project({ "Fine.cs": withUsing(leak()) }).run("check", "--fail-on-unresolved").status).toBe(0);
});

test("a skipped file or member is named with its cause, and the rest is checked", () => {
  const deep = `int Deep() => ${"(".repeat(600)}1${")".repeat(600)};`;
  const project = new Project({
    "Binary.cs": Buffer.from([0x4d, 0x5a, 0, 0, 1]),
    "Leak.cs": leak().replace(/}\n$/, `    void Broken() { var x = ; }\n    ${deep}\n}\n`),
  });
  const { findings, summary, stderr } = project.report();
  expect(findings).toHaveLength(1);
  expect(summary).toMatchObject({ files: 1, skippedMembers: 2 });
  expect(stderr).toMatch(/Binary\.cs: .*not a text file/);
  expect(stderr).toContain("Leak.cs:8: skipped 'Leak.Broken': it has a syntax error");
  expect(stderr).toContain("Leak.cs:9: skipped 'Leak.Deep': it is nested too deeply");
});

test("a folder without C# is not passed off as clean", () => {
  expect(new Project().run("check")).toMatchObject({ status: 0, stdout: expect.stringContaining("No C# file") });
});
