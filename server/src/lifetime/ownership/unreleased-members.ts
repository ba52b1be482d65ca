// The members in which a type keeps what it made, and which nothing releases.

import type { FieldSymbol, MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { hasUnknownBase } from "../../semantics/types.ts";
import type { Program } from "../program.ts";
import { defineQuery, type Query } from "../query.ts";
import { isDisposable } from "./disposability.ts";
import { disposalCodeOf } from "./disposal-code.ts";
import { unflaggedLoansOf } from "./member-sources.ts";
import { type CreatedMember, createdMembersOf, releasesOf } from "./members.ts";
import { Weight } from "./vocabulary.ts";

export interface UnreleasedMember {
  readonly field: FieldSymbol;
  /** The heaviest object that is put there. */
  readonly created: CreatedMember;
  /** Whether code that we cannot see can get at it, and may be meant to dispose it. */
  readonly isExposed: boolean;
  /** Whether it also holds others' objects, so that simply disposing it would be wrong too. */
  readonly isMixed: boolean;
}

export const unreleasedMembersOf: Query<TypeSymbol, readonly UnreleasedMember[]> = defineQuery(
  (program, type: TypeSymbol) => {
    const heaviest = new Map<FieldSymbol, CreatedMember>();
    for (const created of createdMembersOf(program, type)) {
      const [field] = created.fields;
      if (
        !field ||
        field.isStatic ||
        field.containingType !== type ||
        created.weight <= (heaviest.get(field)?.weight ?? Weight.none)
      )
        continue;
      // What a method both keeps and returns may be its caller's: a registry of the objects that it has given out.
      if (created.isReturned && created.isElement) continue;
      if (!created.fields.some((holder) => isReleased(program, holder, created.isElement && holder === field)))
        heaviest.set(field, created);
    }
    return [...heaviest].map(([field, created]) => ({
      field,
      created,
      isExposed: releasesOf(program, field, created.isElement).isExposed,
      isMixed: unflaggedLoansOf(program, field).length > 0,
    }));
  },
);

/** Whether a type may be disposable through a base or an interface that was not found. */
export function mayBeDisposable(type: TypeSymbol): boolean {
  return hasUnknownBase(type) || type.interfaces.some(({ kind }) => kind === "unknown");
}

function isReleased(program: Program, field: FieldSymbol, isElement: boolean): boolean {
  const { methods, isUnknown, isHandedOn } = releasesOf(program, field, isElement);
  const type = field.containingType;
  if (isUnknown || isHandedOn || (methods.length > 0 && !isDisposable(type.selfType))) return true;
  // Disposing the old value before making the next leaves the last one for `Dispose`.
  const refills = (method: MethodSymbol): boolean =>
    createdMembersOf(program, type).some((created) => created.method === method && created.fields.includes(field));
  return methods.some((method) => !refills(method) || disposalCodeOf(program, type).has(method));
}
