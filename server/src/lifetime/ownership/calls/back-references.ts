// The helpers that an object makes often point back at it, as a connection's commands do. They only use it.
import {
  argumentFor,
  type Call,
  comesFrom,
  type Graph,
  type Instruction,
  isThis,
  type Operand,
} from "../../../flow/graph.ts";
import type { FieldSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { inheritsFrom, symbolOf } from "../../../semantics/types.ts";
import { hasRole, hasTrait } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { defineQuery } from "../../query.ts";
import { isDisposalInterface } from "../disposability.ts";
import { standsForDisposal } from "../disposal-code.ts";
import { disposedOperandOf } from "../disposals.ts";
import { hasUnreadUse, methodsOf, usesOfField } from "../members/member-uses.ts";
import { isField, type Link } from "../vocabulary.ts";

/** Whether a link to `this` ends in a member by which nobody takes the object back or disposes it. */
export function isBackReference(program: Program, { path, tie }: Link): boolean {
  const field = path.at(-1);
  return tie === "is" && isField(field) && field.containingType.origin === "source" && isOnlyUsed(program, field);
}

/**
 * Whether the call is a `new DockHandler(this)` in a window, whose helper may show it. A helper reaches its window through
 * properties and casts, so any such call in its class counts.
 */
export function mayShowMaker(program: Program, call: Call, ordinal: number): boolean {
  const maker = call.creates ? argumentFor(call, ordinal)?.value : undefined;
  if (!call.method || !maker || !isThis(maker) || !hasTrait(maker.type, "window")) return false;
  return typesShownBy(program, call.method.containingType).some(({ fullName }) => inheritsFrom(maker.type, fullName));
}

const typesShownBy = defineQuery((program, helper: TypeSymbol): TypeSymbol[] =>
  methodsOf(program, helper)
    .flatMap((method) => program.graphOf(method)?.calls ?? [])
    .filter(({ method, receiver }) => hasRole(method, "showsModeless") && !isThis(receiver))
    .flatMap(({ receiver }) => symbolOf(receiver?.type) ?? []),
);

const isOnlyUsed = defineQuery((program, field: FieldSymbol): boolean => {
  if (field.type.kind === "typeParameter" || hasUnreadUse(program, field)) return false;
  return usesOfField(program, field).every(
    ({ graph, instruction: { kind, target } }) =>
      kind !== "load" ||
      !graph.instructions.some((use) => operandsTakenBy(program, graph, use).some((taken) => comesFrom(taken, target))),
  );
});

function operandsTakenBy(program: Program, { body }: Graph, use: Instruction): (Operand | undefined)[] {
  // `End()` in a fluent chain gives the parent back.
  if (use.kind === "return") return body.method.methodKind === "ordinary" ? [use.value] : [];
  if (use.kind !== "call" || !use.method) return [disposedOperandOf(use)];
  // What is asked for as a bare `IDisposable` has no other use.
  const given = use.arguments.filter(({ parameter }) => parameter && isDisposalInterface(parameter.type));
  const stops = use.receiver && use.method.containingType.origin === "source" && standsForDisposal(program, use.method);
  return [stops ? use.receiver : disposedOperandOf(use), ...given.map(({ value }) => value)];
}
