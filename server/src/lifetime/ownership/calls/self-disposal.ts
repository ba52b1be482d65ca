// Methods that dispose their own object only now and then, as a connection does when it breaks.
import type { MethodSymbol } from "../../../semantics/symbols.ts";
import { defineQuery, type Query } from "../../query.ts";
import { takesOwnership } from "../annotations.ts";
import { isCloseMethod, isDisposeMethod, isDisposeOverload } from "../disposability.ts";
import { standsForDisposal } from "../disposal-code.ts";
import { type Release, traceFromEntry } from "../tracking/trace.ts";
import { NO_FLAGS, NO_PATH } from "../vocabulary.ts";

/** Whether the method is in source, and can return without having disposed its receiver. */
export const maySpareReceiver: Query<MethodSymbol, boolean> = defineQuery(
  (program, method: MethodSymbol): boolean => {
    const graph = program.graphOf(method);
    if (!graph?.thisVariable || takesOwnership(method) || standsForDisposal(program, method)) return false;
    if (isDisposeMethod(method) || isDisposeOverload(method) || isCloseMethod(method)) return false;
    const { gaveUp, exits, releases } = traceFromEntry(program, graph, graph.thisVariable, NO_PATH, NO_FLAGS);
    const maySpare = ({ fate, instruction: call, operand }: Release): boolean => {
      if (fate === "handedOn" || fate === "unknown") return true;
      return (
        call.kind === "call" && call.receiver === operand && !!call.method && maySpareReceiver(program, call.method)
      );
    };
    return !gaveUp && (exits.some(({ status }) => status === "open") || releases.every(maySpare));
  },
  { initial: true, unknown: false, equals: (left, right) => left === right },
);
