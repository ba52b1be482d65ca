// The helpers that an object makes often point back at it, as a connection's commands do. They only use it.
import { type Graph, type Instruction, type Operand, sourceOf } from "../../../flow/graph.ts";
import type { FieldSymbol } from "../../../semantics/symbols.ts";
import type { Program } from "../../program.ts";
import { defineQuery } from "../../query.ts";
import { isDisposalInterface } from "../disposability.ts";
import { standsForDisposal } from "../disposal-code.ts";
import { disposedOperandOf } from "../disposals.ts";
import { hasUnreadUse, usesOfField } from "../members/member-uses.ts";
import { isField, type Link } from "../vocabulary.ts";

/** Whether a link to `this` ends in a member by which nobody takes the object back or disposes it. */
export function isBackReference(program: Program, { path, tie }: Link): boolean {
  const field = path.at(-1);
  return tie === "is" && isField(field) && field.containingType.origin === "source" && isOnlyUsed(program, field);
}

const isOnlyUsed = defineQuery((program, field: FieldSymbol): boolean => {
  if (field.type.kind === "typeParameter" || hasUnreadUse(program, field)) return false;
  return usesOfField(program, field).every(
    ({ graph, instruction: { kind, target } }) =>
      kind !== "load" ||
      !graph.instructions.some((use) =>
        operandsTakenBy(program, graph, use).some((taken) => taken?.variable && sourceOf(taken.variable) === target),
      ),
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
