// The result types of the operators that the language defines.
import type { BoundExpression } from "../bound.ts";
import { classify } from "../resolution/conversions.ts";
import { placeholder } from "../resolution/operands.ts";
import type { Type } from "../symbols.ts";
import { DYNAMIC, NULL_TYPE, UNKNOWN } from "../types/construction.ts";
import { isNativeInteger, type Keyword, keywordOf } from "../types/keywords.ts";
import { isEnum, isNullable, isOpaque, symbolOf, withoutNullable } from "../types/shapes.ts";
import type { Context } from "./context.ts";

const COMPARISONS = new Set(["==", "!=", "<", "<=", ">", ">=", "&&", "||"]);

/** Whether an operator gives a plain `bool`, also for nullable operands. */
export function isComparison(operator: string): boolean {
  return COMPARISONS.has(operator);
}

/** The types that operators work on, best first: operands are promoted to the first that takes them all. */
const PROMOTIONS: readonly Keyword[] = [
  "int",
  "uint",
  "nint",
  "nuint",
  "long",
  "ulong",
  "float",
  "double",
  "decimal",
  "bool",
  "string",
];

function promote(cx: Context, operands: readonly BoundExpression[]): Type {
  const first = operands[0]?.type ?? UNKNOWN;
  if (operands.every(({ type }) => type === first) && PROMOTIONS.includes(keywordOf(first) ?? "object")) return first;
  const plain = operands.map((one) => (isNullable(one.type) ? placeholder(withoutNullable(one.type)) : one));
  const hasNative = plain.some(({ type }) => isNativeInteger(keywordOf(type)));
  for (const keyword of PROMOTIONS) {
    if (isNativeInteger(keyword) && !hasNative) continue;
    const type = cx.builtIns.keyword(keyword);
    // Before C# 9 `IntPtr` was no number, but its own `+` and `-` gave the same.
    if (
      plain.every(
        (one) => one.type === type || one.type === NULL_TYPE || classify(one, type, Math.max(cx.version, 9)) !== "none",
      )
    )
      return type;
  }
  return UNKNOWN;
}

function lift(cx: Context, type: Type, operands: readonly BoundExpression[]): Type {
  return operands.some((one) => isNullable(one.type) || one.type === NULL_TYPE) ? cx.builtIns.nullable(type) : type;
}

export function unaryResult(cx: Context, operator: string, operand: BoundExpression): Type {
  const { type } = operand;
  if (operator === "!") return isNullable(type) ? type : cx.builtIns.keyword("bool");
  if (isOpaque(type) || isEnum(withoutNullable(type))) return type;
  const promoted = promote(cx, [operand]);
  return lift(cx, operator === "-" && keywordOf(promoted) === "uint" ? cx.builtIns.keyword("long") : promoted, [
    operand,
  ]);
}

export function binaryResult(cx: Context, operator: string, left: BoundExpression, right: BoundExpression): Type {
  if (isComparison(operator)) return cx.builtIns.keyword("bool");
  const a = withoutNullable(left.type);
  const b = withoutNullable(right.type);
  if (a === DYNAMIC || b === DYNAMIC) return DYNAMIC;
  if (operator === "+" && keywordOf(a) === "string") return a;
  if (operator === "+" && keywordOf(b) === "string") return b;
  if (a.kind === "pointer") return b.kind === "pointer" ? cx.builtIns.keyword("long") : a;
  if (b.kind === "pointer" || symbolOf(b)?.typeKind === "delegate") return b;
  if (symbolOf(a)?.typeKind === "delegate") return a;
  const operands = [left, right];
  if (isEnum(a) || isEnum(b)) {
    const distance = operator === "-" && isEnum(a) && isEnum(b) ? symbolOf(a)?.enumUnderlyingType : undefined;
    return lift(cx, distance ?? (isEnum(a) ? a : b), operands);
  }
  const isShift = operator === "<<" || operator === ">>" || operator === ">>>";
  if (a === UNKNOWN || (b === UNKNOWN && !isShift)) return UNKNOWN;
  return lift(cx, promote(cx, isShift ? [left] : operands), operands);
}
