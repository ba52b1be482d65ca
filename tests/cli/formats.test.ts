import { createRequire } from "node:module";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import fc from "fast-check";
import { expect, test } from "vitest";
import { sourceFrame } from "../../server/src/cli/formats/frame.ts";
import { githubLine } from "../../server/src/cli/formats/github.ts";
import { toJson } from "../../server/src/cli/formats/json.ts";
import { msbuildLine } from "../../server/src/cli/formats/msbuild.ts";
import { seeded } from "../support/fuzzing.ts";
import { leak, Project } from "./support/command.ts";

const ESCAPE = "\x1b";
const plain = (_style, text) => text;
const place = (sourceLine, column, endColumn, more = {}) => ({
  ...{ path: "A.cs", line: 9, endLine: 9, message: "Here." },
  ...{ sourceLine, column, endColumn, ...more },
});

test("text shows the code, the fix and a summary", () => {
  const { stdout } = new Project({ "Leak.cs": leak() }).run("check");
  expect(stdout).toMatch(/^warning\[DL201\]: .*'stream'/);
  expect(stdout).toContain(` --> Leak.cs:5:22
  |
5 |     var stream = File.OpenRead(path);
  |                  ^^^^^^^^^^^^^^^^^^^
6 |     return stream.ReadByte();
`);
  expect(stdout).toMatch(/ = fix: .*using/);
  expect(stdout).toContain("Checked 1 file (8 lines): 1 warning.\n'disposal-ls fix --severity warning' can fix 1.\n");
});

test("colour is for terminals and FORCE_COLOR, and NO_COLOR wins", () => {
  const project = new Project({ "Leak.cs": leak() });
  const hasColour = (env) => project.runWith({ env }, "check").stdout.includes(ESCAPE);
  expect([{}, { FORCE_COLOR: "1" }, { FORCE_COLOR: "1", NO_COLOR: "1" }].map(hasColour)).toEqual([false, true, false]);
});

test("a frame shows related places in order, also those in other files", () => {
  const related = [
    place("return;", 1, 8, { line: 12, endLine: 12 }),
    place("~Mesh()", 2, 6, { path: "B.cs", line: 3, endLine: 4, message: "Freed." }),
  ];
  expect(sourceFrame(place("Use(x);", 5, 6), related, ["note"], "red", plain)).toEqual([
    "  --> A.cs:9:5",
    "   |",
    " 9 | Use(x);",
    "   |     ^",
    "...",
    "12 | return;",
    "   | ------- Here.",
    "   |",
    "  ::: B.cs:3:2",
    "   |",
    " 3 | ~Mesh()",
    "   |  ------ Freed.",
    "   |",
    "   = note",
  ]);
});

test("marks line up under tabs, wide characters and combining accents", () => {
  const [, , code, marks] = sourceFrame(place('\tF("名前e\u0301", x);', 12, 13), [], [], "red", plain);
  expect([code, marks]).toEqual(['9 |     F("名前e\u0301", x);', "  |                ^"]);
});

test("a very long line is cut around its mark", () => {
  const line = `${"a".repeat(5000)}X${"b".repeat(5000)}`;
  const [, , code, marks] = sourceFrame(place(line, 5001, 5002), [], [], "red", plain);
  expect(code).toMatch(/^9 \| …a+Xb+…$/);
  expect(code.length).toBeLessThan(200);
  expect(marks.indexOf("^")).toBe(code.indexOf("X"));
});

test("no text from a source can act on a terminal or start a line of its own", () => {
  const unit = fc.constantFrom(..."a:,%\n\r\t\0\x07\x7f\x9b\u2028\u202e", ESCAPE);
  const rule = { code: "DL201", name: "not-disposed" };
  fc.assert(
    fc.property(fc.string({ unit }), (text) => {
      const hostile = place(text, 1, 2, { path: text, message: text });
      const finding = { ...hostile, rule, severity: "warning", related: [hostile] };
      const frame = sourceFrame(hostile, [{ ...hostile }], [], "red", plain);
      const lines = [githubLine(finding), msbuildLine(finding), ...frame, ...toJson({ text }).split("\n")];
      expect(lines.join("")).not.toMatch(/[\p{Cc}\u2028\u202e]/u);
      expect(githubLine(finding).split("::", 2)[1]).toMatch(/,title=DL201 not-disposed$/);
      expect(JSON.parse(toJson({ text }))).toEqual({ text });
    }),
    seeded(100),
  );
});

test("msbuild and github print a line per finding and nothing else", () => {
  const project = new Project({ "a, b/Leak.cs": leak() });
  expect(project.run("check", "--format", "msbuild").stdout).toMatch(/^a, b\/Leak\.cs\(5,22\): warning DL201: .+\n$/);
  expect(project.run("check", "--format", "github").stdout).toMatch(
    /^::warning file=a%2C b\/Leak\.cs,line=5,endLine=5,col=22,endColumn=41,title=DL201 not-disposed::.+%0A.+\n$/,
  );
});

test("SARIF is valid, and has rule help, related locations and the baseline's fingerprints", () => {
  const project = new Project({ "my src/Leak.cs": leak(), "Blind.cs": "class Blind { void M() => Absent.Call(); }" });
  const log = JSON.parse(project.run("check", "--format", "sarif").stdout);
  const schema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
  expect(validate(log) || validate.errors).toBe(true);

  const [{ results, tool, invocations }] = log.runs;
  expect(results).toMatchObject([{ ruleId: "DL201", level: "warning", relatedLocations: [{ id: 1 }] }]);
  expect(results[0].locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: "my%20src/Leak.cs" },
    region: { startLine: 5, startColumn: 22, endLine: 5, endColumn: 41 },
  });
  expect(tool.driver.rules[results[0].ruleIndex].help.markdown).toMatch(/^# DL201/);
  expect(invocations[0].toolExecutionNotifications[0].message.text).toContain("could not be resolved");

  project.run("check", "--write-baseline", "baseline.json");
  const [{ fingerprint }] = JSON.parse(project.read("baseline.json")).findings;
  expect(results[0].partialFingerprints).toEqual({ "disposal/v1": fingerprint });
});
