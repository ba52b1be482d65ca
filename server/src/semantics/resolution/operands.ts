// Expressions on their way to a target type. Some, such as a lambda or `new()`, mean nothing until they have one.
import type { Span } from "../../syntax/span.ts";
import type { BoundExpression } from "../bound.ts";
import type { RefKind, Type } from "../symbols.ts";

/**
 * How an expression converts implicitly. "reference" includes boxing; "handler" is to an interpolated string handler;
 * "natural" takes a function to `Delegate` or `object`; "maybe" means that it depends on something Unknown.
 */
export type Conversion =
  "none" | "maybe" | "identity" | "reference" | "implicit" | "span" | "handler" | "natural" | "user";

interface Pending<Kind extends string> extends Span {
  readonly kind: Kind;
  readonly type: undefined;
  /** The type that `var` would get. */
  naturalType(): Type | undefined;
  /** Leaves no trace, so it may be asked for many targets. */
  convertsTo(target: Type): Conversion;
  /** Is called exactly once, with Unknown if there is no target. */
  convert(target: Type): BoundExpression;
}

/** A lambda or a method group. */
export interface PendingFunction extends Pending<"pendingFunction"> {
  /** The parameter types of a lambda that states them. */
  readonly statedParameters: readonly Type[] | undefined;
  readonly statedReturnType: Type | undefined;
  readonly isLambda: boolean;
  readonly isAsync: boolean;
  /** What it returns as that delegate type, whose return type is ignored. */
  inferReturnType(delegate: Type): Type | undefined;
  /** What a lambda's body returns as that delegate type. */
  resultsAs(delegate: Type): readonly Operand[];
  /** How much of a lambda's body does not resolve as that delegate type. */
  failuresAs(delegate: Type): number;
  /** For a call of which we know the lambda's parameters, but not the overload. */
  convertWithParametersOf(delegate: Type): BoundExpression;
}

export interface PendingCollection extends Pending<"pendingCollection"> {
  /** A spread is a placeholder of the type of its items. */
  readonly elements: readonly Operand[];
}

export interface PendingTuple extends Pending<"pendingTuple"> {
  readonly elements: readonly Operand[];
}

/** `out var x` and `out _`, which take any type. */
export type PendingVariable = Pending<"pendingVariable">;

/** `new()`, `default`, and a conditional or `switch` expression whose branches have no common type. */
export type PendingValue = Pending<"pendingValue">;

export type Operand =
  BoundExpression | PendingFunction | PendingCollection | PendingTuple | PendingVariable | PendingValue;

export function pendingValue(
  { start, end }: Span,
  convert: PendingValue["convert"],
  convertsTo: PendingValue["convertsTo"] = () => "implicit",
): PendingValue {
  return { kind: "pendingValue", start, end, type: undefined, naturalType: () => undefined, convertsTo, convert };
}

export function isBound(operand: Operand): operand is BoundExpression {
  return operand.type !== undefined;
}

export function tupleItemsOf(operand: Operand): readonly Operand[] | undefined {
  if (operand.kind === "pendingTuple") return operand.elements;
  return operand.kind === "aggregate" && operand.form === "tuple" ? operand.items : undefined;
}

export interface Argument {
  readonly value: Operand;
  readonly name: string | undefined;
  readonly refKind: RefKind;
}

export function byValue(value: Operand): Argument {
  return { value, name: undefined, refKind: "none" };
}

/** Stands for some value of a type. */
export function placeholder(type: Type, span: Span = { start: 0, end: 0 }): BoundExpression {
  return { kind: "placeholder", start: span.start, end: span.end, type };
}
