// The implicit conversions between types that the language defines.
import type { ArrayType, NamedType, Type } from "../symbols.ts";
import { DYNAMIC, matches, mayBeSameType, mentions, sameType, UNKNOWN, VOID } from "../types/construction.ts";
import { boundsOf, classesOf, hasUnknownAncestry, instancesOf } from "../types/hierarchy.ts";
import { isNativeInteger, keywordOf, widens } from "../types/keywords.ts";
import {
  argumentOf,
  arrayInterfaceElement,
  isNullable,
  isOpaque,
  isReferenceType,
  isValueType,
  NULLABLE,
  READ_ONLY_SPAN,
  SPAN,
  spanElement,
  withoutNullable,
} from "../types/shapes.ts";
import type { Conversion } from "./operands.ts";

/**
 * Variance compares type arguments this deep. `class C : IIn<IIn<C>>` would go on for ever, and each level multiplies
 * the cost; real conversions need two or three.
 */
const MAX_VARIANCE_DEPTH = 6;

const ARRAY_SUPERTYPES = new Set([
  "System.Array",
  "System.ICloneable",
  "System.Collections.IEnumerable",
  "System.Collections.ICollection",
  "System.Collections.IList",
  "System.Collections.IStructuralComparable",
  "System.Collections.IStructuralEquatable",
]);

export function standardConversion(from: Type, to: Type, version: number): Conversion {
  if (from === UNKNOWN || to === UNKNOWN) return "maybe";
  if (sameType(from, to)) return "identity";
  if (from === VOID) return "none";
  if (from === DYNAMIC) return "maybe";
  if (from.kind === "null") {
    const takesNull = isReferenceType(to) || isNullable(to) || to.kind === "pointer" || to.kind === "functionPointer";
    return takesNull ? "implicit" : "none";
  }
  const source = keywordOf(from);
  const target = keywordOf(to);
  if (source && target && target !== "object") {
    const isAllowed = version >= 9 || !(isNativeInteger(source) || isNativeInteger(target));
    return isAllowed && widens(source, target) ? "implicit" : "none";
  }
  const underlying = argumentOf(to, NULLABLE);
  if (underlying) {
    const inner = standardConversion(withoutNullable(from), underlying, version);
    return inner === "none" || inner === "maybe" ? inner : "implicit";
  }
  if (to.kind === "pointer" && to.element === VOID) {
    return from.kind === "pointer" || from.kind === "functionPointer" ? "implicit" : "none";
  }
  if (isSubtype(isValueType(to) ? from : withoutNullable(from), to, false, 0)) return "reference";
  if (version >= 14 && convertsToSpan(from, to)) return "span";
  return mayConvert(from, to, version) ? "maybe" : "none";
}

function mayConvert(from: Type, to: Type, version: number): boolean {
  if (mentions(from, UNKNOWN) || mentions(to, UNKNOWN)) {
    if (mayBeSameType(from, to) || isSubtype(from, to, true, 0)) return true;
    const element = version >= 14 && from.kind === "array" ? spanElement(to) : undefined;
    if (element && from.kind === "array" && mayBeSameType(from.element, element)) return true;
  }
  // What was not found cannot derive from a type of the project that uses it.
  if (to.kind !== "named" || to.symbol.isSealed || to.symbol.origin === "source") return false;
  if (to.symbol.typeKind === "class" && from.kind === "named") return classesOf(from.symbol).hasUnknown;
  return hasUnknownAncestry(from);
}

/** Whether there is an identity, reference or boxing conversion. */
export function isSubtype(from: Type, to: Type, unknownMatches: boolean, depth: number): boolean {
  if (matches(from, to, unknownMatches)) return true;
  if (to === DYNAMIC || keywordOf(to) === "object") {
    return from.kind === "named" ? !from.symbol.isRefLike : from.kind === "array" || from.kind === "typeParameter";
  }
  if (depth > MAX_VARIANCE_DEPTH) return false;
  switch (from.kind) {
    case "array":
      return isArraySubtype(from, to, unknownMatches, depth);
    case "typeParameter":
      return boundsOf(from).some(
        (bound) => bound === to || (bound.kind === "named" && isSubtype(bound, to, unknownMatches, depth)),
      );
    case "named": {
      if (to.kind !== "named" || from.symbol.isRefLike) return false;
      const { typeKind, fullName, isSealed } = to.symbol;
      if (typeKind !== "interface" && typeKind !== "delegate") {
        if (isSealed || !classesOf(from.symbol).types.some((base) => base.symbol.fullName === fullName)) return false;
        if (to.arguments.length === 0) return true;
      }
      return instancesOf(from, fullName).some((instance) => isVariantOf(instance, to, unknownMatches, depth));
    }
    default:
      return false;
  }
}

function isReferenceSubtype(from: Type, to: Type, unknownMatches: boolean, depth: number): boolean {
  if (matches(from, to, unknownMatches)) return true;
  return isReferenceType(from) && isSubtype(from, to, unknownMatches, depth + 1);
}

function isArraySubtype(from: ArrayType, to: Type, unknownMatches: boolean, depth: number): boolean {
  if (to.kind === "array")
    return from.rank === to.rank && isReferenceSubtype(from.element, to.element, unknownMatches, depth);
  if (to.kind !== "named") return false;
  const element = from.rank === 1 ? arrayInterfaceElement(to) : undefined;
  return element
    ? isReferenceSubtype(from.element, element, unknownMatches, depth)
    : ARRAY_SUPERTYPES.has(to.symbol.fullName);
}

function isVariantOf(from: NamedType, to: NamedType, unknownMatches: boolean, depth: number): boolean {
  return to.symbol.allTypeParameters.every(({ variance }, index) => {
    const source = from.arguments[index] ?? UNKNOWN;
    const target = to.arguments[index] ?? UNKNOWN;
    if (variance === "out") return isReferenceSubtype(source, target, unknownMatches, depth);
    if (variance === "in") return isReferenceSubtype(target, source, unknownMatches, depth);
    return matches(source, target, unknownMatches);
  });
}

/** The span conversions that C# 14 made part of the language. Before that they are user-defined. */
function convertsToSpan(from: Type, to: Type): boolean {
  const arrayElement = from.kind === "array" && from.rank === 1 ? from.element : undefined;
  const writable = argumentOf(to, SPAN);
  if (writable) return arrayElement !== undefined && sameType(arrayElement, writable);
  const readable = argumentOf(to, READ_ONLY_SPAN);
  if (!readable) return false;
  if (keywordOf(from) === "string") return keywordOf(readable) === "char";
  const element = arrayElement ?? spanElement(from);
  return element !== undefined && isReferenceSubtype(element, readable, false, 0);
}

/** Whether a cast between two types needs no operator because one may be the other at run time. */
export function areRelated(a: Type, b: Type): boolean {
  return isOpaque(a) || isOpaque(b) || isSubtype(a, b, true, 0) || isSubtype(b, a, true, 0);
}
