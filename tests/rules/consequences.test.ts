import { describe, expect, it } from "vitest";
import { findingsIn } from "../support/check.ts";

const OWN_TYPES = `
  sealed class Link : IDisposable {
    readonly System.Net.Sockets.TcpClient _client = new();
    public void Dispose() => _client.Dispose();
  }
  sealed class Watch : IDisposable {
    readonly IDisposable _signal = Signals.Open();
    public void Dispose() => _signal.Dispose();
  }
  static class Signals { public static IDisposable Open() => new Mutex(); }
  sealed class Lease(SemaphoreSlim gate) : IDisposable { public void Dispose() => gate.Release(); }
  sealed class Canned(SemaphoreSlim gate) : HttpMessageHandler {
    protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken token) => null;
    protected override void Dispose(bool disposing) { gate.Release(); base.Dispose(disposing); }
  }`;

describe("the message of a leak", () => {
  it.each([
    ['File.OpenRead("a")', "its file stays open, and may stay locked"],
    ['new StreamReader("a")', "its file stays open, and may stay locked"],
    ['new StreamWriter("a")', "what it has buffered may never be written"],
    ['new StreamReader(File.OpenRead("a"))', "the 'FileStream' that it wraps stays open"],
    ["new Mutex()", "its operating-system handle stays open"],
    ['System.Text.Json.JsonDocument.Parse("1")', "its memory does not go back to the pool"],
    ["new Link()", "the clean-up that releases its 'TcpClient' is skipped"],
    ["new Watch()", "the clean-up that releases its '_signal' is skipped"],
    ['client.GetStreamAsync("a").Result', "a body that is not read to its end keeps the connection from being reused"],
    ["new Lease(null)", "the clean-up in its 'Dispose' is skipped"],
    ["new Canned(null)", "the clean-up in its 'Dispose' is skipped"],
    ["new SemaphoreSlim(1)", "it holds little, but its type asks for it"],
  ])("of %s says what follows", (creation, consequence) => {
    const findings = findingsIn(`class C { void M(HttpClient client) { var x = ${creation}; } } ${OWN_TYPES}`);
    expect(findings.filter(({ rule }) => rule.code === "DL201").map(({ message }) => message)).toEqual([
      `'x' is never disposed: ${consequence}.`,
    ]);
  });
});

it("a leak on an exception is blamed on the first call that works on the object", () => {
  const body = 'var file = File.OpenRead("a"); var size = int.Parse("1"); file.ReadByte(); file.Dispose();';
  expect(findingsIn(`class C { void M() { ${body} } }`).map(({ message }) => message)).toEqual([
    "'file' is not disposed if 'ReadByte' throws.",
  ]);
});
