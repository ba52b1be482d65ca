import { inspect } from "node:util";
import {
  type CancellationToken,
  type Connection,
  MessageType,
  ShowMessageNotification,
  type WorkDoneProgressReporter,
} from "vscode-languageserver/node";
import { STATUS_NOTIFICATION, type Status } from "../../../shared/protocol.ts";
import type { CheckedFile, Problem, UnresolvedReference, Workspace } from "../workspace/workspace.ts";
import type { ClientProfile } from "./client-profile.ts";
import { printable } from "./markup.ts";
import type { Priority } from "./scheduler.ts";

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
  #isTyping = false;
  #missing: readonly string[] = [];

  constructor(connection: Connection, client: ClientProfile) {
    this.#connection = connection;
    this.#showsStatus = client.showsStatus;
  }

  reading(project: string): void {
    const activity = `Reading ${printable(project)}`;
    this.#activity = activity;
    void this.#progress?.then((progress) => progress.report(activity));
  }

  /** Background work is not announced here, because what starts it reports its own progress. */
  working(priority: Priority): void {
    if (priority === "background") {
      this.#endProgress();
      return;
    }
    this.#workingSince ??= performance.now();
    if (this.#progress || performance.now() - this.#workingSince < ANNOUNCE_AFTER_MILLISECONDS) return;
    this.#send({ ...this.#status, busy: true });
    this.#progress = createProgress(this.#connection).then((progress) => {
      progress.begin("Disposal", undefined, this.#activity || "Checking");
      return progress;
    });
  }

  /** Half-typed names are not found either, so what is missing is looked at again only when no one is typing. */
  setTyping(isTyping: boolean): void {
    this.#isTyping = isTyping;
  }

  rest(workspace: Workspace, baselineProblems: readonly string[]): void {
    this.#endProgress();
    if (!this.#isTyping) {
      const unresolved = workspace.unresolvedReferences();
      this.#missing = describeMissing(unresolved);
      // A type alone is more often a slip, or the work of a source generator, than something for the user to install.
      this.#announce(
        "missing",
        this.#missing,
        unresolved.some(({ kind }) => kind !== "type"),
      );
    }
    const mistakes = [...workspace.problems().map(describeProblem), ...baselineProblems].map(printable);
    if (mistakes.length === 0) this.#poppedUp.delete("mistakes");
    this.#announce("mistakes", mistakes, true);
    this.#send({ busy: false, problems: [...mistakes, ...this.#missing] });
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

  #endProgress(): void {
    void this.#progress?.then((progress) => progress.done());
    this.#progress = undefined;
    this.#workingSince = undefined;
    this.#activity = "";
  }

  /** A client with no status display gets one pop-up on a topic, and only for what it has not been told. */
  #announce(topic: "missing" | "mistakes", messages: readonly string[], mayPopUp: boolean): void {
    const isNews = messages.some((message) => !this.#logged.has(message));
    for (const message of messages) this.logOnce(message);
    if (!isNews || !mayPopUp || this.#showsStatus || this.#poppedUp.has(topic)) return;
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

function describeProblem({ path, line, message }: Problem): string {
  return `${path}${line === undefined ? "" : `:${line}`}: ${message}`;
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
