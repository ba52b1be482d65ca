// Calls that take an object only if they can, and tell by their result: `TryAdd`, `TryWrite`, `CompareExchange`.
import { type Graph, type Instruction, sourceOf, type Variable } from "../../../flow/graph.ts";
import type { ConstantValue } from "../../../semantics/symbols.ts";
import { hasRole } from "../../library/table.ts";

export interface Offer {
  readonly offered: Variable;
  readonly result: Variable;
  /** What the result is when the call has taken the object. */
  readonly acceptance: ConstantValue;
}

/**
 * There is no answer unless the body branches on the result: whoever ignores that of `TryAdd` knows that the key is new.
 * Nor is there one for an object without a name, whose author has accepted its loss.
 */
export function offerIn(graph: Graph, call: Instruction): Offer | undefined {
  if (call.kind !== "call" || !call.target) return undefined;
  const { method, target: result, arguments: given } = call;
  const fillsIfNull = hasRole(method, "exchanges") && given[2]?.value.constant === null;
  if (!fillsIfNull && !hasRole(method, "mayRefuse")) return undefined;
  // A key that is refused is there already.
  const item = fillsIfNull ? given[1] : given.findLast(({ parameter }) => parameter?.type.kind === "typeParameter");
  const offered = item?.value.variable;
  const acceptance = fillsIfNull ? null : true;
  const isTested = graph.blocks.some(({ edges: [edge] }) => {
    const tested = edge?.assumption;
    return tested?.kind === "equals" && tested.value === acceptance && sourceOf(tested.variable) === result;
  });
  return isTested && offered?.kind === "local" ? { offered, result, acceptance } : undefined;
}
