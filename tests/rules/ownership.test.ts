import { describe, expect, it } from "vitest";
import { findingsIn, projectOf } from "../support/check.ts";
import { testFixtures } from "../support/fixtures.ts";

describe("the ownership rules", () => {
  testFixtures("ownership", /^DL2/);
});

describe("a leak of a handle in a helper", () => {
  const helper = "class Helper { void Run() { var done = new ManualResetEvent(false); } }";
  const tests = (name: string) => `class ${name} { [Fact] void Works() { } }`;
  const severitiesWith = (...others: string[]) => findingsIn([helper, ...others]).map(({ severity }) => severity);

  it("is a warning in a program that has a test", () => {
    expect(severitiesWith(tests("A"))).toEqual(["warning"]);
  });

  it("is info in a project of tests", () => {
    expect(severitiesWith(tests("A"), tests("B"))).toEqual(["info"]);
  });
});

describe("a method of a referenced project", () => {
  const library = projectOf(`public static class Files {
    public static Stream Load() => File.OpenRead("a");
    public static void Finish(Stream file) => file.Dispose();
  }`).compilation;
  const codesIn = (body: string) =>
    findingsIn(`class C { void M() { ${body} } }`, { references: [library] }).map(({ rule }) => rule.code);

  it("gives what its caller must dispose", () => {
    expect(codesIn("var file = Files.Load();")).toEqual(["DL201"]);
  });

  it("disposes for its caller", () => {
    expect(codesIn("Files.Finish(Files.Load());")).toEqual([]);
  });
});
