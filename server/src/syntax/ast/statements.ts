import type { Span } from "../span.ts";
import type { Attribute, Modifier, Parameter, TypeParameter } from "./declarations.ts";
import type { Argument, DeclarationExpression, Expression, TupleExpression } from "./expressions.ts";
import type { Pattern } from "./patterns.ts";
import type { Identifier, TypeNode } from "./types.ts";

/** A statement's span includes its semicolon. */
export type Statement =
  | Block
  | EmptyStatement
  | ExpressionStatement
  | LocalDeclaration
  | LocalFunction
  | IfStatement
  | SwitchStatement
  | WhileStatement
  | DoStatement
  | ForStatement
  | ForEachStatement
  | JumpStatement
  | GotoStatement
  | LabeledStatement
  | ReturnStatement
  | ThrowStatement
  | YieldReturnStatement
  | TryStatement
  | UsingStatement
  | LockStatement
  | FixedStatement
  | ContextStatement;

/** The braces are at `start` and `end - 1`. */
export interface Block extends Span {
  readonly kind: "block";
  readonly statements: readonly Statement[];
}

export interface EmptyStatement extends Span {
  readonly kind: "empty";
}

export interface ExpressionStatement extends Span {
  readonly kind: "expression-statement";
  readonly expression: Expression;
}

/** `T a = 1, b;`, also with `const`, `using` or `await using`. A deconstruction is an assignment instead. */
export interface LocalDeclaration extends Span {
  readonly kind: "local-declaration";
  readonly isConst: boolean;
  readonly isUsing: boolean;
  readonly isAwait: boolean;
  readonly declaration: VariableDeclaration;
}

/** `T a = 1, b`, without modifiers or a semicolon. */
export interface VariableDeclaration extends Span {
  readonly kind: "variable-declaration";
  readonly type: TypeNode;
  readonly declarators: readonly VariableDeclarator[];
}

export interface VariableDeclarator extends Span {
  readonly kind: "variable-declarator";
  readonly name: Identifier;
  readonly initializer: Expression | undefined;
}

export interface LocalFunction extends Span {
  readonly kind: "local-function";
  readonly attributes: readonly Attribute[];
  readonly modifiers: readonly Modifier[];
  readonly returnType: TypeNode;
  readonly name: Identifier;
  readonly typeParameters: readonly TypeParameter[];
  readonly parameters: readonly Parameter[];
  /** Absent when it is `extern`. */
  readonly body: Block | ExpressionBody | undefined;
}

/** An `else if` chain nests through `whenFalse` and may be of any length, so follow it in a loop. */
export interface IfStatement extends Span {
  readonly kind: "if";
  readonly condition: Expression;
  readonly whenTrue: Statement;
  readonly whenFalse: Statement | undefined;
}

export interface SwitchStatement extends Span {
  readonly kind: "switch";
  readonly operand: Expression;
  readonly sections: readonly SwitchSection[];
}

/** All the labels that stand together, and the statements after them. */
export interface SwitchSection extends Span {
  readonly kind: "switch-section";
  readonly labels: readonly SwitchLabel[];
  readonly statements: readonly Statement[];
}

export interface SwitchLabel extends Span {
  readonly kind: "switch-label";
  /** Absent for `default:`. */
  readonly pattern: Pattern | undefined;
  readonly guard: Expression | undefined;
}

export interface WhileStatement extends Span {
  readonly kind: "while";
  readonly condition: Expression;
  readonly body: Statement;
}

export interface DoStatement extends Span {
  readonly kind: "do";
  readonly body: Statement;
  readonly condition: Expression;
}

export interface ForStatement extends Span {
  readonly kind: "for";
  readonly declaration: VariableDeclaration | undefined;
  readonly initializers: readonly Expression[];
  readonly condition: Expression | undefined;
  readonly incrementors: readonly Expression[];
  readonly body: Statement;
}

export interface ForEachStatement extends Span {
  readonly kind: "foreach";
  readonly isAwait: boolean;
  /** `T x` and `var (a, b)` are declarations, and `(var a, T b)` is a tuple of them. */
  readonly variable: DeclarationExpression | TupleExpression;
  readonly collection: Expression;
  readonly body: Statement;
}

export interface JumpStatement extends Span {
  readonly kind: "break" | "continue" | "yield-break";
}

/** `goto label`, `goto case value`, or with neither `goto default`. */
export interface GotoStatement extends Span {
  readonly kind: "goto";
  readonly label: Identifier | undefined;
  readonly caseValue: Expression | undefined;
}

export interface LabeledStatement extends Span {
  readonly kind: "labeled";
  readonly label: Identifier;
  readonly statement: Statement;
}

export interface ReturnStatement extends Span {
  readonly kind: "return";
  readonly expression: Expression | undefined;
}

export interface ThrowStatement extends Span {
  readonly kind: "throw";
  readonly expression: Expression | undefined;
}

export interface YieldReturnStatement extends Span {
  readonly kind: "yield-return";
  readonly expression: Expression;
}

export interface TryStatement extends Span {
  readonly kind: "try";
  readonly block: Block;
  readonly catches: readonly CatchClause[];
  readonly finallyBlock: Block | undefined;
}

export interface CatchClause extends Span {
  readonly kind: "catch";
  readonly type: TypeNode | undefined;
  readonly name: Identifier | undefined;
  readonly filter: Expression | undefined;
  readonly block: Block;
}

/** `using (resource) body`. The form without parentheses is a `LocalDeclaration`. */
export interface UsingStatement extends Span {
  readonly kind: "using";
  readonly isAwait: boolean;
  readonly resource: VariableDeclaration | Expression;
  readonly body: Statement;
}

export interface LockStatement extends Span {
  readonly kind: "lock";
  readonly expression: Expression;
  readonly body: Statement;
}

export interface FixedStatement extends Span {
  readonly kind: "fixed";
  readonly declaration: VariableDeclaration;
  readonly body: Statement;
}

export interface ContextStatement extends Span {
  readonly kind: "checked" | "unchecked" | "unsafe";
  readonly block: Block;
}

/** `=> expression;`, from the arrow through the semicolon. */
export interface ExpressionBody extends Span {
  readonly kind: "expression-body";
  readonly expression: Expression;
}

/** The value after the `=` of a field, an event or a property. It has the span of its expression. */
export interface ValueInitializer extends Span {
  readonly kind: "value-initializer";
  readonly expression: Expression;
}

/** `: base(…)` or `: this(…)` from the colon on, or the `(…)` after the base type of a primary constructor. */
export interface ConstructorInitializer extends Span {
  readonly kind: "constructor-initializer";
  readonly target: "base" | "this";
  readonly arguments: readonly Argument[];
}

/** All of a file's top-level statements. */
export interface TopLevelStatements extends Span {
  readonly kind: "top-level";
  readonly statements: readonly Statement[];
}

/** The code that declarations only refer to, and that `SourceFile.body` lowers on demand. */
export type Body = Block | ExpressionBody | ValueInitializer | ConstructorInitializer | TopLevelStatements;
