import { describe, expect, it } from "vitest";
import { allRules } from "../../server/src/rules/catalogue.ts";
import { checkFileNow } from "../../server/src/rules/driver.ts";
import { DEFAULT_RULE_SETTINGS } from "../../server/src/rules/rule-settings.ts";
import { projectOf } from "../support/check.ts";

describe.each(allRules)("the page of $code", (rule) => {
  const findingsIn = (source: string) => {
    const { program, compilation, file } = projectOf(source);
    const severityOf = (other) => (other === rule && rule.severity === "off" ? "info" : undefined);
    const { findings, unresolvedCalls } = checkFileNow(program, compilation, file, {
      ...DEFAULT_RULE_SETTINGS,
      severityOf,
    });
    expect(unresolvedCalls).toBe(0);
    return findings;
  };

  it("has a bad example that the rule reports", () => {
    expect(findingsIn(rule.bad).map((finding) => finding.rule.code)).toContain(rule.code);
  });

  it("has a good example that it and all warnings leave alone", () => {
    const loud = findingsIn(rule.good).filter((finding) => finding.rule === rule || finding.severity === "warning");
    expect(loud.map(({ message }) => message)).toEqual([]);
  });
});
