// Making types, filling in their type parameters, and comparing them.
import type { NamedType, SpecialType, Type, TypeParameter, TypeSymbol } from "../symbols.ts";

export const UNKNOWN: SpecialType = { kind: "unknown" };
export const DYNAMIC: SpecialType = { kind: "dynamic" };
export const VOID: SpecialType = { kind: "void" };
export const NULL_TYPE: SpecialType = { kind: "null" };

/**
 * A type made of more types than this is Unknown. Generic bases and chained calls can double a type at each step, so a
 * higher limit lets comparisons take long; a lower one loses the nested anonymous types of a long query.
 */
const MAX_TYPE_SIZE = 400;

export function construct(
  symbol: TypeSymbol | undefined,
  typeArguments: readonly Type[],
  tupleNames?: readonly (string | undefined)[],
): Type {
  if (!symbol || symbol.allTypeParameters.length !== typeArguments.length) return UNKNOWN;
  if (typeArguments.length === 0) return symbol.selfType;
  const type = namedType(symbol, typeArguments, tupleNames);
  return type.size > MAX_TYPE_SIZE ? UNKNOWN : type;
}

export function namedType(
  symbol: TypeSymbol,
  typeArguments: readonly Type[],
  tupleNames?: readonly (string | undefined)[],
): NamedType {
  let size = 1;
  for (const argument of typeArguments) size += sizeOf(argument);
  return { kind: "named", symbol, arguments: typeArguments, tupleNames, size };
}

function sizeOf(type: Type): number {
  if (type.kind === "named") return type.size;
  return type.kind === "array" || type.kind === "pointer" ? 1 + sizeOf(type.element) : 1;
}

export function arrayOf(element: Type, rank = 1): Type {
  return sizeOf(element) >= MAX_TYPE_SIZE ? UNKNOWN : { kind: "array", element, rank };
}

export function pointerTo(element: Type): Type {
  return { kind: "pointer", element };
}

export function substitute(type: Type, parameters: readonly TypeParameter[], values: readonly Type[]): Type {
  if (parameters.length === 0 || parameters === values) return type;
  switch (type.kind) {
    case "typeParameter":
      return values[parameters.indexOf(type)] ?? type;
    case "named": {
      let changed: Type[] | undefined;
      for (let index = 0; index < type.arguments.length; index++) {
        const argument = type.arguments[index] as Type;
        const replaced = substitute(argument, parameters, values);
        if (replaced === argument) continue;
        changed ??= type.arguments.slice();
        changed[index] = replaced;
      }
      return changed ? construct(type.symbol, changed, type.tupleNames) : type;
    }
    case "array":
      return arrayOf(substitute(type.element, parameters, values), type.rank);
    case "pointer":
      return pointerTo(substitute(type.element, parameters, values));
    case "functionPointer":
      return {
        ...type,
        parameters: type.parameters.map((parameter) => substitute(parameter, parameters, values)),
        returnType: substitute(type.returnType, parameters, values),
      };
    default:
      return type;
  }
}

/** A type from the declaration of `owner`, as it is in that constructed type. */
export function substituteIn(owner: NamedType, type: Type): Type {
  return substitute(type, owner.symbol.allTypeParameters, owner.arguments);
}

/** Projects may target different frameworks, each with its own symbol for `Stream`, so the name decides. */
export function sameSymbol(a: TypeSymbol, b: TypeSymbol): boolean {
  return a === b || (a.fullName === b.fullName && (!a.compilation || a.compilation !== b.compilation));
}

/** The identity of the language, which ignores tuple names and `dynamic`. Unknown is the same as Unknown only. */
export function sameType(a: Type, b: Type): boolean {
  return matches(a, b, false);
}

/** Whether two types would be the same if each Unknown in them were the right type. */
export function mayBeSameType(a: Type, b: Type): boolean {
  return matches(a, b, true);
}

export function sameTypes(a: readonly Type[], b: readonly Type[]): boolean {
  return allMatch(a, b, false);
}

export function matches(a: Type, b: Type, unknownMatches: boolean): boolean {
  if (a === b || (unknownMatches && (a === UNKNOWN || b === UNKNOWN))) return true;
  switch (a.kind) {
    case "named":
      if (b.kind !== "named") return b === DYNAMIC && a.symbol.keyword === "object";
      return sameSymbol(a.symbol, b.symbol) && allMatch(a.arguments, b.arguments, unknownMatches);
    case "array":
      return b.kind === "array" && a.rank === b.rank && matches(a.element, b.element, unknownMatches);
    case "pointer":
      return b.kind === "pointer" && matches(a.element, b.element, unknownMatches);
    case "functionPointer":
      return (
        b.kind === "functionPointer" &&
        a.isUnmanaged === b.isUnmanaged &&
        matches(a.returnType, b.returnType, unknownMatches) &&
        allMatch(a.parameters, b.parameters, unknownMatches)
      );
    default:
      return a === DYNAMIC && b.kind === "named" && b.symbol.keyword === "object";
  }
}

function allMatch(a: readonly Type[], b: readonly Type[], unknownMatches: boolean): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) {
    if (!matches(a[index] as Type, b[index] as Type, unknownMatches)) return false;
  }
  return true;
}

/** Whether `part` is the type or occurs in it. */
export function mentions(type: Type, part: Type): boolean {
  if (type === part) return true;
  switch (type.kind) {
    case "named":
      for (const argument of type.arguments) if (mentions(argument, part)) return true;
      return false;
    case "array":
    case "pointer":
      return mentions(type.element, part);
    case "functionPointer":
      return mentions(type.returnType, part) || type.parameters.some((parameter) => mentions(parameter, part));
    default:
      return false;
  }
}
