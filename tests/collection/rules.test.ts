import { describe, expect, it } from "vitest";
import { Program } from "../../server/src/lifetime/program.ts";
import { checkFileNow } from "../../server/src/rules/driver.ts";
import { Compilation } from "../../server/src/semantics/compilation.ts";
import { findingsIn } from "../support/check.ts";
import { testFixtures } from "../support/fixtures.ts";
import { modernFramework } from "../support/frameworks.ts";
import { parse } from "../support/parser.ts";

const NATIVE = `
using System.Runtime.InteropServices;
public delegate void Notify();
public sealed class Mesh {
  public IntPtr Handle { get; }
  ~Mesh() => Native.free(Handle);
}
static class Native {
  [DllImport("n")] internal static extern int use(IntPtr mesh);
  [DllImport("n")] internal static extern void free(IntPtr mesh);
  [DllImport("n")] internal static extern void set_notify(Notify notify);
}`;

function collectionFindings(members: string, languageVersion?: number) {
  const all = findingsIn([`public class C { ${members} }`, NATIVE], languageVersion ? { languageVersion } : {});
  return all.filter(({ rule }) => rule.code.startsWith("DL1"));
}

describe("fixtures", () => testFixtures("collection/rules", /^DL1/));

describe("a finding", () => {
  it("names the object and the consequence, and points at the use and the release", () => {
    const [finding] = collectionFindings("public int M(Mesh mesh) => Native.use(mesh.Handle);");
    expect(finding.message).toBe(
      "'mesh' can be collected after this use, and its finalizer can then release 'Handle' while 'use' still uses it.",
    );
    expect(finding.related.map(({ file, span }) => file.text.slice(span.start, span.end))).toEqual([
      "Native.use(mesh.Handle)",
      "Native.free(Handle)",
    ]);
  });

  it("is one for each object, however many uses are in danger", () => {
    const findings = collectionFindings(`public void M(Mesh a, Mesh b, bool flag) {
      IntPtr first = a.Handle, second = b.Handle;
      if (flag) Native.use(first); else Native.use(second);
      Native.use(first);
    }`);
    expect(findings.map(({ message }) => message.slice(0, 3))).toEqual(["'a'", "'b'"]);
  });
});

it.each([
  [10, ["DL103"]],
  [11, []],
])("knows whether C# %i caches a static method group", (version, codes) => {
  const findings = collectionFindings("static void F() { } public void M() => Native.set_notify(F);", version);
  expect(findings.map(({ rule }) => rule.code)).toEqual(codes);
});

it.each([
  ["chained calls", `var b = new System.Text.StringBuilder(); b${".Append(1)".repeat(5000)};`],
  ["added terms", `h = h${" + 1".repeat(20_000)};`],
  ["branches", Array.from({ length: 3000 }, (_, n) => `if (n == ${n}) Native.use(h = h + 1);`).join(" else ")],
])("gets through thousands of %s", (_name, chain) => {
  const findings = collectionFindings(
    `public void M(Mesh mesh, int n) { var h = mesh.Handle; ${chain} Native.use(h); }`,
  );
  expect(findings.map(({ rule }) => rule.code)).toEqual(["DL101"]);
});

it.each([
  ["file.Flush();", ["DL101 info"]],
  ["file.Flush(); GC.KeepAlive(file);", []],
  ["file.Dispose();", []],
])("remarks on a last use inside a third-party assembly: %s", (statements, expected) => {
  const file = parse(
    `using System; class C { void M() { var file = new System.IO.FileStream("", default(System.IO.FileMode)); ${statements} } }`,
  );
  const assemblies = modernFramework().map((assembly) => ({ assembly, origin: "library" as const }));
  const compilation = new Compilation({ name: "Test", files: [file], assemblies, languageVersion: 14 });
  const found = checkFileNow(new Program(), compilation, file).findings.filter(({ rule }) => rule.code === "DL101");
  expect(found.map(({ rule, severity }) => `${rule.code} ${severity}`)).toEqual(expected);
});
