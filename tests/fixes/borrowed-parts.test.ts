import { expect, it } from "vitest";
import { fixesIn } from "./support.ts";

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
