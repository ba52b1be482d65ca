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

/**
 * Defines a fact. Answers outlive the bodies that they were read from, so one that is keyed by a symbol must hold only
 * symbols, spans and plain data. Without `recursion`, no cycle may consist of such queries alone.
 */
export function defineQuery<Key extends object, Value>(
  compute: Query<Key, Value>,
  recursion?: Recursion<Value>,
): Query<Key, Value> {
  const query: Query<Key, Value> = (program, key) =>
    program.queries.answer(query, key, () => compute(program, key), recursion);
  return query;
}

/** Defines a fact about a pair, such as a method and one of its parameters. */
export function definePairQuery<First extends object, Second, Value>(
  compute: (program: Program, first: First, second: Second) => Value,
  recursion?: Recursion<Value>,
): (program: Program, first: First, second: Second) => Value {
  type Pair = readonly [First, Second];
  const query = defineQuery((program, [first, second]: Pair) => compute(program, first, second), recursion);
  const pairsOf = defineQuery((_program, _first: First) => new Map<Second, Pair>());
  return (program, first, second) => {
    const pairs = pairsOf(program, first);
    const pair = pairs.get(second) ?? [first, second];
    pairs.set(second, pair);
    return query(program, pair);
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

const NO_GUESS = Number.POSITIVE_INFINITY;

/** Solves cycles together, from their least guesses upward, so that no answer depends on which was asked first. */
export class QueryStore {
  readonly #tables = new Map<object, WeakMap<object, Entry>>();
  readonly #guessed: Entry[] = [];
  #depth = 0;
  #restsOn = NO_GUESS;
  #hasGuessChanged = false;

  answer<Value>(query: object, key: object, compute: () => Value, recursion: Recursion<Value> | undefined): Value {
    const table = this.#tableOf(query);
    const known = table.get(key);
    if (known?.state === "final") return known.value as Value;
    // The cycle has a recursive query in it, which ends this second computation.
    if (known?.state === "running" && !recursion) return compute();
    if (known && known.state !== "stale") {
      known.wasGuessRead = true;
      this.#restsOn = Math.min(this.#restsOn, known.restsOn);
      return known.value as Value;
    }
    if (recursion && this.#depth >= MAX_DEPTH) return recursion.unknown;

    const entry: Entry = known ?? { value: recursion?.initial, state: "stale", restsOn: NO_GUESS, wasGuessRead: false };
    table.set(key, entry);
    this.#solve(entry, compute, recursion);
    return entry.value as Value;
  }

  #tableOf(query: object): WeakMap<object, Entry> {
    let table = this.#tables.get(query);
    if (!table) {
      table = new WeakMap();
      this.#tables.set(query, table);
    }
    return table;
  }

  #solve<Value>(entry: Entry, compute: () => Value, recursion: Recursion<Value> | undefined): void {
    const depth = this.#depth++;
    const firstGuessed = this.#guessed.length;
    const [outerRestsOn, hadGuessChanged] = [this.#restsOn, this.#hasGuessChanged];
    const settle = (state: Entry["state"]): void => {
      for (const member of this.#guessed.splice(firstGuessed)) member.state = state;
      entry.state = state;
    };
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
        settle(isSettled ? "final" : "stale");
        if (isSettled) return;
        if (round === MAX_ROUNDS && recursion) {
          [entry.value, entry.state] = [recursion.unknown, "final"];
          return;
        }
      }
    } catch (error) {
      settle("stale");
      throw error;
    } finally {
      const isOpen = entry.state === "guessed";
      this.#depth--;
      this.#restsOn = isOpen ? Math.min(outerRestsOn, this.#restsOn) : outerRestsOn;
      this.#hasGuessChanged = hadGuessChanged || (isOpen && this.#hasGuessChanged);
    }
  }

  #runOnce<Value>(entry: Entry, depth: number, compute: () => Value, recursion: Recursion<Value> | undefined): void {
    [entry.state, entry.restsOn, entry.wasGuessRead] = ["running", depth, false];
    [this.#restsOn, this.#hasGuessChanged] = [NO_GUESS, false];
    const value = compute();
    if (entry.wasGuessRead && recursion && !recursion.equals(entry.value as Value, value)) this.#hasGuessChanged = true;
    entry.value = value;
  }
}
