// The objects that a body makes and then puts inside another. Disposing the outer one ends them too.

import type { Call, Graph, Invoke } from "../../flow/graph.ts";
import { isInLoop } from "../../flow/structure.ts";
import { hasTrait } from "../library/table.ts";
import type { Program } from "../program.ts";
import { holdersOfArgument } from "./calls/effects.ts";
import { type Resource, resourcesIn } from "./resources.ts";
import { survivingLinksOf } from "./severity/outliving.ts";
import type { Use } from "./tracking/trace.ts";
import { isDirect, Weight } from "./vocabulary.ts";

export function ownPartsOf(program: Program, graph: Graph, outer: Resource): Resource[] {
  const { creation } = outer;
  const isThroughOuter = ({ operand, link }: Use): boolean =>
    link.tie === "wraps" && outer.trace.uses.some((use) => use.operand === operand && use.link.tie === "is");
  const isOnOuter = (call: Call | Invoke): boolean =>
    call.kind === "call" && outer.trace.uses.some(({ operand, link }) => operand === call.receiver && isDirect(link));
  const isWrapping = ({ instruction, operand, link }: Use): boolean =>
    (instruction.kind === "call" || instruction.kind === "invoke") &&
    (instruction === creation || isOnOuter(instruction)) &&
    isDirect(link) &&
    holdersOfArgument(program, graph, instruction, operand).some((holder) => holder.link.tie === "wraps");
  return resourcesIn(program, graph).filter(
    (inner) => inner !== outer && inner.trace.uses.some((use) => isThroughOuter(use) || isWrapping(use)),
  );
}

/** `var zip = new GZipStream(buffer, mode); …; return buffer;` needs the buffer open, and so does the next round of a loop. */
export function outlives(graph: Graph, { creation, trace }: Resource, outer: Resource): boolean {
  return (
    isInLoop(graph, outer.creation, creation) ||
    trace.releases.some(({ fate, link }) => link.tie === "is" && (fate === "handedOn" || fate === "unknown")) ||
    survivingLinksOf(graph, trace).some(({ tie }) => tie !== "wraps")
  );
}

/** Whether a writer beside the outer object wraps the part too, and would find it closed when it flushes. */
export function isSharedWithWriter(program: Program, graph: Graph, part: Resource, outer: Resource): boolean {
  return resourcesIn(program, graph).some((other) => {
    if (other === outer || !hasTrait(other.type, "writer")) return false;
    const wrapped = ownPartsOf(program, graph, other);
    return wrapped.includes(part) && !wrapped.includes(outer) && !ownPartsOf(program, graph, outer).includes(other);
  });
}

/** Disposing what wraps such a part would only trade a leak for an object that outlives its `using`. */
export function isKeptItself(graph: Graph, { trace, weight }: Resource): boolean {
  return weight > Weight.none && survivingLinksOf(graph, trace).some(({ tie, isCertain }) => tie === "is" && isCertain);
}
