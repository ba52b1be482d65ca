// The members that a name finds in a type, inherited ones included.
import { CONSTRUCTOR, INDEXER } from "../members.ts";
import type { MemberSymbol, MethodSymbol, NamedType, Type, TypeSymbol } from "../symbols.ts";
import { NONE, sameType, substituteIn } from "../types/construction.ts";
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

/** The methods through which a member overrides and is overridden. */
function slotsOf(member: MemberSymbol): readonly (MethodSymbol | undefined)[] {
  if (member.kind === "method") return [member];
  return member.kind === "property" ? [member.getter, member.setter] : NONE;
}

function collect(symbol: TypeSymbol, name: string): readonly FoundMember[] {
  const isInterface = symbol.typeKind === "interface";
  const found: FoundMember[] = [];
  const overridden = new Map<MethodSymbol | undefined, number>();
  for (const owner of (isInterface ? supertypesOf(symbol) : classesOf(symbol)).types) {
    for (const member of owner.symbol.membersNamed(name)) {
      if (member.explicitInterface) continue;
      const slots = slotsOf(member);
      const index = slots.map((slot) => overridden.get(slot)).find((at) => at !== undefined) ?? found.length;
      found[index] = {
        member: found[index]?.member ?? member,
        owner: found[index]?.owner ?? owner,
        introducer: owner.symbol,
      };
      for (const slot of slots) if (slot?.overridden) overridden.set(slot.overridden, index);
    }
  }
  if (found.length === 0) return NONE;
  // Interfaces are listed in any order, and one that hides a member has more ancestors than the one that declares it.
  const depth = ({ introducer }: FoundMember): number => supertypesOf(introducer).types.length;
  return isInterface ? found.sort((a, b) => depth(b) - depth(a)) : found;
}

/** Whether accessible or not, those of more derived types first. */
export function membersOf(type: NamedType, name: string): readonly FoundMember[] {
  const { cache } = type.symbol;
  cache.lookups ??= new Map();
  let found = cache.lookups.get(name);
  if (!found) {
    found = collect(type.symbol, name);
    cache.lookups.set(name, found);
  }
  if (type.arguments === type.symbol.allTypeParameters || found.length === 0) return found;
  return found.flatMap(({ member, owner, introducer }) => {
    const constructed = owner.symbol === type.symbol ? type : substituteIn(type, owner);
    return constructed.kind === "named" ? { member, owner: constructed, introducer } : NONE;
  });
}

function membersOfAny(type: Type, name: string, scope: Scope): readonly FoundMember[] {
  const { builtIns } = scope.namespace.compilation;
  const inherited = (base: Type): readonly FoundMember[] => (base.kind === "named" ? membersOf(base, name) : NONE);
  switch (type.kind) {
    case "named": {
      const own = membersOf(type, name);
      const lacksObject = type.symbol.typeKind === "interface" || classesOf(type.symbol).hasUnknown;
      const ofObject = lacksObject ? inherited(builtIns.keyword("object")) : NONE;
      return ofObject.length === 0 ? own : own.concat(ofObject);
    }
    case "array":
      return inherited(builtIns.named("System.Array"));
    case "typeParameter": {
      const root = isValueType(type) ? builtIns.named("System.ValueType") : builtIns.keyword("object");
      const all = [...boundsOf(type), root].flatMap(inherited);
      return all.filter((found, index) => all.findIndex((other) => isSameMember(found, other)) === index);
    }
    default:
      return NONE;
  }
}

function rootOf(member: MemberSymbol): MemberSymbol {
  let root = member;
  while (root.kind === "method" && root.overridden) root = root.overridden;
  return root;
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
