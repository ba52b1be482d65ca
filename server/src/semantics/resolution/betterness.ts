// Which of two applicable members is better. A comparison is positive for the first, negative for the second, zero
// for neither, and NaN when it depends on something Unknown.
import type { Type } from "../symbols.ts";
import { mentions, sameSymbol, sameType, UNKNOWN, VOID } from "../types/construction.ts";
import { integerFormat, keywordOf } from "../types/keywords.ts";
import {
  argumentOf,
  arrayInterfaceElement,
  asyncResult,
  isOpaque,
  READ_ONLY_SPAN,
  SPAN,
  signatureOf,
  spanElement,
  symbolOf,
  tupleElements,
  withoutNullable,
} from "../types/shapes.ts";
import { type CallSite, type Match, typeParametersOf } from "./applicability.ts";
import { classify, classifyType } from "./conversions.ts";
import { collectionElement } from "./iteration.ts";
import {
  type Conversion,
  type Operand,
  type PendingCollection,
  type PendingFunction,
  tupleItemsOf,
} from "./operands.ts";

function prefer(first: boolean, second: boolean): number {
  return Number(first) - Number(second);
}

/** One side wins if it is better somewhere and worse nowhere. Returns undefined if each is better somewhere. */
function overall(comparisons: readonly number[]): number | undefined {
  if (comparisons.some(Number.isNaN)) return Number.NaN;
  const first = comparisons.some((one) => one > 0);
  const second = comparisons.some((one) => one < 0);
  return first && second ? undefined : prefer(first, second);
}

export function compareMatches(a: Match, b: Match, site: CallSite): number {
  let aWins = false;
  let bWins = false;
  let areSame = true;
  for (const [index, { value }] of site.arguments.entries()) {
    const first = a.types[index] ?? UNKNOWN;
    const second = b.types[index] ?? UNKNOWN;
    if (sameType(first, second)) continue;
    areSame = false;
    const conversions = [a.conversions[index] ?? "none", b.conversions[index] ?? "none"] as const;
    const comparison = compareConversions(value, first, second, conversions, site.version);
    if (Number.isNaN(comparison)) return comparison;
    aWins ||= comparison > 0;
    bWins ||= comparison < 0;
  }
  if (aWins || bWins) return prefer(aWins, bWins);
  if (a.omittedCount !== b.omittedCount) {
    return (
      prefer(!a.isExpanded, !b.isExpanded) ||
      prefer(a.omittedCount === 0, b.omittedCount === 0) ||
      preferByValue(a, b, site)
    );
  }
  return (
    (areSame && breakTie(a, b)) || preferByValue(a, b, site) || (areSame ? preferParamsType(a, b, site.version) : 0)
  );
}

function breakTie(a: Match, b: Match): number {
  return (
    prefer(typeParametersOf(a.member).length === 0, typeParametersOf(b.member).length === 0) ||
    prefer(!a.isExpanded, !b.isExpanded) ||
    (a.isExpanded ? Math.sign(a.member.parameters.length - b.member.parameters.length) : 0) ||
    (overall(a.parameters.map(({ type }, index) => compareSpecificity(type, b.parameters[index]?.type ?? type))) ?? 0)
  );
}

function compareSpecificity(a: Type, b: Type): number {
  if (a.kind === "typeParameter" || b.kind === "typeParameter")
    return prefer(a.kind !== "typeParameter", b.kind !== "typeParameter");
  if ((a.kind === "array" || a.kind === "pointer") && a.kind === b.kind)
    return compareSpecificity(a.element, b.element);
  if (a.kind !== "named" || b.kind !== "named") return 0;
  return (
    overall(a.arguments.map((argument, index) => compareSpecificity(argument, b.arguments[index] ?? argument))) ?? 0
  );
}

function preferByValue(a: Match, b: Match, site: CallSite): number {
  const comparisons = site.arguments.map(({ refKind }, index) =>
    prefer(a.parameters[index]?.refKind === refKind, b.parameters[index]?.refKind === refKind),
  );
  return overall(comparisons) ?? 0;
}

function preferParamsType(a: Match, b: Match, version: number): number {
  const first = a.member.parameters.at(-1)?.type;
  const second = b.member.parameters.at(-1)?.type;
  return a.isExpanded && b.isExpanded && first && second ? compareCollectionTypes(first, second, version) : 0;
}

function compareConversions(
  value: Operand,
  first: Type,
  second: Type,
  [toFirst, toSecond]: readonly [Conversion, Conversion],
  version: number,
): number {
  if (sameType(first, second) || value.kind === "pendingVariable") return 0;
  const isConstant =
    value.kind === "operation" &&
    value.operands.every((hole) => hole.kind === "constant" && typeof hole.value === "string");
  const byKind =
    (isConstant ? 0 : prefer(toFirst === "handler", toSecond === "handler")) ||
    prefer(toFirst !== "natural", toSecond !== "natural");
  if (byKind) return byKind;
  const byMatch = prefer(matchesExactly(value, first), matchesExactly(value, second));
  if (byMatch) return byMatch;
  if (toFirst === "maybe" || toSecond === "maybe") {
    return prefer(outranksUnknown(first, toFirst, second), outranksUnknown(second, toSecond, first)) || Number.NaN;
  }
  if (value.kind === "pendingCollection") return compareCollections(value, first, second, version);
  return prefer(toFirst === "span", toSecond === "span") || compareTargets(first, second, version, value);
}

/** A type of an absent package does not convert to one of our source, so it cannot be the better target. */
function outranksUnknown(target: Type, conversion: Conversion, other: Type): boolean {
  return other === UNKNOWN && conversion !== "maybe" && symbolOf(target)?.origin === "source";
}

function matchesExactly(value: Operand, target: Type): boolean {
  if (value.type) return !isOpaque(value.type) && value.kind !== "throw" && sameType(value.type, target);
  const items = tupleItemsOf(value);
  const elements = tupleElements(target);
  if (items)
    return (
      items.length === elements?.length && items.every((item, at) => matchesExactly(item, elements[at] ?? UNKNOWN))
    );
  return value.kind === "pendingFunction" && value.isLambda && returnsExactly(value, target);
}

function returnsExactly(lambda: PendingFunction, delegate: Type): boolean {
  const declared = signatureOf(delegate)?.returnType;
  if (!declared || declared === VOID || mentions(declared, UNKNOWN)) return false;
  const inferred = lambda.inferReturnType(delegate);
  if (inferred && sameType(inferred, declared)) return true;
  const expected = lambda.isAsync ? asyncResult(declared) : declared;
  const results = lambda.resultsAs(delegate);
  return expected !== undefined && results.length > 0 && results.every((result) => matchesExactly(result, expected));
}

function converts(from: Type, to: Type, version: number): boolean {
  const conversion = classifyType(from, to, version);
  return conversion !== "none" && conversion !== "maybe";
}

function compareTargets(first: Type, second: Type, version: number, value?: Operand): number {
  if (sameType(first, second)) return 0;
  if (version >= 14 && spanElement(first) && spanElement(second)) {
    const a = argumentOf(first, READ_ONLY_SPAN);
    const b = argumentOf(second, READ_ONLY_SPAN);
    if (!a || !b) return sameType(spanElement(first) ?? VOID, spanElement(second) ?? VOID) ? prefer(!!a, !!b) : 0;
  }
  const forward = converts(first, second, version);
  const backward = converts(second, first, version);
  if (forward || backward) return prefer(forward, backward);

  if (first.kind === "named" && second.kind === "named" && sameSymbol(first.symbol, second.symbol)) {
    const a = asyncResult(first);
    const b = asyncResult(second);
    if (a && b) return compareTargets(a, b, version);
  }
  const a = signatureOf(first)?.returnType;
  const b = signatureOf(second)?.returnType;
  // Delegate types may return themselves, so only the outermost are looked into, and those that a lambda returns.
  if (a && b && value) {
    const [result] = value.kind === "pendingFunction" ? value.resultsAs(first) : [];
    return (
      prefer(a !== VOID, b !== VOID) ||
      compareTargets(a, b, version, result?.kind === "pendingFunction" ? result : undefined)
    );
  }
  const x = integerFormat(keywordOf(withoutNullable(first)));
  const y = integerFormat(keywordOf(withoutNullable(second)));
  return x && y ? prefer(x.isSigned, y.isSigned) : 0;
}

function compareCollections(value: PendingCollection, first: Type, second: Type, version: number): number {
  const [a = UNKNOWN, b = UNKNOWN] = [first, second].map((type) => collectionElement(withoutNullable(type)));
  if (!spanElement(first) && !spanElement(second)) {
    const byConversion = prefer(converts(first, second, version), converts(second, first, version));
    if (byConversion) return byConversion;
  }
  if (sameType(a, b)) return compareCollectionTypes(first, second, version);
  const comparisons = value.elements.map((element) =>
    compareConversions(element, a, b, [classify(element, a, version), classify(element, b, version)], version),
  );
  return overall(comparisons) ?? 0;
}

/** Of two collections of the same items, a read-only span is best, then a span, then the more derived type. */
function compareCollectionTypes(first: Type, second: Type, version: number): number {
  const rank = (type: Type): number => (argumentOf(type, READ_ONLY_SPAN) ? 2 : argumentOf(type, SPAN) ? 1 : 0);
  const yieldsToSpan = (type: Type): boolean =>
    rank(type) > 0 || type.kind === "array" || arrayInterfaceElement(type) !== undefined;
  if (rank(first) !== rank(second))
    return yieldsToSpan(first) && yieldsToSpan(second) ? Math.sign(rank(first) - rank(second)) : 0;
  return prefer(converts(first, second, version), converts(second, first, version));
}
