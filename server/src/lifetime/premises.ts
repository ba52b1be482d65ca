// What answers rest on, so that after an edit each can find out whether it still stands.
import { getOrAdd } from "../semantics/maps.ts";
import type { SourceFile } from "../syntax/source-file.ts";

/**
 * How long a chain of premises is followed. What lies deeper counts as changed, so a lower limit redoes more work, and
 * a higher one may overflow the stack.
 */
const MAX_CHAIN = 300;

/** Something that an answer has read. */
export interface Premise {
  holds(): boolean;
}

/** That some text has not been edited. */
class Unedited implements Premise {
  isTrue = true;

  holds(): boolean {
    return this.isTrue;
  }
}

/** All that one answer has read, or all the answers of a cycle together. It does not keep the answer alive. */
class Basis implements Premise {
  /**
   * In the order of reading, so that nothing is asked again which a fresh start would not ask. They go for good at the
   * first failure, so all that was built on an answer falls with it.
   */
  reads: Set<Premise> | undefined;
  readonly #ledger: Ledger;
  #checkedAt: number;
  #isBeingChecked = false;

  constructor(ledger: Ledger, reads: readonly Premise[]) {
    this.reads = new Set(reads);
    this.#ledger = ledger;
    this.#checkedAt = ledger.revision;
  }

  holds(): boolean {
    if (!this.reads || this.#checkedAt === this.#ledger.revision) return this.reads !== undefined;
    let isSound = false;
    try {
      // If checking leads back here, the edit has closed a cycle, which must be solved as a whole.
      if (!this.#isBeingChecked) {
        this.#isBeingChecked = true;
        isSound = this.#ledger.allHold(this.reads);
      }
    } finally {
      this.#isBeingChecked = false;
      this.#checkedAt = this.#ledger.revision;
      if (!isSound) this.reads = undefined;
    }
    return this.reads !== undefined;
  }
}

/** Runs work that belongs to an answer which was given earlier. */
export type Sequel = <Result>(work: () => Result) => Result;

/** Records what the running queries read. */
export class Ledger {
  /** The number of edits so far. */
  revision = 0;
  /** The reads of the outermost running query, then of the one that it asked, and so on. */
  readonly #log: Premise[] = [];
  readonly #texts = new WeakMap<SourceFile, Unedited>();
  #anyText = new Unedited();
  #readers = 0;
  #chain = 0;

  edited(replaced: readonly SourceFile[]): void {
    this.revision++;
    for (const premise of [this.#anyText, ...replaced.map((file) => this.#texts.get(file))])
      if (premise) premise.isTrue = false;
    for (const file of replaced) this.#texts.delete(file);
    this.#anyText = new Unedited();
  }

  read(premise: Premise): void {
    if (this.#readers > 0) this.#log.push(premise);
  }

  readText(file: SourceFile): void {
    if (this.#readers > 0) this.read(getOrAdd(this.#texts, file, () => new Unedited()));
  }

  readAnyText(): void {
    this.read(this.#anyText);
  }

  /** Starts a reader, and returns its mark. What it does not take before it ends passes to the reader around it. */
  begin(): number {
    this.#readers++;
    return this.#log.length;
  }

  /** What was read since the mark. There is none for an answer that no edit of a body can change. */
  take(mark: number): Premise | undefined {
    const reads = this.#log.splice(mark);
    return reads.length > 0 ? new Basis(this, reads) : undefined;
  }

  end(): void {
    if (--this.#readers === 0) this.#log.length = 0;
  }

  /** Makes the running query rest on whatever the returned function will read. */
  sequel(): Sequel {
    const basis = new Basis(this, []);
    this.read(basis);
    return (work) => {
      const mark = this.begin();
      try {
        return work();
      } finally {
        for (const premise of this.#log.slice(mark)) basis.reads?.add(premise);
        this.end();
      }
    };
  }

  allHold(premises: Iterable<Premise>): boolean {
    if (this.#chain >= MAX_CHAIN) return false;
    this.#chain++;
    try {
      for (const premise of premises) if (!premise.holds()) return false;
      return true;
    } finally {
      this.#chain--;
    }
  }
}
