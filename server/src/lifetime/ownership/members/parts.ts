// The members of an object that stop working when it is disposed.
import {
  comesFrom,
  creationBehind,
  definitionOf,
  type Graph,
  isThis,
  type Operand,
  sourceOf,
} from "../../../flow/graph.ts";
import { isHandleType } from "../../../flow/handles.ts";
import { CONSTRUCTOR } from "../../../semantics/members.ts";
import type { FieldSymbol } from "../../../semantics/symbols.ts";
import { isValueType } from "../../../semantics/types.ts";
import type { Program } from "../../program.ts";
import { defineQuery } from "../../query.ts";
import { isDisposable } from "../disposability.ts";
import { disposalCodeOf } from "../disposal-code.ts";

export function endsWithOwner(program: Program, field: FieldSymbol): boolean {
  return field.type.kind === "unknown" || isHandleType(field.type)
    ? isReadByDisposal(program, field)
    : isBuiltOnOwner(program, field);
}

/** This is all that shows a raw handle, or an object from an absent package, to be released with its owner. */
const isReadByDisposal = defineQuery((program, field: FieldSymbol): boolean =>
  [...disposalCodeOf(program, field.containingType)].some((method) =>
    program.graphOf(method)?.instructions.some((read) => read.kind === "load" && read.field === field),
  ),
);

/** Whether a constructor fills it with an object that is given its owner, or one of its owner's disposable members. */
const isBuiltOnOwner = defineQuery((program, field: FieldSymbol): boolean => {
  const { containingType: owner, type } = field;
  if (owner.origin !== "source" || isValueType(type)) return false;
  return owner.membersNamed(CONSTRUCTOR).some((member) => {
    const graph = member.kind === "method" ? program.graphOf(member) : undefined;
    return graph?.instructions.some((store) => {
      const value = store.kind === "store" && store.field === field ? store.value.variable : undefined;
      return creationBehind(value)?.arguments.some((given) => isOwnerOrPart(graph, given.value));
    });
  });
});

/** Whether the body returns such a member, as the getter of a property does. */
export function givesPart(program: Program, { instructions }: Graph): boolean {
  return instructions.some((exit) => {
    const value = exit.kind === "return" ? exit.value?.variable : undefined;
    const read = definitionOf(value);
    return read?.kind === "load" && endsWithOwner(program, read.field);
  });
}

function isOwnerOrPart({ instructions }: Graph, given: Operand): boolean {
  if (isThis(given)) return true;
  if (!given.variable || !isDisposable(given.type)) return false;
  const source = sourceOf(given.variable);
  if (source.definition?.kind === "load") return isThis(source.definition.receiver);
  return instructions.some(
    (store) => store.kind === "store" && isThis(store.receiver) && comesFrom(store.value, source),
  );
}
