import { describe, expect, it } from "vitest";
import { applied, fixesIn } from "./support.ts";

describe("a using on a linked token source", () => {
  const safetyOf = (signature: string, rest: string) =>
    fixesIn(
      `class C { ${signature}(CancellationToken a) { var linked = CancellationTokenSource.CreateLinkedTokenSource(a); ${rest} } }`,
      "DL201",
    )[0]?.safety;

  it("is safe when the work ends in the method", () => {
    expect(safetyOf("async Task M", "await Task.Delay(1, linked.Token).ConfigureAwait(false);")).toBe("safe");
    expect(safetyOf("async Task M", "var token = linked.Token; var work = Task.Delay(1, token); await work;")).toBe(
      "safe",
    );
  });

  it("is unsafe when a helper leaves work running on the token", () => {
    const helper = "void Begin(CancellationToken t) => Task.Run(() => t.WaitHandle.WaitOne()); void M";
    expect(safetyOf(helper, "Begin(linked.Token);")).not.toBe("safe");
  });

  it("is unsafe when a helper keeps a source that is linked to the token", () => {
    const helper =
      "object _next; void Link(CancellationToken t) => _next = CancellationTokenSource.CreateLinkedTokenSource(t); void M";
    expect(safetyOf(helper, "Link(linked.Token);")).toBe("unsafe");
  });

  it.each([
    ["Task M", "return Task.Delay(1, linked.Token);"],
    ["void M", "_ = Task.Delay(1, linked.Token);"],
    ["CancellationToken M", "return linked.Token;"],
    ["CancellationToken _token; void M", "_token = linked.Token;"],
  ])("is not offered where it would cut off cancellation: %s %s", (signature, rest) => {
    expect(safetyOf(signature, rest)).toBeUndefined();
  });
});

describe("a using on an object that may be needed after its method", () => {
  const helpers = `
    sealed class Temporary : IDisposable { public string Path { get; } = "a"; public string Label => "b"; public void Dispose() => File.Delete(Path); }
    sealed class Pump : IDisposable {
      readonly FileStream _file = File.OpenRead("a");
      public void Step() => _file.ReadByte();
      public void Run() => Task.Run(Step);
      public void Dispose() => _file.Dispose();
    }`;
  const safetyOf = (member: string) =>
    fixesIn(`using System.IO.Compression; class C { ${member} } ${helpers}`, "DL201")[0]?.safety;

  it("is not offered when a view of the object is returned", () => {
    expect(safetyOf(`ZipArchiveEntry M() { var zip = ZipFile.OpenRead("a"); return zip.Entries[0]; }`)).toBeUndefined();
    expect(safetyOf(`string M() { var zip = ZipFile.OpenRead("a"); return zip.Entries[0].Name; }`)).toBe("safe");
  });

  it.each([
    [
      "string M() { var file = new Temporary(); return file.Path; }",
      "string M() { var file = new Temporary(); return file.Label; }",
    ],
    [
      "void M() { var pump = new Pump(); pump.Run(); Console.WriteLine(); }",
      "void M() { var pump = new Pump(); pump.Step(); Console.WriteLine(); }",
    ],
    [
      "void M(Action act) { var timeout = new CancellationTokenSource(9); timeout.Token.Register(act); }",
      "void M() { var timeout = new CancellationTokenSource(9); timeout.Token.ThrowIfCancellationRequested(); }",
    ],
    [
      "void M(Stream given) { var zip = new ZipArchive(new BufferedStream(given)); Console.WriteLine(zip.Comment); }",
      `void M() { var zip = new ZipArchive(new BufferedStream(File.OpenRead("a"))); Console.WriteLine(zip.Comment); }`,
    ],
  ])("is unsafe: %s", (doubtful, plain) => {
    expect([safetyOf(doubtful), safetyOf(plain)]).toEqual(["unsafe", "safe"]);
  });

  it.each([
    `void M() { var file = File.OpenRead("a"); _ = Task.Run(() => file.ReadByte()); Console.WriteLine(); }`,
    `void M() { var file = File.OpenRead("a"); new Thread(() => file.ReadByte()).Start(); }`,
    `object M(System.Data.Common.DbProviderFactory f) { var connection = f.CreateConnection(); return connection.CreateCommand(); }`,
  ])("is not offered: %s", (member) => {
    expect(safetyOf(member)).toBeUndefined();
  });
});

describe("a using on what a part of another object needs", () => {
  const helpers = `
    class Index(Book book) { public int Read() => book.Read(); }
    class Book { readonly Stream _pages; public Index Index { get; }
      public Book(Stream pages) { _pages = pages; Index = new Index(this); } public int Read() => _pages.ReadByte(); }`;
  const OPEN = 'var file = File.OpenRead("a"); index = new Book(file).Index;';
  const safelyFixed = (body: string) => {
    const text = `class C { void M(bool b) { Index index = null; ${body} Console.WriteLine(); } } ${helpers}`;
    const safe = fixesIn(text, "DL201").filter(({ safety }) => safety === "safe");
    return safe.map((fix) => applied(text, fix).replace(/\s+/g, " "));
  };

  it("lasts until that part's last use", () => {
    expect(safelyFixed(`${OPEN} index.Read();`).join()).toContain("index.Read(); } Console.WriteLine();");
  });

  it("is not safe where it would end before that", () => {
    expect(safelyFixed(`if (b) { ${OPEN} } index.Read();`)).toEqual([]);
    expect(safelyFixed(`if (b) { ${OPEN} index.Read(); }`).join()).toContain("using");
  });
});

describe("a using on an object of the project's own", () => {
  const frame = `sealed class Frame : IDisposable { readonly FileStream _cache = File.Create("a"); public Stream Image { get; set; }
    public List<Stream> Layers() => [_cache]; public void Dispose() { _cache.Dispose(); Image?.Dispose(); } }`;
  const safetyOf = (members: string) => fixesIn(`class C { object _kept; ${members} } ${frame}`, "DL201")[0]?.safety;

  it.each([
    ["shown", "unsafe"],
    ['File.OpenRead("b")', "safe"],
  ])("with a member set to %s is %s", (image, safety) => {
    expect(
      safetyOf(`int M(Stream shown) { var frame = new Frame { Image = ${image} }; return frame.GetHashCode(); }`),
    ).toBe(safety);
  });

  it.each([
    ["_kept = frame.Layers();", "unsafe"],
    ["_kept = frame.Layers().Count;", "safe"],
  ])("that a helper uses as in %s is %s", (use, safety) => {
    expect(safetyOf(`void M() { var frame = new Frame(); Show(frame); } void Show(Frame frame) { ${use} }`)).toBe(
      safety,
    );
  });
});

describe("a using near a raw handle", () => {
  const safetyOf = (members: string, code: string) =>
    fixesIn(
      `using System.Diagnostics; using Microsoft.Win32.SafeHandles; class C { object _kept; ${members} }`,
      code,
    )[0]?.safety;

  it.each([
    ["new SafeProcessHandle(process.Handle, false)", "unsafe"],
    ["process.Id", "safe"],
  ])("whose helper gives %s is %s", (result, safety) => {
    const helper = `static object Describe(Process process) => ${result};`;
    expect(safetyOf(`void M() { var p = Process.GetProcessById(1); _kept = Describe(p); } ${helper}`, "DL201")).toBe(
      safety,
    );
  });

  it.each([
    ["other.DangerousGetHandle()", "unsafe"],
    ["raw", "safe"],
  ])("that adopts %s is %s", (handle, safety) => {
    const body = `var handle = new SafeAccessTokenHandle(${handle}); return handle.IsInvalid;`;
    expect(safetyOf(`bool M(SafeAccessTokenHandle other, IntPtr raw) { ${body} }`, "DL201")).toBe(safety);
  });
});

describe("a using on the result of a helper", () => {
  const safetyOf = (helpers: string, value: string) =>
    fixesIn(`class C { ${helpers} void M() { var file = ${value}; file?.ReadByte(); } }`, "DL201")[0]?.safety;

  it("is unsafe when the helper leaves a handler that uses it", () => {
    const opener = (rest: string) =>
      `static event Action Tick; static FileStream Get() { var file = File.OpenRead("a"); ${rest} return file; }`;
    expect(safetyOf(opener(""), "Get()")).toBe("safe");
    expect(safetyOf(opener("Tick += () => file.ReadByte();"), "Get()")).toBe("unsafe");
  });

  it("is unsafe when the helper may give a shared object in place of its argument", () => {
    const chooser = (other: string) => `static FileStream s_shared;
      static FileStream Find() => File.Exists("a") ? File.OpenRead("a") : null;
      static FileStream OrElse(FileStream given) => given ?? ${other};`;
    expect(safetyOf(chooser("throw new IOException()"), "OrElse(Find())")).toBe("safe");
    expect(safetyOf(chooser("s_shared"), "OrElse(Find())")).toBe("unsafe");
  });
});

it("a using block ends after the error code of a native call on its object is read", () => {
  const text = `using System; using System.IO; using System.Runtime.InteropServices; class C {
    [DllImport("lib", SetLastError = true)] static extern bool sync(SafeHandle file);
    void M() { var file = File.OpenHandle("a"); bool isDone = sync(file); int code = Marshal.GetLastWin32Error(); Console.Write(code); } }`;
  const [fix] = fixesIn(text, "DL201", { languageVersion: 7 });
  expect(applied(text, fix).replace(/\s+/g, " ")).toContain("GetLastWin32Error(); } Console");
});

describe("a using on an object whose target is used again", () => {
  const fixed = (body: string) => {
    const text = `using System.IO.Compression; class C { object M(string path, System.Data.IDbCommand query) { ${body} } }`;
    return applied(text, fixesIn(text, "DL201")[0]).replace(/\s+/g, " ");
  };

  it("ends before the buffer is read, so that a compressor has written its end", () => {
    const body =
      "var buffer = new MemoryStream(); var zip = new GZipStream(buffer, CompressionMode.Compress); zip.WriteByte(1); return buffer.ToArray();";
    expect(fixed(body)).toContain("{ zip.WriteByte(1); } return buffer.ToArray();");
  });

  it("ends before the file is moved", () => {
    const body = 'var file = File.Create(path); file.WriteByte(1); File.Move(path, "b"); return null;';
    expect(fixed(body)).toContain("{ file.WriteByte(1); } File.Move(");
  });

  it("ends before the command runs again", () => {
    const body = "var rows = query.ExecuteReader(); rows.Read(); return query.ExecuteScalar();";
    expect(fixed(body)).toContain("{ rows.Read(); } return query.ExecuteScalar();");
  });

  it("is a declaration where it is not", () => {
    const body = 'var file = File.Create(path); file.WriteByte(1); File.Move("a", "b"); return null;';
    expect(fixed(body)).toContain("using var file");
  });
});
