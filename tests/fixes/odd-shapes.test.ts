// Shapes of code around which a fix could write what does not compile.
import { describe, expect, it } from "vitest";
import { applied, findingsOf, fixesIn } from "./support.ts";

describe("a fix leaves code that compiles", () => {
  const fixed = (text: string, code: string) =>
    fixesIn(text, code).map((fix) => applied(text, fix).replace(/\s+/g, " "));

  it.each([
    ["Console.WriteLine(timer)", false],
    ["Console.WriteLine(1)", true],
  ])("where a local is declared ahead of a creation whose callback does '%s'", (call, isMerged) => {
    const text = `class C { void M() { System.Threading.Timer timer = null;
      timer = new System.Threading.Timer(_ => ${call}); Thread.Sleep(1); timer.Change(1, 1); timer.Dispose(); } }`;
    const results = fixed(text, "DL203");
    expect(results.length).toBeGreaterThan(0);
    expect(results.some((result) => result.includes("Timer timer = new"))).toBe(isMerged);
  });

  it.each([
    ["slot.Text = text;", false],
    ["Console.WriteLine(slot.Text);", true],
  ])("where '%s' uses an extension property of a struct", (use, isInUsing) => {
    const text = `readonly struct Slot(string path) : IDisposable { public void Dispose() => File.Delete(path); }
      static class E { extension(Slot slot) { public string Text { get => ""; set { } } } }
      class C { void M(string text) { var slot = new Slot(text); ${use} } }`;
    const results = fixed(text, "DL201");
    expect(results.length).toBeGreaterThan(0);
    expect(results.some((result) => /using \(?var slot/.test(result))).toBe(isInUsing);
  });

  it.each([
    ["[StructLayout(LayoutKind.Sequential)]", false],
    ["", true],
  ])("where a class with '%s' would get a field", (attribute, isFixed) => {
    const text = `using System.Runtime.InteropServices;
      ${attribute} class C : IDisposable { IntPtr _text = Marshal.AllocHGlobal(8);
      public void Dispose() => Marshal.FreeHGlobal(_text); }`;
    expect(fixed(text, "DL307").length > 0).toBe(isFixed);
  });

  it.each([
    ['[Obsolete("Only for using.", true)]', false],
    ['[Obsolete("Prefer using.")]', true],
  ])("where a member's Dispose is %s", (attribute, isFixed) => {
    const text = `struct Lease(string path) : IDisposable { ${attribute} public void Dispose() => File.Delete(path); }
      sealed class C : IDisposable { Lease _lease = new("a"); public void Dispose() { } }`;
    expect(fixed(text, "DL205").length > 0).toBe(isFixed);
  });

  it("where a lock in Dispose assigns a local that later code reads", () => {
    const text = `class C : IDisposable { Stream[] _all = []; Stream _first; readonly object _gate = new();
      bool IsDisposed => _all == null; public virtual void Flush() { }
      public void Dispose() { Stream[] all;
        lock (_gate) { if (IsDisposed) return; _first.Dispose(); all = _all; _all = null; }
        foreach (var one in all) one.Dispose(); } }`;
    const results = fixed(text, "DL301").filter((result) => result.includes("disposing"));
    expect(results).toHaveLength(1);
    expect(results[0]).toMatch(/_first\.Dispose\(\); (\} )?all = _all; if \(disposing\)/);
  });

  it.each([
    ["path", []],
    ["other", ["Do the finalizer's work when the object is disposed"]],
  ])("where a finalizer declares 'path', and Dispose '%s'", (name, titles) => {
    const text = `sealed class C : IDisposable { public void Dispose() { var ${name} = "a"; Console.WriteLine(${name}); }
      ~C() { var path = "a"; File.WriteAllText(path, "b"); } }`;
    expect(fixesIn(text, "DL405").map(({ title }) => title)).toEqual(titles);
  });

  it.each([
    ["object other", "(C)other", true],
    ["IComparable other", "(C)other", false],
    ["C other", "other as IComparable", false],
    ["IComparable other", "other is not C", false],
    ["IComparable other", "other switch { C => 1, _ => 0 }", false],
  ])("where a class that could be sealed meets '%s' in '%s'", (parameter, cast, isSealed) => {
    const text = `class C : IDisposable { readonly FileStream _file = File.Create("a");
      public void Dispose() => _file.Dispose(); static object Cast(${parameter}) => ${cast}; }`;
    expect(fixesIn(text, "DL301").some(({ title }) => title === "Seal 'C'")).toBe(isSealed);
  });

  it.each([
    ["", "path", 1],
    ["", "await", 0],
    [
      "[System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.Synchronized)]",
      "path",
      0,
    ],
  ])("where a method with '%s' and a parameter '%s' would become async", (attribute, name, count) => {
    const text = `class C { ${attribute} Task<string> Read(string ${name}) {
      using var reader = File.OpenText(${name}); return reader.ReadToEndAsync(); } }`;
    expect(findingsOf(text).map(({ rule }) => rule.code)).toContain("DL210");
    expect(fixesIn(text, "DL210").filter(({ title }) => title.includes("async"))).toHaveLength(count);
  });

  it.each([
    ["Journal", 1],
    ["Dispose", 0],
  ])("so a class named %s gets %i fixes that add Dispose", (name, count) => {
    expect(fixesIn(`sealed class ${name} { readonly FileStream _file = File.Create("a"); }`, "DL206")).toHaveLength(
      count,
    );
  });

  it.each(["if (skips) { } else", "if (!skips)"])("where a temporary is kept alive in an 'if' after '%s'", (lead) => {
    const text = `class C { [System.Runtime.InteropServices.DllImport("c")] static extern bool Ask(IntPtr handle);
      void Run(bool skips) { ${lead} if (Ask(System.Diagnostics.Process.GetCurrentProcess().Handle)) Console.Beep(); } }`;
    expect(fixed(text, "DL101")).toContainEqual(
      expect.stringMatching(/{ var process = [^{}]* GC\.KeepAlive\(process\); }/),
    );
  });

  it.each([
    ["IDisposable", /{ using var _ = await Open/],
    ["IAsyncDisposable", /{ await using var _ = await Open/],
  ])("where a 'using' has a task that gives an %s", (type, expected) => {
    const text = `class C { async Task<${type}> Open() { await Task.Yield(); return File.Create("a"); }
      async Task Run() { using var _ = Open(); await Task.Yield(); } }`;
    expect(fixed(text, "DL202")).toEqual([expect.stringMatching(expected)]);
  });

  it("where a handler has a type argument that Dispose could not name", () => {
    const text = `static class Bus { public static event Action Sent; }
      sealed class C { public void Listen<T>() { Bus.Sent += On<T>; } void On<T>() { } }`;
    expect(fixed(text, "DL501")).toEqual([expect.stringMatching(/Bus\.Sent -= _sentHandler;/)]);
  });

  it.each([
    ["internal", 0],
    ["public", 1],
  ])("so a type with a %s Dispose gets %i fixes that add the interface", (access, count) => {
    const text = `sealed class C { readonly FileStream _file = File.Create("a"); ${access} void Dispose() { } }`;
    expect(findingsOf(text).map(({ rule }) => rule.code)).toContain("DL206");
    expect(fixesIn(text, "DL206")).toHaveLength(count);
  });

  it.each([
    ["await Read(Open());", 0],
    ["using (Open()) { }", 1],
  ])("where a task of a disposable is used as in %s", (use, count) => {
    const text = `class C { async Task M() { ${use} } async Task<long> Read(Task<Stream> opening) => (await opening).Length;
      async Task<Stream> Open() { await Task.Yield(); return File.OpenRead("a"); } }`;
    expect(findingsOf(text).map(({ rule }) => rule.code)).toContain("DL202");
    expect(fixesIn(text, "DL202")).toHaveLength(count);
  });

  it.each([
    ["public static C From(Stream given) { var made = new C(); made._data = given; return made; }", 0],
    ["public void Use(Stream given) { _data = given; }", 1],
  ])("where a member that needs a flag is set in %s", (member, count) => {
    const text = `public sealed class C : IDisposable { Stream _data; ${member}
      public void Load() { _data = File.OpenRead("a"); } public void Dispose() { _data?.Dispose(); } }`;
    expect(findingsOf(text).map(({ rule }) => rule.code)).toContain("DL208");
    expect(fixesIn(text, "DL208")).toHaveLength(count);
  });

  it("where the publisher is kept by another object", () => {
    const text = `public class Source { public event Action Changed; } class Entry { public Source Origin { get; init; } }
      public sealed class C : IDisposable { readonly Entry _entry;
        public C(Source source) { _entry = new Entry { Origin = source }; source.Changed += Refresh; }
        void Refresh() { } public void Dispose() { } }`;
    const [fix] = findingsOf(text).flatMap(({ rule }) => (rule.code.startsWith("DL5") ? fixed(text, rule.code) : []));
    expect(fix).toContain("_source.Changed -= Refresh;");
  });

  it("around a DisposeAsync that only throws", () => {
    const text =
      "public class C : IAsyncDisposable { public ValueTask DisposeAsync() => throw new NotSupportedException(); }";
    expect(fixed(text, "DL301")[0]).toContain("DisposeAsyncCore() { throw new NotSupportedException(); }");
  });

  it("around a result that is awaited with ConfigureAwait", () => {
    const text = `class C { async Task<long> M() { return (await Open().ConfigureAwait(false)).Length; }
      async Task<Stream> Open() { await Task.Yield(); return File.OpenRead("a"); } }`;
    expect(fixed(text, "DL202")[0]).toMatch(/using \(?\w+ stream = await Open\(\)\.ConfigureAwait\(false\)/);
  });

  it.each([
    ["closing = file.DisposeAsync();", 0],
    ["_ = file.DisposeAsync();", 1],
  ])("where a second disposal is %s", (disposal, count) => {
    const text = `class C { void M(ValueTask closing) { using (var file = File.Create("a")) { ${disposal} } } }`;
    expect(findingsOf(text).map(({ rule }) => rule.code)).toContain("DL211");
    expect(fixesIn(text, "DL211")).toHaveLength(count);
  });
});
