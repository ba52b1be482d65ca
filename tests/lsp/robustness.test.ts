import { spawn } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CancellationTokenSource } from "vscode-languageserver/node";
import { codesOf, Editor, eventually, PULL, PUSH } from "./support/editor.ts";
import { Folder } from "./support/folder.ts";

const [INVALID_PARAMS, CANCELLED, CONTENT_MODIFIED] = [-32602, -32800, -32801];
const PLACE_REQUESTS = ["textDocument/hover", "disposal/lifetime", "textDocument/inlayHint", "textDocument/codeAction"];

/** Parameters that suit each of the requests about a place. */
const placeIn = (uri, position) => ({
  textDocument: { uri },
  position,
  range: { start: position, end: position },
  context: { diagnostics: [] },
});

async function inHeader(capabilities = PULL) {
  const editor = await Editor.start(Folder.viewer(), capabilities);
  editor.open("Header.cs");
  return editor;
}

const expectHealthy = async (editor) => expect(codesOf(await editor.pull("Header.cs"))).toEqual(["DL201"]);

describe("the server survives", () => {
  test("requests for unknown and closed documents", async () => {
    const editor = await inHeader();
    editor.open("Scene.cs");
    editor.close("Scene.cs");
    for (const uri of [
      editor.uri("Scene.cs"),
      editor.uri("Missing.cs"),
      editor.uri("."),
      "git:/Other.cs",
      "",
      "file://",
    ]) {
      editor.notify("textDocument/didChange", { textDocument: { uri, version: 2 }, contentChanges: [{ text: "" }] });
      editor.notify("textDocument/didClose", { textDocument: { uri } });
      for (const method of PLACE_REQUESTS)
        expect(await editor.request(method, placeIn(uri, { line: 0, character: 0 }))).toBeNull();
    }
    for (const name of ["Missing.cs", "Viewer.csproj", "git:/Other.cs"]) expect(await editor.pull(name)).toEqual([]);
    await expectHealthy(editor);
    expect(editor.failures).toEqual([]);
  });

  test("positions and edits past the end", async () => {
    const editor = await inHeader();
    const uri = editor.uri("Header.cs");
    for (const position of [
      { line: 2 ** 31, character: 0 },
      { line: 0, character: Number.MAX_VALUE },
    ]) {
      expect(await editor.request("textDocument/hover", placeIn(uri, position))).toBeNull();
      expect(
        await editor.request("textDocument/codeAction", { ...placeIn(uri, position), context: { only: ["quickfix"] } }),
      ).toEqual([]);
    }
    const past = { line: 999, character: 999 };
    const contentChanges = ["// one\n", "class Tail {\n", 'void M() { File.Create("x"); } }'].map((text) => ({
      range: { start: past, end: past },
      text,
    }));
    editor.notify("textDocument/didChange", { textDocument: { uri, version: 2 }, contentChanges });
    expect(await editor.pull("Header.cs")).toMatchObject([
      { code: "DL201" },
      { code: "DL202", range: { start: { line: 12 } } },
    ]);
  });

  test("malformed parameters", async () => {
    const editor = await inHeader();
    const uri = editor.uri("Header.cs");
    const badPositions = [
      null,
      "x",
      { line: -1, character: 0 },
      { line: 0.5, character: 0 },
      { line: "1", character: 0 },
    ];
    const malformed = [undefined, {}, { textDocument: 7 }, { textDocument: { uri: 7 } }];
    for (const params of [...malformed, ...badPositions.map((position) => placeIn(uri, position))]) {
      for (const method of PLACE_REQUESTS)
        await expect(editor.request(method, params)).rejects.toMatchObject({ code: INVALID_PARAMS });
    }
    for (const params of [...malformed, { command: "disposal.explain", arguments: ["DL999"] }]) {
      await expect(editor.request("workspace/executeCommand", params)).rejects.toMatchObject({ code: INVALID_PARAMS });
      await expect(editor.request("textDocument/diagnostic", params)).rejects.toMatchObject({ code: INVALID_PARAMS });
    }
    await expect(editor.request("codeAction/resolve", { title: "x", data: 7 })).rejects.toMatchObject({
      code: INVALID_PARAMS,
    });
    const halfBad = { textDocument: { uri, version: 2 }, contentChanges: [{ text: "" }, { range: {}, text: "x" }] };
    for (const params of [...malformed, halfBad, { textDocument: { uri }, settings: 7, changes: [7], event: {} }]) {
      for (const method of ["textDocument/didOpen", "textDocument/didChange"]) editor.notify(method, params);
      for (const topic of ["Configuration", "WatchedFiles", "WorkspaceFolders"])
        editor.notify(`workspace/didChange${topic}`, params);
    }
    await expectHealthy(editor);
  });

  test("a message that is not JSON, and methods that it does not know", async () => {
    const editor = await inHeader();
    await expectHealthy(editor);
    editor.process.stdin.write("Content-Length: 5\r\n\r\n{oops");
    editor.notify("no/such", {});
    await expect(editor.request("no/such", {})).rejects.toMatchObject({ code: -32601 });
    await expectHealthy(editor);
  });

  test("the deletion of an open file, then of its whole project", async () => {
    const editor = await Editor.start(Folder.viewer({}, "app"), PUSH);
    editor.open("app/Scene.cs");
    await eventually(() => codesOf(editor.pushed("app/Scene.cs"))).toEqual(["DL101"]);
    editor.folder.remove("app/Scene.cs");
    editor.replace("app/Scene.cs", "Done", "Gone");
    await eventually(() => codesOf(editor.pushed("app/Scene.cs"))).toEqual(["DL101"]);
    editor.folder.remove("app");
    await eventually(() => editor.pushed("app/Scene.cs")).toEqual([]);
    expect(editor.failures).toEqual([]);
  });
});

test("a cancelled request is answered as cancelled, and one overtaken by an edit as modified", async () => {
  const editor = await Editor.start(Folder.largeViewer());
  editor.open("Header.cs");
  await editor.request("no/such").catch(() => {});
  const hover = { jsonrpc: "2.0", method: "textDocument/hover", params: editor.at("Header.cs", "stream") };
  const change = { textDocument: { uri: editor.uri("Header.cs"), version: 2 }, contentChanges: [{ text: "" }] };
  let output = "";
  editor.process.stdout.on("data", (chunk) => {
    output += chunk;
  });
  // One write, so that the server has the later messages before it can finish the earlier ones.
  const bodies = [
    { ...hover, id: "cancelled" },
    { ...hover, id: "overtaken" },
    { jsonrpc: "2.0", method: "$/cancelRequest", params: { id: "cancelled" } },
    { jsonrpc: "2.0", method: "textDocument/didChange", params: change },
  ].map((message) => JSON.stringify(message));
  editor.process.stdin.write(
    bodies.map((body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`).join(""),
  );
  await eventually(() => output).toContain(`"id":"cancelled","error":{"code":${CANCELLED}`);
  await eventually(() => output).toContain(`"id":"overtaken","error":{"code":${CONTENT_MODIFIED}`);
});

describe.each([
  ["pushed", PUSH],
  ["pulled", PULL],
])("in a storm of edits and cancellations, %s diagnostics", (_, capabilities) => {
  const FILES = ["Header.cs", "Scene.cs", "Mesh.cs", "Journal.cs"];
  const TYPED = ["\n", " ", "using ", "}", "{", '"', "/*", "é😀", ";", "GC.KeepAlive(mesh);", 'File.Create("x");', ""];
  const step = fc.record({
    name: fc.constantFrom(...FILES),
    place: fc.nat(),
    typed: fc.constantFrom(...TYPED),
    method: fc.constantFrom(...PLACE_REQUESTS),
    next: fc.constantFrom("cancel", "cancel", "undo", "undo", "undo", "undo", "wait", "revert"),
  });

  test("are never about stale text, and end as a fresh start gives them", async () => {
    const folder = Folder.viewer();
    const editor = await Editor.start(folder, { ...capabilities, general: { positionEncodings: ["utf-8"] } });
    for (const name of FILES) editor.open(name);
    const versions = new Map();
    const remember = (name) =>
      versions.set(`${editor.uri(name)} ${editor.documents.get(editor.uri(name)).version}`, editor.text(name));
    FILES.forEach(remember);
    const answers = [];
    for (const { name, place, typed, method, next } of fc.sample(step, { seed: 7, numRuns: 300 })) {
      const gaps = [...editor.text(name).matchAll(/\s/g)];
      const offset = gaps[place % gaps.length].index;
      editor.splice(name, offset, offset, typed);
      remember(name);
      const source = new CancellationTokenSource();
      const params = placeIn(editor.uri(name), editor.positionAt(editor.text(name), offset));
      const answer = editor.request(method, params, source.token).then(
        () => "answered",
        ({ code }) => code,
      );
      answers.push(answer);
      if (next === "cancel") source.cancel();
      if (next === "wait") await answer;
      if (next === "revert") editor.splice(name, 0, editor.text(name).length, folder.read(name));
      if (next === "undo") editor.splice(name, offset, offset + typed.length, "");
      remember(name);
    }
    for (const outcome of await Promise.all(answers))
      expect(["answered", CANCELLED, CONTENT_MODIFIED]).toContain(outcome);

    const fresh = await Editor.start(folder, { ...PULL, general: { positionEncodings: ["utf-8"] } });
    for (const name of FILES) fresh.open(name, editor.text(name));
    for (const name of FILES) {
      await eventually(() => (capabilities === PULL ? editor.pull(name) : editor.pushed(name))).toEqual(
        await fresh.pull(name),
      );
    }
    for (const { uri, version, diagnostics } of editor.sent("textDocument/publishDiagnostics")) {
      const text = versions.get(`${uri} ${version}`);
      for (const { range } of diagnostics.filter(({ code }) => code === "DL201" || code === "DL202")) {
        expect(text.slice(editor.offsetAt(text, range.start), editor.offsetAt(text, range.end))).toMatch(
          /^(File\.|new\b).*\)$/s,
        );
      }
    }
    expect(editor.failures).toEqual([]);
  });
});

describe("the server exits", () => {
  test("with 0 after a shutdown", async () => {
    const editor = await inHeader();
    await editor.request("shutdown");
    editor.notify("exit");
    expect(await editor.exit).toBe(0);
  });

  test("when its input closes", async () => {
    const editor = await inHeader();
    await expectHealthy(editor);
    editor.process.stdin.end();
    expect(await editor.exit).toBe(1);
  });

  test("when the editor's process is gone, though its input stays open", async () => {
    const parent = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
    const editor = await Editor.start(Folder.viewer(), PULL, { processId: parent.pid });
    parent.kill();
    expect(await editor.exit).toBe(1);
  });
});

test("a request before `initialize`, and a second `initialize`, are refused", async () => {
  const editor = new Editor(Folder.viewer());
  await expect(editor.request("textDocument/hover", {})).rejects.toMatchObject({ code: -32002 });
  await editor.request("initialize", { processId: null, capabilities: {} });
  await expect(editor.request("initialize", { processId: null, capabilities: {} })).rejects.toMatchObject({
    code: -32600,
  });
});
