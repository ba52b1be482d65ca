// Jumps, and the `finally` blocks that they pass through. Each way out gets its own copy of a `finally`, so that an
// analysis never sees a `return` enter it and come out as a normal completion.
import type { BoundStatement } from "../semantics/bound.ts";
import { type Emitter, lastCharacterOf, OpenBlock } from "./emitter.ts";

/**
 * Copies multiply when a `finally` holds another. Deeper than this, all ways out share one copy. A lower limit blurs
 * real code; each further level can double the graph.
 */
const MAX_COPIED_DEPTH = 3;

/** Where a jump goes, and how many cleanups enclose that place. */
export interface Destination {
  readonly block: OpenBlock;
  readonly depth: number;
}

interface Cleanup {
  readonly node: BoundStatement;
  readonly emit: () => void;
  readonly outerHandler: OpenBlock;
  /** The start of the copy for each block that control goes on to. */
  readonly copies: Map<OpenBlock, OpenBlock>;
}

export class Exits {
  readonly #out: Emitter;
  readonly #cleanups: Cleanup[] = [];
  #copiedDepth = 0;

  constructor(out: Emitter) {
    this.#out = out;
  }

  get depth(): number {
    return this.#cleanups.length;
  }

  destination(): Destination {
    return { block: new OpenBlock(), depth: this.depth };
  }

  jump({ block, depth }: Destination): void {
    if (!this.#out.isReached) return;
    let next = block;
    for (const { copies } of this.#cleanups.slice(depth)) {
      const copy = copies.get(next) ?? new OpenBlock();
      copies.set(next, copy);
      next = copy;
    }
    this.#out.jump(next);
  }

  /** From here to the matching `leave`, every way out runs what `emit` writes. */
  enter(node: BoundStatement, emit: () => void): void {
    const out = this.#out;
    this.#cleanups.push({ node, emit, outerHandler: out.handler, copies: new Map() });
    out.handler = new OpenBlock();
    out.start(new OpenBlock());
  }

  /** Closes the cleanups that were entered since `depth` had this value. */
  leave(depth: number): void {
    while (this.depth > depth) {
      const after = new OpenBlock();
      const completes = this.#out.isReached;
      this.jump({ block: after, depth: this.depth - 1 });
      const cleanup = this.#cleanups.pop();
      if (cleanup) this.#emitCopies(cleanup);
      if (completes) this.#out.start(after);
    }
  }

  #emitCopies({ node, emit, outerHandler, copies }: Cleanup): void {
    const out = this.#out;
    const onException = out.handler;
    const rethrow = new OpenBlock();
    out.handler = outerHandler;
    if (onException.receivesExceptions) copies.set(rethrow, onException);

    const ways = [...copies];
    this.#copiedDepth++;
    for (const sharing of this.#copiedDepth > MAX_COPIED_DEPTH ? [ways] : ways.map((way) => [way])) {
      for (const [, start] of sharing) out.start(start);
      emit();
      out.fork(sharing.map(([next]) => next));
    }
    this.#copiedDepth--;

    if (!onException.receivesExceptions) return;
    out.start(rethrow);
    out.throw(node, [], true, lastCharacterOf(node));
  }
}
