// Facts about a program are functions of a symbol or a graph that remember their answers, and that may ask each other.

import type { Table } from "../syntax/collections.ts";
import type { Ledger, Premise, Sequel } from "./premises.ts";
import type { Program } from "./program.ts";
import { isLastingSymbol, Summary } from "./summary.ts";

export type Query<Key, Value> = (program: Program, key: Key) => Value;

/** How a query answers when it needs its own answer, as the summary of a recursive method does. */
export interface Recursion<Value> {
  /** The first guess, which claims the least. The whole cycle is redone until the answers stop changing. */
  readonly initial: Value;
  /** The answer that silences rules, for a cycle that does not settle and for code that is too deep or too wide to follow. */
  readonly unknown: Value;
  equals(left: Value, right: Value): boolean;
}

/** Real cycles settle in two or three rounds. More only spends time on one that flips between two answers. */
const MAX_ROUNDS = 8;
/** Each level takes some twenty stack frames. Fewer levels lose facts about long call chains; more overflow the stack. */
const MAX_DEPTH = 120;

/**
 * The runs of recursive queries that one of them may cause. In a web of classes that all refer to one another, such as
 * a compiler's types, an object is reached along thousands of paths, and the answer is mostly Unknown in the end. Three
 * times as many runs make a whole check of such code take half as long again, for hardly a finding more.
 */
const MAX_RUNS = 2000;

let queryCount = 0;

/**
 * Defines a fact. Answers outlive the bodies that they were read from, so one that is keyed by a symbol must hold only
 * symbols, spans and plain data. Without `recursion`, no cycle may consist of such queries alone.
 *
 * An answer also outlives the edits that touch nothing which it read. So it must read bodies and text through the
 * `Program`, and an answer that goes on asking after it was given must do so in a `sequel`.
 */
export function defineQuery<Key extends object, Value>(
  compute: Query<Key, Value>,
  recursion?: Recursion<Value>,
): Query<Key, Value> {
  const id = queryCount++;
  // A function that makes a closure pays for it on every call, so the common case of a known answer makes none.
  const answer = (program: Program, key: Key, entry: Entry): Value =>
    program.queries.answer(entry, () => compute(program, key), recursion);
  return (program, key) => {
    const entry = program.queries.entryOf(key, id, recursion);
    return program.queries.recall(entry) ? (entry.value as Value) : answer(program, key, entry);
  };
}

/** Defines a fact about a pair, such as a method and one of its parameters. */
export function definePairQuery<First extends object, Second, Value>(
  compute: (program: Program, first: First, second: Second) => Value,
  recursion?: Recursion<Value>,
): (program: Program, first: First, second: Second) => Value {
  const byValue = defineQuery((_program, _first: First) => new Map<unknown, Entry>());
  const byObject = defineQuery((_program, _first: First) => new WeakMap<object, Entry>());
  const answer = (program: Program, first: First, second: Second, entry: Entry): Value =>
    program.queries.answer(entry, () => compute(program, first, second), recursion);
  return (program, first, second) => {
    const entries: Table<never, Entry> = (second && typeof second === "object" ? byObject : byValue)(program, first);
    let entry = entries.get(second as never);
    if (!entry) {
      entry = newEntry(isLastingSymbol(first), recursion);
      entries.set(second as never, entry);
    }
    return program.queries.recall(entry) ? (entry.value as Value) : answer(program, first, second, entry);
  };
}

interface Entry {
  readonly query: number;
  /** The entry of another query about the same key. */
  next: Entry | undefined;
  value: unknown;
  /** `guessed` rests on the guess of a query that is still running, and `stale` on an earlier guess or an older text. */
  state: "running" | "guessed" | "stale" | "final";
  /** The stack depth of the outermost running query whose guess it read. */
  restsOn: number;
  wasGuessRead: boolean;
  /** The revision in which it last ran. */
  ranAt: number;
  /** What a final answer has read. */
  basis: Premise | undefined;
  /** Whether its key outlives edits. The readers of such an answer rest on `summary`, and others on `basis`. */
  readonly isLasting: boolean;
  summary: Summary | undefined;
  redo: (() => void) | undefined;
}

const NO_GUESS = 0x3fffffff;

function newEntry(isLasting: boolean, recursion: Recursion<unknown> | undefined, query = -1): Entry {
  return {
    query,
    next: undefined,
    value: recursion?.initial,
    state: "stale",
    restsOn: NO_GUESS,
    wasGuessRead: false,
    ranAt: 0,
    basis: undefined,
    isLasting,
    summary: undefined,
    redo: undefined,
  };
}

/** Solves cycles together, from their least guesses upward, so that no answer depends on which was asked first. */
export class QueryStore {
  /** The first of the answers about a key. One weak entry for each key keeps the collector's work small. */
  readonly #entries = new WeakMap<object, Entry>();
  readonly #guessed: Entry[] = [];
  readonly #ledger: Ledger | undefined;
  #depth = 0;
  /** How many recursive queries are running, and how many runs the outermost has caused. */
  #recursiveDepth = 0;
  #runs = 0;
  #restsOn = NO_GUESS;
  #hasGuessChanged = false;

  /** Without a ledger nothing is recorded, and the answers are true only until the first edit. */
  constructor(ledger?: Ledger) {
    this.#ledger = ledger;
  }

  entryOf(key: object, query: number, recursion: Recursion<unknown> | undefined): Entry {
    let known = this.#entries.get(key);
    if (!known) {
      known = newEntry(isLastingSymbol(key), recursion, query);
      this.#entries.set(key, known);
    }
    while (known.query !== query) known = known.next ??= newEntry(known.isLasting, recursion, query);
    return known;
  }

  /** Whether the entry has an answer that still stands, on which the running query then rests. */
  recall(entry: Entry): boolean {
    if (!this.#ledger) return entry.state === "final";
    if (!this.#stands(entry)) return false;
    this.#read(entry);
    return true;
  }

  /** For a lazy answer to take while its query runs. What the answer reads later, it must read in the result. */
  sequel(): Sequel {
    const ledger = this.#ledger;
    if (!ledger) return (work) => work();
    const sequel = ledger.sequel();
    return (work) =>
      sequel(() => {
        const result = work();
        // A guess leaves no premise behind.
        if (this.#restsOn !== NO_GUESS) ledger.readAnyText();
        return result;
      });
  }

  answer<Value>(entry: Entry, compute: () => Value, recursion: Recursion<Value> | undefined): Value {
    // The cycle has a recursive query in it, which ends this second computation.
    if (entry.state === "running" && !recursion) return compute();
    if (entry.state !== "stale") {
      entry.wasGuessRead = true;
      this.#restsOn = Math.min(this.#restsOn, entry.restsOn);
    } else if (recursion && (this.#depth >= MAX_DEPTH || this.#runs >= MAX_RUNS)) {
      return recursion.unknown;
    } else {
      if (this.#ledger && entry.isLasting) entry.redo ??= this.#redoing(entry, compute, recursion);
      this.#solve(entry, compute, recursion);
      this.#read(entry);
    }
    return entry.value as Value;
  }

  #read({ state, summary, basis }: Entry): void {
    const premise = summary ?? basis;
    if (premise && state === "final") this.#ledger?.read(premise);
  }

  #stands(entry: Entry): boolean {
    const { basis, summary } = entry;
    if (entry.state !== "final" || !basis) return entry.state === "final";
    const verdict = basis.check();
    const isOutdated = verdict === "changed" || (verdict === "moved" && !summary?.isPlaceless);
    // Checking the basis can redo other answers, and through them this one.
    if (isOutdated && entry.basis === basis) entry.state = "stale";
    return entry.state === "final";
  }

  #redoing<Value>(entry: Entry, compute: () => Value, recursion: Recursion<Value> | undefined): () => void {
    return () => {
      if (!this.#stands(entry) && entry.state === "stale" && this.#depth < MAX_DEPTH)
        this.#solve(entry, compute, recursion);
    };
  }

  #solve<Value>(entry: Entry, compute: () => Value, recursion: Recursion<Value> | undefined): void {
    const depth = this.#depth++;
    const firstGuessed = this.#guessed.length;
    const outerRestsOn = this.#restsOn;
    const hadGuessChanged = this.#hasGuessChanged;
    const mark = this.#ledger?.begin() ?? 0;
    if (recursion) this.#recursiveDepth++;
    try {
      for (let round = 1; ; round++) {
        if (recursion) this.#runs++;
        this.#runOnce(entry, depth, compute, recursion);
        if (this.#restsOn < depth) {
          // Part of a larger cycle, whose outermost query decides when it is done.
          entry.state = "guessed";
          this.#guessed.push(entry);
          for (const member of this.#guessed.slice(firstGuessed)) member.restsOn = this.#restsOn;
          return;
        }
        if (this.#hasGuessChanged) {
          this.#discard(entry, firstGuessed);
          if (round !== MAX_ROUNDS || !recursion) continue;
          entry.value = recursion.unknown;
        }
        // The members of a cycle have left their reads in the ledger, so all of them stand or fall together.
        const basis = this.#ledger?.take(mark);
        this.#settle(entry, basis);
        if (this.#guessed.length > firstGuessed)
          for (const member of this.#guessed.splice(firstGuessed)) this.#settle(member, basis);
        return;
      }
    } catch (error) {
      this.#discard(entry, firstGuessed);
      throw error;
    } finally {
      const isOpen = entry.state === "guessed";
      this.#depth--;
      if (recursion && --this.#recursiveDepth === 0) this.#runs = 0;
      this.#ledger?.end();
      this.#restsOn = isOpen ? Math.min(outerRestsOn, this.#restsOn) : outerRestsOn;
      this.#hasGuessChanged = hadGuessChanged || (isOpen && this.#hasGuessChanged);
    }
  }

  #discard(head: Entry, firstGuessed: number): void {
    for (const member of [head, ...this.#guessed.splice(firstGuessed)]) member.state = "stale";
  }

  #settle(entry: Entry, basis: Premise | undefined): void {
    entry.state = "final";
    entry.basis = basis;
    const { summary, value, redo } = entry;
    if (summary?.renew(value, basis)) entry.value = summary.value;
    else entry.summary = basis && redo && new Summary(value, basis, redo);
  }

  #runOnce<Value>(entry: Entry, depth: number, compute: () => Value, recursion: Recursion<Value> | undefined): void {
    const revision = this.#ledger?.revision ?? 0;
    // The last round's answer is the next one's guess, but an answer about an older text is none.
    if (entry.ranAt !== revision) entry.value = recursion?.initial;
    entry.ranAt = revision;
    entry.basis = undefined;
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
