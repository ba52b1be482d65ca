// Objects that keep themselves alive through a `GCHandle`, so that native code can call them back.
import { definitionOf, isThis, type Operand } from "../../flow/graph.ts";
import type { TypeSymbol } from "../../semantics/symbols.ts";
import { baseTypesOf, symbolOf } from "../../semantics/types.ts";
import { isWeakKind } from "../collection/holds.ts";
import { isDelegate } from "../collection/raw-types.ts";
import { hasRole } from "../library/table.ts";
import { methodsOf } from "../ownership/members/member-uses.ts";
import { defineQuery, type Query } from "../query.ts";

/** A `GCHandle` to the object itself, or to a delegate of it, keeps it from being finalized until that is freed. */
export const rootsItself: Query<TypeSymbol, boolean> = defineQuery((program, type: TypeSymbol): boolean => {
  const mayHoldThis = (operand: Operand): boolean => {
    const made = definitionOf(operand.variable);
    const isMadeOfThis = made !== undefined && made.kind !== "load" && made.operands.some(isThis);
    // A factory method roots the instance that it has made.
    return symbolOf(operand.type) === type || isThis(operand) || isDelegate(operand.type) || isMadeOfThis;
  };
  return baseTypesOf(type)
    .flatMap((owner) => methodsOf(program, owner))
    .flatMap((method) => program.graphOf(method)?.instructions ?? [])
    .some(
      (call) =>
        call.kind === "call" &&
        hasRole(call.method, "roots") &&
        call.operands.some(mayHoldThis) &&
        !call.operands.some(isWeakKind),
    );
});
