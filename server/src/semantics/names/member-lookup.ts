// The members that a name finds in a type, inherited ones included.

import { NONE } from "../../syntax/collections.ts";
import { CONSTRUCTOR, INDEXER } from "../members.ts";
import type { MemberSymbol, MethodSymbol, NamedType, Type, TypeSymbol } from "../symbols.ts";
import { namedType, sameType, substituteIn, UNKNOWN } from "../types/construction.ts";
import { boundsOf, classesOf, derivesFrom, supertypesOf } from "../types/hierarchy.ts";
import { isValueType } from "../types/shapes.ts";
import { isAccessible } from "./accessibility.ts";
import type { Scope } from "./scope.ts";

export interface FoundMember<Member extends MemberSymbol = MemberSymbol> {
  /** Of a virtual member, the last override. */
  readonly member: Member;
  /** The type that declares it, with the type arguments that it has in the type that was searched. */
  readonly owner: NamedType;
  /** The type that first declared it. An override hides nothing, so this decides which overloads hide which. */
  readonly introducer: TypeSymbol;
}

export function foundIn<Member extends MemberSymbol>(
  member: Member,
  owner = member.containingType.selfType,
): FoundMember<Member> {
  return { member, owner, introducer: member.containingType };
}

export function isIndexer(member: MemberSymbol): boolean {
  return member.name === INDEXER && member.kind === "property" && member.parameters.length > 0;
}

/** The member that first declared what a member overrides. */
function rootOf(member: MemberSymbol): MemberSymbol {
  let root = member.kind === "property" ? (member.getter ?? member.setter) : member;
  if (root?.kind !== "method" || !root.isOverride) return member;
  while (root.overridden) root = root.overridden;
  return root.associated ?? root;
}

function collect(symbol: TypeSymbol, name: string): readonly FoundMember[] {
  const isInterface = symbol.typeKind === "interface";
  const found: FoundMember[] = [];
  const overridden: MemberSymbol[] = [];
  for (const owner of (isInterface ? supertypesOf(symbol) : classesOf(symbol)).types) {
    for (const member of owner.symbol.membersNamed(name)) {
      const root = rootOf(member);
      if (member.explicitInterface || overridden.includes(root)) continue;
      if (root !== member) overridden.push(root);
      found.push({ member, owner, introducer: root.containingType });
    }
  }
  if (found.length === 0) return NONE;
  // Interfaces are listed in any order, and one that hides a member has more ancestors than the one that declares it.
  const depth = ({ introducer }: FoundMember): number => supertypesOf(introducer).types.length;
  return isInterface ? found.sort((a, b) => depth(b) - depth(a)) : found;
}

/** Whether accessible or not, those of more derived types first. */
export function membersOf(type: Type, name: string): readonly FoundMember[] {
  if (type.kind !== "named") return NONE;
  const { symbol } = type;
  symbol.cache.lookups ??= new Map();
  let found = symbol.cache.lookups.get(name);
  if (!found) {
    found = collect(symbol, name);
    symbol.cache.lookups.set(name, found);
  }
  if (type.arguments === symbol.allTypeParameters || found.length === 0) return found;
  return found.map(({ member, owner, introducer }) => {
    const constructed = owner.symbol === symbol ? type : substituteIn(type, owner);
    return { member, owner: constructed.kind === "named" ? constructed : opened(owner), introducer };
  });
}

/** Stands in for a base that has grown past the limit on the size of types. */
function opened({ symbol }: NamedType): NamedType {
  return namedType(
    symbol,
    symbol.allTypeParameters.map(() => UNKNOWN),
  );
}

function membersOfAny(type: Type, name: string, scope: Scope): readonly FoundMember[] {
  const { builtIns } = scope.namespace.compilation;
  switch (type.kind) {
    case "named": {
      const own = membersOf(type, name);
      const lacksObject = type.symbol.typeKind === "interface" || classesOf(type.symbol).hasUnknown;
      const ofObject = lacksObject ? membersOf(builtIns.keyword("object"), name) : NONE;
      return ofObject.length === 0 ? own : own.concat(ofObject);
    }
    case "array":
      return membersOf(builtIns.named("System.Array"), name);
    case "typeParameter": {
      const root = isValueType(type) ? builtIns.named("System.ValueType") : builtIns.keyword("object");
      const all = [...boundsOf(type), root].flatMap((bound) => membersOf(bound, name));
      return all.filter((found, index) => all.findIndex((other) => isSameMember(found, other)) === index);
    }
    default:
      return NONE;
  }
}

function isSameMember(a: FoundMember, b: FoundMember): boolean {
  return rootOf(a.member) === rootOf(b.member) && (a.member !== b.member || sameType(a.owner, b.owner));
}

/** The accessible members of that name on a value or a type. `through` is missing for `base` and simple names. */
export function lookUp(type: Type, name: string, scope: Scope, through?: Type): readonly FoundMember[] {
  const found = membersOfAny(type, name, scope);
  for (const { member } of found) {
    if (!isAccessible(member, scope, through)) return found.filter((one) => isAccessible(one.member, scope, through));
  }
  return found;
}

export function isMethod(found: FoundMember): found is FoundMember<MethodSymbol> {
  return found.member.kind === "method";
}

export function constructorsOf(type: NamedType, scope: Scope, through?: Type): readonly FoundMember<MethodSymbol>[] {
  return type.symbol
    .membersNamed(CONSTRUCTOR)
    .filter((member): member is MethodSymbol => member.kind === "method" && isAccessible(member, scope, through))
    .map((member) => foundIn(member, type));
}

/** Whether the members of `a` hide those of `b`. Every interface hides `object`, and a class hides an interface. */
export function hides(a: TypeSymbol, b: TypeSymbol): boolean {
  if (a === b || a.keyword === "object") return false;
  return b.keyword === "object" || (a.typeKind !== "interface" && b.typeKind === "interface") || derivesFrom(a, b);
}
