import { compareText } from "../syntax/collections.ts";
import type { Problem } from "./workspace.ts";

export type Report = (problem: Problem) => void;

/** Keeps each problem once, however many projects meet it. */
export class Problems {
  readonly #current = new Map<string, Problem>();
  /** Outlives `forget`, so that reading a file again does not repeat what the user was told. */
  readonly #announced = new Set<string>();
  readonly #onProblem: Report | undefined;

  constructor(onProblem: Report | undefined) {
    this.#onProblem = onProblem;
  }

  readonly report: Report = (problem) => {
    const key = `${problem.path}\0${problem.line}\0${problem.message}`;
    this.#current.set(key, problem);
    if (this.#announced.has(key)) return;
    this.#announced.add(key);
    this.#onProblem?.(problem);
  };

  forget(isStale: (problem: Problem) => boolean): void {
    for (const [key, problem] of this.#current) if (isStale(problem)) this.#current.delete(key);
  }

  all(): Problem[] {
    return [...this.#current].sort(([left], [right]) => compareText(left, right)).map(([, problem]) => problem);
  }
}
