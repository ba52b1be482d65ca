import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { leak, Project, withUsing } from "./support/command.ts";

function withBaseline(files) {
  const project = new Project(files);
  expect(project.run("check", "--write-baseline", "ci/baseline.json").status).toBe(0);
  return project;
}

const USE = ["--baseline", "ci/baseline.json"];

test("a known finding stays hidden when its lines move, and a new one shows", () => {
  const project = withBaseline({ "Leak.cs": leak() });
  expect(project.report(...USE)).toMatchObject({ status: 0, findings: [], summary: { baseline: { matched: 1 } } });

  const twin = leak().split("\n").slice(2, 7).join("\n").replace("First", "Second");
  project.write(
    "Leak.cs",
    `// A header.\n${leak().replace("{\n", `{\n${twin}\n`)}`.replaceAll("    ", "\t").replaceAll("\n", "\r\n"),
  );
  project.write("Other.cs", leak("Other"));
  expect(project.findings(...USE)).toEqual(["Leak.cs:6 DL201 warning", "Other.cs:5 DL201 warning"]);
});

test("an entry hides one finding, not all that look like it", () => {
  const source = (count) => `class A { void M(string p) {\n${"File.OpenRead(p).ReadByte();\n".repeat(count)}} }`;
  const project = withBaseline({ "A.cs": source(2) });
  project.write("A.cs", source(3));
  expect(project.findings(...USE)).toEqual(["A.cs:4 DL202 warning"]);
});

test("entries that no longer match are counted, but not those of files that were not checked", () => {
  const project = withBaseline({ "A.cs": leak("A"), "B.cs": leak("B"), "C.cs": leak("C") });
  project.write("A.cs", withUsing(leak("A")));
  project.remove("B.cs");
  expect(project.report("A.cs", ...USE).summary.baseline).toEqual({ matched: 0, stale: 2 });
  expect(project.run("check", ...USE).stdout).toContain("2 baseline entries no longer match");

  project.run("check", "A.cs", "--write-baseline", "ci/baseline.json");
  expect(JSON.parse(project.read("ci/baseline.json")).findings).toMatchObject([{ path: "../C.cs", code: "DL201" }]);
});

test("disposal.baseline is relative to its file, from any working directory, and holds for fix too", () => {
  const project = withBaseline({
    "src/Leak.cs": leak(),
    ".editorconfig": "[*.cs]\ndisposal.baseline = ci/baseline.json",
  });
  expect(project.runWith({ cwd: "src" }, "check").status).toBe(0);
  expect(project.paths("--no-baseline")).toEqual(["src/Leak.cs"]);
  project.run("fix");
  expect(project.read("src/Leak.cs")).toBe(leak());
  project.run("fix", "--no-baseline");
  expect(project.read("src/Leak.cs")).toBe(withUsing(leak()));
});

test.each([
  ['{"version": 1, "findings": [', "not valid JSON"],
  ["<<<<<<< HEAD\n{}", "merge conflict"],
  ['{"version": 2, "entries": {}}', "version 2, and a newer disposal-ls is needed"],
  ['{"name": "app"}', "not a disposal-ls baseline"],
  ["null", "not a disposal-ls baseline"],
  ['{"version": 1, "findings": [7]}', "entry 1 lacks"],
])("the baseline %j is refused and left alone", (content, cause) => {
  const project = new Project({ "Leak.cs": leak(), "baseline.json": content });
  for (const flag of ["--baseline", "--write-baseline"]) {
    const { status, stdout, stderr } = project.run("check", flag, "baseline.json");
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toMatch(/^disposal-ls: .*baseline\.json.*\n$/);
    expect(stderr).toContain(cause);
  }
  expect(project.read("baseline.json")).toBe(content);
});

test("a missing baseline is an error, not an empty one", () => {
  const { status, stderr } = new Project({ "Leak.cs": leak() }).run("check", ...USE);
  expect(status).toBe(2);
  expect(stderr).toContain("it does not exist");
});

test("a committed file of format 1 still hides its findings", () => {
  const project = new Project();
  cpSync("test-fixtures/cli/baseline-v1", project.root, { recursive: true });
  expect(project.findings()).toHaveLength(4);
  expect(project.report("--baseline", "baseline.json")).toMatchObject({
    findings: [],
    summary: { baseline: { matched: 4, stale: 0 } },
  });
});
