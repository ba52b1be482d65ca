import type { Compilation } from "../compilation.ts";
import type { MemberSymbol, Type, TypeSymbol } from "../symbols.ts";
import { derivesFrom } from "../types/hierarchy.ts";
import type { Scope } from "./scope.ts";

export function seesInternalsOf(compilation: Compilation, type: TypeSymbol): boolean {
  if (type.compilation === compilation) return true;
  const name = compilation.name.toLowerCase();
  return type.internalsVisibleTo.some((friend) => friend.toLowerCase() === name);
}

export function isWithin(scope: Scope, container: TypeSymbol): boolean {
  for (let type = scope.type; type; type = type.containingType) if (type === container) return true;
  return false;
}

/** `through` is the type of the receiver: a protected member is reached only on objects of one's own class. */
export function isAccessible(member: MemberSymbol, scope: Scope, through?: Type): boolean {
  const { accessibility, containingType } = member;
  if (accessibility === "public") return true;
  if (accessibility === "private") return isWithin(scope, containingType);
  const seesInternals = accessibility !== "protected" && seesInternalsOf(scope.namespace.compilation, containingType);
  if (accessibility === "internal") return seesInternals;
  if (accessibility === "protectedInternal" && seesInternals) return true;
  if (accessibility === "privateProtected" && !seesInternals) return false;
  for (let type = scope.type; type; type = type.containingType) {
    if (!derivesFrom(type, containingType)) continue;
    if (member.isStatic || through?.kind !== "named" || derivesFrom(through.symbol, type)) return true;
  }
  return false;
}
