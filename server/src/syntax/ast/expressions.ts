import type { Span } from "../span.ts";
import type { Attribute, Modifier, Parameter } from "./declarations.ts";
import type { Designation, Pattern } from "./patterns.ts";
import type { Block } from "./statements.ts";
import type { ArrayType, Identifier, PredefinedType, RefKind, TypeNode } from "./types.ts";

/**
 * Flat chains have no limit on their length, so follow these links in a loop, never by recursion:
 * `left` of a binary (`right` for `??`); `receiver`, `callee` and a postfix `operand` in `a.B()[0]!.C`;
 * `whenNotNull` of a conditional access; `whenFalse` of a conditional. All other nesting is at most 500 deep.
 */
export type Expression =
  | Literal
  | InterpolatedString
  | NameExpression
  | PredefinedType
  | ThisExpression
  | BaseExpression
  | Parenthesized
  | MemberAccess
  | ElementAccess
  | Invocation
  | ConditionalAccess
  | ConditionalReceiver
  | Unary
  | Postfix
  | Binary
  | Assignment
  | Conditional
  | RangeExpression
  | Cast
  | AsExpression
  | IsExpression
  | AwaitExpression
  | ThrowExpression
  | RefExpression
  | CheckedExpression
  | TypeOperator
  | DefaultExpression
  | ObjectCreation
  | AnonymousObjectCreation
  | ArrayCreation
  | Initializer
  | ImplicitElementAccess
  | CollectionExpression
  | WithExpression
  | TupleExpression
  | DeclarationExpression
  | Lambda
  | SwitchExpression
  | Query
  | Intrinsic;

export type Literal = Span & { readonly kind: "literal" } & LiteralValue;

/** The type of an integer follows from its suffix and size, as in the language. A minus sign is a `Unary`. */
export type LiteralValue =
  | { readonly type: "null"; readonly value: null }
  | { readonly type: "bool"; readonly value: boolean }
  | { readonly type: "int" | "uint" | "long" | "ulong"; readonly value: bigint }
  | { readonly type: "float" | "double" | "decimal"; readonly value: number }
  | { readonly type: "char" | "string" | "utf8"; readonly value: string };

export interface InterpolatedString extends Span {
  readonly kind: "interpolated-string";
  /** The holes. The text between them is not kept. */
  readonly interpolations: readonly Interpolation[];
}

export interface Interpolation extends Span {
  readonly kind: "interpolation";
  readonly expression: Expression;
  readonly alignment: Expression | undefined;
}

/** `x`, `F<int>` or `global::System`. The contextual `_`, `field`, `value` and `nameof` are names too. */
export interface NameExpression extends Span {
  readonly kind: "name";
  readonly alias: Identifier | undefined;
  readonly name: Identifier;
  readonly typeArguments: readonly TypeNode[];
}

export interface ThisExpression extends Span {
  readonly kind: "this";
}

export interface BaseExpression extends Span {
  readonly kind: "base";
}

export interface Parenthesized extends Span {
  readonly kind: "parenthesized";
  readonly expression: Expression;
}

export interface MemberAccess extends Span {
  readonly kind: "member-access";
  readonly receiver: Expression;
  /** Whether it is written `p->Name`. */
  readonly throughPointer: boolean;
  readonly name: Identifier;
  readonly typeArguments: readonly TypeNode[];
}

export interface ElementAccess extends Span {
  readonly kind: "element-access";
  readonly receiver: Expression;
  readonly arguments: readonly Argument[];
}

/** A call, or `nameof(x)`, which only the binder can tell from one. */
export interface Invocation extends Span {
  readonly kind: "invocation";
  readonly callee: Expression;
  readonly arguments: readonly Argument[];
}

export interface Argument extends Span {
  readonly kind: "argument";
  readonly name: Identifier | undefined;
  readonly refKind: RefKind;
  readonly expression: Expression;
}

/**
 * `receiver?.B.C()` or `receiver?[0]`. `whenNotNull` is all that a null skips, and its leftmost leaf is a
 * `ConditionalReceiver`. `a?.B?.C` nests to the right, and in `a?.B = c` the assignment is `whenNotNull`.
 */
export interface ConditionalAccess extends Span {
  readonly kind: "conditional-access";
  readonly receiver: Expression;
  readonly whenNotNull: Expression;
}

/** Stands for the receiver of the nearest conditional access. Its span is empty, at the `.` or `[` after the `?`. */
export interface ConditionalReceiver extends Span {
  readonly kind: "conditional-receiver";
}

export type UnaryOperator = "+" | "-" | "!" | "~" | "++" | "--" | "&" | "*" | "^";

export interface Unary extends Span {
  readonly kind: "unary";
  readonly operator: UnaryOperator;
  readonly operand: Expression;
}

export interface Postfix extends Span {
  readonly kind: "postfix";
  readonly operator: "++" | "--" | "!";
  readonly operand: Expression;
}

type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>" | ">>>";
export type BinaryOperator = ArithmeticOperator | "&&" | "||" | "??" | "==" | "!=" | "<" | "<=" | ">" | ">=";
export type AssignmentOperator = "=" | "??=" | `${ArithmeticOperator}=`;

export interface Binary extends Span {
  readonly kind: "binary";
  readonly operator: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
}

/** Also a deconstruction, whose `left` is a tuple or a declaration expression. */
export interface Assignment extends Span {
  readonly kind: "assignment";
  readonly operator: AssignmentOperator;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Conditional extends Span {
  readonly kind: "conditional";
  readonly condition: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}

export interface RangeExpression extends Span {
  readonly kind: "range";
  readonly from: Expression | undefined;
  readonly to: Expression | undefined;
}

export interface Cast extends Span {
  readonly kind: "cast";
  readonly type: TypeNode;
  readonly operand: Expression;
}

export interface AsExpression extends Span {
  readonly kind: "as";
  readonly operand: Expression;
  readonly type: TypeNode;
}

/** Both `x is T` and `x is pattern`. */
export interface IsExpression extends Span {
  readonly kind: "is";
  readonly operand: Expression;
  readonly pattern: Pattern;
}

export interface AwaitExpression extends Span {
  readonly kind: "await";
  readonly operand: Expression;
}

export interface ThrowExpression extends Span {
  readonly kind: "throw-expression";
  readonly operand: Expression;
}

/** The `ref x` of a ref assignment, initializer, return or conditional. An argument has a `refKind` instead. */
export interface RefExpression extends Span {
  readonly kind: "ref";
  readonly operand: Expression;
}

export interface CheckedExpression extends Span {
  readonly kind: "checked-expression";
  readonly isChecked: boolean;
  readonly operand: Expression;
}

export interface TypeOperator extends Span {
  readonly kind: "typeof" | "sizeof";
  readonly type: TypeNode;
}

/** `default(T)`, or the literal `default`. */
export interface DefaultExpression extends Span {
  readonly kind: "default";
  readonly type: TypeNode | undefined;
}

export interface ObjectCreation extends Span {
  readonly kind: "object-creation";
  /** Absent in the target-typed `new()`. */
  readonly type: TypeNode | undefined;
  readonly arguments: readonly Argument[];
  readonly initializer: Initializer | undefined;
}

export interface AnonymousObjectCreation extends Span {
  readonly kind: "anonymous-object-creation";
  readonly members: readonly AnonymousMember[];
}

export interface AnonymousMember extends Span {
  readonly kind: "anonymous-member";
  /** Absent when the name comes from the value, as in `new { a.B }`. */
  readonly name: Identifier | undefined;
  readonly value: Expression;
}

/** `new T[n]`, `new T[] { … }`, `new[] { … }` and their `stackalloc` forms. */
export interface ArrayCreation extends Span {
  readonly kind: "array-creation";
  readonly isStackalloc: boolean;
  /** Holds the lengths too. Absent when the element type is inferred. */
  readonly type: ArrayType | undefined;
  readonly rank: number;
  readonly initializer: Initializer | undefined;
}

/**
 * The braces of an object, collection or array initializer, also in `int[] a = { 1 }`.
 * `Name = value` and `[index] = value` are assignments; their value, like an element, may be an initializer.
 */
export interface Initializer extends Span {
  readonly kind: "initializer";
  readonly elements: readonly Expression[];
}

/** The `[index]` on the left of an assignment in an object initializer. */
export interface ImplicitElementAccess extends Span {
  readonly kind: "implicit-element-access";
  readonly arguments: readonly Argument[];
}

export interface CollectionExpression extends Span {
  readonly kind: "collection";
  readonly elements: readonly (Expression | Spread)[];
}

export interface Spread extends Span {
  readonly kind: "spread";
  readonly operand: Expression;
}

export interface WithExpression extends Span {
  readonly kind: "with";
  readonly operand: Expression;
  readonly initializer: Initializer;
}

export interface TupleExpression extends Span {
  readonly kind: "tuple";
  readonly elements: readonly Argument[];
}

/** The `T x` of `out T x` and of `(T x, var y) = …`, and the `var (a, b)` of a deconstruction. */
export interface DeclarationExpression extends Span {
  readonly kind: "declaration";
  readonly type: TypeNode;
  readonly designation: Designation;
}

/** A lambda or an anonymous method. */
export interface Lambda extends Span {
  readonly kind: "lambda";
  readonly attributes: readonly Attribute[];
  readonly modifiers: readonly Modifier[];
  readonly returnType: TypeNode | undefined;
  /** Absent in `delegate { … }`, which converts to a delegate with any parameters. */
  readonly parameters: readonly Parameter[] | undefined;
  readonly body: Block | Expression;
}

export interface SwitchExpression extends Span {
  readonly kind: "switch-expression";
  readonly operand: Expression;
  readonly arms: readonly SwitchArm[];
}

export interface SwitchArm extends Span {
  readonly kind: "switch-arm";
  readonly pattern: Pattern;
  readonly guard: Expression | undefined;
  readonly value: Expression;
}

/** The clauses in source order. The first is a `from`; an `into` continues after a `select` or a `group`. */
export interface Query extends Span {
  readonly kind: "query";
  readonly clauses: readonly QueryClause[];
}

export type QueryClause =
  FromClause | JoinClause | LetClause | WhereClause | OrderByClause | SelectClause | GroupClause | IntoClause;

export interface FromClause extends Span {
  readonly kind: "from-clause";
  readonly type: TypeNode | undefined;
  readonly name: Identifier;
  readonly source: Expression;
}

export interface JoinClause extends Span {
  readonly kind: "join-clause";
  readonly type: TypeNode | undefined;
  readonly name: Identifier;
  readonly source: Expression;
  readonly outerKey: Expression;
  readonly innerKey: Expression;
  readonly into: Identifier | undefined;
}

export interface LetClause extends Span {
  readonly kind: "let-clause";
  readonly name: Identifier;
  readonly value: Expression;
}

export interface WhereClause extends Span {
  readonly kind: "where-clause";
  readonly condition: Expression;
}

export interface OrderByClause extends Span {
  readonly kind: "orderby-clause";
  readonly orderings: readonly Ordering[];
}

export interface Ordering extends Span {
  readonly kind: "ordering";
  readonly key: Expression;
  readonly isDescending: boolean;
}

export interface SelectClause extends Span {
  readonly kind: "select-clause";
  readonly value: Expression;
}

export interface GroupClause extends Span {
  readonly kind: "group-clause";
  readonly value: Expression;
  readonly key: Expression;
}

export interface IntoClause extends Span {
  readonly kind: "into-clause";
  readonly name: Identifier;
}

/** `__makeref(x)`, `__reftype(x)` or `__refvalue(x, T)`. */
export interface Intrinsic extends Span {
  readonly kind: "intrinsic";
  readonly keyword: "__makeref" | "__reftype" | "__refvalue";
  readonly operand: Expression;
  readonly type: TypeNode | undefined;
}
