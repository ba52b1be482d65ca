import { describe, expect, it } from "vitest";
import { Program } from "../../server/src/lifetime/program.ts";
import { checkFileNow } from "../../server/src/rules/driver.ts";
import { DEFAULT_RULE_SETTINGS } from "../../server/src/rules/rule-settings.ts";
import { projectOf } from "../support/check.ts";
import { testFixtures } from "../support/fixtures.ts";

describe("the dispose pattern", () => {
  testFixtures("pattern", /^DL3/);
});

describe("a missing check of the disposed flag, once the rule is switched on", () => {
  function uncheckedMembersIn(members: string) {
    const { compilation, file } = projectOf(`
      sealed class Journal : IDisposable {
        readonly FileStream _file = File.Create("journal");
        bool _disposed;
        public void Dispose() { _disposed = true; _file.Dispose(); }
        void Check() => ObjectDisposedException.ThrowIf(_disposed, this);
        void Put() => _file.WriteByte(0);
        ${members}
      }`);
    const settings = { ...DEFAULT_RULE_SETTINGS, severityOf: () => "info" as const };
    return checkFileNow(new Program(), compilation, file, settings)
      .findings.filter(({ rule }) => rule.code === "DL309")
      .map(({ span }) => file.text.slice(span.start, span.end));
  }

  it("is found in methods and properties, also through helpers", () => {
    expect(uncheckedMembersIn("public void Append() => Put(); public long Size => _file.Length;")).toEqual([
      "Append",
      "Size",
    ]);
  });

  it("is not asked of a member that checks, or that works after disposal", () => {
    expect(uncheckedMembersIn("public void Append() { Check(); Put(); } public string Name => _file.Name;")).toEqual(
      [],
    );
  });
});
