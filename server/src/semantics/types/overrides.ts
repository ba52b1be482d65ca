// Which methods override or implement which.

import { NONE } from "../../syntax/collections.ts";
import type { MemberSymbol, MethodSymbol, NamedType, Type, TypeSymbol } from "../symbols.ts";
import { sameSymbol, sameType, substitute, substituteIn } from "./construction.ts";
import { classesOf, instancesOf, supertypesOf } from "./hierarchy.ts";

/** The members of that name in a type and its base classes, or in an interface and its bases, nearest first. */
export function findMembers(symbol: TypeSymbol, name: string): readonly MemberSymbol[] {
  const { types } = symbol.typeKind === "interface" ? supertypesOf(symbol) : classesOf(symbol);
  return types.flatMap((type) => type.symbol.membersNamed(name));
}

export function accessorsOf(member: MemberSymbol): readonly MethodSymbol[] {
  if (member.kind === "property") return [member.getter, member.setter].filter((accessor) => accessor !== undefined);
  if (member.kind === "event") return [member.adder, member.remover].filter((accessor) => accessor !== undefined);
  return NONE;
}

/** The methods or accessors that a type declares with the name and kind of `model`. */
function namesakesIn(symbol: TypeSymbol, model: MethodSymbol): readonly MethodSymbol[] {
  const members = symbol.membersNamed(model.associated?.name ?? model.name);
  if (members.length === 0) return NONE;
  const methods = model.associated ? members.flatMap(accessorsOf) : members;
  return methods.filter(
    (method): method is MethodSymbol => method.kind === "method" && method.methodKind === model.methodKind,
  );
}

function sameParameters(a: MethodSymbol, ownerOfA: NamedType, b: MethodSymbol, ownerOfB: NamedType): boolean {
  if (a.typeParameters.length !== b.typeParameters.length || a.parameters.length !== b.parameters.length) return false;
  return a.parameters.every((parameter, index) => {
    const other = b.parameters[index];
    if (!other || (parameter.refKind === "none") !== (other.refKind === "none")) return false;
    const otherType = substitute(substituteIn(ownerOfB, other.type), b.typeParameters, a.typeParameters);
    return sameType(substituteIn(ownerOfA, parameter.type), otherType);
  });
}

function sameMethod(a: MethodSymbol, b: MethodSymbol): boolean {
  if (a === b) return true;
  const ownerOfA = a.containingType;
  const ownerOfB = b.containingType;
  if (ownerOfA === ownerOfB || !sameSymbol(ownerOfA, ownerOfB)) return false;
  return sameParameters(a, ownerOfA.selfType, b, { ...ownerOfA.selfType, symbol: ownerOfB });
}

export function findOverridden(method: MethodSymbol): MethodSymbol | undefined {
  const { types, hasUnknown } = classesOf(method.containingType);
  // In a circle of bases each method would override the next, and no walk along `overridden` would end.
  if (hasUnknown && types.at(-1)?.symbol.baseType?.kind === "named") return undefined;
  for (const base of types.slice(1)) {
    const found = namesakesIn(base.symbol, method).find(
      (other) => other.isOverridable && sameParameters(method, method.containingType.selfType, other, base),
    );
    if (found) return found;
  }
  return undefined;
}

export function findImplemented(method: MethodSymbol): readonly MethodSymbol[] {
  const { containingType, explicitInterface } = method;
  if (!explicitInterface && (method.accessibility !== "public" || containingType.typeKind === "interface")) return NONE;
  const implemented: MethodSymbol[] = [];
  for (const contract of supertypesOf(containingType).types) {
    if (contract.symbol.typeKind !== "interface" || contract.symbol === containingType) continue;
    for (const required of namesakesIn(contract.symbol, method)) {
      if (!sameParameters(method, containingType.selfType, required, contract)) continue;
      const implementsIt = explicitInterface
        ? sameType(explicitInterface, contract)
        : implementationIn(containingType, contract, required) === method;
      if (implementsIt) implemented.push(required);
    }
  }
  return implemented;
}

function overrideIn(exactType: TypeSymbol, method: MethodSymbol): MethodSymbol | undefined {
  for (const type of classesOf(exactType).types) {
    for (const candidate of namesakesIn(type.symbol, method)) {
      for (let link: MethodSymbol | undefined = candidate; link; link = link.overridden) {
        if (sameMethod(link, method)) return candidate;
      }
    }
  }
  return undefined;
}

function listsInterface(type: NamedType, contract: NamedType): boolean {
  const leadsToContract = (listed: Type): boolean =>
    instancesOf(substituteIn(type, listed), contract.symbol.fullName).some((found) => sameType(found, contract));
  return type.symbol.interfaces.some(leadsToContract);
}

function implementationIn(exactType: TypeSymbol, contract: NamedType, method: MethodSymbol): MethodSymbol | undefined {
  const { types, hasUnknown } = classesOf(exactType);
  // A method that merely hides an implementation counts only if its class lists the interface again.
  const first = types.findIndex((type) => listsInterface(type, contract));
  if (first < 0) return undefined;
  for (const type of types.slice(first)) {
    const matching = namesakesIn(type.symbol, method).filter((other) => sameParameters(other, type, method, contract));
    const explicit = matching.find(
      (other) => other.explicitInterface && sameType(substituteIn(type, other.explicitInterface), contract),
    );
    if (explicit) return explicit;
    const implicit = matching.find((other) => !other.explicitInterface && other.accessibility === "public");
    if (implicit) return implicit.isOverridable ? overrideIn(exactType, implicit) : implicit;
  }
  return method.isAbstract || hasUnknown ? undefined : method;
}

/** The override or implementation that a call of `method` runs on an object of exactly that type, if we can tell. */
export function dispatch(exactType: TypeSymbol, method: MethodSymbol): MethodSymbol | undefined {
  if (!method.isOverridable) return method;
  if (method.containingType.typeKind !== "interface") return overrideIn(exactType, method);
  const [contract, another] = instancesOf(exactType.selfType, method.containingType.fullName);
  if (!contract || another) return undefined;
  return implementationIn(exactType, { ...contract, symbol: method.containingType }, method);
}

/** What a call of `method` may run on an object of that type: one for each form in which it has a generic interface. */
export function dispatchAll(exactType: TypeSymbol, method: MethodSymbol): readonly MethodSymbol[] {
  const symbol = method.containingType;
  const targets =
    symbol.typeKind === "interface" && exactType.typeKind !== "interface"
      ? instancesOf(exactType.selfType, symbol.fullName).map((contract) =>
          implementationIn(exactType, { ...contract, symbol }, method),
        )
      : namesakesIn(exactType, method).filter(
          (other) => other.implemented.includes(method) || other === overrideIn(exactType, method),
        );
  return targets.filter((target) => target !== undefined);
}
