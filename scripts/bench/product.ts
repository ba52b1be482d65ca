// Runs the built command, and the built server over stdio.
import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection, type MessageConnection } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { measure, type Run } from "./process.ts";
import type { Edit } from "./solution.ts";

const COMMAND = resolve("dist/disposal-ls.cjs");

export interface Check extends Run {
  readonly lines: number;
  readonly calls: number;
  readonly unresolvedCalls: number;
  readonly findings: number;
}

/** At the lowest severity, since a rule that can only give less than is shown does not run. */
export async function check(folder: string): Promise<Check> {
  const run = await measure(process.execPath, [
    COMMAND,
    "check",
    folder,
    "--severity=hint",
    "--format=json",
    "--exit-zero",
  ]);
  if (run.status !== 0) throw new Error(`The check failed:\n${run.stderr}`);
  const { summary, findings } = JSON.parse(run.stdout);
  return { ...run, ...summary, findings: findings.length };
}

/** A server with one file open. */
export class Session {
  readonly #process: ChildProcess;
  readonly #connection: MessageConnection;
  readonly #document: TextDocument;
  readonly #folder: string;
  #findings = 0;

  constructor(folder: string, path: string) {
    const execArgv = ["--require", resolve("scripts/bench/memory-probe.cjs")];
    this.#process = fork(COMMAND, ["--stdio"], { execArgv, stdio: ["pipe", "pipe", "inherit", "ipc"] });
    const { stdout, stdin } = this.#process;
    if (!stdout || !stdin) throw new Error("The server did not start.");
    this.#connection = createMessageConnection(stdout, stdin);
    this.#connection.onRequest(() => null);
    this.#connection.listen();
    this.#folder = folder;
    this.#document = TextDocument.create(pathToFileURL(path).href, "csharp", 1, readFileSync(path, "utf8"));
  }

  /** The seconds from the start of the server to the file's first diagnostics. */
  async open(): Promise<number> {
    const start = performance.now();
    await this.#connection.sendRequest("initialize", {
      processId: process.pid,
      workspaceFolders: [{ uri: pathToFileURL(this.#folder).href, name: "bench" }],
      capabilities: { textDocument: { diagnostic: {} } },
    });
    await this.#connection.sendNotification("initialized", {});
    const { uri, languageId, version } = this.#document;
    const textDocument = { uri, languageId, version, text: this.#document.getText() };
    await this.#connection.sendNotification("textDocument/didOpen", { textDocument });
    await this.#pull();
    return (performance.now() - start) / 1000;
  }

  /** The milliseconds from each edit to fresh diagnostics. Every edit must add or remove one. */
  async timeEdits(edits: readonly Edit[]): Promise<number[]> {
    const document = this.#document;
    const times: number[] = [];
    for (const { offset, removed, text } of edits) {
      const contentChanges = [
        { range: { start: document.positionAt(offset), end: document.positionAt(offset + removed) }, text },
      ];
      TextDocument.update(document, contentChanges, document.version + 1);
      const textDocument = { uri: document.uri, version: document.version };
      const [known, start] = [this.#findings, performance.now()];
      await this.#connection.sendNotification("textDocument/didChange", { textDocument, contentChanges });
      await this.#pull();
      times.push(performance.now() - start);
      if (this.#findings === known) throw new Error("The server did not notice an edit.");
    }
    return times;
  }

  async liveMegabytes(): Promise<number> {
    this.#process.send("measure");
    const [bytes] = await once(this.#process, "message");
    return bytes / 2 ** 20;
  }

  close(): void {
    this.#connection.dispose();
    this.#process.kill();
  }

  async #pull(): Promise<void> {
    const textDocument = { uri: this.#document.uri };
    const report = await this.#connection.sendRequest<{ items: unknown[] }>("textDocument/diagnostic", {
      textDocument,
    });
    this.#findings = report.items.length;
  }
}
