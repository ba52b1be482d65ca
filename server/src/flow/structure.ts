// Questions about where an instruction stands in its graph. Each is a search, so they suit the rare case of a finding.
import type { Block, Graph, Instruction, Variable } from "./graph.ts";

export function blockOf(graph: Graph, instruction: Instruction): Block | undefined {
  return graph.blocks.find(({ instructions }) => instructions.includes(instruction));
}

/** What the nearest branch tests, if the instruction can be reached only from that branch. */
export function guardOf(graph: Graph, instruction: Instruction): Variable | undefined {
  let incoming = blockOf(graph, instruction)?.incoming ?? [];
  for (let [edge] = incoming; edge && incoming.length === 1; [edge] = incoming) {
    if (edge.assumption) return edge.assumption.variable;
    incoming = edge.from.incoming;
  }
  return undefined;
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
