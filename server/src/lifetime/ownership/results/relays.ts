// Helpers such as `Retry(() => Open())` and `WithTimeout(…)`, which give whatever their callback gives.
import type { Graph, Invoke } from "../../../flow/graph.ts";
import type { MethodSymbol } from "../../../semantics/symbols.ts";
import type { Program } from "../../program.ts";
import { defineQuery, type Query } from "../../query.ts";
import { awaitedType } from "../disposability.ts";
import { callBehind, invokedParameterOf, sourcesOf } from "../sources.ts";
import { keepsDuty } from "../tracking/state.ts";
import { traceFrom } from "../tracking/trace.ts";
import { NO_PATH } from "../vocabulary.ts";

/** The ordinal of the delegate parameter whose result a method returns, and does nothing else with. */
export const relayedParameterOf: Query<MethodSymbol, number | undefined> = defineQuery(
  (program, method: MethodSymbol): number | undefined => {
    const graph = program.graphOf(method);
    if (!graph?.result || graph.body.isIterator) return undefined;
    const ordinals = sourcesOf(graph, graph.result).map((source) => {
      const made = callBehind(source);
      const invoke = made?.kind === "invoke" ? made : undefined;
      const ordinal = invoke && invokedParameterOf(graph, invoke);
      return invoke && ordinal !== undefined && isOnlyReturned(program, graph, invoke) ? ordinal : undefined;
    });
    return new Set(ordinals).size === 1 ? ordinals[0] : undefined;
  },
  { initial: undefined, unknown: undefined, equals: (left, right) => left === right },
);

function isOnlyReturned(program: Program, graph: Graph, instruction: Invoke): boolean {
  const variable = instruction.target;
  if (!variable) return false;
  const path = awaitedType(variable.type) ? (["awaited"] as const) : NO_PATH;
  const { gaveUp, releases, stores, exits } = traceFrom(program, graph, { instruction, variable, path, isNew: true });
  const isKept = exits.some(({ holdings }) =>
    holdings.some((holding) => holding.variable !== graph.result && keepsDuty(graph, holding)),
  );
  return !gaveUp && !isKept && releases.length === 0 && stores.length === 0;
}
