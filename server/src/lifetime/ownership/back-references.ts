// The helpers that an object makes often point back at it, as a connection's commands do. They only use it.
import { sourceOf } from "../../flow/graph.ts";
import type { FieldSymbol } from "../../semantics/symbols.ts";
import type { Program } from "../program.ts";
import { defineQuery } from "../query.ts";
import { disposedOperandOf } from "./disposals.ts";
import { hasUnreadUse, usesOfField } from "./member-uses.ts";
import { isField, type Link } from "./vocabulary.ts";

/** Whether a link to `this` ends in a member by which nobody takes the object back or disposes it. */
export function isBackReference(program: Program, { path, tie }: Link): boolean {
  const field = path.at(-1);
  return tie === "is" && isField(field) && field.containingType.origin === "source" && isOnlyUsed(program, field);
}

const isOnlyUsed = defineQuery((program, field: FieldSymbol): boolean => {
  if (field.type.kind === "typeParameter" || hasUnreadUse(program, field)) return false;
  return usesOfField(program, field).every(({ graph, instruction: { kind, target } }) => {
    if (kind !== "load") return true;
    // `End()` in a fluent chain gives the parent back.
    const givesBack = graph.body.method.methodKind === "ordinary";
    return !graph.instructions.some((use) => {
      const taken = use.kind === "return" && givesBack ? use.value : disposedOperandOf(use);
      return taken?.variable && sourceOf(taken.variable) === target;
    });
  });
});
