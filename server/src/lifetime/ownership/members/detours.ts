// A `Dispose` can reach the release of a member by ways that no trace follows: a delegate, a queue, a part that knows
// its owner. Where it has such a way out, and something does release the member, we cannot say that it is left alone.

import { type Instruction, isThis } from "../../../flow/graph.ts";
import type { FieldSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { baseTypesOf } from "../../../semantics/types.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { disposalCodeOf } from "../disposal-code.ts";
import { accessPathOf } from "../tracking/holders.ts";
import { ELEMENTS, isField, type Path, samePath } from "../vocabulary.ts";
import { releasesOf } from "./releases.ts";

export function mayBeReleasedByDetour(program: Program, type: TypeSymbol, [field, ...rest]: Path): boolean {
  if (!isField(field) || field.containingType.origin !== "source") return false;
  if (rest.length > 0 && !samePath(rest, ELEMENTS)) return false;
  const hasDetour = [...disposalCodeOf(program, type)]
    .filter(({ containingType }) => baseTypesOf(type).includes(containingType))
    .some((method) => program.graphOf(method)?.instructions.some((step) => isDetour(step, field)));
  return hasDetour && releasesOf(program, field, rest).methods.length > 0;
}

/** As an argument, or inside a delegate. */
export function givesOutThis(step: Instruction): boolean {
  if (step.kind === "closure" || step.kind === "opaque") return step.operands.some(isThis);
  if (step.kind !== "call" || hasRole(step.method, "suppressesFinalizer")) return false;
  return step.arguments.some(({ value }) => isThis(value));
}

function isDetour(step: Instruction, member: FieldSymbol): boolean {
  if (step.kind === "invoke" || givesOutThis(step)) return true;
  if (step.kind !== "call") return false;
  const { root, path } = accessPathOf(step.receiver?.variable);
  const isOnOtherPart = root.kind === "this" && path.length > 0 && path[0] !== member;
  return isOnOtherPart && step.method?.containingType.origin === "source";
}
