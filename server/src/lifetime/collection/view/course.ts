// Turns an object's liveness into the spans that the view draws.
import type { Block, Edge, Graph, Instruction } from "../../../flow/graph.ts";
import { walk } from "../../../semantics/walk.ts";
import { encloses, type Span } from "../../../syntax/span.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { defineQuery } from "../../query.ts";
import type { Lingering, ObjectLife } from "../object-life.ts";
import { type Values, valuesIn } from "../values.ts";

/** A point from which the collector may take the object. */
export interface Release {
  readonly span: Span;
  /** `inside` a call that uses it last, `after` a use, on a `branch` that has no use, or where a `scope` ends. */
  readonly when: "inside" | "after" | "branch" | "scope";
}

/** The blocks that control reaches without an exception, and from which it need not throw. */
const normalBlocksOf = defineQuery((_program, graph: Graph): ReadonlySet<Block> => {
  const reached = new Set([graph.entry]);
  for (const block of reached) for (const { to } of block.edges) reached.add(to);
  const doomed = new Set([...reached].filter((block) => block.edges.length === 0 && block !== graph.exit));
  for (const block of doomed) {
    for (const { from } of block.incoming) if (from.edges.every(({ to }) => doomed.has(to))) doomed.add(from);
  }
  return doomed.has(graph.entry) ? reached : new Set([...reached].filter((block) => !doomed.has(block)));
});

export class Course {
  readonly #graph: Graph;
  readonly #values: Values;
  readonly #life: ObjectLife;
  readonly #normal: ReadonlySet<Block>;
  readonly #creation: Instruction | undefined;
  /** Where the object comes into this body. */
  readonly #start: Span;
  readonly #uses: ReadonlySet<Instruction>;

  constructor(program: Program, graph: Graph, life: ObjectLife, start: Span) {
    const { origin } = life.object;
    this.#graph = graph;
    this.#values = valuesIn(program, graph);
    this.#life = life;
    this.#normal = normalBlocksOf(program, graph);
    this.#creation = origin.kind === "instruction" ? origin.instruction : undefined;
    this.#start = start;
    this.#uses = new Set(graph.instructions.filter((instruction) => life.useIn(instruction)));
  }

  /** Empty for an object that is never read. */
  lastUses(): Instruction[] {
    const uses = [...this.#uses];
    const usual = uses.filter((use) => this.#normal.has(this.#blockOf(use)));
    const inLoops = usual.filter((use) => this.#values.positions.isInLoop(use));
    const last = (usual.length > 0 ? usual : uses).filter((use) => this.#isLastOnSomePath(use, inLoops));
    return last.length > 0 ? last : inLoops.slice(-1);
  }

  /** In a call that runs over several lines, the mention of the object says more than the call's first line. */
  spanOfUse(use: Instruction): Span {
    const { lines } = this.#graph.body.file;
    const operand = this.#life.useIn(use);
    const isLong = lines.lineAt(use.start) !== lines.lineAt(use.end);
    return plain(isLong && operand && encloses(use, operand) ? operand : use);
  }

  releases(): Release[] {
    const [lingering] = this.#life.lingering;
    if (lingering) return this.#endsOf(lingering);
    const life = this.#life;
    const releases: Release[] = [];
    const isUnread = !this.#creation && !life.isLiveOnEntry(this.#graph.entry);
    if (isUnread) releases.push({ span: this.#start, when: "after" });
    const bornAside = this.#creation && !this.#normal.has(this.#blockOf(this.#creation));
    for (const block of bornAside ? this.#graph.blocks.filter((each) => each.isReachable) : this.#normal) {
      let wasLive = life.isLiveOnEntry(block);
      for (const instruction of block.instructions) {
        const isLive = life.isLiveAfter(instruction);
        const wasNeeded = wasLive || instruction === this.#creation || life.isLiveBefore(instruction);
        if (wasNeeded && !isLive) releases.push(this.#releaseAt(instruction));
        wasLive = isLive;
      }
      for (const edge of wasLive ? block.edges : []) {
        if (this.#normal.has(edge.to) && !life.isLiveOnEntry(edge.to)) releases.push(this.#releaseOn(edge));
      }
    }
    return distinct(releases, ({ span }) => span);
  }

  /** `until` makes the object live to the end of that span, whatever uses it. */
  liveRanges(until?: Span): Span[] {
    const liveByEnd = new Map<number, { start: number; isLive: boolean }>();
    for (const each of this.#graph.instructions) {
      const isLive = each === this.#creation || this.#uses.has(each) || this.#life.isLiveDuring(each);
      const known = liveByEnd.get(each.end);
      if (!known?.isLive) liveByEnd.set(each.end, { start: each.start, isLive });
    }
    const ranges: { start: number; end: number }[] = [];
    let open = this.#creation ? undefined : plain(this.#start);
    let deadUntil = 0;
    if (open) ranges.push(open);
    for (const [end, { start, isLive }] of [...liveByEnd].sort(([left], [right]) => left - right)) {
      if (!isLive) {
        [open, deadUntil] = [undefined, end];
      } else if (open) {
        open.end = Math.max(open.end, end);
      } else {
        open = { start: ranges.length === 0 ? Math.min(start, this.#start.start) : Math.max(start, deadUntil), end };
        ranges.push(open);
      }
    }
    const [first = this.#start] = ranges;
    return until ? [{ start: first.start, end: Math.max(first.end, until.end) }] : ranges;
  }

  #blockOf(instruction: Instruction): Block {
    return this.#values.positions.before(instruction).block;
  }

  /** A loop that uses the object is taken to run at least once, so a use before it is not the last. */
  #isLastOnSomePath(use: Instruction, usesInLoops: readonly Instruction[]): boolean {
    if (!this.#life.isLiveAfter(use)) return true;
    // On a path that only names the object or fills it in, it has no last use.
    if (use.kind === "copy" || (this.#creation && encloses(this.#creation, use))) return false;
    const { positions } = this.#values;
    const isUse = (instruction: Instruction): boolean => this.#uses.has(instruction);
    const { block, index } = positions.after(use);
    if (block.instructions.slice(index).some(isUse)) return false;
    const laterLoops = usesInLoops
      .filter((other) => !positions.precedes(other, use))
      .map((other) => this.#blockOf(other));
    const entersLoop = (next: Block): boolean =>
      laterLoops.some((loop) => positions.blocksAfter(loop).has(next) && positions.blocksAfter(next).has(loop));

    const reached = new Set(block.edges.map(({ to }) => to));
    for (const next of reached) {
      if (!this.#normal.has(next) || entersLoop(next)) continue;
      if (!this.#life.isLiveOnEntry(next) || next === this.#graph.exit) return true;
      if (!next.instructions.some(isUse)) for (const { to } of next.edges) reached.add(to);
    }
    return false;
  }

  #releaseAt(instruction: Instruction): Release {
    if (!this.#uses.has(instruction)) return { span: plain(instruction), when: "after" };
    if (instruction.kind === "dispose" || instruction.kind === "unlock" || instruction.kind === "unpin") {
      return { span: plain(instruction), when: "scope" };
    }
    return { span: this.spanOfUse(instruction), when: mayReleaseInside(instruction) ? "inside" : "after" };
  }

  #releaseOn({ to }: Edge): Release {
    const passed = new Set([to]);
    for (const block of passed) if (block.instructions.length === 0 && block.edges[0]) passed.add(block.edges[0].to);
    const next = [...passed].at(-1)?.instructions[0];
    const start = next ? this.#statementStart(next) : this.#graph.body.block.end;
    return { span: { start, end: start }, when: "branch" };
  }

  #statementStart(instruction: Instruction): number {
    let { start } = instruction;
    walk(this.#graph.body.block, (node) => {
      if (!encloses(node, instruction)) return false;
      const isSimple = node.kind === "expression" || node.kind === "declaration" || node.kind === "return";
      if (isSimple && this.#graph.instructions.find((each) => encloses(node, each)) === instruction) start = node.start;
      return !isSimple;
    });
    return start;
  }

  /** A variable that outlasts its uses lets go when it is assigned again, or else when its scope ends. */
  #endsOf({ variable, because }: Lingering): Release[] {
    const { positions } = this.#values;
    const overwrites = positions.definitionsOf(variable).flatMap(({ instruction: each }) => {
      const letsGo =
        each &&
        this.#values.at(variable, positions.before(each)).includes(this.#life.object) &&
        !this.#values.at(variable, positions.after(each)).includes(this.#life.object);
      return letsGo && !this.#life.isLiveAfter(each) && !this.#graph.body.isIterator ? [each] : [];
    });
    if (overwrites.length > 0) return overwrites.map((each) => ({ span: plain(each), when: "after" }));
    const { end } =
      because === "suspension" && variable.symbol?.kind === "local" ? variable.symbol.scope : this.#graph.body.block;
    return [{ span: { start: end - 1, end }, when: "scope" }];
  }
}

function mayReleaseInside(instruction: Instruction): boolean {
  if (instruction.kind !== "call") return instruction.kind === "invoke";
  const { method } = instruction;
  return !method?.isExtern && method?.methodKind !== "getter" && !hasRole(method, "keepsAlive");
}

export function plain({ start, end }: Span): { start: number; end: number } {
  return { start, end };
}

/** Sorted, and without the repeats that the copies of a `finally` give. */
export function distinct<Item>(items: readonly Item[], spanOf: (item: Item) => Span): Item[] {
  const bySpan = new Map(items.map((item) => [`${spanOf(item).start}:${spanOf(item).end}`, item]));
  return [...bySpan.values()].sort((a, b) => spanOf(a).start - spanOf(b).start || spanOf(a).end - spanOf(b).end);
}
