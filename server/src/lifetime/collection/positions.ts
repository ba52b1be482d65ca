// Where instructions stand in a graph, what comes before what, and which assignments a read can see.
import {
  type Block,
  forEachAssigned,
  type Graph,
  type Instruction,
  mayThrow,
  type Variable,
} from "../../flow/graph.ts";
import { append, getOrAdd, NONE } from "../../syntax/collections.ts";
import { defineQuery, type Query } from "../query.ts";

/** The point just before the instruction at `index`, or the end of the block. */
export interface Point {
  readonly block: Block;
  readonly index: number;
}

/** One assignment of a variable. Without an instruction, it is the value that the variable has on entry. */
export interface Definition {
  readonly variable: Variable;
  readonly instruction: Instruction | undefined;
}

export const positionsIn: Query<Graph, Positions> = defineQuery((_program, graph: Graph) => new Positions(graph));

export class Positions {
  readonly #graph: Graph;
  readonly #points = new Map<Instruction, Point>();
  readonly #definitions: Definition[][] = [];
  readonly #throwers = new Map<Block, Block[]>();
  readonly #successors = new Map<Block, ReadonlySet<Block>>();
  readonly #byBlock = new Map<Variable, Map<Block, Definition[]>>();
  readonly #onEntry = new Map<Variable, Map<Block, readonly Definition[]>>();

  constructor(graph: Graph) {
    this.#graph = graph;
    for (const variable of graph.variables) {
      const comesFromOutside = variable.kind === "parameter" || variable.kind === "this" || variable.isOuter;
      this.#definitions.push(comesFromOutside ? [{ variable, instruction: undefined }] : []);
    }
    for (const block of graph.blocks) {
      if (!block.isReachable) break;
      block.instructions.forEach((instruction, index) => {
        this.#points.set(instruction, { block, index });
        forEachAssigned(instruction, (variable) => this.#definitions[variable.id]?.push({ variable, instruction }));
      });
      if (block.instructions.some(mayThrow)) append(this.#throwers, block.handler, block);
    }
  }

  /** An instruction that is never reached stands at the graph's `failure`, from which nothing follows. */
  before(instruction: Instruction): Point {
    return this.#points.get(instruction) ?? { block: this.#graph.failure, index: 0 };
  }

  after(instruction: Instruction): Point {
    const { block, index } = this.before(instruction);
    return { block, index: index + 1 };
  }

  definitionsOf(variable: Variable): readonly Definition[] {
    return this.#definitions[variable.id] ?? NONE;
  }

  /** The assignments whose value the variable may have at a point. */
  definitionsAt(variable: Variable, { block, index }: Point): readonly Definition[] {
    const all = this.definitionsOf(variable);
    if (all.length <= 1) return all;
    const byBlock = getOrAdd(this.#byBlock, variable, () => this.#groupByBlock(all));
    const last = byBlock.get(block)?.findLast((definition) => this.#indexOf(definition) < index);
    if (last) return [last];

    // All the blocks of an `else if` chain have the same answer, and sharing it keeps that chain linear.
    const known = getOrAdd(this.#onEntry, variable, () => new Map());
    const chain = [block];
    for (const each of chain) {
      const [only, another] = each.incoming;
      if (only && !another && !known.has(each) && !this.#throwers.has(each) && !byBlock.has(only.from))
        chain.push(only.from);
    }
    const top = chain.at(-1) ?? block;
    const reaching = known.get(top) ?? this.#searchBackward(byBlock, top);
    for (const each of chain) known.set(each, reaching);
    return reaching;
  }

  /** Whether some path leads from just after the instruction to the point. */
  leadsTo(instruction: Instruction, point: Point): boolean {
    const { block, index } = this.before(instruction);
    return (block === point.block && index < point.index) || this.blocksAfter(block).has(point.block);
  }

  precedes(first: Instruction, second: Instruction): boolean {
    return this.leadsTo(first, this.before(second));
  }

  isInLoop(instruction: Instruction): boolean {
    return this.precedes(instruction, instruction);
  }

  #indexOf({ instruction }: Definition): number {
    return instruction ? this.before(instruction).index : -1;
  }

  #groupByBlock(definitions: readonly Definition[]): Map<Block, Definition[]> {
    const byBlock = new Map<Block, Definition[]>();
    for (const definition of definitions) {
      const { instruction } = definition;
      append(byBlock, instruction ? this.before(instruction).block : this.#graph.entry, definition);
    }
    return byBlock;
  }

  #searchBackward(byBlock: ReadonlyMap<Block, readonly Definition[]>, start: Block): Definition[] {
    const found = new Set<Definition>();
    const entered = new Set([start]);
    for (const block of entered) {
      for (const { from } of block.incoming) {
        const last = byBlock.get(from)?.at(-1);
        if (last) found.add(last);
        else entered.add(from);
      }
      // An exception can leave a block before or after any of its assignments.
      for (const thrower of this.#throwers.get(block) ?? []) {
        for (const definition of byBlock.get(thrower) ?? NONE) found.add(definition);
        entered.add(thrower);
      }
    }
    return [...found];
  }

  blocksAfter(start: Block): ReadonlySet<Block> {
    let reached = this.#successors.get(start);
    if (!reached) {
      const found = new Set(successorsOf(start));
      for (const block of found) for (const next of successorsOf(block)) found.add(next);
      reached = found;
      this.#successors.set(start, reached);
    }
    return reached;
  }
}

function successorsOf(block: Block): Block[] {
  const successors = block.edges.map((edge) => edge.to);
  if (block.instructions.some(mayThrow)) successors.push(block.handler);
  return successors;
}
