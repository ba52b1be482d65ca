import type { Span } from "../span.ts";
import type { Expression } from "./expressions.ts";
import type { Identifier, TypeNode } from "./types.ts";

export type Pattern =
  | DiscardPattern
  | ConstantPattern
  | TypePattern
  | VarPattern
  | RelationalPattern
  | RecursivePattern
  | ListPattern
  | SlicePattern
  | NotPattern
  | BinaryPattern
  | ParenthesizedPattern;

export interface DiscardPattern extends Span {
  readonly kind: "discard-pattern";
}

/** A constant that cannot be read as a type: `null`, `1`, `-1`, `"a"`, `(int)E.A`, `nameof(x)`. */
export interface ConstantPattern extends Span {
  readonly kind: "constant-pattern";
  readonly value: Expression;
}

/**
 * `T` or `T x`. A bare name such as `A` or `A.B` is always read as this, in `case` labels too, although it may name
 * a constant. Only the binder can tell; `namedTypeAsExpression` gives the other reading.
 */
export interface TypePattern extends Span {
  readonly kind: "type-pattern";
  readonly type: TypeNode;
  readonly designation: Designation | undefined;
}

export interface VarPattern extends Span {
  readonly kind: "var-pattern";
  readonly designation: Designation;
}

export interface RelationalPattern extends Span {
  readonly kind: "relational-pattern";
  readonly operator: "<" | "<=" | ">" | ">=";
  readonly value: Expression;
}

/** `T (positional) { properties } x`, of which each part may be absent. */
export interface RecursivePattern extends Span {
  readonly kind: "recursive-pattern";
  readonly type: TypeNode | undefined;
  readonly positional: readonly Subpattern[] | undefined;
  readonly properties: readonly Subpattern[] | undefined;
  readonly designation: Designation | undefined;
}

export interface Subpattern extends Span {
  readonly kind: "subpattern";
  /** The names before the colon: two in `{ A.B: 1 }`, and none when there is no colon. */
  readonly path: readonly Identifier[];
  readonly pattern: Pattern;
}

export interface ListPattern extends Span {
  readonly kind: "list-pattern";
  readonly elements: readonly Pattern[];
  readonly designation: Designation | undefined;
}

export interface SlicePattern extends Span {
  readonly kind: "slice-pattern";
  readonly pattern: Pattern | undefined;
}

export interface NotPattern extends Span {
  readonly kind: "not-pattern";
  readonly pattern: Pattern;
}

/** A chain of alternatives nests through `left` and may be of any length, so follow it in a loop. */
export interface BinaryPattern extends Span {
  readonly kind: "binary-pattern";
  readonly operator: "and" | "or";
  readonly left: Pattern;
  readonly right: Pattern;
}

export interface ParenthesizedPattern extends Span {
  readonly kind: "parenthesized-pattern";
  readonly pattern: Pattern;
}

/** The variables that a pattern or a declaration expression introduces. */
export type Designation = VariableDesignation | DiscardDesignation | TupleDesignation;

export interface VariableDesignation extends Span {
  readonly kind: "variable-designation";
  readonly name: Identifier;
}

export interface DiscardDesignation extends Span {
  readonly kind: "discard-designation";
}

export interface TupleDesignation extends Span {
  readonly kind: "tuple-designation";
  readonly elements: readonly Designation[];
}
