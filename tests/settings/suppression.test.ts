import { expect, test } from "vitest";
import { findRule } from "../../server/src/rules/catalogue.ts";
import { withoutOverlaps } from "../../server/src/rules/overlap.ts";
import { suppressionFix } from "../../server/src/rules/suppression/edit.ts";
import { applyEdits } from "../../server/src/workspace/edit-set.ts";
import { Project } from "../cli/support/command.ts";
import { parse } from "../support/parser.ts";

/** A line that is to have findings ends with their codes after an arrow. Each `LEAK` is a DL202. */
function expectFindings(source, otherFiles = {}) {
  const text = source.replace(/ <- .*/g, "").replaceAll("LEAK", 'File.OpenRead("f").ReadByte()');
  const project = new Project({ "A.cs": text, ...otherFiles });
  const expected = source
    .split("\n")
    .flatMap((line, index) => (/ <- (.*)/.exec(line)?.[1].split(" ") ?? []).map((code) => `${index + 1} ${code}`));
  const { findings } = project.report("A.cs", "--severity", "hint");
  expect(findings.map(({ line, code }) => `${line} ${code}`)).toEqual(expected);
  return project;
}

test("a comment covers its own line or, standing alone, the next", () => {
  expectFindings(`class A { void M() {
    LEAK; // disposal-ignore DL202: its own line
    LEAK; <- DL202
    // disposal-ignore DL201, discarded-disposable: by name, with a reason
    // that goes on.
    LEAK;
    LEAK; <- DL202
    /* disposal-ignore dl202 */ LEAK;
    Console.Write("// disposal-ignore DL202" + LEAK); <- DL202
    LEAK; // disposal-ignored DL202 <- DL202
} }`);
});

test("DL001 reports a comment that does nothing, and its fix removes only the comment", () => {
  const project = expectFindings(`class A { void M() {
    // disposal-ignore DL202: nothing follows <- DL001
    Console.Write(1); // disposal-ignore DL201: nothing here <- DL001
    Console.Write("{0}", /* disposal-ignore DL201 */ 3); <- DL001
    // disposal-ignore CA2000: not ours <- DL001
    // disposal-ignore <- DL001
} }`);
  project.run("fix");
  expect(project.read("A.cs")).toBe(`class A { void M() {
    Console.Write(1);
    Console.Write("{0}", 3);
    // disposal-ignore CA2000: not ours
    // disposal-ignore
} }`);
});

test("DL001 is silent where the finding may be missing for another reason", () => {
  expectFindings(
    `class A {
    void Unresolved() { Absent.Open(); /* disposal-ignore DL202 */ }
    void Off() { } // disposal-ignore DL201
    void Known() { } // disposal-ignore DL202 <- DL001
}
class B { void Broken() { var x = ; /* disposal-ignore DL202 */ } }`,
    { ".editorconfig": "[*.cs]\ndotnet_diagnostic.DL201.severity = none" },
  );
});

test("pragmas, ours and the peers', hold from disable to restore", () => {
  expectFindings(`class A { void M() {
#pragma warning disable CS0168, DL202 // why
    LEAK;
#pragma warning restore CS0168
    LEAK;
#pragma warning restore DL202
    LEAK; <- DL202
#pragma warning disable CA2000
    LEAK;
#pragma warning restore
    LEAK; <- DL202
#pragma warning disable CA2213
    LEAK; <- DL202
#if NEVER
#pragma warning disable DL202
#endif
    LEAK; <- DL202
#pragma warning disable
    LEAK;
} }`);
});

test("a peer's pragma counts where that peer points", () => {
  expectFindings(`#pragma warning disable CA1001
class Quiet
#pragma warning restore CA1001
{
    readonly FileStream file = File.OpenRead("f");
}
class Loud
{
    readonly FileStream file = File.OpenRead("f"); <- DL206
}`);
});

test("SuppressMessage covers the declaration that it is on, in any part of a type", () => {
  expectFindings(
    `using System.Diagnostics.CodeAnalysis;
class A {
    const string Rule = "DL202";
    [SuppressMessage("Reliability", "CA2000:Dispose objects before losing scope")] void Peer() => Task.Run(() => LEAK);
    [SuppressMessage("Disposal", Rule, Justification = "why")] int Property => LEAK;
    [SuppressMessage(checkId: "DL202", category: "Disposal")] int field = LEAK;
    [SuppressMessage("Disposal", "DL201")] void Other() => LEAK; <- DL202
    void Outer() {
        [SuppressMessage("Disposal", "DL202")] void Local() => LEAK;
        Local(); LEAK; <- DL202
    }
}
partial class B { class Nested { void M() => LEAK; } }`,
    { "B.cs": '[System.Diagnostics.CodeAnalysis.SuppressMessageAttribute("", "IDISP004")] partial class B { }' },
  );
});

test("an assembly's SuppressMessage covers its target", () => {
  const suppress = (code, scope, target) =>
    `[assembly: SuppressMessage("Reliability", "${code}", Scope = "${scope}", Target = "${target}")]`;
  expectFindings(
    `namespace App { class A<T> {
    A() => LEAK;
    int M(string path, List<int> sizes) => LEAK;
    int M(int count, List<int> sizes) => LEAK; <- DL202
    int P => LEAK;
    void Old() => LEAK;
}
class B { void M() => LEAK; } }
namespace App.Legacy.Deep { class C { void M() => LEAK; } }
namespace App.LegacyToo { class C { void M() => LEAK; } } <- DL202`,
    {
      "GlobalSuppressions.cs": [
        "using System.Diagnostics.CodeAnalysis;",
        '[assembly: SuppressMessage("Reliability", "CA2000")]',
        suppress("CA2000", "member", "~M:App.A`1.#ctor"),
        suppress(
          "CA2000:Title",
          "member",
          "~M:App.A`1.M(System.String,System.Collections.Generic.List{System.Int32})~System.Int32",
        ),
        suppress("DL202", "member", "~P:App.A`1.P"),
        suppress("CA2000", "member", "App.A`1.#Old()"),
        suppress("DL202", "type", "~T:App.B"),
        suppress("DL202", "namespaceanddescendants", "~N:App.Legacy"),
        suppress("DL202", "namespace", "~N:App.LegacyToo"),
      ].join("\n"),
    },
  );
});

test.each([
  ["{\r\n\t\tUse(|x);\r\n}", "{\r\n\t\t// disposal-ignore DL202: reason\r\n\t\tUse(x);\r\n}"],
  ['// "\nUse("a", |x);', '// "\n// disposal-ignore DL202: reason\nUse("a", x);'],
  ['s = $@"a\n{|x}";', 's = $@"a\n{/* disposal-ignore DL202: reason */ x}";'],
  ["/* a\n*/ |x();", "/* a\n*/ /* disposal-ignore DL202: reason */ x();"],
])("the suppress action on %j", (marked, expected) => {
  const file = parse(marked.replace("|", ""));
  const start = marked.indexOf("|");
  const fix = suppressionFix({ file, span: { start, end: start + 1 }, rule: findRule("DL202") });
  expect(applyEdits(file.text, fix.edits())).toBe(expected);
});

test("a rule wins over another only for a subject that they share", () => {
  const [timer, stream] = [{}, {}];
  const reports = [
    ["DL201", timer],
    ["DL104", timer],
    ["DL101", timer],
    ["DL201", stream],
  ].map(([code, subject]) => ({ rule: { code }, subjects: [subject] }));
  expect(withoutOverlaps(reports)).toEqual(reports.slice(1));
});
