import { describe, expect, it } from "vitest";
import { asText } from "../../server/src/lifetime/collection/view/wording.ts";
import { collectionMarks, lanesOfFile, lifetimeAt } from "../../server/src/lifetime/collection/view.ts";
import { keepAliveActions } from "../../server/src/rules/collection/keep-alive-action.ts";
import { projectOf } from "../support/check.ts";
import { fixturesIn } from "../support/fixtures.ts";

const MESH = `
public sealed class Mesh : IDisposable {
  public IntPtr Handle { get; }
  ~Mesh() => free(Handle);
  public void Dispose() { free(Handle); GC.SuppressFinalize(this); }
  public static void Pass(ref Mesh mesh) { }
  [System.Runtime.InteropServices.DllImport("n")] public static extern void use(IntPtr mesh);
  [System.Runtime.InteropServices.DllImport("n")] static extern void free(IntPtr mesh);
}`;

/** The cursor is at the `$`, and the method starts on line 1. */
function at(method: string) {
  const text = `public class C { ${method} }`;
  return { context: projectOf([text.replace("$", ""), MESH]), offset: text.indexOf("$") };
}

function hover(method: string) {
  const { context, offset } = at(method);
  return lifetimeAt(context, offset)?.lines.map(asText);
}

// `// lifetime: x -> a, b` says that the last uses of `x` are on the lines marked `// @a` and `// @b`.
describe.each(fixturesIn("collection/view"))("$name", ({ text }) => {
  const context = projectOf(text);
  const { lines } = context.file;
  const cases = [...text.matchAll(/\/\/ lifetime: (\w+) -> (.*)/g)].map(({ 1: name, 2: answer, index }) => ({
    name,
    answer,
    line: lines.lineAt(index) + 1,
  }));
  it.each(cases)("$name on line $line: $answer", ({ name, answer, line }) => {
    const start = lines.lineStart(line - 1);
    const lifetime = lifetimeAt(context, start + text.slice(start).search(new RegExp(`\\b${name}\\b`)));
    const labelOf = (offset: number) => /@(\w+)/.exec(text.slice(offset, lines.lineEnd(lines.lineAt(offset))))?.[1];
    const labels = lifetime?.lastUses.map((use) => labelOf(use.start) ?? `line ${lines.lineAt(use.start) + 1}`);
    expect(lifetime?.state === "collectable" ? [...new Set(labels)].join(", ") : lifetime?.state).toBe(answer);
  });
});

describe("the hover", () => {
  it("says when a finalizer may run, and who must dispose", () => {
    expect(hover("void M() { var $mesh = new Mesh();\n Mesh.use(mesh.Handle); }")).toEqual([
      "'mesh' may be collected after 'mesh.Handle' on line 2.",
      "From then on its finalizer may run and release 'Handle'.",
      "This method must dispose it.",
      "Debug builds keep it until the method ends, so only Release shows this.",
    ]);
  });

  it("keeps a using to its brace", () => {
    expect(hover("void M() { using var mesh = $new Mesh();\n Mesh.use(mesh.Handle);\n }")).toEqual([
      "'mesh' may be collected from the end of the block on line 3.",
      "Its 'using' disposes it on line 3.",
    ]);
  });

  it("names the holder of an object that escapes", () => {
    expect(hover("List<Mesh> _all; void M() { var mesh = new Mesh(); _all.Add($mesh); }")).toEqual([
      "'mesh' outlives this call: it is stored in '_all' on line 1.",
      "Whoever holds it then must dispose it.",
    ]);
  });

  it.each([
    [
      "void M(Mesh $mesh, bool b) { if (b)\n mesh.ToString();\n Console.WriteLine(); }",
      "during 'mesh.ToString()' on line 2, or on reaching line 3 without a use ahead, unless the caller still uses it",
    ],
    [
      "async Task M() { var $x = new object(); await Task.Yield();\n x.ToString(); Console.WriteLine();\n }",
      "end of the block on line 3.\nIt is used across an 'await'",
    ],
    ["async Task M(object $x) { await Task.Yield();\n }", "end of the block on line 2"],
    [
      "void M() { var $x = new Mesh(); Mesh.Pass(ref x);\n x = null;\n }",
      "after 'x = null' on line 2.\nIts variable is passed by reference",
    ],
    ["void M() { var $x = new object(); var all = new[] { x };\n all.ToString(); }", "Until then 'all' holds it."],
    ["void M() { var x = new object(); Action a = () => $x.ToString();\n a(); }", "during 'a()' on line 2.\nA closure"],
    ["void M() { $this.ToString(); }", "'this' may be collected during 'this.ToString()'"],
  ])("explains %s", (method, phrase) => {
    expect(hover(method)?.join("\n")).toContain(phrase);
  });

  it.each([
    "void M(int $n) { }",
    "void M() { var $x = Missing.Count(); }",
    "void $M() { }",
    "void M() { new Version($1, 2); }",
  ])("has nothing to say about %s", (method) => expect(hover(method)).toBeUndefined());
});

it("draws the live range with a gap where a branch has no further use", () => {
  const { context, offset } = at(
    "void M(bool b) { var $x = new object(); if (b) { x.ToString(); M(true); } else { x.GetType(); } M(b); }",
  );
  const ranges = lifetimeAt(context, offset)?.liveRanges.map(({ start, end }) => context.file.text.slice(start, end));
  expect(ranges).toEqual(["new object(); if (b) { x.ToString()", "x.GetType()"]);
});

it("marks finalizable objects only, and gives the others a lane", () => {
  const { context } = at(
    "void M() { var mesh = new Mesh(); var all = new List<int>(); Mesh.use(mesh.Handle); all.Clear(); }",
  );
  const marks = collectionMarks(context).map(({ offset, label }) => [
    context.file.text.slice(offset - 11, offset),
    label,
  ]);
  expect(marks).toEqual([["mesh.Handle", "mesh collectable"]]);
  expect(lanesOfFile(context)[0].lanes.map(({ name }) => name)).toEqual(["this", "mesh", "all"]);
});

describe("the GC.KeepAlive action", () => {
  function applied(method: string) {
    const { context, offset } = at(method);
    const edits = keepAliveActions(context, offset)[0]?.edits();
    return edits
      ?.toSorted((a, b) => b.start - a.start)
      .reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), context.file.text)
      .replace(/\s+/g, " ");
  }

  it("follows the last use of the handle", () => {
    expect(applied("public void M(Mesh $mesh) { Mesh.use(mesh.Handle); Console.WriteLine(); }")).toContain(
      "Mesh.use(mesh.Handle); GC.KeepAlive(mesh);",
    );
  });

  it("is there without a finding", () => {
    expect(applied("void M(Mesh $mesh) { mesh.ToString(); Console.WriteLine(); }")).toContain(
      "Console.WriteLine(); GC.KeepAlive(mesh);",
    );
  });

  it("is not there for an object without a finalizer, or one that is kept already", () => {
    expect(applied("void M(object $x) { x.ToString(); }")).toBeUndefined();
    expect(applied("void M(Mesh $mesh) { Mesh.use(mesh.Handle); GC.KeepAlive(mesh); }")).toBeUndefined();
  });
});
