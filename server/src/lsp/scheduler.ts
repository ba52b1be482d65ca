import { type CancellationToken, LSPErrorCodes, ResponseError } from "vscode-languageserver/node";
import type { Steps } from "../rules/steps.ts";

/** Most urgent first: what a user waits for, the findings of a file being edited, those of other open files, the rest. */
const PRIORITIES = ["request", "diagnostics", "refresh", "background"] as const;
export type Priority = (typeof PRIORITIES)[number];

/** How long work runs before messages are read. More delays edits and cancellations; less wastes time on switching. */
const SLICE_MILLISECONDS = 10;
/**
 * The pause after a change, in which the rest of a burst of edits is read. More delays every answer; without it, each
 * edit of the burst would start work that the next one throws away.
 */
const SETTLE_MILLISECONDS = 2;

interface Job {
  readonly start: () => Steps<void>;
  readonly priority: Priority;
  readonly token: CancellationToken;
  readonly reject: (error: unknown) => void;
  steps: Steps<void> | undefined;
}

/**
 * Runs all analysis, a slice at a time, so that the server keeps reading its input. A job that was under way when
 * anything changed starts again, so a result is always about the newest text.
 */
export class Scheduler {
  readonly #onActivity: (running: Priority | undefined) => void;
  readonly #jobs = new Set<Job>();
  #settling: NodeJS.Timeout | undefined;
  #isAwake = false;

  /** `onActivity` hears of each slice of work, and of the end of all work. */
  constructor(onActivity: (running: Priority | undefined) => void) {
    this.#onActivity = onActivity;
  }

  /** No message is read between the end of the work and the code that awaits it. */
  run<Result>(priority: Priority, token: CancellationToken, work: () => Steps<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      function* start(): Steps<void> {
        resolve(yield* work());
      }
      this.#jobs.add({ start, priority, token, reject, steps: undefined });
      this.#wake();
    });
  }

  /** Drops what was under way. A job may call this too, in its last step, and is then left to end. */
  restartAll(): void {
    for (const job of this.#jobs) this.#drop(job);
    clearTimeout(this.#settling);
    this.#settling = setTimeout(() => {
      this.#settling = undefined;
      if (this.#jobs.size > 0) this.#wake();
    }, SETTLE_MILLISECONDS);
  }

  #drop(job: Job): void {
    job.steps?.return();
    job.steps = undefined;
  }

  #wake(): void {
    if (this.#isAwake) return;
    this.#isAwake = true;
    setImmediate(() => {
      this.#isAwake = false;
      if (this.#settling) return;
      const job = this.#mostUrgent();
      if (!job) return this.#onActivity(undefined);
      this.#wake();
      this.#onActivity(job.priority);
      this.#advance(job);
    });
  }

  #mostUrgent(): Job | undefined {
    let best: Job | undefined;
    for (const job of this.#jobs) {
      if (job.token.isCancellationRequested) {
        this.#jobs.delete(job);
        this.#drop(job);
        job.reject(new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled."));
      } else if (!best || PRIORITIES.indexOf(job.priority) < PRIORITIES.indexOf(best.priority)) {
        best = job;
      }
    }
    return best;
  }

  #advance(job: Job): void {
    const deadline = performance.now() + SLICE_MILLISECONDS;
    // The job lets go of its steps while they run, because a generator cannot be ended from within.
    const steps = job.steps ?? job.start();
    job.steps = undefined;
    try {
      while (!steps.next().done) {
        if (performance.now() < deadline) continue;
        job.steps = steps;
        return;
      }
    } catch (error) {
      job.reject(error);
    }
    this.#jobs.delete(job);
  }
}
