// Facts about a program are functions of a symbol or a graph that remember their answers, and that may ask each other.
import type { Program } from "./program.ts";

export type Query<Key, Value> = (program: Program, key: Key) => Value;

/** How a query answers when it needs its own answer, as the summary of a recursive method does. */
export interface Recursion<Value> {
  /** The first guess, which claims the least. The whole cycle is redone until the answers stop changing. */
  readonly initial: Value;
  /** The answer that silences rules, for a cycle that does not settle and for a chain that is too deep to follow. */
  readonly unknown: Value;
  equals(left: Value, right: Value): boolean;
}

/** Real cycles settle in two or three rounds. More only spends time on one that flips between two answers. */
const MAX_ROUNDS = 8;
/** Each level takes some twenty stack frames. Fewer levels lose facts about long call chains; more overflow the stack. */
const MAX_DEPTH = 120;

let queryCount = 0;

/**
 * Defines a fact. Answers outlive the bodies that they were read from, so one that is keyed by a symbol must hold only
 * symbols, spans and plain data. Without `recursion`, no cycle may consist of such queries alone.
 */
export function defineQuery<Key extends object, Value>(
  compute: Query<Key, Value>,
  recursion?: Recursion<Value>,
): Query<Key, Value> {
  const id = queryCount++;
  return (program, key) => {
    const entries = program.queries.entriesOf(key);
    entries[id] ??= newEntry(recursion);
    const entry = entries[id];
    return entry.state === "final"
      ? (entry.value as Value)
      : program.queries.answer(entry, () => compute(program, key), recursion);
  };
}

/** Defines a fact about a pair, such as a method and one of its parameters. */
export function definePairQuery<First extends object, Second, Value>(
  compute: (program: Program, first: First, second: Second) => Value,
  recursion?: Recursion<Value>,
): (program: Program, first: First, second: Second) => Value {
  const entriesOf = defineQuery((_program, _first: First) => new Map<Second, Entry>());
  return (program, first, second) => {
    const entries = entriesOf(program, first);
    let entry = entries.get(second);
    if (entry?.state === "final") return entry.value as Value;
    entry ??= newEntry(recursion);
    entries.set(second, entry);
    return program.queries.answer(entry, () => compute(program, first, second), recursion);
  };
}

interface Entry {
  value: unknown;
  /** `guessed` rests on the guess of a query that is still running, and `stale` on an earlier guess. */
  state: "running" | "guessed" | "stale" | "final";
  /** The stack depth of the outermost running query whose guess it read. */
  restsOn: number;
  wasGuessRead: boolean;
}

const NO_GUESS = 0x3fffffff;

function newEntry(recursion: Recursion<unknown> | undefined): Entry {
  return { value: recursion?.initial, state: "stale", restsOn: NO_GUESS, wasGuessRead: false };
}

/** Solves cycles together, from their least guesses upward, so that no answer depends on which was asked first. */
export class QueryStore {
  /** The answers about a key, by the id of the query. One weak entry for each key keeps the collector's work small. */
  readonly #entries = new WeakMap<object, Entry[]>();
  readonly #guessed: Entry[] = [];
  #depth = 0;
  #restsOn = NO_GUESS;
  #hasGuessChanged = false;

  entriesOf(key: object): Entry[] {
    let entries = this.#entries.get(key);
    if (!entries) {
      entries = [];
      this.#entries.set(key, entries);
    }
    return entries;
  }

  answer<Value>(entry: Entry, compute: () => Value, recursion: Recursion<Value> | undefined): Value {
    // The cycle has a recursive query in it, which ends this second computation.
    if (entry.state === "running" && !recursion) return compute();
    if (entry.state !== "stale") {
      entry.wasGuessRead = true;
      this.#restsOn = Math.min(this.#restsOn, entry.restsOn);
    } else if (recursion && this.#depth >= MAX_DEPTH) {
      return recursion.unknown;
    } else {
      this.#solve(entry, compute, recursion);
    }
    return entry.value as Value;
  }

  #solve<Value>(entry: Entry, compute: () => Value, recursion: Recursion<Value> | undefined): void {
    const depth = this.#depth++;
    const firstGuessed = this.#guessed.length;
    const outerRestsOn = this.#restsOn;
    const hadGuessChanged = this.#hasGuessChanged;
    try {
      for (let round = 1; ; round++) {
        this.#runOnce(entry, depth, compute, recursion);
        if (this.#restsOn < depth) {
          // Part of a larger cycle, whose outermost query decides when it is done.
          entry.state = "guessed";
          this.#guessed.push(entry);
          for (const member of this.#guessed.slice(firstGuessed)) member.restsOn = this.#restsOn;
          return;
        }
        const isSettled = !this.#hasGuessChanged;
        this.#settle(entry, firstGuessed, isSettled ? "final" : "stale");
        if (isSettled) return;
        if (round === MAX_ROUNDS && recursion) {
          [entry.value, entry.state] = [recursion.unknown, "final"];
          return;
        }
      }
    } catch (error) {
      this.#settle(entry, firstGuessed, "stale");
      throw error;
    } finally {
      const isOpen = entry.state === "guessed";
      this.#depth--;
      this.#restsOn = isOpen ? Math.min(outerRestsOn, this.#restsOn) : outerRestsOn;
      this.#hasGuessChanged = hadGuessChanged || (isOpen && this.#hasGuessChanged);
    }
  }

  #settle(head: Entry, firstGuessed: number, state: Entry["state"]): void {
    head.state = state;
    if (this.#guessed.length > firstGuessed)
      for (const member of this.#guessed.splice(firstGuessed)) member.state = state;
  }

  #runOnce<Value>(entry: Entry, depth: number, compute: () => Value, recursion: Recursion<Value> | undefined): void {
    entry.state = "running";
    entry.restsOn = depth;
    entry.wasGuessRead = false;
    this.#restsOn = NO_GUESS;
    this.#hasGuessChanged = false;
    const value = compute();
    if (entry.wasGuessRead && recursion && !recursion.equals(entry.value as Value, value)) this.#hasGuessChanged = true;
    entry.value = value;
  }
}
