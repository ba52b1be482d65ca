// The bases and interfaces of types. Code that is being typed may inherit in a circle, so nothing here recurses.

import { NONE } from "../../syntax/collections.ts";
import type { FoundMember } from "../names/member-lookup.ts";
import type { NamedType, Type, TypeParameter, TypeSymbol } from "../symbols.ts";
import { sameSymbol, sameType, substituteIn, UNKNOWN } from "./construction.ts";

/**
 * The bases and interfaces of one type beyond this many are Unknown. `interface I<T> : I<I<T>>` has no end, and a
 * higher limit makes it slow; the numeric types, which have the most in real code, have about 40.
 */
const MAX_SUPERTYPES = 200;

/** What is computed once for each type. Types in it are in terms of that type's own type parameters. */
export class TypeCache {
  classes: Ancestry | undefined = undefined;
  supertypes: Supertypes | undefined = undefined;
  lookups: Map<string, readonly FoundMember[]> | undefined = undefined;
}

interface Ancestry {
  /** The type itself comes first, and base classes before interfaces. */
  readonly types: readonly NamedType[];
  readonly hasUnknown: boolean;
}

interface Supertypes extends Ancestry {
  readonly byName: ReadonlyMap<string, readonly NamedType[]>;
}

/** A type and its base classes. */
export function classesOf(symbol: TypeSymbol): Ancestry {
  if (symbol.cache.classes) return symbol.cache.classes;
  const types: NamedType[] = [];
  let next: Type | undefined = symbol.selfType;
  while (next?.kind === "named") {
    const current: NamedType = next;
    if (types.length === MAX_SUPERTYPES || types.some((type) => type.symbol === current.symbol)) break;
    types.push(current);
    next = current.symbol.baseType && substituteIn(current, current.symbol.baseType);
  }
  symbol.cache.classes = { types, hasUnknown: next !== undefined };
  return symbol.cache.classes;
}

/** A type, its base classes and all their interfaces. */
export function supertypesOf(symbol: TypeSymbol): Supertypes {
  if (symbol.cache.supertypes) return symbol.cache.supertypes;
  const classes = classesOf(symbol);
  const types = [...classes.types];
  const byName = new Map(types.map((type) => [type.symbol.fullName, [type]]));
  let { hasUnknown } = classes;
  for (const current of types) {
    for (const listed of current.symbol.interfaces) {
      const type = substituteIn(current, listed);
      if (type.kind !== "named" || types.length >= MAX_SUPERTYPES) {
        hasUnknown = true;
        continue;
      }
      const namesakes = byName.get(type.symbol.fullName);
      if (namesakes?.some((other) => sameType(other, type))) continue;
      if (namesakes) namesakes.push(type);
      else byName.set(type.symbol.fullName, [type]);
      types.push(type);
    }
  }
  symbol.cache.supertypes = { types, byName, hasUnknown };
  return symbol.cache.supertypes;
}

/** The constraints of a type parameter, with those of the type parameters among them. */
export function boundsOf(parameter: TypeParameter): readonly Type[] {
  if (parameter.constraints.length === 0) return NONE;
  const bounds = new Set(parameter.constraints);
  for (const bound of bounds) {
    if (bound.kind === "typeParameter") for (const inherited of bound.constraints) bounds.add(inherited);
  }
  return [...bounds];
}

/** The type itself first, then its base classes as far as they are known. */
export function baseTypesOf(symbol: TypeSymbol): readonly TypeSymbol[] {
  return classesOf(symbol).types.map((type) => type.symbol);
}

/** Whether a base class or an interface, at any distance, was not found. */
export function hasUnknownBase(symbol: TypeSymbol): boolean {
  return supertypesOf(symbol).hasUnknown;
}

/** Whether a type may derive from more than we see. */
export function hasUnknownAncestry(type: Type): boolean {
  if (type.kind === "typeParameter") {
    return boundsOf(type).some((bound) => bound.kind !== "typeParameter" && hasUnknownAncestry(bound));
  }
  return type.kind === "named" ? hasUnknownBase(type.symbol) : type === UNKNOWN;
}

/** Whether a type is the named one, or has it among its bases, interfaces or constraints. */
export function inheritsFrom(type: Type, fullName: string): boolean {
  if (type.kind === "named") return supertypesOf(type.symbol).byName.has(fullName);
  if (type.kind !== "typeParameter") return false;
  return boundsOf(type).some((bound) => bound.kind === "named" && inheritsFrom(bound, fullName));
}

export function derivesFrom(symbol: TypeSymbol, ancestor: TypeSymbol): boolean {
  const { types } = ancestor.typeKind === "interface" ? supertypesOf(symbol) : classesOf(symbol);
  for (const type of types) if (sameSymbol(type.symbol, ancestor)) return true;
  return false;
}

/** Each form in which a type is, derives from or implements the named type: there may be several of an interface. */
export function instancesOf(type: Type, fullName: string): readonly NamedType[] {
  if (type.kind === "typeParameter") {
    return boundsOf(type).flatMap((bound) => (bound.kind === "named" ? instancesOf(bound, fullName) : NONE));
  }
  if (type.kind !== "named") return NONE;
  if (type.symbol.fullName === fullName) return [type];
  const declared = supertypesOf(type.symbol).byName.get(fullName) ?? NONE;
  if (type.arguments.length === 0 || declared.length === 0) return declared;
  return declared.map((instance) => substituteIn(type, instance)).filter((instance) => instance.kind === "named");
}

/** The named base or interface with its type arguments: `IEnumerable<int>` for a `List<int>`. */
export function asInstanceOf(type: Type, fullName: string): NamedType | undefined {
  return instancesOf(type, fullName)[0];
}
