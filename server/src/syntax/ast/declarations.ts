import type { Span } from "../span.ts";
import type { Expression } from "./expressions.ts";
import type { Body } from "./statements.ts";
import type { Identifier, NamedType, RefKind, TypeNode } from "./types.ts";

/** Stands for a body of the same kind and span. Give it to `SourceFile.body` of the file that it came from. */
export interface BodyRef<Kind extends Body["kind"] = Body["kind"]> extends Span {
  readonly bodyKind: Kind;
}

export type FunctionBodyRef = BodyRef<"block" | "expression-body">;

export interface CompilationUnit extends Span {
  readonly kind: "compilation-unit";
  readonly externAliases: readonly Identifier[];
  readonly usings: readonly UsingDirective[];
  /** Those with the target `assembly` or `module`. */
  readonly attributes: readonly Attribute[];
  readonly members: readonly NamespaceMember[];
  readonly topLevel: BodyRef<"top-level"> | undefined;
}

export interface UsingDirective extends Span {
  readonly kind: "using-directive";
  readonly isGlobal: boolean;
  readonly isStatic: boolean;
  readonly alias: Identifier | undefined;
  /** A named type, except after an alias, which may stand for any type. */
  readonly target: TypeNode;
}

export type NamespaceMember = NamespaceDeclaration | TypeDeclaration | EnumDeclaration | DelegateDeclaration;

/** A file-scoped namespace reaches to the end of the file and holds the declarations after it. */
export interface NamespaceDeclaration extends Span {
  readonly kind: "namespace";
  /** The parts of the dotted name. */
  readonly name: readonly Identifier[];
  /** From `{` through `}`. Absent when it is file-scoped. */
  readonly braces: Span | undefined;
  readonly externAliases: readonly Identifier[];
  readonly usings: readonly UsingDirective[];
  readonly members: readonly NamespaceMember[];
}

export type ModifierKeyword =
  | "public"
  | "protected"
  | "internal"
  | "private"
  | "file"
  | "static"
  | "abstract"
  | "virtual"
  | "override"
  | "sealed"
  | "new"
  | "readonly"
  | "const"
  | "volatile"
  | "fixed"
  | "required"
  | "extern"
  | "async"
  | "unsafe"
  | "partial"
  | "ref";

export interface Modifier extends Span {
  readonly keyword: ModifierKeyword;
}

/** One attribute, without the brackets of its list. */
export interface Attribute extends Span {
  readonly kind: "attribute";
  /** The `return`, `field`, `assembly` and so on before the colon of its list. */
  readonly target: string | undefined;
  readonly type: NamedType;
  readonly arguments: readonly AttributeArgument[];
}

export interface AttributeArgument extends Span {
  readonly kind: "attribute-argument";
  readonly name: Identifier | undefined;
  /** Whether it is `Name = value`, which sets a member, rather than an argument of the constructor. */
  readonly setsMember: boolean;
  readonly expression: Expression;
}

/** What all types and members have. The span starts at the first attribute list and includes a final semicolon. */
export interface Declaration extends Span {
  readonly attributes: readonly Attribute[];
  readonly modifiers: readonly Modifier[];
  /** Where the first modifier or keyword is, after the attributes. */
  readonly headerStart: number;
}

export interface TypeDeclaration extends Declaration {
  readonly kind: "class" | "struct" | "interface";
  readonly isRecord: boolean;
  readonly name: Identifier;
  readonly typeParameters: readonly TypeParameter[];
  /** Those of the primary constructor, if there is one. */
  readonly parameters: readonly Parameter[] | undefined;
  /** The end of the name, type parameters and parameters, which is where a base list goes. */
  readonly signatureEnd: number;
  readonly baseList: BaseList | undefined;
  /** From `{` through `}`. Absent in `record R(int X);`. */
  readonly braces: Span | undefined;
  readonly members: readonly Member[];
  /** Whether a syntax error may hide members or bases, so that nothing follows from the absence of one. */
  readonly isIncomplete: boolean;
}

/** From the colon through the last base type. */
export interface BaseList extends Span {
  readonly kind: "base-list";
  readonly types: readonly TypeNode[];
  /** What a primary constructor passes to the first of the types. */
  readonly arguments: BodyRef<"constructor-initializer"> | undefined;
}

export interface EnumDeclaration extends Declaration {
  readonly kind: "enum";
  readonly name: Identifier;
  readonly underlyingType: TypeNode | undefined;
  readonly members: readonly EnumMember[];
}

export interface EnumMember extends Span {
  readonly kind: "enum-member";
  readonly attributes: readonly Attribute[];
  readonly name: Identifier;
  readonly value: Expression | undefined;
}

export interface DelegateDeclaration extends Declaration {
  readonly kind: "delegate";
  readonly returnType: TypeNode;
  readonly name: Identifier;
  readonly typeParameters: readonly TypeParameter[];
  readonly parameters: readonly Parameter[];
}

export interface TypeParameter extends Span {
  readonly kind: "type-parameter";
  readonly attributes: readonly Attribute[];
  readonly variance: "in" | "out" | undefined;
  readonly name: Identifier;
  /** From its `where` clause, which lies outside its span. */
  readonly constraintKeywords: readonly ConstraintKeyword[];
  readonly constraintTypes: readonly TypeNode[];
}

/** "allows" stands for `allows ref struct`. */
export type ConstraintKeyword = "class" | "struct" | "unmanaged" | "notnull" | "default" | "new" | "allows";

export interface Parameter extends Span {
  readonly kind: "parameter";
  readonly attributes: readonly Attribute[];
  readonly refKind: RefKind;
  readonly isThis: boolean;
  readonly isParams: boolean;
  /** Absent in a lambda that leaves it to inference, and for `__arglist`. */
  readonly type: TypeNode | undefined;
  /** Empty for the receiver of `extension(string)`. */
  readonly name: Identifier;
  readonly defaultValue: Expression | undefined;
}

export type Member =
  | TypeDeclaration
  | EnumDeclaration
  | DelegateDeclaration
  | FieldDeclaration
  | MethodDeclaration
  | ConstructorDeclaration
  | FinalizerDeclaration
  | OperatorDeclaration
  | PropertyDeclaration
  | ExtensionDeclaration;

/** Fields, constants, and events without accessors. */
export interface FieldDeclaration extends Declaration {
  readonly kind: "field";
  readonly isEvent: boolean;
  readonly type: TypeNode;
  readonly declarators: readonly FieldDeclarator[];
}

export interface FieldDeclarator extends Span {
  readonly kind: "field-declarator";
  readonly name: Identifier;
  /** Absent for a constant, which has `constantValue` instead. */
  readonly initializer: BodyRef<"value-initializer"> | undefined;
  readonly constantValue: Expression | undefined;
}

export interface MethodDeclaration extends Declaration {
  readonly kind: "method";
  readonly returnType: TypeNode;
  readonly explicitInterface: NamedType | undefined;
  readonly name: Identifier;
  readonly typeParameters: readonly TypeParameter[];
  readonly parameters: readonly Parameter[];
  readonly body: FunctionBodyRef | undefined;
}

export interface ConstructorDeclaration extends Declaration {
  readonly kind: "constructor";
  readonly name: Identifier;
  readonly parameters: readonly Parameter[];
  readonly initializer: BodyRef<"constructor-initializer"> | undefined;
  readonly body: FunctionBodyRef | undefined;
}

export interface FinalizerDeclaration extends Declaration {
  readonly kind: "finalizer";
  /** The name of the type, without the tilde. */
  readonly name: Identifier;
  readonly body: FunctionBodyRef | undefined;
}

export interface OperatorDeclaration extends Declaration {
  readonly kind: "operator";
  /** The operator's token, such as `+`, `+=` or `true`; for a conversion, `implicit` or `explicit`. */
  readonly name: Identifier;
  readonly isChecked: boolean;
  readonly returnType: TypeNode;
  readonly explicitInterface: NamedType | undefined;
  readonly parameters: readonly Parameter[];
  readonly body: FunctionBodyRef | undefined;
}

/** A property, an indexer (whose name is `this`) or an event with accessors. */
export interface PropertyDeclaration extends Declaration {
  readonly kind: "property" | "indexer" | "event";
  readonly type: TypeNode;
  readonly explicitInterface: NamedType | undefined;
  readonly name: Identifier;
  readonly parameters: readonly Parameter[];
  /** Empty when there is an `expressionBody`. */
  readonly accessors: readonly Accessor[];
  readonly expressionBody: BodyRef<"expression-body"> | undefined;
  readonly initializer: BodyRef<"value-initializer"> | undefined;
}

export interface Accessor extends Declaration {
  readonly kind: "accessor";
  readonly keyword: "get" | "set" | "init" | "add" | "remove";
  readonly keywordSpan: Span;
  readonly body: FunctionBodyRef | undefined;
}

/** `extension<T>(Receiver r) { … }` in a static class. */
export interface ExtensionDeclaration extends Declaration {
  readonly kind: "extension";
  readonly typeParameters: readonly TypeParameter[];
  readonly receiver: Parameter;
  readonly members: readonly Member[];
}
