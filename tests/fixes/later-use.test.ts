// Fixes that would dispose an object which the program goes on using.
import { describe, expect, it } from "vitest";
import { applied, findingsOf, fixesIn } from "./support.ts";

it.each([
  ['try { file = File.OpenRead("b"); } catch (IOException) { }', "unsafe"],
  ['try { file = File.OpenRead("b"); } catch (IOException) { return; }', "safe"],
  ['file = File.OpenRead("b");', "safe"],
])("the old value stays in use when its replacement fails: %s", (replacement, safety) => {
  const text = `class C { void M() { var file = File.OpenRead("a"); ${replacement} file.ReadByte(); file.Dispose(); } }`;
  expect(fixesIn(text, "DL204")[0]?.safety).toBe(safety);
});

it.each([
  ['$"{folder.Path}/a"', "unsafe"],
  ['string.Concat(folder.Path, "a")', "unsafe"],
  ["folder.Path.Length", "safe"],
])("a path in a temporary folder ends with it: return %s", (value, safety) => {
  const text = `sealed class Folder : IDisposable {
      public string Path { get; } = Directory.CreateTempSubdirectory().FullName;
      public void Dispose() => Directory.Delete(Path); }
    class C { object M() { var folder = new Folder(); return ${value}; } }`;
  expect(fixesIn(text, "DL201")[0]?.safety).toBe(safety);
});

it.each([
  ["counted.Count.Bump();", false],
  ["counted.Touch();", true],
])("a using makes a struct read-only, and its fields copies: %s", (use, hasUsing) => {
  const text = `struct Count { int _value; public void Bump() => _value++; }
    struct Counted(string path) : IDisposable { public Count Count; readonly Stream _file = File.OpenRead(path);
      public void Touch() { } public void Dispose() => _file.Dispose(); }
    class C { void M() { var counted = new Counted("a"); ${use} } }`;
  const fixes = fixesIn(text, "DL201");
  expect(fixes.length).toBeGreaterThan(0);
  expect(fixes.some((fix) => /using (var|\()/.test(applied(text, fix)))).toBe(hasUsing);
});

it.each([
  ["ref var alias = ref text;", []],
  ["var alias = text;", ["DL503"]],
])("a null is seen through a ref local: %s", (aliasing, codes) => {
  const text = `class C { bool M() { var text = ToString(); ${aliasing} text = null; return alias == null; } }`;
  expect(findingsOf(text).map(({ rule }) => rule.code)).toEqual(codes);
});

describe("disposing a member", () => {
  const safetyWith = (members: string, others = "") =>
    fixesIn(
      `class C : IDisposable { readonly FileStream _file = File.OpenRead("a"); protected long Size => _file.Length;
        public void Dispose() { Dispose(true); GC.SuppressFinalize(this); }
        protected virtual void Dispose(bool disposing) { } ${members} } ${others}`,
      "DL205",
    )[0]?.safety;

  it.each([
    ["public Stream Open() => _file;", "", "unsafe"],
    ["public Stream Content => _file;", "", "safe"],
    ["public IDisposable Lock() => this;", "", "unsafe"],
    ["public C Enter() => this;", "class U { void M(C c) { using (c.Enter()) { } } }", "unsafe"],
    ["public C Configure() => this;", "class U { void M(C c) { c.Configure(); } }", "safe"],
  ])("depends on who has it, and on whether Dispose is the end: %s", (members, others, safety) => {
    expect(safetyWith(members, others)).toBe(safety);
  });

  it.each([
    ["base.Dispose(disposing); Console.WriteLine(Size);", "unsafe"],
    ["Console.WriteLine(Size); base.Dispose(disposing);", "safe"],
  ])("comes before what a subclass does afterwards: %s", (body, safety) => {
    expect(safetyWith("", `class D : C { protected override void Dispose(bool disposing) { ${body} } }`)).toBe(safety);
  });
});

it("reads a property before the code that may change it, as it did", () => {
  const text = `sealed class Header(Stream source) : IDisposable { readonly Stream _copy = File.Create("a");
      public int Size { get; } = source.ReadByte(); public void Dispose() => _copy.Dispose(); }
    class C { void M(Stream stream) { Console.WriteLine("", stream.Position, new Header(stream).Size); } }`;
  const fixed = applied(text, fixesIn(text, "DL202")[0]);
  expect(fixed).toMatch(/= stream\.Position;\s+using var header = new Header/);
});
