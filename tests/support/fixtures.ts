// Fixtures are C# files that say what they expect at the end of a line: `// expect: DL201`, or `// expect: DL203 info`
// for another severity than warning. Several are separated by commas.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { findingsIn } from "./check.ts";

const FIXTURES = join(import.meta.dirname, "../../test-fixtures");

export function fixturesIn(folder: string) {
  return readdirSync(join(FIXTURES, folder))
    .filter((name) => name.endsWith(".cs"))
    .sort()
    .map((name) => ({
      name,
      path: join(FIXTURES, folder, name),
      text: readFileSync(join(FIXTURES, folder, name), "utf8"),
    }));
}

/** Makes a test of each file. Every warning must be marked, and so must every finding whose code matches `family`. */
export function testFixtures(folder: string, family: RegExp) {
  it.each(fixturesIn(folder))("$name", ({ text }) => {
    expect(compareWithMarkers(text, family)).toEqual({ missed: [], unexpected: [] });
  });
}

export function compareWithMarkers(text: string, family: RegExp) {
  const expected = text.split(/\r?\n/).flatMap((line, index) => {
    const marks = /\/\/ expect: (.*)/.exec(line)?.[1].split(",") ?? [];
    return marks
      .map((mark) => mark.trim().split(" "))
      .map(([code, severity]) => `${index + 1}: ${code} ${severity ?? "warning"}`);
  });
  const found = findingsIn(text).map((finding) => ({
    ...finding,
    key: `${text.slice(0, finding.span.start).split("\n").length}: ${finding.rule.code} ${finding.severity}`,
  }));
  const mustBeMarked = found.filter(({ rule, severity }) => severity === "warning" || family.test(rule.code));
  return {
    missed: expected.filter((key) => !found.some((finding) => finding.key === key)),
    unexpected: mustBeMarked
      .filter(({ key }) => !expected.includes(key))
      .map(({ key, message }) => `${key}: ${message}`),
  };
}
