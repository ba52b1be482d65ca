import type { Span } from "../span.ts";
import type { Expression } from "./expressions.ts";

/** A name as written at one place. `text` has no `@` prefix, and its Unicode escapes are decoded. */
export interface Identifier extends Span {
  readonly text: string;
}

/** How a parameter, an argument, a local or a return value is passed. */
export type RefKind = "none" | "ref" | "out" | "in" | "ref readonly";

export type TypeNode =
  | PredefinedType
  | NamedType
  | ArrayType
  | NullableType
  | PointerType
  | FunctionPointerType
  | TupleType
  | RefType
  | OmittedType;

export type PredefinedTypeKeyword =
  | "bool"
  | "byte"
  | "sbyte"
  | "short"
  | "ushort"
  | "int"
  | "uint"
  | "long"
  | "ulong"
  | "nint"
  | "nuint"
  | "float"
  | "double"
  | "decimal"
  | "char"
  | "string"
  | "object"
  | "void";

/** A type keyword. It is also an expression, as in `int.Parse`. */
export interface PredefinedType extends Span {
  readonly kind: "predefined-type";
  readonly keyword: PredefinedTypeKeyword;
}

/**
 * `Name`, `Name<T>`, `qualifier.Name<T>` or `alias::Name`; also the name of a namespace.
 * `var` and `dynamic` are named types, because a program may declare types with those names.
 */
export interface NamedType extends Span {
  readonly kind: "named-type";
  readonly qualifier: NamedType | undefined;
  /** The `global` of `global::System`. Only a name without a qualifier has one. */
  readonly alias: Identifier | undefined;
  readonly name: Identifier;
  readonly typeArguments: readonly TypeNode[];
}

/** Nested as the type is: `int[][,]` has rank 1 and the element type `int[,]`. */
export interface ArrayType extends Span {
  readonly kind: "array-type";
  readonly element: TypeNode;
  readonly rank: number;
  /** The lengths in `new int[2, 3]` and `stackalloc int[2]`; empty elsewhere. */
  readonly sizes: readonly Expression[];
}

export interface NullableType extends Span {
  readonly kind: "nullable-type";
  readonly element: TypeNode;
}

export interface PointerType extends Span {
  readonly kind: "pointer-type";
  readonly element: TypeNode;
}

export interface FunctionPointerType extends Span {
  readonly kind: "function-pointer-type";
  readonly isUnmanaged: boolean;
  readonly parameters: readonly FunctionPointerParameter[];
  readonly returnType: TypeNode;
}

export interface FunctionPointerParameter extends Span {
  readonly kind: "function-pointer-parameter";
  readonly refKind: RefKind;
  readonly type: TypeNode;
}

export interface TupleType extends Span {
  readonly kind: "tuple-type";
  readonly elements: readonly TupleTypeElement[];
}

export interface TupleTypeElement extends Span {
  readonly kind: "tuple-type-element";
  readonly type: TypeNode;
  readonly name: Identifier | undefined;
}

/** The `ref T` or `ref readonly T` of a local, a field or a return type. A parameter has a `refKind` instead. */
export interface RefType extends Span {
  readonly kind: "ref-type";
  readonly isReadonly: boolean;
  readonly element: TypeNode;
}

/** A type argument that is left out, as in `typeof(List<>)`, or a type that a syntax error hides. */
export interface OmittedType extends Span {
  readonly kind: "omitted-type";
}
