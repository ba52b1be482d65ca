// What is still known of a call whose overloads an Unknown argument keeps us from telling apart.
import { NONE } from "../../syntax/collections.ts";
import type { BoundExpression, OpenOverloads } from "../bound.ts";
import { type Match, resultOf } from "../resolution/applicability.ts";
import { type Argument, isBound } from "../resolution/operands.ts";
import type { MethodSymbol, Type } from "../symbols.ts";
import { sameType, UNKNOWN } from "../types/construction.ts";
import { hasUnknownAncestry, inheritsFrom } from "../types/hierarchy.ts";
import { isNamed, symbolOf } from "../types/shapes.ts";
import type { MethodGroup } from "./meanings.ts";

export function openOverloads(
  group: MethodGroup,
  matches: readonly Match<MethodSymbol>[],
  values: readonly Argument[],
  receiver: BoundExpression | undefined,
): OpenOverloads | undefined {
  const methods = candidatesOf(group, matches, values);
  if (methods.length === 0) return undefined;
  const [first] = matches;
  const isTypical = first && matches.every((match) => isAlike(first, match, values));
  return { methods, receiver, typical: isTypical ? { method: first.member, parameters: first.parameters } : undefined };
}

function candidatesOf(
  group: MethodGroup,
  matches: readonly Match<MethodSymbol>[],
  values: readonly Argument[],
): readonly MethodSymbol[] {
  if (matches.some(({ parameters }) => parameters.length > values.length)) return NONE;
  if (matches.length > 0) return matches.map(({ member }) => member);
  return hasUnknownAncestry(group.receiver.type) ? NONE : group.methods.map(({ member }) => member);
}

/** `GetAsync(string)` and `GetAsync(Uri)` are the same to every object but that argument. Overloads in source need not be. */
function isAlike(first: Match<MethodSymbol>, other: Match<MethodSymbol>, values: readonly Argument[]): boolean {
  const { containingType, isStatic } = other.member;
  if (containingType.origin !== "framework" || containingType !== first.member.containingType) return false;
  if (isStatic !== first.member.isStatic || !sameType(resultOf(first), resultOf(other))) return false;
  return values.every(({ value, refKind }, index) => {
    const [left, right] = [first.types[index] ?? UNKNOWN, other.types[index] ?? UNKNOWN];
    const isUnknown = isBound(value) && value.type.kind === "unknown";
    return refKind === "none" && (sameType(left, right) || (isUnknown && isMereData(left) && isMereData(right)));
  });
}

/** It neither keeps an object nor, as `leaveOpen` does, decides what becomes of one. */
function isMereData(type: Type): boolean {
  const symbol = isNamed(type, "System.Boolean") ? undefined : symbolOf(type);
  if (!symbol || symbol.typeKind === "interface" || symbol.typeKind === "delegate") return false;
  return symbol.baseType !== undefined && !symbol.isAbstract && !inheritsFrom(type, "System.IDisposable");
}
