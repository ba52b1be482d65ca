import { describe, expect, it } from "vitest";
import { findingsIn } from "../support/check.ts";
import { testFixtures } from "../support/fixtures.ts";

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
