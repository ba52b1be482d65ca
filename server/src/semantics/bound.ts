// A body with every name resolved and every expression typed. Flat chains (`a + b + …`, `.A().B()`, `else if`) nest
// to the left or in `otherwise` without a bound, so code that walks them loops instead of recursing.
import type { SourceFile } from "../syntax/source-file.ts";
import type { Span } from "../syntax/span.ts";
import type {
  ConstantValue,
  EventSymbol,
  FieldSymbol,
  LocalSymbol,
  MethodSymbol,
  ParameterSymbol,
  PropertySymbol,
  RefKind,
  Type,
  VariableSymbol,
} from "./symbols.ts";

/** The body of a member, a lambda or a local function. */
export interface BoundBody {
  readonly method: MethodSymbol;
  readonly file: SourceFile;
  /**
   * An expression body is a block with one `return` or expression statement. A constructor's block starts with its
   * written `base(…)` or `this(…)` call. A primary constructor's stores the parameters that members use, runs the
   * initializers written in its own declaration, and calls the base.
   */
  readonly block: BoundBlock;
  readonly isIterator: boolean;
}

/** The body of a lambda or a local function, with what it and the functions nested in it use of the code around it. */
export interface BoundFunction extends BoundBody {
  readonly captured: readonly VariableSymbol[];
  /** Those of them that it may assign. */
  readonly assigned: readonly VariableSymbol[];
  readonly capturesThis: boolean;
  /** What a lambda is converted to: a delegate, an expression tree, or Unknown. A local function has none. */
  readonly convertedTo: Type | undefined;
}

/** A node's span is that of the syntax that it was made from, without the parentheses around it. */
type Node<Kind extends string, Fields = unknown> = Span & { readonly kind: Kind } & Readonly<Fields>;
type Expression<Kind extends string, Fields = unknown> = Node<Kind, { type: Type } & Fields>;

export interface BoundArgument {
  readonly value: BoundExpression;
  /** The arguments of an expanded `params` list all have the same parameter. Omitted arguments are not listed. */
  readonly parameter: ParameterSymbol;
  readonly refKind: RefKind;
}

/** A literal or any folded constant: a `const`, an enum member, `nameof`, and `default` of a reference type. */
export type BoundConstant = Expression<"constant", { value: ConstantValue }>;
/** `default` or a zeroed struct, `typeof` and `sizeof`: a value that depends on no object. */
export type BoundInert = Expression<"inert", { isDefault: boolean }>;
/** `declares` marks `out var x` and the variables of a deconstruction. */
export type BoundVariable = Expression<"variable", { variable: VariableSymbol; declares: boolean }>;
export type BoundDiscard = Expression<"discard">;
/** An implicit `this` has the span of the member's name. */
export type BoundThis = Expression<"this", { isBase: boolean; isImplicit: boolean }>;
/** The object that an initializer fills, the receiver of a `?.` once it is not null, or the subject of a pattern. */
export type BoundPlaceholder = Expression<"placeholder">;
/** Tuple items are the fields `Item1`, `Item2` and so on, whatever their names in the source. */
export type BoundField = Expression<"field", { receiver: BoundExpression | undefined; field: FieldSymbol }>;
/** An extension property has no receiver: that is its first argument. */
export type BoundProperty = Expression<
  "property",
  { receiver: BoundExpression | undefined; property: PropertySymbol; arguments: readonly BoundArgument[] }
>;
/** `+=` or `-=` on an event. A field-like event that is read or assigned is its backing field. */
export type BoundSubscription = Expression<
  "subscription",
  { receiver: BoundExpression | undefined; event: EventSymbol; handler: BoundExpression; adds: boolean }
>;
/** An element of an array, an inline array or a pointer. `*p` has no indices, and `p->x` is a field of `*p`. */
export type BoundElement = Expression<"element", { receiver: BoundExpression; indices: readonly BoundExpression[] }>;
/**
 * Also a user-defined operator or conversion, a constructor initializer, and each step of a query. An extension
 * method is in its static form. Arguments are in the order in which they are written.
 */
export type BoundCall = Expression<
  "call",
  {
    receiver: BoundExpression | undefined;
    method: MethodSymbol;
    typeArguments: readonly Type[];
    arguments: readonly BoundArgument[];
  }
>;
/** A call through a delegate or a function pointer. */
export type BoundInvoke = Expression<"invoke", { callee: BoundExpression; arguments: readonly BoundArgument[] }>;
/**
 * `method` is missing for `new T()`, a struct's implicit constructor, and overloads that could not be told apart; the
 * arguments are then in `unmatched`. Initializers are assignments and `Add` calls on a placeholder.
 */
export type BoundNew = Expression<
  "new",
  {
    method: MethodSymbol | undefined;
    arguments: readonly BoundArgument[];
    unmatched: readonly BoundExpression[];
    initializers: readonly BoundExpression[];
  }
>;
export type BoundWith = Expression<"with", { operand: BoundExpression; initializers: readonly BoundExpression[] }>;
/** A new object or value that holds its items. An array's sizes are in `sizes`, and `..spread` items in `spreads`. */
export type BoundAggregate = Expression<
  "aggregate",
  {
    form: "array" | "stackalloc" | "collection" | "tuple" | "anonymous";
    items: readonly BoundExpression[];
    spreads: readonly BoundExpression[];
    sizes: readonly BoundExpression[];
  }
>;
/** `new D(() => …)` is the lambda itself. `type` is the delegate or expression tree type that it became. */
export type BoundLambda = Expression<"lambda", { function: BoundFunction; isStatic: boolean }>;
/** A delegate, or with `&M` a function pointer, made from a method. `isExplicitNew` is `new D(M)`. */
export type BoundMethodDelegate = Expression<
  "methodDelegate",
  { receiver: BoundExpression | undefined; method: MethodSymbol; isExplicitNew: boolean }
>;
/** A cast or an `as`. Implicit conversions leave no node, except the user-defined ones, which are calls. */
export type BoundConversion = Expression<"conversion", { operand: BoundExpression; isTry: boolean }>;
/**
 * A built-in operator, an interpolated string (operator "$"), a range, or `&x`. A comparison with `null` is always
 * one of these, even where the type declares its own `==`.
 */
export type BoundOperation = Expression<"operation", { operator: string; operands: readonly BoundExpression[] }>;
export type BoundLogical = Expression<
  "logical",
  { operator: "&&" | "||" | "??"; left: BoundExpression; right: BoundExpression }
>;
export type BoundConditional = Expression<
  "conditional",
  { condition: BoundExpression; whenTrue: BoundExpression; whenFalse: BoundExpression }
>;
/** `receiver?.…`, where `access` is the rest of the chain, on a placeholder. */
export type BoundConditionalAccess = Expression<
  "conditionalAccess",
  { receiver: BoundExpression; access: BoundExpression }
>;
export type BoundIs = Expression<"is", { operand: BoundExpression; pattern: BoundPattern }>;
export type BoundSwitchExpression = Expression<
  "switchExpression",
  { operand: BoundExpression; arms: readonly (BoundCase & { readonly value: BoundExpression })[] }
>;
/**
 * `operator` is "=", "??=", "+=" and so on; `x++` is `x += 1`. The target of a deconstruction is a tuple aggregate,
 * and `deconstruct` is its `Deconstruct` method when the value is no tuple. `userOperator` is the `+` that a `+=` calls.
 */
export type BoundAssignment = Expression<
  "assignment",
  {
    operator: string;
    target: BoundExpression;
    value: BoundExpression;
    deconstruct?: MethodSymbol;
    userOperator?: MethodSymbol;
  }
>;
export type BoundAwait = Expression<"await", { operand: BoundExpression }>;
/** Also the `throw` statement, inside an expression statement. */
export type BoundThrow = Expression<"throw", { operand: BoundExpression | undefined }>;
/**
 * What could not be resolved, or is `dynamic`. It may do anything with its operands, among which are its receiver,
 * an implicit `this` where the name may be an inherited member, and its arguments. `written` has those of them that
 * it may assign: `ref` and `out` arguments.
 */
export type BoundUnresolved = Expression<
  "unresolved",
  {
    name: string | undefined;
    operands: readonly BoundExpression[];
    written: readonly BoundExpression[];
    overloads?: OpenOverloads;
  }
>;

/** The methods of a known type among which an unresolved call could not choose. None is an extension method. */
export interface OpenOverloads {
  readonly methods: readonly MethodSymbol[];
  /** The one of the call's `operands` that is its receiver. */
  readonly receiver: BoundExpression | undefined;
  /** One that can stand for them all, with its parameter for each argument. The arguments are the last `operands`. */
  readonly typical: { readonly method: MethodSymbol; readonly parameters: readonly ParameterSymbol[] } | undefined;
}

export type BoundExpression =
  | BoundConstant
  | BoundInert
  | BoundVariable
  | BoundDiscard
  | BoundThis
  | BoundPlaceholder
  | BoundField
  | BoundProperty
  | BoundSubscription
  | BoundElement
  | BoundCall
  | BoundInvoke
  | BoundNew
  | BoundWith
  | BoundAggregate
  | BoundLambda
  | BoundMethodDelegate
  | BoundConversion
  | BoundOperation
  | BoundLogical
  | BoundConditional
  | BoundConditionalAccess
  | BoundIs
  | BoundSwitchExpression
  | BoundAssignment
  | BoundAwait
  | BoundThrow
  | BoundUnresolved;

export type BoundPattern =
  /** `_` and `var x`, which match `null` too. */
  | Node<"any", { local: LocalSymbol | undefined }>
  | Node<"equals", { value: ConstantValue }>
  | Node<"not", { pattern: BoundPattern }>
  | Node<"and" | "or", { left: BoundPattern; right: BoundPattern }>
  /**
   * A type, declaration, property, positional, list or relational pattern: it matches only what is not null. Each
   * part tests a value that is read from a placeholder. `isConditional` is false when type and parts are the whole
   * test.
   */
  | Node<
      "shape",
      {
        testedType: Type | undefined;
        local: LocalSymbol | undefined;
        parts: readonly { readonly value: BoundExpression; readonly pattern: BoundPattern }[];
        isConditional: boolean;
      }
    >;

export interface BoundCase {
  readonly pattern: BoundPattern;
  readonly guard: BoundExpression | undefined;
}

export interface BoundDeclarator extends Span {
  readonly local: LocalSymbol;
  readonly value: BoundExpression | undefined;
}

export interface BoundSwitchSection extends Span {
  readonly cases: readonly BoundCase[];
  readonly isDefault: boolean;
  readonly statements: readonly BoundStatement[];
}

export interface BoundCatch extends Span {
  /** Missing for a bare `catch`. */
  readonly exceptionType: Type | undefined;
  readonly local: LocalSymbol | undefined;
  readonly filter: BoundExpression | undefined;
  readonly block: BoundBlock;
}

/** Also the empty statement and `checked`, `unchecked` and `unsafe` blocks. */
export type BoundBlock = Node<"block", { statements: readonly BoundStatement[] }>;
export type BoundDeclaration = Node<
  "declaration",
  { declarators: readonly BoundDeclarator[]; using: "using" | "awaitUsing" | undefined }
>;
export type BoundIf = Node<
  "if",
  { condition: BoundExpression; consequence: BoundStatement; otherwise: BoundStatement | undefined }
>;
/** `while`, `do` and `for`. */
export type BoundLoop = Node<
  "loop",
  {
    initializers: readonly BoundStatement[];
    condition: BoundExpression | undefined;
    steps: readonly BoundExpression[];
    body: BoundStatement;
    testsFirst: boolean;
  }
>;
/** `target` is a declared variable, or a tuple aggregate of them. */
export type BoundForeach = Node<
  "foreach",
  { collection: BoundExpression; elementType: Type; target: BoundExpression; body: BoundStatement; isAwait: boolean }
>;
export type BoundSwitch = Node<"switch", { operand: BoundExpression; sections: readonly BoundSwitchSection[] }>;
export type BoundTry = Node<
  "try",
  { block: BoundBlock; catches: readonly BoundCatch[]; finalizer: BoundBlock | undefined }
>;
/** Either `declarators` or `resource` says what is disposed. */
export type BoundUsing = Node<
  "using",
  {
    declarators: readonly BoundDeclarator[];
    resource: BoundExpression | undefined;
    body: BoundStatement;
    isAwait: boolean;
  }
>;
export type BoundLock = Node<"lock", { gate: BoundExpression; body: BoundStatement }>;
export type BoundFixed = Node<"fixed", { declarators: readonly BoundDeclarator[]; body: BoundStatement }>;

export type BoundStatement =
  | BoundBlock
  | BoundDeclaration
  | BoundIf
  | BoundLoop
  | BoundForeach
  | BoundSwitch
  | BoundTry
  | BoundUsing
  | BoundLock
  | BoundFixed
  | Node<"expression", { expression: BoundExpression }>
  /** `yield break` is a `return` without a value. */
  | Node<"return", { value: BoundExpression | undefined }>
  | Node<"yield", { value: BoundExpression }>
  | Node<"break" | "continue">
  | Node<"labeled", { label: string; statement: BoundStatement }>
  | Node<"goto", { label: string }>
  /** `section` indexes the nearest `switch`, and is missing when the case could not be found. */
  | Node<"gotoCase", { section: number | undefined }>
  | Node<"localFunction", { function: BoundFunction; isStatic: boolean }>;
