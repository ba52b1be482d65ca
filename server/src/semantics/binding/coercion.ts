// Giving an expression its target type.

import { NONE } from "../../syntax/collections.ts";
import type { Span } from "../../syntax/span.ts";
import type { BoundExpression } from "../bound.ts";
import { builtInConversion, type UserConversion, userConversion } from "../resolution/conversions.ts";
import { isBound, type Operand } from "../resolution/operands.ts";
import type { Type } from "../symbols.ts";
import { NULL_TYPE, UNKNOWN } from "../types/construction.ts";
import { isNullable, isReferenceType } from "../types/shapes.ts";
import { castConstant } from "./constants.ts";
import type { Context } from "./context.ts";
import { constant } from "./nodes.ts";

/** Converts implicitly. Only a user-defined conversion leaves a node. */
export function convert(cx: Context, operand: Operand, target: Type): BoundExpression {
  const mayNeedOperator = isBound(operand) ? operand.type !== target : operand.kind === "pendingTuple";
  const needsOperator = mayNeedOperator && builtInConversion(operand, target, cx.version) === "none";
  const operator = needsOperator ? userConversion(operand, target, cx.version, false) : undefined;
  const value = isBound(operand) ? operand : operand.convert(operator?.from ?? target);
  return (operator?.isCertain && callOperator(value, operator, value, target)) || value;
}

/** An expression that has no target type. */
export function settle(operand: Operand): BoundExpression {
  return isBound(operand) ? operand : operand.convert(operand.naturalType() ?? UNKNOWN);
}

/** An expression whose target type is not known, so that it cannot take its own. */
export function abandon(operand: Operand): BoundExpression {
  return isBound(operand) ? operand : operand.convert(UNKNOWN);
}

function callOperator(
  { start, end }: Span,
  { method }: UserConversion,
  value: BoundExpression,
  type: Type,
): BoundExpression | undefined {
  const [parameter] = method.parameters;
  if (!parameter) return undefined;
  const values = [{ value, parameter, refKind: "none" } as const];
  return { kind: "call", start, end, type, receiver: undefined, method, typeArguments: NONE, arguments: values };
}

export function cast(cx: Context, span: Span, value: Operand, type: Type): BoundExpression {
  const operand = isBound(value) ? value : value.convert(type);
  if (operand.kind === "constant") {
    const keepsNull = operand.value === null && (isReferenceType(type) || isNullable(type) || type === UNKNOWN);
    const folded = keepsNull ? null : castConstant(operand.value, type);
    if (folded !== undefined) return constant(span, type, folded);
  }
  const isBuiltIn = operand.type !== NULL_TYPE && builtInConversion(operand, type, cx.version) !== "none";
  const operator =
    isBuiltIn || isPointerCast(operand.type, type) ? undefined : userConversion(operand, type, cx.version, true);
  const call = operator?.isCertain ? callOperator(span, operator, operand, type) : undefined;
  return call ?? { kind: "conversion", start: span.start, end: span.end, type, operand, isTry: false };
}

/** `IntPtr` declares operators for pointers and numbers, but such a cast changes nothing except the type. */
function isPointerCast(from: Type, to: Type): boolean {
  const isPlain = (type: Type): boolean =>
    type.kind === "named"
      ? type.symbol.keyword !== undefined || type.symbol.typeKind === "enum"
      : type.kind !== "array";
  return isPlain(from) && isPlain(to);
}
