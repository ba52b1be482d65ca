import { inspect } from "node:util";
import {
  type CancellationToken,
  type Connection,
  MessageType,
  ShowMessageNotification,
  type WorkDoneProgressReporter,
} from "vscode-languageserver/node";
import { STATUS_NOTIFICATION, type Status } from "../../../shared/protocol.ts";
import type { CheckedFile, UnresolvedReference } from "../workspace/workspace.ts";
import type { ClientProfile } from "./client-profile.ts";
import { printable } from "./markup.ts";

/** Work is announced once it has lasted this long. Less makes a spinner blink while typing; more looks like a hang. */
const ANNOUNCE_AFTER_MILLISECONDS = 400;
/** More names make a message too long to read; fewer hide what is missing. */
const MOST_NAMES = 6;

/** Tells the user that work is under way, and why findings may be incomplete, without ever saying a thing twice. */
export class StatusReporter {
  readonly #connection: Connection;
  readonly #showsStatus: boolean;
  readonly #logged = new Set<string>();
  readonly #poppedUp = new Set<"missing" | "mistakes">();
  #status: Status = { busy: true, problems: [] };
  #workingSince: number | undefined;
  #progress: Promise<WorkDoneProgressReporter> | undefined;
  #activity = "";

  constructor(connection: Connection, client: ClientProfile) {
    this.#connection = connection;
    this.#showsStatus = client.showsStatus;
  }

  reading(project: string): void {
    const activity = `Reading ${printable(project)}`;
    this.#activity = activity;
    void this.#progress?.then((progress) => progress.report(activity));
  }

  work(): void {
    this.#workingSince ??= performance.now();
    if (this.#progress || performance.now() - this.#workingSince < ANNOUNCE_AFTER_MILLISECONDS) return;
    this.#send({ ...this.#status, busy: true });
    this.#progress = createProgress(this.#connection).then((progress) => {
      progress.begin("Disposal", undefined, this.#activity || "Checking");
      return progress;
    });
  }

  rest(unresolved: readonly UnresolvedReference[], problems: readonly string[]): void {
    void this.#progress?.then((progress) => progress.done());
    this.#progress = undefined;
    this.#workingSince = undefined;
    this.#activity = "";
    const missing = describeMissing(unresolved);
    const mistakes = problems.map(printable);
    this.#announce("missing", missing);
    this.#announce("mistakes", mistakes);
    this.#send({ busy: false, problems: [...mistakes, ...missing] });
  }

  /** Logs the members that could not be checked. One with a syntax error is just being typed. */
  logFailures({ context, skipped, crashes }: CheckedFile): void {
    const { path } = context.file;
    for (const { member, cause } of skipped) {
      if (cause !== "syntax-error") this.logOnce(`${path}: '${member.name}' was skipped (${cause}).`);
    }
    for (const { rule, symbol, error } of crashes) {
      this.logCrash(`${path}: ${rule?.code ?? "the analysis"} of '${symbol.name}'`, error);
    }
  }

  logCrash(what: string, error: unknown): void {
    this.logOnce(`${what} failed: ${inspect(error)}`, "error");
  }

  logOnce(message: string, level: "warn" | "error" = "warn"): void {
    if (this.#logged.has(message)) return;
    this.#logged.add(message);
    this.#connection.console[level](message);
  }

  /** A client with no status display gets one pop-up, and the next only after the trouble had gone away. */
  #announce(topic: "missing" | "mistakes", messages: readonly string[]): void {
    for (const message of messages) this.logOnce(message);
    if (messages.length === 0 && topic === "mistakes") this.#poppedUp.delete(topic);
    if (messages.length === 0 || this.#showsStatus || this.#poppedUp.has(topic)) return;
    this.#poppedUp.add(topic);
    const more = messages.length > 1 ? ` (and ${messages.length - 1} more in the log)` : "";
    showMessage(this.#connection, MessageType.Warning, `${messages[0]}${more}`);
  }

  #send(status: Status): void {
    if (JSON.stringify(status) === JSON.stringify(this.#status)) return;
    this.#status = status;
    if (this.#showsStatus) void this.#connection.sendNotification(STATUS_NOTIFICATION, status);
  }
}

/** The library's own helpers send a request, which some editors turn into a prompt that must be dismissed. */
export function showMessage(connection: Connection, type: MessageType, message: string): void {
  void connection.sendNotification(ShowMessageNotification.type, { type, message: `disposal-ls: ${message}` });
}

/** Work goes on unannounced when the client refuses to show progress. */
export function createProgress(
  connection: Connection,
): Promise<WorkDoneProgressReporter & { token?: CancellationToken }> {
  return connection.window.createWorkDoneProgress().catch(() => connection.window.attachWorkDoneProgress(undefined));
}

/** One message for each cause. */
function describeMissing(references: readonly UnresolvedReference[]): string[] {
  const namesByAdvice = new Map<string, string[]>();
  for (const { name, advice } of references) {
    const names = namesByAdvice.get(advice) ?? [];
    names.push(name);
    namesByAdvice.set(advice, names);
  }
  return [...namesByAdvice].map(([advice, names]) => {
    const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : "";
    return printable(`Not found, so not checked: ${names.slice(0, MOST_NAMES).join(", ")}${more}. ${advice}`);
  });
}
