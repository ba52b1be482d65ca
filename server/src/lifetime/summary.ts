// An answer about a type or a member is plain data, so the work after an edit can end where one comes out equal.
import type { Premise, Verdict } from "./premises.ts";

/** Summaries nest a few levels. What goes deeper is taken to have changed, which ends the walk over cyclic data. */
const MAX_NESTING = 10;

/** The premise that a query gives this value. Its readers rest on that, and not on what the query has read. */
export class Summary implements Premise {
  /** Whether it says nothing of places in the text, so that it stays true when the code that it is about moves. */
  readonly isPlaceless: boolean;
  #value: unknown;
  #basis: Premise | undefined;
  #redo: (() => void) | undefined;

  /** `redo` runs the query again, if it can, which ends in a call of `renew`. */
  constructor(value: unknown, basis: Premise, redo: () => void) {
    this.isPlaceless = isPlaceless(value, 0);
    this.#value = value;
    this.#basis = basis;
    this.#redo = redo;
  }

  get value(): unknown {
    return this.#value;
  }

  /** Tells whether the query's new answer is this one. If not, it lets go of the old, which may hold an old file. */
  renew(value: unknown, basis: Premise | undefined): boolean {
    const isEqual = isSameData(this.#value, value, 0);
    if (isEqual) this.#basis = basis;
    else [this.#value, this.#redo] = [undefined, undefined];
    return isEqual;
  }

  check(): Verdict {
    if (this.#basis?.check() === "changed") this.#redo?.();
    const verdict = this.#basis?.check() ?? "same";
    return verdict === "moved" && this.isPlaceless ? "same" : verdict;
  }
}

/** Whether it is a type or one of its members. These outlive the edits of bodies, whereas a lambda does not. */
export function isLastingSymbol(value: object): boolean {
  return "containingType" in value && !("containingMethod" in value && value.containingMethod);
}

/** Compares lists, sets, maps and plain objects by contents and order, and all else, such as symbols, by identity. */
function isSameData(left: unknown, right: unknown, nesting: number): boolean {
  if (left === right) return true;
  if (!left || !right || typeof left !== "object" || typeof right !== "object") return false;
  if (left.constructor !== right.constructor || nesting === MAX_NESTING) return false;
  const [lefts, rights] = [partsOf(left), partsOf(right)];
  if (!lefts || lefts.length !== rights?.length) return false;
  return lefts.every((part, index) => isSameData(part, rights[index], nesting + 1));
}

function isPlaceless(value: unknown, nesting: number): boolean {
  if (!value || typeof value !== "object") return typeof value !== "function";
  if (isLastingSymbol(value)) return true;
  if ("start" in value || "file" in value || nesting === MAX_NESTING) return false;
  return partsOf(value)?.every((part) => isPlaceless(part, nesting + 1)) ?? false;
}

function partsOf(value: object): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value;
  if (value instanceof Set) return [...value];
  if (value instanceof Map) return [...value].flat();
  return value.constructor === Object ? Object.entries(value).flat() : undefined;
}
