// What must hold for every fix on every fixture, those of the rules too.
import { describe, expect, it } from "vitest";
import type { Finding } from "../../server/src/rules/finding.ts";
import { findingsOf, fixAll, fixturesWithFindings, singleFixesOf } from "./support.ts";

const countOf = (findings: readonly Finding[], code: string) =>
  findings.filter(({ rule }) => rule.code === code).length;
const leaksAmong = (findings: readonly Finding[]) => countOf(findings, "DL201") + countOf(findings, "DL202");
const warningsAmong = (findings: readonly Finding[]) => findings.filter(({ severity }) => severity === "warning");

/** Whoever creates an object of a type that has become disposable must now dispose it, which no fix of the type can do. */
const DUTIES_OF_CALLERS = ["DL201", "DL202", "DL204", "DL205", "DL206", "DL212"];
const disposableTypesIn = (text: string) => text.match(/[:,] (?:System\.)?I(?:Async)?Disposable\b/g)?.length ?? 0;

describe.each(fixturesWithFindings)("$name", (fixture) => {
  const { text, options } = fixture;

  it("has only fixes that remove their finding and add no warning", () => {
    const before = findingsOf(text, options);
    const faults = singleFixesOf(fixture).flatMap(({ finding, label, text: fixed }) => {
      const after = findingsOf(fixed, options);
      const passesOnDuty = disposableTypesIn(fixed) > disposableTypesIn(text);
      // DL104 hides the leak of the same object, which was there before.
      const uncovers = finding.rule.code === "DL104" ? ["DL201", "DL202"] : [];
      // A leaked temporary (DL202) that a fix gives a name is the same leak of a local (DL201).
      const isRenamedLeak = (code: string) =>
        code === "DL201" && finding.rule.code === "DL101" && leaksAmong(after) === leaksAmong(before);
      const isCounted = (code: string) =>
        !(passesOnDuty && DUTIES_OF_CALLERS.includes(code)) && !uncovers.includes(code) && !isRenamedLeak(code);
      const { code } = finding.rule;
      // Once the exits of a warning are mended, a remark may be left about another one, which has an excuse.
      const isSame = (other: Finding) =>
        other.rule === finding.rule && other.message === finding.message && other.severity === finding.severity;
      const stays =
        countOf(after, code) >= countOf(before, code) && after.filter(isSame).length >= before.filter(isSame).length;
      const added = [...new Set(warningsAmong(after).map(({ rule }) => rule.code))]
        .filter(isCounted)
        .filter((other) => countOf(warningsAmong(after), other) > countOf(warningsAmong(before), other));
      return [...(stays ? [`${label} leaves its finding`] : []), ...added.map((other) => `${label} adds ${other}`)];
    });
    expect(faults).toEqual([]);
  });

  it("comes to an end, after which a second run changes nothing", () => {
    const fixed = fixAll(text, options);
    expect(fixAll(fixed, options)).toBe(fixed);
  });
});
