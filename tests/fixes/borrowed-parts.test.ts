import { expect, it } from "vitest";
import { findingsOf, fixesIn } from "./support.ts";

it.each([
  ["TcpClient client", "", "unsafe"],
  ["", 'using var client = new TcpClient("a", 1);', "safe"],
])("a using on a writer over a connection's stream closes the connection: (%s) %s", (parameter, creation, safety) => {
  const text = `using System.Net.Sockets;
    class C { void M(${parameter}) { ${creation} var writer = new StreamWriter(client.GetStream()); writer.Write(1); } }`;
  expect(fixesIn(text, "DL201")[0]?.safety).toBe(safety);
});

it.each([
  ["given", "unsafe"],
  ['File.OpenRead("a")', "safe"],
])("a using on a message disposes what a later attachment wraps: %s", (content, safety) => {
  const text = `using System.Net.Mail; class C { void M(Stream given, SmtpClient client) {
    var message = new MailMessage(); message.Attachments.Add(new Attachment(${content}, "a")); client.Send(message); } }`;
  expect(fixesIn(text, "DL201")[0]?.safety).toBe(safety);
});

it.each([
  ["var writer = new StreamWriter(file); writer.Write(1);", "unsafe"],
  ["", "safe"],
])("a reader's disposal closes the stream that a writer has yet to flush: %s", (writing, safety) => {
  const text = `class C { void M() { var file = File.Open("a", FileMode.Open); ${writing}
    var reader = new StreamReader(file); reader.ReadLine(); } }`;
  const ofReader = findingsOf(text).find(({ message }) => message.startsWith("'reader'"));
  expect(ofReader?.fixes()[0]?.safety).toBe(safety);
});

it.each([
  ['var x = File.Create("a", 1, FileOptions.DeleteOnClose | FileOptions.Asynchronous); x.WriteByte(1);', "unsafe"],
  ['var x = File.Create("a", 1, FileOptions.Asynchronous); x.WriteByte(1);', "safe"],
  ['var x = new FileStream("a", FileMode.Open, FileAccess.Read, FileShare.None);', "unsafe"],
  ['var x = File.Open("a", FileMode.Open, FileAccess.Read, FileShare.None);', "unsafe"],
  ['var x = File.Open("a", FileMode.Open, FileAccess.Read, FileShare.None); x.ReadByte();', "safe"],
  ['var x = File.Open("a", FileMode.Create, FileAccess.Write, FileShare.None); x.WriteByte(1);', "unsafe"],
  ['var x = File.Open("a", FileMode.Open, FileAccess.Read, FileShare.Read);', "safe"],
  ['var x = File.Open("a", FileMode.Open); x.Lock(0, 1);', "unsafe"],
  ['var x = File.Open("a", FileMode.Open); x.Lock(0, 1); x.Unlock(0, 1);', "safe"],
  ['var x = new Mutex(false, "a"); x.WaitOne();', "unsafe"],
  ['var x = new Mutex(false, "a"); x.WaitOne(); x.ReleaseMutex();', "safe"],
  ['var x = new EventWaitHandle(false, EventResetMode.ManualReset, "a"); x.Set();', "unsafe"],
  ["var x = new EventWaitHandle(false, EventResetMode.ManualReset); x.Set();", "safe"],
])("a using ends what exists only while it is open: %s", (body, safety) => {
  expect(fixesIn(`class C { void M() { ${body} } }`, "DL201")[0]?.safety).toBe(safety);
});

it.each([
  ["window.Surface", "unsafe"],
  ["File.OpenRead(window.Path)", "safe"],
])("a using on an object disposes the part that its constructor takes from an argument: %s", (surface, safety) => {
  const text = `class Window { public Stream Surface { get; set; } public string Path { get; set; } }
    class Canvas(Stream surface) : IDisposable {
      readonly Stream _log = File.Create("a");
      public void Dispose() { surface.Dispose(); _log.Dispose(); }
    }
    class Painter : Canvas { public Painter(Window window) : base(${surface}) { } public void Draw() { } }
    class C { void M(Window window) { var painter = new Painter(window); painter.Draw(); } }`;
  expect(fixesIn(text, "DL201")[0]?.safety).toBe(safety);
});

it.each([
  ["_surface = Window.Main;", "_surface.Dispose();", "unsafe"],
  ["_surface = window.Fetch();", "_surface.Dispose();", "unsafe"],
  ["_window = window;", "_window.Surface.Dispose();", "unsafe"],
  ["", "Window.Main.Dispose();", "unsafe"],
  ["_surface = window.Open();", "_surface.Dispose();", "safe"],
  ["_surface = Stream.Null;", "_surface.Dispose();", "safe"],
])("a using on an object disposes what that has fetched: %s %s", (construction, disposal, safety) => {
  const text = `class Window {
      public static Stream Main; public Stream Surface;
      public Stream Fetch() => Surface; public Stream Open() => File.OpenRead("a");
    }
    sealed class Painter : IDisposable {
      readonly Stream _log = File.Create("a"), _surface; readonly Window _window;
      public Painter(Window window) { ${construction} }
      public void Draw() { }
      public void Dispose() { ${disposal} _log.Dispose(); }
    }
    class C { void M(Window window) { var painter = new Painter(window); painter.Draw(); } }`;
  expect(fixesIn(text, "DL201")[0]?.safety).toBe(safety);
});

it.each([
  ["return content;", "unsafe"],
  ["return null;", "safe"],
])("a using on a request disposes the content that it is assigned: %s", (exit, safety) => {
  const text = `using System.Net.Http; class C { HttpContent M() {
    var content = new StringContent("a"); var request = new HttpRequestMessage(); request.Content = content; ${exit} } }`;
  expect(fixesIn(text, "DL201")[0]?.safety).toBe(safety);
});
