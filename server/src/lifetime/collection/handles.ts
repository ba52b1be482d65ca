// Which values are good only while some object lives.

import type { FieldSymbol, MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { baseTypesOf, symbolOf } from "../../semantics/types.ts";
import { hasRole, hasTrait } from "../library/table.ts";
import type { Program } from "../program.ts";
import { definePairQuery } from "../query.ts";
import { lendersIn } from "./borrowed-fields.ts";
import { familyOf } from "./dispatch.ts";
import { isFinalizable, type Release, releasedFields } from "./finalizer-facts.ts";
import type { Place } from "./places.ts";
import { instanceFieldsOf, isRaw, isReference } from "./raw-types.ts";

export interface Handle {
  readonly place: Place;
  /** The object whose finalizer destroys it. */
  readonly owner: Place;
  /** The field or the compiled member that gives it. */
  readonly member: FieldSymbol | MethodSymbol;
  /** Missing when the finalizer is compiled, or the handle borrowed. */
  readonly release: Release | undefined;
  /** It is a pointer that native code gave for the handle, which may just as well be a new allocation. */
  readonly isGuess: boolean;
}

export function handleAt(program: Program, place: Place): Handle | undefined {
  return ownedHandleAt(program, place) ?? findHandle(program, place, lenderOf);
}

/** Leaves out the handles that an object has only borrowed. */
export function ownedHandleAt(program: Program, place: Place): Handle | undefined {
  return findHandle(program, place, (_program, link, holder, member) => {
    if (!isReference(holder.type)) return undefined;
    return member.containingType.origin === "source"
      ? releaserOf(program, holder, member)
      : compiledOwner(program, link, member);
  });
}

type OwnerFinder = (program: Program, link: Place, holder: Place, member: Handle["member"]) => Ownership | undefined;

/** Goes up from a raw value to the first object, asking at each member on the way whether someone destroys it. */
function findHandle(program: Program, place: Place, findOwner: OwnerFinder): Handle | undefined {
  // The marshaller keeps the owner in a `HandleRef` alive.
  if (hasTrait(place.type, "carriesOwner")) return undefined;
  let isGuess = false;
  for (let link = place; link.parent; link = link.parent) {
    if (isReference(link.type) && link.type.kind !== "array") break;
    const { step: member, parent } = link;
    if (member === "derived") isGuess = true;
    if (typeof member !== "object") continue;
    const found = findOwner(program, link, parent, member);
    const isRooted = found?.owner.chain.some(({ type }) => hasTrait(type, "rootedWhileInUse"));
    if (found) return isRooted ? undefined : { place, member, isGuess, ...found };
    if (isReference(parent.type)) break;
    // Of the several addresses in a struct that is destroyed, some may be type tags or borrowed.
    if (instanceFieldsOf(member.containingType).filter(({ type }) => isRaw(type)).length > 1) isGuess = true;
  }
  return undefined;
}

function lenderOf(program: Program, link: Place, holder: Place, member: Handle["member"]): Ownership | undefined {
  const type = symbolOf(holder.type);
  if (member.kind !== "field" || !type || !isRaw(link.type)) return undefined;
  const lender = baseTypesOf(type)
    .map((each) => lendersIn(program, each).get(member))
    .find((field) => field);
  return lender && { owner: holder.child(lender, lender.type), release: undefined };
}

type Ownership = Pick<Handle, "owner" | "release">;

/** We cannot read what a compiled finalizer does, so any address that such an object gives out is taken to be its own. */
function compiledOwner(
  program: Program,
  { parent: owner, type }: Place,
  member: Handle["member"],
): Ownership | undefined {
  if (!owner) return undefined;
  if (member.kind === "method" && hasRole(member, "givesHandle")) return { owner, release: undefined };
  const isAddress = isRaw(type) && (member.kind === "field" || member.containingType.origin === "library");
  return isAddress && isFinalizable(program, member.kind === "field" ? member.containingType : owner.type)
    ? { owner, release: undefined }
    : undefined;
}

/** The object that has the field, or else one that holds that object and disposes it in its finalizer. */
function releaserOf(program: Program, holder: Place, member: Handle["member"]): Ownership | undefined {
  if (member.kind !== "field") return undefined;
  for (const owner of holder.chain.toReversed()) {
    const declared = symbolOf(owner.type);
    const isKnown = declared && (owner !== holder || baseTypesOf(declared).includes(member.containingType));
    const type = isKnown ? declared : owner === holder ? member.containingType : undefined;
    const release =
      type && (isExact(owner) ? releasedFields(program, type).get(member) : releaseInFamily(program, type, member));
    if (release && type && (!isExact(owner) || isFinalizable(program, type))) return { owner, release };
  }
  return undefined;
}

function isExact({ origin, parent }: Place): boolean {
  return !parent && origin.kind === "instruction" && origin.instruction.kind === "call" && origin.instruction.creates;
}

/** An abstract base often has the handle, and leaves the finalizer or the release to its subclasses. */
const releaseInFamily = definePairQuery((program, type: TypeSymbol, field: FieldSymbol): Release | undefined => {
  for (const member of familyOf(type)) {
    const release = isFinalizable(program, member) ? releasedFields(program, member).get(field) : undefined;
    if (release) return release;
  }
  return undefined;
});
