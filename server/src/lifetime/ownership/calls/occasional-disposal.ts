// Methods that dispose an object only now and then, as a connection does to itself when it breaks.

import type { Call, Graph } from "../../../flow/graph.ts";
import type { MethodSymbol } from "../../../semantics/symbols.ts";
import { type Slot, slotOfOperand, variableIn } from "../../collection/slots.ts";
import type { Program } from "../../program.ts";
import { definePairQuery } from "../../query.ts";
import { takesOwnership } from "../annotations.ts";
import { isCloseMethod, isDisposeMethod, isDisposeOverload } from "../disposability.ts";
import { standsForDisposal } from "../disposal-code.ts";
import { type Release, traceFromEntry } from "../tracking/trace.ts";
import { NO_FLAGS, NO_PATH } from "../vocabulary.ts";
import { targetsOf } from "./callees.ts";

/** Whether the call runs a method in source that can return without having disposed what it has in this slot. */
export function maySpare(program: Program, graph: Graph, call: Call, slot: Slot): boolean {
  return targetsOf(program, graph, call).some((target) => mayBeSparedBy(program, target, slot));
}

const mayBeSparedBy: (program: Program, method: MethodSymbol, slot: Slot) => boolean = definePairQuery(
  (program, method: MethodSymbol, slot: Slot): boolean => {
    const graph = program.graphOf(method);
    const given = graph && variableIn(graph, slot);
    if (!graph || !given || isMeantToEnd(program, method, slot)) return false;
    const { gaveUp, exits, releases } = traceFromEntry(program, graph, given, NO_PATH, NO_FLAGS);
    const isOccasional = ({ fate, instruction: call, operand }: Release): boolean => {
      if (fate === "handedOn" || fate === "unknown") return slot === "receiver";
      const next = call.kind === "call" && operand ? slotOfOperand(call, operand) : undefined;
      return call.kind === "call" && next !== undefined && maySpare(program, graph, call, next);
    };
    return !gaveUp && (exits.some(({ status }) => status === "open") || releases.every(isOccasional));
  },
  { initial: true, unknown: false, equals: (left, right) => left === right },
);

function isMeantToEnd(program: Program, method: MethodSymbol, slot: Slot): boolean {
  if (typeof slot === "number") return takesOwnership(method.parameters[slot] ?? method);
  const isDisposal = isDisposeMethod(method) || isDisposeOverload(method) || isCloseMethod(method);
  return isDisposal || takesOwnership(method) || standsForDisposal(program, method);
}
