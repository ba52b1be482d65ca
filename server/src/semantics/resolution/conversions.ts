// The implicit conversions of expressions, and the user-defined conversions.

import { NONE } from "../../syntax/collections.ts";
import type { BoundConstant, BoundExpression } from "../bound.ts";
import { type FoundMember, isMethod, membersOf } from "../names/member-lookup.ts";
import type { MethodSymbol, Type } from "../symbols.ts";
import { sameType, substituteIn, UNKNOWN, VOID } from "../types/construction.ts";
import { boundsOf } from "../types/hierarchy.ts";
import { integerFormat, isNativeInteger, isNumeric, keywordOf } from "../types/keywords.ts";
import {
  hasAttribute,
  isEnum,
  isNamed,
  isNullable,
  isValueType,
  spanElement,
  symbolOf,
  tupleElements,
  withoutNullable,
} from "../types/shapes.ts";
import { type Conversion, isBound, type Operand, placeholder, tupleItemsOf } from "./operands.ts";
import { areRelated, standardConversion } from "./standard-conversions.ts";

export function classify(operand: Operand, target: Type, version: number): Conversion {
  if (operand.type === target && target !== UNKNOWN) return "identity";
  const builtIn = builtInConversion(operand, target, version);
  if (builtIn !== "none") return builtIn;
  const operator = userConversion(operand, target, version, false);
  return !operator ? "none" : operator.isCertain ? "user" : "maybe";
}

export function classifyType(from: Type, to: Type, version: number): Conversion {
  return classify(placeholder(from), to, version);
}

/** The conversion of a whole whose parts each convert to a target. */
export function classifyAll(parts: readonly Operand[], targetOf: (index: number) => Type, version: number): Conversion {
  let whole: Conversion = "implicit";
  for (const [index, part] of parts.entries()) {
    const conversion = classify(part, targetOf(index), version);
    if (conversion === "none") return conversion;
    if (conversion === "maybe") whole = conversion;
  }
  return whole;
}

export function classifyTuple(items: readonly Operand[], target: Type, version: number): Conversion {
  const elements = tupleElements(withoutNullable(target));
  if (elements?.length !== items.length) return "none";
  return classifyAll(items, (index) => elements[index] ?? UNKNOWN, version);
}

export function builtInConversion(value: Operand, target: Type, version: number): Conversion {
  if (!isBound(value)) return target === UNKNOWN ? "maybe" : value.convertsTo(target);
  if (value.kind === "throw") return "implicit";
  const standard = standardConversion(value.type, target, version);
  if (standard !== "none") return standard;
  switch (value.kind) {
    case "constant":
      return constantFits(value, withoutNullable(target), version) ? "implicit" : "none";
    case "operation":
      if (isInterpolated(value)) return interpolationConversion(target, version);
      break;
    case "conditional":
    case "switchExpression":
      if (classifyAll(branchesOf(value), () => target, version) === "implicit") return "implicit";
      break;
  }
  const items = tupleItemsOf(value) ?? tupleElements(withoutNullable(value.type))?.map((type) => placeholder(type));
  if (items) return classifyTuple(items, target, version);
  const element = spanElement(target);
  const held = element && inlineArrayElement(value.type);
  return element && held && sameType(element, held) ? "implicit" : "none";
}

function branchesOf(choice: BoundExpression): BoundExpression[] {
  if (choice.kind === "switchExpression") return choice.arms.map((arm) => arm.value);
  const branches: BoundExpression[] = [];
  let rest: BoundExpression = choice;
  for (; rest.kind === "conditional"; rest = rest.whenFalse) branches.push(rest.whenTrue);
  return [...branches, rest];
}

export function inlineArrayElement(type: Type): Type | undefined {
  if (type.kind !== "named" || type.symbol.typeKind !== "struct" || !hasAttribute(type.symbol, "InlineArray"))
    return undefined;
  const field = type.symbol.members.find((member) => member.kind === "field" && !member.isStatic);
  return field?.kind === "field" ? substituteIn(type, field.type) : UNKNOWN;
}

function constantFits({ type, value }: BoundConstant, target: Type, version: number): boolean {
  const from = keywordOf(type);
  const to = keywordOf(target);
  if (typeof value !== "number" && typeof value !== "bigint") return false;
  if (isEnum(target)) return value === 0 && isNumeric(from) && from !== "char";
  if (from === "long") return to === "ulong" && value >= 0;
  const format = from === "int" && to !== "char" ? integerFormat(to) : undefined;
  if (!format || (isNativeInteger(to) && version < 9)) return false;
  const limit = 2 ** (format.isSigned ? format.bits - 1 : format.bits);
  return value < limit && value >= (format.isSigned ? -limit : 0);
}

/** An interpolated string, or a sum of them. */
function isInterpolated(value: BoundExpression): boolean {
  let rest: BoundExpression | undefined = value;
  const isLiteral = (part: BoundExpression | undefined): boolean => part?.kind === "operation" && part.operator === "$";
  while (rest?.kind === "operation" && rest.operator === "+" && isLiteral(rest.operands[1])) rest = rest.operands[0];
  return isLiteral(rest);
}

export function isInterpolationHandler(type: Type): boolean {
  return type.kind === "named" && !type.symbol.keyword && hasAttribute(type.symbol, "InterpolatedStringHandler");
}

function interpolationConversion(target: Type, version: number): Conversion {
  if (isNamed(target, "System.FormattableString") || isNamed(target, "System.IFormattable")) return "implicit";
  return version >= 10 && isInterpolationHandler(target) ? "handler" : "none";
}

export interface UserConversion {
  readonly method: MethodSymbol;
  readonly from: Type;
  readonly to: Type;
  readonly isCertain: boolean;
}

function operatorsOf(type: Type, name: string): readonly FoundMember[] {
  if (type.kind === "typeParameter") {
    return boundsOf(type).flatMap((bound) => membersOf(bound, name));
  }
  return type.kind === "named" && type.symbol.typeKind !== "interface" ? membersOf(type, name) : NONE;
}

/** The operator that converts a value, implicitly or in a cast. */
export function userConversion(
  value: Operand,
  target: Type,
  version: number,
  isCast: boolean,
): UserConversion | undefined {
  if (!value.type && value.kind !== "pendingTuple") return undefined;
  const type = value.type ?? VOID;
  const source = withoutNullable(type);
  const result = withoutNullable(target);
  if ((keywordOf(source) && keywordOf(result)) || symbolOf(source)?.typeKind === "interface") return undefined;
  const ofSource = operatorsOf(source, "op_Implicit");
  const ofResult = operatorsOf(result, "op_Implicit");
  if (!isCast && ofSource.length + ofResult.length === 0) return undefined;
  if (symbolOf(result)?.typeKind === "interface" || (isCast && areRelated(source, result))) return undefined;
  const operators = [...ofSource, ...ofResult];
  if (isCast) operators.push(...operatorsOf(source, "op_Explicit"), ...operatorsOf(result, "op_Explicit"));

  const applicable: UserConversion[] = [];
  for (const { member: method, owner } of operators.filter(isMethod)) {
    const from = substituteIn(owner, method.parameters[0]?.type ?? UNKNOWN);
    const to = substituteIn(owner, method.returnType);
    const isLifted =
      isNullable(type) &&
      isValueType(from) &&
      !isNullable(from) &&
      (isCast || !isValueType(target) || isNullable(target));
    const steps = [
      isLifted ? standardConversion(source, from, version) : encompassing(value, from, version),
      standardConversion(to, target, version),
    ];
    if (isCast && steps[0] === "none") steps[0] = standardConversion(from, type, version);
    if (isCast && steps[1] === "none") steps[1] = standardConversion(target, to, version);
    if (!steps.includes("none")) applicable.push({ method, from, to, isCertain: !steps.includes("maybe") });
  }
  return mostSpecific(applicable, type, target, version);
}

function encompassing(value: Operand, target: Type, version: number): Conversion {
  const items = tupleItemsOf(value);
  if (items && tupleElements(target)) return classifyTuple(items, target, version);
  if (!isBound(value)) return "none";
  const standard = standardConversion(value.type, target, version);
  const fits =
    standard === "none" && value.kind === "constant" && !isEnum(target) && constantFits(value, target, version);
  return fits ? "implicit" : standard;
}

function mostSpecific(
  operators: UserConversion[],
  source: Type,
  target: Type,
  version: number,
): UserConversion | undefined {
  if (operators.length <= 1) return operators[0];
  const converts = (from: Type, to: Type): boolean => standardConversion(from, to, version) !== "none";
  const narrow = (
    list: UserConversion[],
    ...tests: ((one: UserConversion, list: UserConversion[]) => boolean)[]
  ): UserConversion[] =>
    tests.reduce(
      (rest, test) => (rest.some((one) => test(one, rest)) ? rest.filter((one) => test(one, rest)) : rest),
      list,
    );
  const [best] = narrow(
    operators,
    (one) => one.isCertain,
    (one) => sameType(one.from, source),
    (one) => sameType(one.from, withoutNullable(source)),
    (one) => converts(source, one.from),
    (one, rest) => rest.every((other) => converts(one.from, other.from)),
    (one) => sameType(one.to, target),
    (one) => converts(one.to, target),
    (one, rest) => rest.every((other) => converts(other.to, one.to)),
  );
  return best;
}
