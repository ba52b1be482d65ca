import { expect, it } from "vitest";
import { applied, fixesIn } from "./support.ts";

it.each([
  ["return factory.CreateLogger<C>();", false],
  ["return Logs.For(factory);", false],
  ["return factory.Named();", false],
  ['factory.CreateLogger<C>().LogInformation("a"); return null;', true],
])("a using on a logger factory is safe only if no logger outlives it: %s", (use, isSafe) => {
  const text = `using Microsoft.Extensions.Logging;
    static class Logs { public static ILogger For(ILoggerFactory f) => f.CreateLogger("a");
      public static ILogger Named(this ILoggerFactory f) => f.CreateLogger("a"); }
    class C { ILogger M() { var factory = LoggerFactory.Create(_ => { }); ${use} } }`;
  expect(fixesIn(text, "DL201").some(({ safety }) => safety === "safe")).toBe(isSafe);
});

it.each([
  ["last?.ReadByte(); var file = File.OpenRead(path); last = file;", false],
  ["var file = File.OpenRead(path); last = file; last.ReadByte();", true],
])("a using in a loop is safe only if no alias is read in the next round: %s", (round, isSafe) => {
  const text = `class C { void M(string[] paths) { Stream last = null; foreach (var path in paths) { ${round} } } }`;
  const usings = ["DL201", "DL204"]
    .flatMap((code) => fixesIn(text, code))
    .filter(({ title }) => title.includes("using"));
  expect(usings.some(({ safety }) => safety === "safe")).toBe(isSafe);
});

it.each([
  ["outputs.Add(folder.Info);", false],
  ["Console.WriteLine(folder.Info.Exists);", true],
])("a disposal on failure does not make a using safe for the success: %s", (success, isSafe) => {
  const text = `sealed class Folder : IDisposable { public DirectoryInfo Info { get; } = new("a"); public void Dispose() => Info.Delete(); }
    class C { void M(bool fails, List<DirectoryInfo> outputs) { var folder = new Folder();
      if (fails) { folder.Dispose(); throw new IOException(); } ${success} } }`;
  expect(fixesIn(text, "DL201").some(({ safety }) => safety === "safe")).toBe(isSafe);
});

it("offers no safe using on what a helper leaves to other work", () => {
  const safetyWith = (helper: string) =>
    fixesIn(`class C { ${helper} void M() { var file = File.OpenRead("a"); Use(file); } }`, "DL201")[0]?.safety;
  expect(safetyWith("void Use(Stream s) => s.ReadByte();")).toBe("safe");
  expect(safetyWith("void Use(Stream s) => Task.Run(() => s.ReadByte());")).toBeUndefined();
});

it.each([
  ["new Worker(file).Read();", true],
  ["new Worker(file).Start();", false],
  ["return new Worker(file).Reader;", false],
  ["file.BeginRead(new byte[1], 0, 1, _ => { }, null);", false],
])("a using is safe only if the object's user is done with it: %s", (use, isSafe) => {
  const worker = `class Worker { readonly Stream _s; public Worker(Stream s) => _s = s; public Func<int> Reader => _s.ReadByte;
    public void Read() => _s.ReadByte(); public void Start() => Task.Run(() => _s.ReadByte()); }`;
  const text = `class C { object M() { var file = File.OpenRead("a"); ${use} return null; } } ${worker}`;
  expect(fixesIn(text, "DL201").some(({ safety }) => safety === "safe")).toBe(isSafe);
});

it("offers a safe using where a caught exception ends an awaited task", () => {
  const body = 'try { var client = new HttpClient(); await client.GetStringAsync("a"); } catch (IOException) { }';
  expect(fixesIn(`class C { async Task M() { ${body} } }`, "DL201")[0]?.safety).toBe("safe");
});

it("marks as unsafe a using on a container that took a borrowed control", () => {
  const safetyWith = (child: string) =>
    fixesIn(
      `using System.Windows.Forms; class C { void M(Button given) { var panel = new Panel(); panel.Controls.Add(${child}); } }`,
      "DL201",
    )[0].safety;
  expect([safetyWith("given"), safetyWith("new Button()")]).toEqual(["unsafe", "safe"]);
});

it.each([
  ["void M() { var ticker = new Ticker(); }", "unsafe"],
  ["int M() { var ticker = new Ticker(); return ticker.Ticks; }", "safe"],
  ["void M() { var request = new Request(); if (request.Submit() < 0) request.Dispose(); }", "unsafe"],
  [`[Fact] void M() { var file = File.OpenRead("a"); GC.Collect(); }`, "unsafe"],
  [`[Fact] void M() { var file = File.OpenRead("a"); }`, "safe"],
])("a using is unsafe on an object that is meant to live on: %s", (member, safety) => {
  const helpers = `
    class FactAttribute : Attribute { }
    sealed class Ticker : IDisposable {
      readonly Timer _timer = new Timer(_ => { }, null, 1, 1);
      public int Ticks => 0;
      public void Dispose() => _timer.Dispose();
    }
    sealed class Request : IDisposable {
      GCHandle _self;
      public Request() => _self = GCHandle.Alloc(this);
      public int Submit() => 0;
      public void Dispose() => _self.Free();
    }`;
  const text = `using System.Runtime.InteropServices; class C { ${member} } ${helpers}`;
  expect(fixesIn(text, "DL201")[0]?.safety).toBe(safety);
});

it.each([
  ['Process.Start("a");', "safe"],
  ["Start();", "unsafe"],
])("disposing a process that is left running is safe only if nothing listens to it: %s", (launch, safety) => {
  const helper = `Process Start() { var process = Process.Start("a"); process.OutputDataReceived += (_, _) => { }; return process; }`;
  const text = `using System.Diagnostics; class C { void M() { ${launch} } ${helper} }`;
  expect(fixesIn(text, "DL202")[0]?.safety).toBe(safety);
});

it("puts no second using around a local that has one", () => {
  const titlesWith = (end: string) =>
    fixesIn(`class C { void M() { var file = File.Create("a"); file.WriteByte(1); ${end} } }`, "DL203").map(
      ({ title }) => title,
    );
  expect(titlesWith("using (file) file.Flush();")).toEqual([]);
  expect(titlesWith("file.Dispose();")).not.toEqual([]);
});

it.each([
  ["var zip = new GZipStream(file, 0); return zip.ReadByte();", "safe"],
  ["var zip = new GZipStream(file, 0); var first = zip.ReadByte(); return first + file.ReadByte();", "unsafe"],
  [
    "for (var i = 0; i < 2; i++) { var zip = new GZipStream(file, 0); Console.WriteLine(zip.ReadByte()); } return 0;",
    "unsafe",
  ],
])("a using on a wrapper is safe only if what it wraps is not used again: %s", (rest, safety) => {
  const body = `using var file = File.OpenRead("a"); ${rest.replace("file, 0", "file, CompressionMode.Decompress")}`;
  expect(fixesIn(`using System.IO.Compression; class C { int M() { ${body} } }`, "DL201")[0]?.safety).toBe(safety);
});

it.each([
  ["foreach (var page in this) page.Dispose();", "unsafe"],
  ["Clear();", "safe"],
])("a using on a list of others' objects is safe only if it leaves them alone: %s", (cleanUp, safety) => {
  const text = `sealed class Pages(IEnumerable<Stream> pages) : List<Stream>(pages), IDisposable { public void Dispose() { ${cleanUp} } }
    class C { int M(List<Stream> open) { var copy = new Pages(open); return copy.Count; } }`;
  expect(fixesIn(text, "DL201")[0]?.safety).toBe(safety);
});

it.each([
  ["var tasks = all.Select(async _ => await gate.WaitAsync()); return Task.WhenAll(tasks);", false],
  ["return all.Count(each => each > gate.CurrentCount);", true],
])("a using on what a query captures is safe only if the query ends in the method: %s", (rest, isSafe) => {
  const text = `class C { object M(List<int> all) { var gate = new SemaphoreSlim(1); ${rest} } }`;
  expect(fixesIn(text, "DL201").some(({ safety }) => safety === "safe")).toBe(isSafe);
});

it.each([
  ["Load", "unsafe"],
  ["Open", "safe"],
])("a using on the result of an interface's %s is %s, since an unseen implementation may cache it", (name, safety) => {
  const text = `public interface IStore { Stream ${name}(); } class Disk : IStore { public Stream ${name}() => File.OpenRead("a"); }
    class C { int M(IStore store) { var file = store.${name}(); return file.ReadByte(); } }`;
  expect(fixesIn(text, "DL201")[0]?.safety).toBe(safety);
});

it.each([
  ["job.Add(1);", "unsafe"],
  ["Console.WriteLine(job.Add(1));", "safe"],
])("a using on a native object is unsafe if that is only there for its effect: %s", (use, safety) => {
  const job = `sealed class Job : IDisposable { readonly IntPtr _handle = open(); public bool Add(int id) => id > 0; public void Dispose() => close(_handle);
    [DllImport("os")] static extern IntPtr open(); [DllImport("os")] static extern void close(IntPtr job); }`;
  const text = `using System.Runtime.InteropServices; class C { void M() { var job = new Job(); ${use} } } ${job}`;
  expect(fixesIn(text, "DL201")[0]?.safety).toBe(safety);
});

it.each([
  ["_stream", "unsafe"],
  ['File.OpenRead("b")', "safe"],
])("a using on what a method builds on %s is %s", (stream, safety) => {
  const text = `sealed class Channel(Stream stream) : IDisposable { readonly FileStream _log = File.Create("a");
      public int Read() => stream.ReadByte(); public void Dispose() { _log.Dispose(); stream.Dispose(); } }
    class Session(Stream given) { readonly Stream _stream = given; public Channel OpenChannel() => new Channel(${stream}); }
    class C { int M(Session session) { var channel = session.OpenChannel(); return channel.Read(); } }`;
  expect(fixesIn(text, "DL201")[0]?.safety).toBe(safety);
});

it("keeps an awaited object that is never used open to the end of its block", () => {
  const text = `class C { async Task<Stream> Lock() { await Task.Yield(); return File.Create("a"); }
    async Task M(Action work) { using (var log = File.Create("b")) { var held = await Lock(); work(); } } }`;
  const fixed = fixesIn(text, "DL201").map((fix) => applied(text, fix).replace(/\s+/g, " "));
  expect(fixed).toContainEqual(expect.stringMatching(/using \(var held = await Lock\(\)\) \{ work\(\); \}/));
});

it("doubts a using on an icon whose handle goes to a window", () => {
  const safetyOf = (argument: string) =>
    fixesIn(
      `class C {
        [System.Runtime.InteropServices.DllImport("user32")] static extern void SendMessage(IntPtr value);
        void M() { var icon = new System.Drawing.Icon("a"); SendMessage(${argument}); } }`,
      "DL201",
    )[0]?.safety;
  expect([safetyOf("icon.Width"), safetyOf("icon.Handle")]).toEqual(["safe", "unsafe"]);
});

it.each([
  ["", "unsafe"],
  ["~View() => release(handle);", "safe"],
])("doubts a using on a wrapper of a raw handle, unless a finalizer releases that anyway: %s", (finalizer, safety) => {
  const text = `sealed class View(IntPtr handle) : IDisposable {
      [System.Runtime.InteropServices.DllImport("ui")] static extern void release(IntPtr handle);
      public int Size => 1; public void Dispose() => release(handle); ${finalizer} }
    class C { int M(IntPtr shown) { var view = new View(shown); return view.Size; } }`;
  expect(fixesIn(text, "DL201")[0]?.safety).toBe(safety);
});

it.each([
  ["Stream given", "Absent.Keep(this, given);", "unsafe"],
  ["Stream[] given", "_parts.AddRange(given);", "unsafe"],
  ["Stream given", "given.Flush();", "safe"],
])("doubts a using on an object whose constructor may have kept what was lent: %s, %s", (given, body, safety) => {
  const text = `sealed class Group : IDisposable { readonly List<Stream> _parts = [File.OpenRead("a")];
      public Group(${given}) { ${body} } public int Size => 1;
      public void Dispose() { foreach (var part in _parts) part.Dispose(); } }
    class C { int M(${given}) { var group = new Group(given); return group.Size; } }`;
  expect(fixesIn(text, "DL201")[0]?.safety).toBe(safety);
});

it.each([
  ["", "return buffer;", "unsafe"],
  ["", "_kept = buffer; return null;", "unsafe"],
  ["", "return new StreamReader(buffer).ReadToEndAsync();", "unsafe"],
  ["", "return buffer.Length;", "safe"],
  [", leaveOpen: true", "return buffer;", "safe"],
])("doubts a using on a wrapper that would close a buffer which lives on: %s %s", (option, rest, safety) => {
  const text = `using System.IO.Compression; class C { Stream _kept; object M() { var buffer = new MemoryStream();
    var zip = new GZipStream(buffer, CompressionMode.Compress${option}); zip.WriteByte(1); ${rest} } }`;
  expect(fixesIn(text, "DL201")[0]?.safety).toBe(safety);
});

it.each([
  ["new GZipStream(page.Body, CompressionMode.Decompress)", "unsafe"],
  ["new FileStream(page.Handle, FileAccess.Read)", "unsafe"],
  ["new FileStream(page.Path.ToString() + 1, FileMode.Open)", "safe"],
])("doubts a using on a wrapper of an object whose type was not found: %s", (creation, safety) => {
  const text = `using System.IO.Compression;
    class C { int M(Absent page) { var stream = ${creation}; return stream.ReadByte(); } }`;
  expect(fixesIn(text, "DL201")[0]?.safety).toBe(safety);
});
