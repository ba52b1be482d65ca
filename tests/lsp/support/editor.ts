// A scriptable editor that talks to the built server over stdio.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";
import { createMessageConnection } from "vscode-languageserver/node";

export const SERVER = resolve("dist/disposal-ls.cjs");

export const PUSH = {};
export const PULL = { textDocument: { diagnostic: {} } };

/** Waits for what the server does of its own accord. The limit only ends a test that has already failed. */
export const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 20 });

export const codesOf = (diagnostics) => diagnostics?.filter(({ severity }) => severity <= 2).map(({ code }) => code);

const COLUMN_WIDTHS = {
  "utf-8": (text) => Buffer.byteLength(text),
  "utf-16": (text) => text.length,
  "utf-32": (text) => [...text].length,
};

export class Editor {
  /** Every notification and request from the server, in order. */
  received = [];
  /** What to answer to the server's requests, by method. */
  answers = {};
  documents = new Map();
  stderr = "";
  encoding = "utf-16";

  constructor(folder) {
    this.folder = folder;
    this.process = spawn(process.execPath, [SERVER, "--stdio"], { cwd: folder.root });
    this.exit = once(this.process, "exit").then(([code]) => code);
    this.process.stderr.on("data", (chunk) => {
      this.stderr += chunk;
    });
    this.connection = createMessageConnection(this.process.stdout, this.process.stdin);
    this.connection.onNotification((method, params) => void this.received.push({ method, params }));
    this.connection.onRequest((method, params) => {
      this.received.push({ method, params });
      return this.answers[method]?.(params) ?? null;
    });
    this.connection.onUnhandledProgress(({ value }) => this.received.push({ method: "$/progress", params: value }));
    this.connection.onClose(() => this.connection.dispose());
    this.connection.listen();
    onTestFinished(async () => {
      this.process.kill();
      await this.exit;
    });
  }

  static async start(folder, capabilities = PULL, { answers = {}, ...params } = {}) {
    const editor = new Editor(folder);
    editor.answers = answers;
    const workspaceFolders = [{ uri: folder.uri(), name: "root" }];
    const result = await editor.request("initialize", {
      processId: process.pid,
      workspaceFolders,
      capabilities,
      ...params,
    });
    editor.capabilities = result.capabilities;
    editor.encoding = result.capabilities.positionEncoding;
    editor.notify("initialized", {});
    return editor;
  }

  request = (...args) => this.connection.sendRequest(...args);
  notify = (...args) => void this.connection.sendNotification(...args);
  sent = (method) => this.received.filter((message) => message.method === method).map(({ params }) => params);
  uri = (name) => (/^[a-z]+:/.test(name) ? name : this.folder.uri(name));
  text = (name) => this.documents.get(this.uri(name)).text;

  /** Failures that the server has logged or printed. */
  get failures() {
    const logged = this.sent("window/logMessage").filter(({ type }) => type === 1);
    return [...logged.map(({ message }) => message), ...(this.stderr ? [this.stderr] : [])];
  }

  open(name, text = this.folder.read(name)) {
    const uri = this.uri(name);
    this.documents.set(uri, { text, version: 1 });
    this.notify("textDocument/didOpen", { textDocument: { uri, languageId: "csharp", version: 1, text } });
  }

  close(name) {
    this.documents.delete(this.uri(name));
    this.notify("textDocument/didClose", { textDocument: { uri: this.uri(name) } });
  }

  /** Replaces a span of an open document, and sends only that. */
  splice(name, start, end, text) {
    const uri = this.uri(name);
    const document = this.documents.get(uri);
    const range = { start: this.positionAt(document.text, start), end: this.positionAt(document.text, end) };
    document.text = document.text.slice(0, start) + text + document.text.slice(end);
    const textDocument = { uri, version: ++document.version };
    this.notify("textDocument/didChange", { textDocument, contentChanges: [{ range, text }] });
  }

  replace(name, old, text) {
    const start = this.#find(name, old);
    this.splice(name, start, start + old.length, text);
  }

  positionAt(text, offset) {
    const lines = text.slice(0, offset).split(/\r\n?|\n/);
    return { line: lines.length - 1, character: COLUMN_WIDTHS[this.encoding](lines.at(-1)) };
  }

  offsetAt(text, { line, character }) {
    let offset = [0, ...[...text.matchAll(/\r\n?|\n/g)].map((end) => end.index + end[0].length)][line];
    for (let width = 0; width < character; ) {
      const codePoint = String.fromCodePoint(text.codePointAt(offset));
      width += COLUMN_WIDTHS[this.encoding](codePoint);
      offset += codePoint.length;
    }
    return offset;
  }

  textIn(name, { start, end }) {
    const text = this.text(name);
    return text.slice(this.offsetAt(text, start), this.offsetAt(text, end));
  }

  /** The parameters of a request about the place where `snippet` starts. */
  at(name, snippet) {
    return {
      textDocument: { uri: this.uri(name) },
      position: this.positionAt(this.text(name), this.#find(name, snippet)),
    };
  }

  async pull(name) {
    return (await this.request("textDocument/diagnostic", { textDocument: { uri: this.uri(name) } })).items;
  }

  /** The last push for a file, unless the file is open and has been edited since. */
  pushed(name) {
    const uri = this.uri(name);
    const last = this.sent("textDocument/publishDiagnostics").findLast((params) => params.uri === uri);
    return last?.version === this.documents.get(uri)?.version ? last?.diagnostics : undefined;
  }

  hover = (name, snippet) => this.request("textDocument/hover", this.at(name, snippet));

  inlayHints(name, first = 0, last = 10_000) {
    const range = { start: { line: first, character: 0 }, end: { line: last, character: 1000 } };
    return this.request("textDocument/inlayHint", { textDocument: { uri: this.uri(name) }, range });
  }

  actions(name, snippet, only) {
    const { textDocument, position } = this.at(name, snippet);
    const range = { start: position, end: position };
    return this.request("textDocument/codeAction", { textDocument, range, context: { diagnostics: [], only } });
  }

  /** Edits open documents in the editor, and other files on disk. */
  apply({ changes = {}, documentChanges = [] }) {
    const edited = documentChanges
      .filter((change) => change.edits)
      .map(({ textDocument, edits }) => [textDocument.uri, edits]);
    for (const [uri, edits] of [...Object.entries(changes), ...edited]) {
      const path = fileURLToPath(uri);
      let text = this.documents.get(uri)?.text ?? (existsSync(path) ? readFileSync(path, "utf8") : "");
      const spans = edits.map(({ range, newText }) => [
        this.offsetAt(text, range.start),
        this.offsetAt(text, range.end),
        newText,
      ]);
      for (const [start, end, newText] of spans.sort((a, b) => a[0] - b[0]).reverse()) {
        if (this.documents.has(uri)) this.splice(uri, start, end, newText);
        text = text.slice(0, start) + newText + text.slice(end);
      }
      if (!this.documents.has(uri)) this.folder.write(path, text);
    }
  }

  #find(name, snippet) {
    const offset = this.text(name).indexOf(snippet);
    if (offset < 0) throw new Error(`${name} has no ${snippet}`);
    return offset;
  }
}
