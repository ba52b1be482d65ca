import { getOrAdd } from "../../syntax/collections.ts";
import type { Scope } from "./scope.ts";

/** The names that were not found. Those in bodies go when their file is edited, as most are only half typed. */
export class MissingTypes {
  /** By the path of the body, and under `undefined` those in declarations. */
  readonly #names = new Map<string | undefined, Set<string>>();

  add(name: string, { bodyPath }: Scope): void {
    getOrAdd(this.#names, bodyPath, () => new Set()).add(name);
  }

  forgetBodiesIn(path: string): void {
    this.#names.delete(path);
  }

  has(name: string): boolean {
    return [...this.#names.values()].some((names) => names.has(name));
  }

  get isEmpty(): boolean {
    return this.#names.size === 0;
  }

  [Symbol.iterator](): Iterator<string> {
    return new Set([...this.#names.values()].flatMap((names) => [...names])).values();
  }
}
