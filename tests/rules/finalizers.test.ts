import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { findingsIn } from "../support/check.ts";
import { testFixtures } from "../support/fixtures.ts";
import { seeded } from "../support/fuzzing.ts";

describe("finalizers", () => {
  testFixtures("finalizers", /^DL4/);

  it("shows the calls that lead from the finalizer to the use", () => {
    const findings = findingsIn(`
      sealed class Trail : IDisposable {
        readonly StreamWriter _output = new("trail");
        ~Trail() => Dispose();
        public void Dispose() { Close(); GC.SuppressFinalize(this); }
        void Close() => _output.Dispose();
      }`);
    const { related } = findings.find(({ rule }) => rule.code === "DL401") ?? { related: [] };
    expect(related.map(({ message }) => message)).toEqual([
      "'~Trail' calls 'Dispose' here.",
      "'Dispose()' calls 'Close' here.",
    ]);
  });

  it("follows the finalizer of a subclass into its base", () => {
    const findings = findingsIn([
      `class Trail : IDisposable {
        readonly StreamWriter _output = new("trail");
        public void Dispose() { Dispose(true); GC.SuppressFinalize(this); }
        protected virtual void Dispose(bool disposing) => _output.Dispose();
      }`,
      "sealed class Finalized : Trail { ~Finalized() => Dispose(false); }",
    ]);
    const warnings = findings.filter(({ severity }) => severity === "warning");
    expect(warnings.map(({ rule, file }) => [rule.code, file.path])).toEqual([["DL401", "Test.cs"]]);
  });
});

describe("the value of `disposing`", () => {
  /** Each condition, with the outcomes that it can have on the finalizer's path. */
  const conditions: [string, boolean[]][] = [
    ["disposing", [false]],
    ["!disposing", [true]],
    ["disposing == false", [true]],
    ["disposing is true", [false]],
    ["disposing && Other()", [false]],
    ["Other() || !disposing", [true]],
    ["disposing || Other()", [true, false]],
    ["Other()", [true, false]],
  ];
  const layer = fc.record({
    condition: fc.constantFrom(...conditions),
    form: fc.constantFrom("if", "else", "return", "helper"),
  });

  it("decides whether a use is reported, however the tests and helpers around it nest", () => {
    const isReportedOnlyIfReached = fc.property(fc.array(layer, { maxLength: 4 }), (layers) => {
      let [body, helpers] = ["_log.Flush();", ""];
      layers.forEach(({ condition: [test], form }, index) => {
        if (form === "helper") helpers += `void Step${index}(bool disposing) { ${body} }`;
        body = {
          if: `if (${test}) { ${body} }`,
          else: `if (${test}) { } else { ${body} }`,
          return: `if (${test}) return; ${body}`,
          helper: `if (${test}) Step${index}(disposing);`,
        }[form];
      });
      const findings = findingsIn(`
        sealed class Trail(StreamWriter _log) {
          ~Trail() => Dispose(false);
          void Dispose(bool disposing) { ${body} }
          static bool Other() => Environment.TickCount > 0;
          ${helpers}
        }`);
      const isReached = layers.every(({ condition: [, outcomes], form }) =>
        outcomes.includes(form === "if" || form === "helper"),
      );
      expect(findings.some(({ rule }) => rule.code === "DL401")).toBe(isReached);
    });
    fc.assert(isReportedOnlyIfReached, seeded(100));
  });
});
