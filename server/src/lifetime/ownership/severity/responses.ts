// A streamed HTTP response holds its connection only until its body has been read or closed.
import type { Block, Graph, Instruction } from "../../../flow/graph.ts";
import { blockOf, isSameCode } from "../../../flow/structure.ts";
import { hasRole, listedContentOf } from "../../library/table.ts";
import { disposedOperandOf } from "../disposals.ts";
import type { Resource } from "../resources.ts";
import type { Use } from "../tracking/trace.ts";

/** Whether no `return`, `throw` or check of the status leaves the body of the response on its connection. */
export function isAlwaysDrained(graph: Graph, { creation, trace, type }: Resource): boolean {
  if (listedContentOf(type) !== "response") return false;
  const drains = trace.uses.filter(isDraining).map(({ instruction }) => instruction);
  const start = drains.length > 0 ? blockOf(graph, creation) : undefined;
  if (!start) return false;
  const reached = new Set<Block>();
  const follow = ({ edges, handler }: Block, steps: readonly Instruction[]): void => {
    for (const step of steps) {
      if (drains.some((drain) => isSameCode(drain, step))) return;
      if (failsRoutinely(step)) reached.add(handler);
    }
    for (const { to } of edges) reached.add(to);
  };
  follow(start, start.instructions.slice(start.instructions.indexOf(creation) + 1));
  for (const block of reached) {
    if (block === graph.exit || block === graph.failure || block === start) return false;
    follow(block, block.instructions);
  }
  return true;
}

function isDraining({ instruction, operand, link }: Use): boolean {
  if (link.tie !== "needs" || link.path.length > 0) return false;
  return (
    disposedOperandOf(instruction) === operand ||
    (instruction.kind === "call" && hasRole(instruction.method, "readsToEnd"))
  );
}

function failsRoutinely(step: Instruction): boolean {
  return step.kind === "throw" || (step.kind === "call" && hasRole(step.method, "checksStatus"));
}
