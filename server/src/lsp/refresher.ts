import { CancellationTokenSource, type Diagnostic } from "vscode-languageserver/node";
import { isWithin } from "../workspace/paths.ts";
import { diagnosticsOf } from "./diagnostics.ts";
import type { Priority } from "./scheduler.ts";
import type { Session } from "./session.ts";

/** The pause in typing after which other files are checked again. Less wastes work; more leaves them out of date. */
const PAUSE_MILLISECONDS = 250;

/** Keeps what the editor shows up to date: it pushes diagnostics, or asks a client that pulls them to pull again. */
export class Refresher {
  readonly #session: Session;
  readonly #pending = new Map<string, CancellationTokenSource>();
  /** What was last pushed for each file that is open or has findings. */
  readonly #shown = new Map<string, string>();
  #hasCheckedWorkspace = false;
  #pause: NodeJS.Timeout | undefined;

  constructor(session: Session) {
    this.#session = session;
  }

  /** The file was opened or edited. */
  edited(path: string): void {
    this.#push(path, "diagnostics");
    if (this.#session.documents.paths().length > 1) this.refreshOpenFiles();
  }

  closed(path: string, uri: string): void {
    this.#pending.get(path)?.cancel();
    // Its findings may be about unsaved text, so they go at once, even if a check of the saved file follows.
    if (this.#shown.delete(path)) void this.#session.connection.sendDiagnostics({ uri, diagnostics: [] });
    if (this.#hasCheckedWorkspace && this.#session.rootOf(path)) this.#push(path, "background");
    this.refreshOpenFiles();
  }

  /** Of the closed files that have findings, a change to a source affects that one, and any other change all. */
  changedOnDisk(paths: readonly string[]): void {
    this.refreshOpenFiles();
    const affectsAll = paths.some((path) => !path.endsWith(".cs"));
    for (const shown of this.#shown.keys()) {
      if (this.#session.documents.get(shown)) continue;
      if (affectsAll || paths.some((path) => isWithin(shown, path))) this.#push(shown, "background");
    }
  }

  /** Shows the findings of a file that a check of the whole workspace has just reached. */
  checked(path: string, diagnostics: Diagnostic[]): void {
    this.#hasCheckedWorkspace = true;
    if (!this.#session.client.pullsDiagnostics) this.#publish(path, diagnostics);
  }

  /** Takes back the findings of closed files that are in no workspace folder any more. */
  rootsChanged(): void {
    const session = this.#session;
    for (const path of this.#shown.keys()) {
      if (session.documents.get(path) || session.rootOf(path)) continue;
      this.#pending.get(path)?.cancel();
      this.#publish(path, []);
    }
    this.refreshOpenFiles();
  }

  refreshOpenFiles(): void {
    const { client, connection, documents } = this.#session;
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => {
      if (documents.paths().length === 0) return;
      if (client.pullsDiagnostics && client.refreshesDiagnostics) void connection.languages.diagnostics.refresh();
      if (client.refreshesInlayHints) void connection.languages.inlayHint.refresh();
      for (const path of documents.paths()) if (!this.#pending.has(path)) this.#push(path, "refresh");
    }, PAUSE_MILLISECONDS);
  }

  #push(path: string, priority: Priority): void {
    const session = this.#session;
    if (session.client.pullsDiagnostics) return;
    this.#pending.get(path)?.cancel();
    const source = new CancellationTokenSource();
    this.#pending.set(path, source);
    session.scheduler
      .run(priority, source.token, () => diagnosticsOf(session, path))
      .catch((error: unknown) => {
        if (!source.token.isCancellationRequested) session.status.logCrash(`${path}: the check`, error);
        // The earlier findings are about an earlier text.
        return [];
      })
      .then((diagnostics) => {
        if (this.#pending.get(path) === source) this.#pending.delete(path);
        if (!source.token.isCancellationRequested) this.#publish(path, diagnostics);
      });
  }

  #publish(path: string, diagnostics: Diagnostic[]): void {
    const { connection, documents } = this.#session;
    const document = documents.get(path);
    const params = { uri: documents.uriOf(path), version: document?.version, diagnostics };
    const shown = document || diagnostics.length > 0 ? JSON.stringify(params) : undefined;
    if (shown === this.#shown.get(path)) return;
    if (shown) this.#shown.set(path, shown);
    else this.#shown.delete(path);
    void connection.sendDiagnostics(params);
  }
}
