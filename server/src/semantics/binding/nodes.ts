// Bound nodes that are made in many places.

import { NONE } from "../../syntax/collections.ts";
import type { Span } from "../../syntax/span.ts";
import type {
  BoundAggregate,
  BoundAssignment,
  BoundBlock,
  BoundExpression,
  BoundStatement,
  BoundUnresolved,
} from "../bound.ts";
import type { ConstantValue, FieldSymbol, Type, VariableSymbol } from "../symbols.ts";
import { UNKNOWN } from "../types/construction.ts";
import type { Context } from "./context.ts";

export function constant({ start, end }: Span, type: Type, value: ConstantValue): BoundExpression {
  return { kind: "constant", start, end, type, value };
}

export function variable({ start, end }: Span, symbol: VariableSymbol, declares = false): BoundExpression {
  return { kind: "variable", start, end, type: symbol.type, variable: symbol, declares };
}

export function implicitThis(cx: Context, { start, end }: Span): BoundExpression {
  return { kind: "this", start, end, type: cx.scope.type.selfType, isBase: false, isImplicit: true };
}

/** A field of the type being bound. */
export function ownField(cx: Context, span: Span, field: FieldSymbol): BoundExpression {
  const receiver = field.isStatic ? undefined : implicitThis(cx, span);
  return { kind: "field", start: span.start, end: span.end, type: field.type, receiver, field };
}

export function operation(
  { start, end }: Span,
  type: Type,
  operator: string,
  operands: readonly BoundExpression[],
): BoundExpression {
  return { kind: "operation", start, end, type, operator, operands };
}

export function element(
  { start, end }: Span,
  type: Type,
  receiver: BoundExpression,
  indices: readonly BoundExpression[],
): BoundExpression {
  return { kind: "element", start, end, type, receiver, indices };
}

export function aggregate(
  { start, end }: Span,
  type: Type,
  form: BoundAggregate["form"],
  items: readonly BoundExpression[],
  { spreads = NONE, sizes = NONE }: Partial<Pick<BoundAggregate, "spreads" | "sizes">> = {},
): BoundExpression {
  return { kind: "aggregate", start, end, type, form, items, spreads, sizes };
}

export function assignment(
  { start, end }: Span,
  target: BoundExpression,
  value: BoundExpression,
  operator = "=",
): BoundAssignment {
  return { kind: "assignment", start, end, type: target.type, operator, target, value };
}

export function unresolved(
  cx: Context,
  { start, end }: Span,
  name: string | undefined,
  operands: readonly BoundExpression[],
  type: Type = UNKNOWN,
  written: readonly BoundExpression[] = NONE,
): BoundUnresolved {
  cx.fn.failures++;
  return { kind: "unresolved", start, end, type, name, operands, written };
}

export function block({ start, end }: Span, statements: readonly BoundStatement[]): BoundBlock {
  return { kind: "block", start, end, statements };
}

export function expressionStatement(expression: BoundExpression, { start, end }: Span = expression): BoundStatement {
  return { kind: "expression", start, end, expression };
}
