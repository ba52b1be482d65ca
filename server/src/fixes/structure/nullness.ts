// Whether to write `x?.Dispose()` or `x.Dispose()`. The first is always right, and the second only reads better.

import { definitionOf, isThis, type Operand } from "../../flow/graph.ts";
import { isOnEveryPath } from "../../flow/structure.ts";
import { isDisposable } from "../../lifetime/ownership/disposability.ts";
import { isDisposalCode } from "../../lifetime/ownership/disposal-code.ts";
import { valuesPutIn } from "../../lifetime/ownership/members/foreign-values.ts";
import { hasUnreadUse, isConstruction, methodsOf, usesOfField } from "../../lifetime/ownership/members/member-uses.ts";
import type { BoundExpression } from "../../semantics/bound.ts";
import type { FieldSymbol, MethodSymbol } from "../../semantics/symbols.ts";
import { textAt } from "../../syntax/source-file.ts";
import type { BodySite, Site } from "../site.ts";
import { fieldOf } from "./body-index.ts";
import { nearest, pathTo } from "./path.ts";

export function mayBeNull(site: BodySite, target: BoundExpression): boolean {
  if (target.kind === "variable") {
    const variable = site.graph.variableOf(target.variable);
    const writes = site.graph.instructions.filter((instruction) => instruction.target === variable);
    const isClosed =
      variable?.kind === "local" && !variable.isCaptured && !variable.isAddressTaken && !variable.isOuter;
    return !isClosed || writes.some((write) => write.kind !== "copy" || !isMade(write.value));
  }
  const field = fieldOf(target);
  return !field || isConstruction(site.graph.body.method) || fieldMayBeNull(site, field);
}

/** A `new`, or a call of the framework's, whose factories throw rather than give `null`. */
function isMade({ variable }: Operand): boolean {
  const made = definitionOf(variable);
  if (made?.kind !== "call") return made?.kind === "aggregate";
  return (
    made.creates ||
    (made.method?.containingType.origin === "framework" && /^(Create|Open|Append)/.test(made.method.name))
  );
}

export function fieldMayBeNull({ program }: Site, field: FieldSymbol): boolean {
  const { containingType, declaration } = field;
  const syntax = declaration && nearest(pathTo(declaration.file, declaration.name), "field", "property");
  const setter = field.associated?.kind === "property" ? field.associated.setter : field.isReadonly ? undefined : field;
  if (!syntax || textAt(declaration.file, syntax.type).endsWith("?") || containingType.typeKind !== "class")
    return true;
  if ((setter && setter.accessibility !== "private") || hasUnreadUse(program, field)) return true;

  const stores = usesOfField(program, field).flatMap(({ graph, instruction }) =>
    instruction.kind === "store" ? { graph, instruction } : [],
  );
  if (stores.some(({ instruction }) => !isMade(instruction.value))) return true;
  const setsIt = (method: MethodSymbol): boolean =>
    stores.some(
      ({ graph, instruction }) =>
        graph.body.method === method &&
        isOnEveryPath(graph, instruction) &&
        // A constructor that fails may clean up after itself.
        !graph.calls.some((call) => call.method && isThis(call.receiver) && isDisposalCode(program, call.method)),
    );
  if (stores.some(({ graph }) => graph.body.method.methodKind === "initializer")) return false;
  const constructors = methodsOf(program, containingType).filter((method) => method.methodKind === "constructor");
  const chains = (method: MethodSymbol): boolean =>
    program
      .graphOf(method)
      ?.instructions.some(
        (call) => call.kind === "call" && !call.creates && constructors.some((c) => c === call.method),
      ) === true;
  return constructors.length === 0 || !constructors.every((method) => setsIt(method) || chains(method));
}

export function elementsMayBeNull({ program }: Site, field: FieldSymbol): boolean {
  return valuesPutIn(program, field).some(
    ({ value }) => value.constant === null || (isDisposable(value.type) && !isMade(value)),
  );
}
