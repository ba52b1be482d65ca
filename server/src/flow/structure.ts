// Questions about where an instruction stands in its graph. Each is a search, so they suit the rare case of a finding.

import { append } from "../syntax/collections.ts";
import { type Block, type Edge, type Graph, type Instruction, mayThrow, type Variable } from "./graph.ts";

export function blockOf(graph: Graph, instruction: Instruction): Block | undefined {
  return graph.blocks.find(({ instructions }) => instructions.includes(instruction));
}

/** What the nearest branch tests, if the instruction can be reached only from that branch. */
export function guardOf(graph: Graph, instruction: Instruction): Variable | undefined {
  let block = blockOf(graph, instruction);
  while (block) {
    const [edge, other] = block.incoming;
    if (edge?.assumption && !other) return edge.assumption.variable;
    block = other ? forkOfOperand(block, instruction) : edge?.from;
  }
  return undefined;
}

/** Where the paths of a `?:` among the instruction's own operands part, if this is the block in which they meet. */
function forkOfOperand({ incoming }: Block, instruction: Instruction): Block | undefined {
  const isOperand = ({ from }: Edge): boolean => {
    const last = from.instructions.at(-1);
    return last !== undefined && last.start > instruction.start && last.end <= instruction.end;
  };
  const [first = [], ...others] = incoming.every(isOperand) ? incoming.map(({ from }) => onlyWayTo(from)) : [];
  return first.find((block) => others.every((way) => way.includes(block)));
}

/** The block and those ahead of it, nearest first, back to where paths last met. */
function onlyWayTo(end: Block): Block[] {
  const way = new Set([end]);
  for (const { incoming } of way) if (incoming[0] && incoming.length === 1) way.add(incoming[0].from);
  return [...way];
}

/** The blocks from which a path leads to one of the targets, the targets among them. */
export function blocksLeadingTo(graph: Graph, targets: readonly Block[]): Set<Block> {
  const throwers = new Map<Block, Block[]>();
  for (const block of graph.blocks) if (block.isReachable) append(throwers, block.handler, block);
  const leading = new Set(targets);
  for (const block of leading) {
    for (const { from } of block.incoming) leading.add(from);
    for (const thrower of throwers.get(block) ?? []) leading.add(thrower);
  }
  return leading;
}

/** The code of a `finally`, and the end of a `using`, is in the graph once for each way out. */
export function isSameCode(left: Instruction, right: Instruction): boolean {
  return left.node === right.node && left.kind === right.kind;
}

/** The tests with an outcome after which the instruction can no longer run. */
export function guardsOf(graph: Graph, instruction: Instruction): Instruction[] {
  const leading = blocksLeadingTo(
    graph,
    graph.blocks.filter(({ instructions }) => instructions.some((other) => isSameCode(other, instruction))),
  );
  return [...leading].flatMap((block) => {
    const test = testOf(block);
    const decides = block.edges.some(({ to }) => leading.has(to)) && block.edges.some(({ to }) => !leading.has(to));
    return test && decides ? [test] : [];
  });
}

export function testOf({ instructions }: Block): Instruction | undefined {
  const last = instructions.at(-1);
  return last?.kind === "compute" && last.operator === "test" ? last : undefined;
}

/** Whether control can come back to the instruction, without passing through `avoided`. */
export function isInLoop(graph: Graph, instruction: Instruction, avoided?: Instruction): boolean {
  const start = blockOf(graph, instruction);
  const reached = new Set(start?.edges.map(({ to }) => to));
  for (const block of reached) {
    if (avoided && block.instructions.includes(avoided)) continue;
    if (block === start) return true;
    for (const { to } of block.edges) reached.add(to);
  }
  return false;
}

/** Whether the nearest handler of the instruction's exceptions is a `catch`, rather than a `finally` or none. */
export function isCaught(graph: Graph, instruction: Instruction): boolean {
  return blockOf(graph, instruction)?.handler.choosesCatch === true;
}

/** Whether the body cannot return without having run the instruction. */
export function isOnEveryPath(graph: Graph, instruction: Instruction): boolean {
  const reached = new Set([graph.entry]);
  for (const block of reached) {
    if (block.instructions.includes(instruction)) continue;
    if (block === graph.exit) return false;
    for (const { to } of block.edges) reached.add(to);
    if (block.instructions.some(mayThrow)) reached.add(block.handler);
  }
  return true;
}
