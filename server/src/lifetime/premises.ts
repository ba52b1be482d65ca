// What answers rest on, so that after an edit each can find out whether it still stands.
import type { MethodSymbol, SourceDeclaration } from "../semantics/symbols.ts";
import { getOrAdd } from "../syntax/collections.ts";
import { type SourceFile, textAt } from "../syntax/source-file.ts";
import type { Span } from "../syntax/span.ts";

/**
 * How long a chain of premises is followed. What lies deeper counts as changed, so a lower limit redoes more work, and
 * a higher one may overflow the stack.
 */
const MAX_CHAIN = 300;

/** What `moved` is the same code, but in a newer version of its file: its places, nodes and graphs are others. */
export type Verdict = "same" | "moved" | "changed";

/** Something that an answer has read. */
export interface Premise {
  check(): Verdict;
}

/** A premise that is told what has become of it. */
class Input implements Premise {
  verdict: Verdict = "same";

  check(): Verdict {
    return this.verdict;
  }
}

/**
 * All that one answer has read, or all the answers of a cycle together. It does not keep the answer alive. Its verdict
 * only ever gets worse, so all that was built on an answer falls with it.
 */
class Basis implements Premise {
  /** In the order of reading, so that nothing is asked again which a fresh start would not ask. */
  readonly reads: Set<Premise>;
  readonly #ledger: Ledger;
  #verdict: Verdict = "same";
  #checkedAt: number;
  #isBeingChecked = false;

  constructor(ledger: Ledger, reads: readonly Premise[]) {
    this.reads = new Set(reads);
    this.#ledger = ledger;
    this.#checkedAt = ledger.revision;
  }

  check(): Verdict {
    if (this.#verdict === "changed" || this.#checkedAt === this.#ledger.revision) return this.#verdict;
    let verdict: Verdict = "changed";
    try {
      // If checking leads back here, the edit has closed a cycle, which must be solved as a whole.
      if (!this.#isBeingChecked) {
        this.#isBeingChecked = true;
        verdict = this.#ledger.checkAll(this.reads);
      }
    } finally {
      this.#isBeingChecked = false;
      this.#checkedAt = this.#ledger.revision;
      this.#verdict = worse(this.#verdict, verdict);
      if (this.#verdict === "changed") this.reads.clear();
    }
    return this.#verdict;
  }
}

function worse(left: Verdict, right: Verdict): Verdict {
  return left === "changed" || right === "same" ? left : right;
}

/** What has been read of one version of a file. */
interface Reading {
  readonly version: Input;
  readonly members: Map<MethodSymbol, { readonly text: Input; readonly span: Span }>;
}

/** Runs work that belongs to an answer which was given earlier. */
export type Sequel = <Result>(work: () => Result) => Result;

/** Records what the running queries read. */
export class Ledger {
  /** The number of edits so far. */
  revision = 0;
  /** The reads of the outermost running query, then of the one that it asked, and so on. */
  readonly #log: Premise[] = [];
  readonly #readings = new WeakMap<SourceFile, Reading>();
  #anyText = new Input();
  #readers = 0;
  #chain = 0;

  /** The members of these files already tell their places in the newer versions. */
  edited(replaced: readonly SourceFile[]): void {
    this.revision++;
    this.#anyText.verdict = "changed";
    this.#anyText = new Input();
    for (const old of replaced) {
      const { version, members } = this.#readingOf(old);
      this.#readings.delete(old);
      version.verdict = "moved";
      const directives = new Map<SourceFile, string>();
      const directivesOf = (file: SourceFile): string =>
        getOrAdd(directives, file, () => file.directives.map((span) => textAt(file, span)).join("\n"));
      for (const [member, { text, span }] of members) {
        const now = member.declaration;
        // A `#define` changes bodies without touching them.
        if (now && textAt(now.file, now.span) === textAt(old, span) && directivesOf(now.file) === directivesOf(old))
          this.#readingOf(now.file).members.set(member, { text, span: now.span });
        else text.verdict = "changed";
      }
    }
  }

  read(premise: Premise): void {
    if (this.#readers > 0) this.#log.push(premise);
  }

  readMember(member: MethodSymbol, { file, span }: SourceDeclaration): void {
    if (this.#readers === 0) return;
    const { version, members } = this.#readingOf(file);
    this.#log.push(getOrAdd(members, member, () => ({ text: new Input(), span })).text, version);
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
    return this.#log.length > mark ? new Basis(this, this.#log.splice(mark)) : undefined;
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
        for (const premise of this.#log.slice(mark)) basis.reads.add(premise);
        this.end();
      }
    };
  }

  checkAll(premises: Iterable<Premise>): Verdict {
    if (this.#chain >= MAX_CHAIN) return "changed";
    this.#chain++;
    try {
      let verdict: Verdict = "same";
      for (const premise of premises) {
        verdict = worse(verdict, premise.check());
        if (verdict === "changed") break;
      }
      return verdict;
    } finally {
      this.#chain--;
    }
  }

  #readingOf(file: SourceFile): Reading {
    return getOrAdd(this.#readings, file, () => ({ version: new Input(), members: new Map() }));
  }
}
