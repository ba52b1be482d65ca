import { expect, it } from "vitest";
import { applied, findingsOf, fixesIn } from "./support.ts";

const OWNER = 'public class Log { private readonly FileStream _file = File.Create("a"); }';

it("marks as unsafe what changes public API, and says so in the title", () => {
  expect(fixesIn(OWNER, "DL206")).toMatchObject([
    { title: "Implement IDisposable and dispose '_file'", safety: "unsafe" },
  ]);
});

it.each([
  ['FileStream _part = File.Create("a");', "", "safe"],
  ['FileStream _part = File.Create("a");', "_part.Flush();", "unsafe"],
  ["CancellationTokenSource _part = new(100);", "_part.Cancel();", "unsafe"],
  ["AutoResetEvent _part = new(false);", "", "unsafe"],
])("disposing a member is safe only if nothing uses it afterwards: %s %s", (member, cleanUp, safety) => {
  const text = `sealed class C : IDisposable { readonly ${member} public void Dispose() { ${cleanUp} } }`;
  expect(fixesIn(text, "DL205")[0]?.safety).toBe(safety);
});

it.each([
  ["=> default;", "unsafe"],
  ['{ File.Delete("b"); _own.Dispose(); return default; }', "safe"],
])("calling the base is unsafe in a DisposeAsync that means to do nothing: %s", (body, safety) => {
  const text = `class Connection : IAsyncDisposable { readonly FileStream _file = File.Create("a"); public virtual ValueTask DisposeAsync() => _file.DisposeAsync(); }
    sealed class Pooled : Connection { readonly MemoryStream _own = new(); public override ValueTask DisposeAsync() ${body} }`;
  expect(fixesIn(text, "DL304")[0]?.safety).toBe(safety);
});

it.each([
  ["file.ReadByte();", 1],
  ["if (isWanted) kept.Add(file);", 0],
])("disposes the old value of a local only if no path has handed it on: %s", (use, count) => {
  const body = `var file = File.OpenRead("a"); ${use} file = File.OpenRead("b"); file.Dispose();`;
  const text = `class C { static List<Stream> kept = new(); void M(bool isWanted) { ${body} } }`;
  expect(findingsOf(text).map(({ rule }) => rule.code)).toContain("DL204");
  expect(fixesIn(text, "DL204")).toHaveLength(count);
});

it.each([
  ["try { if (bad) throw new IOException(); return file; } catch { } file.ReadByte(); throw new IOException();", 0],
  ["try { if (bad) return null; return file; } finally { Console.WriteLine(file.Length); }", 0],
  ["try { if (bad) return null; return file; } finally { Console.WriteLine(); }", 1],
])("disposes before an exit only if nothing that follows it uses the object: %s", (body, count) => {
  const text = `class C { Stream M(bool bad) { var file = File.OpenRead("a"); ${body} } }`;
  const findings = findingsOf(text).filter(({ rule }) => /DL20[13]/.test(rule.code));
  expect(findings.map((finding) => finding.fixes().length)).toEqual([count]);
});

it.each([
  "var buffer = new MemoryStream(); if (given.CanRead) { var w = new StreamWriter(buffer); w.Write(1); } buffer.ReadByte();",
  "var buffer = new MemoryStream(); while (given.CanRead) { var w = new StreamWriter(buffer); w.Write(1); }",
  'var w = new StreamWriter(given ?? File.Create("a")); w.Write(1);',
  "var w = new System.Net.Mail.MailMessage(); w.Attachments.Add(attachment); new System.Net.Mail.SmtpClient().Send(w);",
])("offers no safe fix that would close what is needed afterwards, or was lent: %s", (body) => {
  const text = `class C { void M(Stream given, System.Net.Mail.Attachment attachment) { ${body} } }`;
  const findings = findingsOf(text).filter(({ message }) => message.startsWith("'w'"));
  expect(findings).toHaveLength(1);
  expect(findings[0].fixes().filter(({ safety }) => safety === "safe")).toEqual([]);
});

it.each([
  ["reader.Read();", 0],
  ["", 1],
])("disposes an old value first only if no reader of it is used later: %s", (rest, count) => {
  const text = `class C { void M() { var file = File.OpenRead("a"); var reader = new StreamReader(file, leaveOpen: true);
    file = File.OpenRead("b"); using (file) { ${rest} } } }`;
  expect(fixesIn(text, "DL204")).toHaveLength(count);
});

it("does not add a disposal to a finally that has it", () => {
  const text = `class C { void M() { var file = File.OpenRead("a");
    try { var first = file; file = File.OpenRead("b"); first.ReadByte(); } finally { file?.Dispose(); } } }`;
  const fixed = findingsOf(text).flatMap((finding) => finding.fixes().map((fix) => applied(text, fix)));
  expect(findingsOf(text)).not.toEqual([]);
  expect(fixed.filter((code) => /Dispose\(\);\s*file\??\.Dispose/.test(code))).toEqual([]);
});
