import { type CancellationToken, type Connection, LSPErrorCodes, ResponseError } from "vscode-languageserver/node";
import type { EditorSettings } from "../../../shared/protocol.ts";
import type { Finding } from "../rules/finding.ts";
import type { Steps } from "../rules/steps.ts";
import type { Edit } from "../workspace/edit-set.ts";
import { openWorkspace } from "../workspace/host.ts";
import { isWithin } from "../workspace/paths.ts";
import { isSettingsFile } from "../workspace/settings/store.ts";
import type { FileContext, Workspace } from "../workspace/workspace.ts";
import type { ClientProfile } from "./client-profile.ts";
import { Documents, pathOf } from "./documents.ts";
import { LiveBaselines } from "./live-baselines.ts";
import { Positions } from "./positions.ts";
import { type Priority, Scheduler } from "./scheduler.ts";
import { StatusReporter } from "./status.ts";

/** The state that all handlers share: one editor, its open texts, and the workspace as they make it look. */
export class Session {
  readonly connection: Connection;
  readonly client: ClientProfile;
  readonly positions: Positions;
  readonly documents: Documents;
  readonly status: StatusReporter;
  readonly scheduler: Scheduler;
  readonly baselines = new LiveBaselines();
  #workspace: Workspace;
  #roots: readonly string[];
  #settings: EditorSettings;
  /** The findings of open files, kept until anything changes, so that code actions need no second check. */
  readonly #findings = new Map<string, readonly Finding[]>();
  readonly #rehearsed = new Map<string, readonly Edit[]>();

  static async open(
    connection: Connection,
    client: ClientProfile,
    roots: readonly string[],
    settings: EditorSettings,
  ): Promise<Session> {
    const status = new StatusReporter(connection, client);
    return new Session(connection, client, status, await workspaceFor(roots, settings, status), roots, settings);
  }

  private constructor(
    connection: Connection,
    client: ClientProfile,
    status: StatusReporter,
    workspace: Workspace,
    roots: readonly string[],
    settings: EditorSettings,
  ) {
    this.connection = connection;
    this.client = client;
    this.status = status;
    this.#workspace = workspace;
    this.#roots = roots;
    this.#settings = settings;
    this.positions = new Positions(client.encoding);
    this.documents = new Documents(this.positions);
    this.scheduler = new Scheduler((running) => (running ? status.working(running) : this.reportStatus()));
  }

  get workspace(): Workspace {
    return this.#workspace;
  }

  get roots(): readonly string[] {
    return this.#roots;
  }

  get settings(): EditorSettings {
    return this.#settings;
  }

  /** The innermost workspace folder that holds a path. */
  rootOf(path: string): string | undefined {
    return this.#roots.filter((root) => isWithin(path, root)).sort((a, b) => b.length - a.length)[0];
  }

  setRoots(roots: readonly string[]): void {
    this.#roots = roots;
    this.#workspace.setRoots(roots);
    this.#forgetResults();
  }

  async configure(settings: EditorSettings): Promise<void> {
    const isSameFramework = frameworkOf(settings) === frameworkOf(this.#settings);
    this.#settings = settings;
    if (isSameFramework) return;
    const replacement = await workspaceFor(this.#roots, settings, this.status);
    this.#workspace.dispose();
    this.#workspace = replacement;
    for (const path of this.documents.paths()) this.syncText(path);
    this.#forgetResults();
  }

  /** Gives the workspace the editor's text of a file or, when the file is not open, the disk's. */
  syncText(path: string): void {
    const document = this.documents.get(path);
    if (document) this.#workspace.setOverlay(path, document.getText());
    else this.#workspace.closeOverlay(path);
    this.#forgetResults();
  }

  /** Whether any answer may now be different. */
  pathsChanged(paths: readonly string[]): boolean {
    const affectsBaseline = this.baselines.isAffectedBy(paths);
    if (affectsBaseline || paths.some(isSettingsFile)) this.baselines.forget();
    const matters = this.#workspace.pathsChanged(paths) || affectsBaseline;
    if (matters) this.#forgetResults();
    return matters;
  }

  reportStatus(): void {
    this.status.rest(this.#workspace, this.baselines.problems);
  }

  #forgetResults(): void {
    this.#rehearsed.clear();
    this.#findings.clear();
    this.scheduler.restartAll();
  }

  /** What `check` would report on the file, hints included. */
  *findingsOf(path: string): Steps<readonly Finding[]> {
    const known = this.#findings.get(path);
    if (known) return known;
    const checked = yield* this.#workspace.check(path);
    if (!checked) return [];
    this.status.logFailures(checked);
    const findings = this.baselines.newFindings(checked);
    if (this.documents.get(path)) this.#findings.set(path, findings);
    return findings;
  }

  /**
   * Computes edits by trying fixes out, which changes the workspace for a moment and so outdates all findings. A
   * client that cannot resolve edits lazily asks for them at every move of the cursor, so they are kept.
   */
  rehearse(key: string, work: (workspace: Workspace) => readonly Edit[]): readonly Edit[] {
    let edits = this.#rehearsed.get(key);
    if (edits) return edits;
    try {
      edits = work(this.#workspace);
    } finally {
      this.#findings.clear();
      this.scheduler.restartAll();
    }
    this.#rehearsed.set(key, edits);
    return edits;
  }

  /** Answers a question that the user waits for, ahead of all other work. */
  ask<Answer>(uri: string, token: CancellationToken, answer: (context: FileContext) => Answer): Promise<Answer | null> {
    return this.askInSteps(uri, "request", token, function* (context) {
      yield;
      return answer(context);
    });
  }

  /**
   * Answers a request about places in an open document, and `null` for a document that is not open. It fails if the
   * document is edited first, because the places then mean something else.
   */
  async askInSteps<Answer>(
    uri: string,
    priority: Priority,
    token: CancellationToken,
    answer: (context: FileContext) => Steps<Answer>,
  ): Promise<Answer | null> {
    const path = pathOf(uri);
    const text = this.documents.get(path)?.getText();
    return text === undefined ? null : this.scheduler.run(priority, token, () => this.#answer(path, text, answer));
  }

  *#answer<Answer>(path: string, text: string, answer: (context: FileContext) => Steps<Answer>): Steps<Answer | null> {
    if (this.documents.get(path)?.getText() !== text) throw contentModified();
    const context = yield* this.#workspace.contextOf(path);
    return context ? yield* answer(context) : null;
  }
}

export function contentModified(): ResponseError {
  return new ResponseError(LSPErrorCodes.ContentModified, "The document has changed.");
}

function frameworkOf({ framework }: EditorSettings): string | undefined {
  return typeof framework === "string" && framework !== "" ? framework : undefined;
}

function workspaceFor(roots: readonly string[], settings: EditorSettings, status: StatusReporter): Promise<Workspace> {
  return openWorkspace({ roots, framework: frameworkOf(settings), onProgress: (project) => status.reading(project) });
}
