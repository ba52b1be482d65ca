// Unary and binary operators.

import { integerConstant } from "../../metadata/dll/constants.ts";
import type * as ast from "../../syntax/ast.ts";
import { NONE } from "../../syntax/collections.ts";
import type { Span } from "../../syntax/span.ts";
import type { BoundExpression } from "../bound.ts";
import { operatorName } from "../declared/operator-names.ts";
import { type FoundMember, isMethod, lookUp } from "../names/member-lookup.ts";
import { resultOf } from "../resolution/applicability.ts";
import { classify } from "../resolution/conversions.ts";
import { byValue, isBound, type Operand, placeholder } from "../resolution/operands.ts";
import type { MethodSymbol, Type } from "../symbols.ts";
import { NULL_TYPE, pointerTo, sameType, UNKNOWN } from "../types/construction.ts";
import { keywordOf } from "../types/keywords.ts";
import { isNullable, isOpaque, withoutNullable } from "../types/shapes.ts";
import { bindIncrement } from "./assignments.ts";
import { binaryResult, isComparison, unaryResult } from "./built-in-operators.ts";
import { completeArguments, resolve, resolveExtension } from "./calls.ts";
import { convert, settle } from "./coercion.ts";
import { foldBinary, foldUnary } from "./constants.ts";
import type { Context } from "./context.ts";
import { bindOperand, bindTo, bindValue } from "./expressions.ts";
import { constant, element, operation } from "./nodes.ts";

export function bindUnary(cx: Context, syntax: ast.Unary): Operand {
  const { operator } = syntax;
  if (operator === "&") {
    const target = bindOperand(cx, syntax.operand);
    return isBound(target) ? operation(syntax, pointerTo(target.type), operator, [target]) : target;
  }
  const smallest = operator === "-" ? smallestInteger(cx, syntax) : undefined;
  if (smallest) return smallest;
  const operand = bindValue(cx, syntax.operand);
  if (operator === "++" || operator === "--") return bindIncrement(cx, syntax, operand);
  if (operator === "*")
    return element(syntax, operand.type.kind === "pointer" ? operand.type.element : UNKNOWN, operand, NONE);
  if (operator === "^") return operation(syntax, cx.builtIns.named("System.Index"), operator, [operand]);
  const call = callUserOperator(cx, syntax, operator, [operand]);
  if (call) return call;
  const type = unaryResult(cx, operator, operand);
  const value = operand.kind === "constant" ? foldUnary(operator, operand.value, type) : undefined;
  return value === undefined ? operation(syntax, type, operator, [operand]) : constant(syntax, type, value);
}

/** `-2147483648` is an `int`, although its digits alone are too many for one. */
function smallestInteger(cx: Context, syntax: ast.Unary): BoundExpression | undefined {
  const { operand } = syntax;
  if (operand.kind !== "literal") return undefined;
  if (operand.type === "uint" && operand.value === 2n ** 31n)
    return constant(syntax, cx.builtIns.keyword("int"), -(2 ** 31));
  if (operand.type !== "ulong" || operand.value !== 2n ** 63n) return undefined;
  return constant(syntax, cx.builtIns.keyword("long"), integerConstant(-operand.value));
}

export function bindBinary(cx: Context, syntax: ast.Binary): BoundExpression {
  if (syntax.operator === "??") return bindCoalescing(cx, syntax);
  const spine: ast.Binary[] = [];
  let leftmost: ast.Expression = syntax;
  for (; leftmost.kind === "binary" && leftmost.operator !== "??"; leftmost = leftmost.left) spine.push(leftmost);
  let result = bindOperand(cx, leftmost);
  for (let link = spine.pop(); link; link = spine.pop())
    result = combine(cx, link, result, bindOperand(cx, link.right));
  return settle(result);
}

function combine(cx: Context, syntax: ast.Binary, first: Operand, second: Operand): BoundExpression {
  const { start, end, operator } = syntax;
  const left = isBound(first) ? first : first.convert(second.type ?? UNKNOWN);
  const right = isBound(second) ? second : second.convert(left.type);
  const isLogical = operator === "&&" || operator === "||";
  const testsNull = (operator === "==" || operator === "!=") && (isNull(left) || isNull(right));
  const call = isLogical || testsNull ? undefined : callUserOperator(cx, syntax, operator, [left, right]);
  if (call) return call;
  const type = binaryResult(cx, operator, left, right);
  if (left.kind === "constant" && right.kind === "constant" && isFoldable(left.type, right.type)) {
    const value = foldBinary(operator, left.value, right.value, type);
    if (value !== undefined) return constant(syntax, type, value);
  }
  return isLogical
    ? { kind: "logical", start, end, type, operator, left, right }
    : operation(syntax, type, operator, [left, right]);
}

/** `"a" + 'b'` is no constant, and a `char` could not be told from a number there. */
function isFoldable(a: Type, b: Type): boolean {
  return (keywordOf(a) === "string") === (keywordOf(b) === "string");
}

function isNull(value: BoundExpression): boolean {
  return value.kind === "constant" && value.value === null;
}

function operatorsOf(cx: Context, type: Type, name: string): readonly FoundMember<MethodSymbol>[] {
  const isBuiltIn =
    type.kind === "named"
      ? type.symbol.keyword || type.symbol.typeKind === "enum" || type.symbol.typeKind === "delegate"
      : type.kind !== "typeParameter";
  return isBuiltIn ? NONE : lookUp(type, name, cx.scope).filter(isMethod);
}

export function callUserOperator(
  cx: Context,
  { start, end }: Span,
  token: string,
  operands: readonly BoundExpression[],
): BoundExpression | undefined {
  if (operands.every(({ type }) => keywordOf(type)) || operands.some(({ type }) => isOpaque(type))) return undefined;
  const name = operatorName(token, operands.length);
  const declared = operands.flatMap(({ type }) => operatorsOf(cx, withoutNullable(type), name));
  const candidates = declared.filter(
    (one, index) => declared.findIndex((other) => other.member === one.member) === index,
  );
  const values = operands.map(byValue);
  let matches = resolve(cx, candidates, values);
  for (const [index, { type }] of cx.version >= 14 ? operands.entries() : NONE) {
    const extended = { value: undefined, type, allowsStatic: true };
    const isTried = index > 0 && sameType(type, operands[0]?.type ?? type);
    if (matches.length === 0 && !isTried)
      matches = resolveExtension<MethodSymbol>(cx, "method", extended, { name, typeArguments: NONE }, values);
  }
  const isLifted = matches.length === 0 && operands.some(({ type }) => isNullable(type));
  if (isLifted)
    matches = resolve(
      cx,
      candidates,
      operands.map(({ type }) => byValue(placeholder(withoutNullable(type)))),
    );
  const [match, another] = matches;
  if (!match || another) return undefined;
  const type = isLifted && !isComparison(token) ? cx.builtIns.nullable(resultOf(match)) : resultOf(match);
  const bound = completeArguments(cx, match, values);
  return {
    kind: "call",
    start,
    end,
    type,
    receiver: undefined,
    method: match.member,
    typeArguments: NONE,
    arguments: bound,
  };
}

/** `a ?? b ?? c` nests to the right. */
function bindCoalescing(cx: Context, syntax: ast.Binary): BoundExpression {
  const links: { readonly span: Span; readonly left: BoundExpression }[] = [];
  let rest: ast.Expression = syntax;
  for (; rest.kind === "binary" && rest.operator === "??"; rest = rest.right)
    links.push({ span: rest, left: bindValue(cx, rest.left) });
  let result = bindOperand(cx, rest);
  for (const { span, left } of links.reverse()) {
    const type = coalescedType(cx, left, result);
    result = {
      kind: "logical",
      start: span.start,
      end: span.end,
      type,
      operator: "??",
      left,
      right: convert(cx, result, type),
    };
  }
  return settle(result);
}

function coalescedType(cx: Context, left: BoundExpression, right: Operand): Type {
  if (left.type === NULL_TYPE) return right.type ?? UNKNOWN;
  if (isOpaque(left.type)) return left.type;
  for (const type of [withoutNullable(left.type), left.type]) {
    if (classify(right, type, cx.version) !== "none") return type;
  }
  return right.type ?? UNKNOWN;
}

export function bindRange(cx: Context, syntax: ast.RangeExpression): BoundExpression {
  const int = cx.builtIns.keyword("int");
  const ends = [syntax.from, syntax.to].flatMap((end) => (end ? bindTo(cx, end, int) : NONE));
  return operation(syntax, cx.builtIns.named("System.Range"), "..", ends);
}
