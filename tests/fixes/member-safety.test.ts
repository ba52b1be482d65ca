import { describe, expect, it } from "vitest";
import { applied, findingsOf, fixesIn } from "./support.ts";

it("disposes a member after the clean-up that still uses it", () => {
  const text = `sealed class C : IDisposable { readonly Stream _file = File.Create("a"); readonly Mirror _writer;
    public C() => _writer = new Mirror(_file);
    void Finish() { _writer.Write(_file.Length); }
    public void Dispose() { Finish(); _file.Dispose(); } }
    sealed class Mirror(Stream first) : IDisposable { readonly Stream _second = File.Create("b");
      public void Write(long size) => first.SetLength(size); public void Dispose() => _second.Dispose(); }`;
  const fixed = applied(text, fixesIn(text, "DL205")[0]).replace(/\s+/g, " ");
  expect(fixed).toContain("Finish(); _writer.Dispose(); _file.Dispose();");
});

describe("disposing a member", () => {
  const owner = (setUp: string, disposal: string) => `sealed class C : IDisposable {
    private readonly Stream _file; private readonly StreamWriter _writer;
    public C(Stream given, bool isOn) { ${setUp} }
    public void Dispose() { Dispose(true); }
    private void Dispose(bool disposing) { ${disposal} if (disposing) { Console.WriteLine(); } } }`;

  it("is unsafe if that closes a stream which was only lent", () => {
    expect(fixesIn(owner("_writer = new StreamWriter(given);", ""), "DL205")[0]?.safety).toBe("unsafe");
    expect(fixesIn(owner('_writer = new StreamWriter("a");', ""), "DL205")[0]?.safety).toBe("safe");
  });

  it("is unsafe if a call of unknown ownership may fill it too", () => {
    const setUp = 'Func<StreamWriter> find = default; _writer = isOn ? new StreamWriter("a") : find();';
    expect(fixesIn(owner(setUp, ""), "DL205")[0]?.safety).toBe("unsafe");
  });

  it.each([
    "_writer = isOn ? new StreamWriter(_file) : null;",
    "_writer = new StreamWriter(new BufferedStream(given));",
  ])("comes before the disposal of what it writes to: %s", (creation) => {
    const text = owner(`_file = given; ${creation}`, "_file.Dispose();");
    const [fix] = fixesIn(text, "DL205");
    expect(fix?.safety).toBe("safe");
    expect(applied(text, fix)).toMatch(/_writer\??\.Dispose\(\);[\s}]*_file\.Dispose/);
  });

  it("is unsafe for elements that running work may wait on", () => {
    const text = `sealed class C : IDisposable {
      private readonly SemaphoreSlim[] _gates = new SemaphoreSlim[1];
      public C() { _gates[0] = new SemaphoreSlim(1); }
      public void Dispose() { Console.WriteLine(); } }`;
    expect(fixesIn(text, "DL212")[0]?.safety).toBe("unsafe");
  });

  it("is unsafe for elements that can take themselves out of the collection", () => {
    const safetyOf = (argument: string) =>
      fixesIn(
        `sealed class Part(object owner) : IDisposable { Stream _s = File.Create("a"); public void Dispose() => _s.Dispose(); }
         sealed class C : IDisposable {
           private readonly List<Part> _parts = new();
           public void Add() => _parts.Add(new Part(${argument}));
           public void Dispose() { Console.WriteLine(); } }`,
        "DL212",
      )[0]?.safety;
    expect([safetyOf("null"), safetyOf("this")]).toEqual(["safe", "unsafe"]);
  });
});

it("doubts a base call in a SafeHandle that releases by hand", () => {
  const text = `class Handle() : System.Runtime.InteropServices.SafeHandle(IntPtr.Zero, true) {
    public override bool IsInvalid => false;
    protected override bool ReleaseHandle() { System.Runtime.InteropServices.Marshal.FreeHGlobal(handle); return true; }
    protected override void Dispose(bool disposing) { ReleaseHandle(); } }`;
  expect(fixesIn(text, "DL304")[0]?.safety).toBe("unsafe");
});

it("doubts a base call that the type makes from another method", () => {
  const text = `class Kept : MemoryStream {
    bool _isDone;
    protected override void Dispose(bool disposing) { Console.WriteLine(); _isDone = true; }
    public void ReallyDispose() => base.Dispose(true); }`;
  expect(fixesIn(text, "DL304")[0]?.safety).toBe("unsafe");
});

it("doubts a flag against a second release of a handle that can be opened again", () => {
  const safetyOf = (opener: string) =>
    fixesIn(
      `sealed class C : IDisposable {
        [System.Runtime.InteropServices.DllImport("a")] static extern long OpenTrace();
        [System.Runtime.InteropServices.DllImport("a")] static extern void CloseTrace(long handle);
        long _handle;
        public ${opener}() { _handle = OpenTrace(); }
        public void Stop() { CloseTrace(_handle); }
        public void Dispose() => Stop(); }`,
      "DL306",
    )[0]?.safety;
  expect([safetyOf("C"), safetyOf("void Start")]).toEqual(["safe", "unsafe"]);
});

it.each([
  ["public C Clone() => (C)MemberwiseClone();", "", "unsafe"],
  ["public C(C other) { _file = other._file; }", "", "unsafe"],
  ["public void Start() => _work = Task.Run(() => Read());", "", "unsafe"],
  ["public void Start() => _work = Pump(); async Task Pump() { await Task.Yield(); Read(); }", "", "unsafe"],
  ["public void Start() => _work = Task.Run(() => Read());", "_work.Wait();", "safe"],
  ["public void Start() => _work = Task.Run(() => Console.WriteLine(this));", "", "safe"],
])("doubts disposing a member that a copy or running work may still use: %s %s", (member, disposal, safety) => {
  const text = `sealed class C : IDisposable { private readonly Stream _file; private Task _work;
    public C() { _file = File.OpenRead("a"); } public int Read() => _file.ReadByte(); ${member}
    public void Dispose() { ${disposal} } }`;
  expect(fixesIn(text, "DL205")[0]?.safety).toBe(safety);
});

describe("a member that may also hold another's object", () => {
  const OTHER = `class Other { public Stream[] Many; public List<Stream> List; public static Stream Shared { get; set; }
    public Task<Stream> GetAsync() => Task.FromResult(Many[0]);
    public bool TryGet(out Stream found) { found = Many[0]; return true; }
    public static bool TryOpen(out Stream opened) { opened = File.OpenRead("a"); return true; }
    public static async Task<Stream> OpenAsync() { await Task.Yield(); return File.OpenRead("a"); } }`;
  const safetyOf = (code: string, member: string, filling: string) =>
    fixesIn(
      `${OTHER} sealed class C : IDisposable { ${member}
        public async Task Fill(Other other) { ${filling} } public void Dispose() { } }`,
      code,
    )[0]?.safety;

  it.each([
    ['_file = other.Many[0] ?? File.OpenRead("a");', "unsafe"],
    ['_file = Other.Shared ?? File.OpenRead("a");', "unsafe"],
    ['_file = await other.GetAsync() ?? File.OpenRead("a");', "unsafe"],
    ['if (!other.TryGet(out _file)) _file = File.OpenRead("a");', "unsafe"],
    ['_file = other.TryGet(out var found) ? found : File.OpenRead("a");', "unsafe"],
    ["_file = await Other.OpenAsync().ConfigureAwait(false);", "safe"],
    ["if (Other.TryOpen(out var opened)) _file = opened;", "safe"],
  ])("%s is %s to dispose", (filling, safety) => {
    expect(safetyOf("DL205", "Stream _file;", filling)).toBe(safety);
  });

  it.each([
    ["_files.Add(other.Many[0]);", "unsafe"],
    ["_files.AddRange(other.List);", "unsafe"],
    ["_files = new List<Stream>(other.List);", "unsafe"],
    ["_files = other.List;", "unsafe"],
    ["Console.WriteLine(_files.Contains(other.Many[0]));", "safe"],
    ["_files.Add(await Other.OpenAsync());", "safe"],
  ])("a list after %s is %s to empty", (filling, safety) => {
    const member = 'List<Stream> _files = new(); public void Open() => _files.Add(File.OpenRead("a"));';
    expect(safetyOf("DL212", member, filling)).toBe(safety);
  });
});

describe("the code that disposes a member", () => {
  const owner = (members: string) => `sealed class C : IDisposable { ${members} public void Dispose() { } }`;
  const fixed = (code: string, members: string) => applied(owner(members), fixesIn(owner(members), code)[0]);

  it.each([
    ['if (isOff) return; _file = File.OpenRead("a");', "_file?.Dispose()"],
    ['if (isOff) { Dispose(); throw new IOException(); } _file = File.OpenRead("a");', "_file?.Dispose()"],
    ['if (isOff) throw new IOException(); _file = File.OpenRead("a");', "_file.Dispose()"],
  ])("after a constructor with %s is %s", (construction, disposal) => {
    expect(fixed("DL205", `Stream _file; public C(bool isOff) { ${construction} }`)).toContain(disposal);
  });

  it.each([
    ["_files.Add(null);", "file?.Dispose()"],
    ["", "file.Dispose()"],
  ])("allows for null elements only where some may be: %s", (more, disposal) => {
    const members = `List<Stream> _files = new(); public void Open() { _files.Add(File.OpenRead("a")); ${more} }`;
    expect(fixed("DL212", members)).toContain(disposal);
  });

  it.each([
    ["Queue<Tuple<int, FileStream>>", "Enqueue(Tuple.Create(1, file))"],
    ["PriorityQueue<FileStream, int>", "Enqueue(file, 1)"],
    ["Dictionary<FileStream, Stream>", "Add(file, Stream.Null)"],
  ])("is not offered where it would miss the objects of a %s", (type, adding) => {
    const text = owner(`${type} _all = new(); public void Open() { var file = File.OpenRead("a"); _all.${adding}; }`);
    expect(findingsOf(text).map(({ rule }) => rule.code)).toContain("DL212");
    expect(fixesIn(text, "DL212")).toEqual([]);
  });

  it("is unsafe for a collection that is filled under a lock", () => {
    const members = 'List<Stream> _files = new(); public void Open() { lock (_files) _files.Add(File.OpenRead("a")); }';
    expect(fixesIn(owner(members), "DL212")[0]?.safety).toBe("unsafe");
  });
});

it.each([
  ["static readonly Stack<C> Pool = new();", "Pool.Push(this);", "unsafe"],
  ["int _users;", "if (--_users == 0) Console.WriteLine();", "unsafe"],
  ["Timer _timer; public C() => _timer = new(_ => _file.ReadByte(), null, 0, 9);", "_timer.Dispose();", "unsafe"],
  ["public C() => Console.CancelKeyPress += (_, _) => _file.ReadByte();", "", "unsafe"],
  ["Timer _timer; public C() => _timer = new(_ => ToString(), null, 0, 9);", "_timer.Dispose();", "safe"],
])("a member may be used after disposal in a class with %s", (members, disposal, safety) => {
  const text = `sealed class C : IDisposable { readonly Stream _file = File.OpenRead("a"); ${members}
    public void Dispose() { ${disposal} } }`;
  expect(fixesIn(text, "DL205")[0]?.safety).toBe(safety);
});

describe("two members over one stream", () => {
  const owner = (other: string, disposal: string) => `sealed class C : IDisposable {
    readonly Stream _file = File.Create("a"); readonly ${other} _other; readonly StreamWriter _writer;
    public C() { _other = new ${other}(_file); _writer = new StreamWriter(_file); }
    public void Dispose() { ${disposal} _file.Dispose(); } }`;

  it("are disposed with the writer first", () => {
    const text = owner("StreamReader", "_other.Dispose();");
    const [fix] = fixesIn(text, "DL205");
    expect(fix?.safety).toBe("safe");
    expect(applied(text, fix).replace(/\s+/g, " ")).toContain("_writer.Dispose(); _other.Dispose();");
  });

  it("cannot both be flushed by their disposal", () => {
    expect(fixesIn(owner("StreamWriter", ""), "DL205").map(({ safety }) => safety)).toEqual(["unsafe", "unsafe"]);
  });
});

it("makes no async sequence async-disposable", () => {
  const owner = (
    bases: string,
  ) => `class Pump : IAsyncDisposable { readonly FileStream _file = File.OpenRead("a"); public ValueTask DisposeAsync() => _file.DisposeAsync(); }
    class Feed ${bases} { readonly Pump _pump = new(); public IAsyncEnumerator<int> GetAsyncEnumerator(CancellationToken token) => null; }`;
  expect(fixesIn(owner(""), "DL206")).toHaveLength(1);
  expect(fixesIn(owner(": IAsyncEnumerable<int>"), "DL206")).toEqual([]);
});

it("doubts disposing a member of a record, which `with` shares between copies", () => {
  const safetyOf = (kind: string) =>
    fixesIn(
      `sealed ${kind} C : IDisposable { readonly Stream _file = File.OpenRead("a"); public void Dispose() { } }`,
      "DL205",
    )[0]?.safety;
  expect([safetyOf("class"), safetyOf("record")]).toEqual(["safe", "unsafe"]);
});

it.each([
  ['Dispose(); _current = File.OpenRead("b");', "unsafe"],
  ['_current?.Dispose(); _current = File.OpenRead("b");', "safe"],
])(
  "a type that starts afresh by its own Dispose still needs the members which that leaves open: %s",
  (body, safety) => {
    const text = `sealed class Player : IDisposable {
    readonly Stream _log = File.Create("a"); Stream _current;
    public void Open() { ${body} _log.WriteByte(1); }
    public void Dispose() { _current?.Dispose(); } }`;
    expect(fixesIn(text, "DL205")[0]?.safety).toBe(safety);
  },
);
