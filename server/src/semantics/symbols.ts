// What the binder knows about names. Each declaration has one symbol, so symbols compare with `===`.
// A member symbol is always the definition: the types at a use, with type arguments filled in, are on the bound node.
import type { SourceFile } from "../syntax/source-file.ts";
import type { Span } from "../syntax/span.ts";
import type { Compilation } from "./compilation.ts";
import type { TypeCache } from "./types/hierarchy.ts";
import type { Keyword } from "./types/keywords.ts";

export type Type = NamedType | ArrayType | PointerType | FunctionPointerType | TypeParameter | SpecialType;

/** A class, struct, interface, enum or delegate. `int`, `T?` on a struct and tuples are named types too. */
export interface NamedType {
  readonly kind: "named";
  readonly symbol: TypeSymbol;
  /** The arguments of the containing types come first. */
  readonly arguments: readonly Type[];
  readonly tupleNames?: readonly (string | undefined)[];
  /** How many types it is made of, itself included. */
  readonly size: number;
}

export interface ArrayType {
  readonly kind: "array";
  readonly element: Type;
  readonly rank: number;
}

export interface PointerType {
  readonly kind: "pointer";
  readonly element: Type;
}

export interface FunctionPointerType {
  readonly kind: "functionPointer";
  readonly isUnmanaged: boolean;
  readonly parameters: readonly Type[];
  readonly returnType: Type;
}

export interface TypeParameter {
  readonly kind: "typeParameter";
  readonly name: string;
  readonly constraints: readonly Type[];
  readonly constraintKind: "none" | "class" | "struct";
  readonly variance: "none" | "in" | "out";
  readonly allowsRefStruct: boolean;
}

/** `unknown` is whatever could not be resolved, and it silences rules. `null` is the type of that literal. */
export interface SpecialType {
  readonly kind: "unknown" | "dynamic" | "void" | "null";
}

export type ConstantValue = string | number | bigint | boolean | null;

export type Accessibility = "private" | "privateProtected" | "internal" | "protected" | "protectedInternal" | "public";

export type RefKind = "none" | "ref" | "out" | "in";

export interface Location {
  readonly file: SourceFile;
  readonly span: Span;
}

/** Where a symbol is written. `span` is the whole declaration, by which fixes find its syntax. */
export interface SourceDeclaration extends Location {
  readonly name: Span;
}

export interface Attribute {
  /** The simple name without the `Attribute` suffix. It is there even when the attribute's type is not found. */
  readonly name: string;
  /** An argument that is no constant has the value `undefined`. */
  readonly arguments: readonly { readonly name?: string; readonly value: ConstantValue | undefined }[];
}

export interface TypeSymbol {
  readonly kind: "type";
  readonly typeKind: "class" | "struct" | "interface" | "enum" | "delegate";
  readonly name: string;
  /** With arity, and with dots between nested types: "System.Collections.Generic.List`1.Enumerator". */
  readonly fullName: string;
  /** The keyword of a built-in type. `IntPtr` is "nint". */
  readonly keyword: Keyword | undefined;
  /** The name of the project or the assembly that declares it. */
  readonly assemblyName: string;
  readonly internalsVisibleTo: readonly string[];
  /** `framework` is .NET itself, and `library` any other compiled assembly. */
  readonly origin: "source" | "framework" | "library";
  /** The project that declares a type from source. */
  readonly compilation: Compilation | undefined;
  /** One for each part of a partial type, and none for a compiled one. */
  readonly declarations: readonly SourceDeclaration[];
  readonly containingType: TypeSymbol | undefined;
  readonly accessibility: Accessibility;
  readonly isSealed: boolean;
  readonly isAbstract: boolean;
  readonly isStatic: boolean;
  readonly isRefLike: boolean;
  readonly isRecord: boolean;
  /** A partial type with a part that we cannot read, such as Razor or XAML, or a type with a syntax error. */
  readonly hasUnseenPart: boolean;
  readonly isPartial: boolean;
  readonly typeParameters: readonly TypeParameter[];
  /** Those of the containing types, then its own. */
  readonly allTypeParameters: readonly TypeParameter[];
  /** The type as its own members see it: `List<T>`. */
  readonly selfType: NamedType;
  readonly enumUnderlyingType: Type | undefined;
  /** Unknown when a base is named but not found. */
  readonly baseType: Type | undefined;
  /** The interfaces that this declaration lists, with Unknown for each that is not found. */
  readonly interfaces: readonly Type[];
  readonly attributes: readonly Attribute[];
  /** The finalizer that this very type declares. */
  readonly finalizer: MethodSymbol | undefined;
  /** The members that this very type declares, with the synthesized ones but without accessors. */
  readonly members: readonly MemberSymbol[];
  /** Leaves out what has no name of its own: hidden fields, initializers and top-level statements. */
  membersNamed(name: string): readonly MemberSymbol[];
  nestedType(name: string, arity: number): TypeSymbol | undefined;
  readonly cache: TypeCache;
}

export type MemberSymbol = MethodSymbol | FieldSymbol | PropertySymbol | EventSymbol;

interface Member {
  /** Constructors are ".ctor" and ".cctor", indexers "Item", and an explicit implementation has its simple name. */
  readonly name: string;
  readonly containingType: TypeSymbol;
  readonly accessibility: Accessibility;
  readonly isStatic: boolean;
  readonly attributes: readonly Attribute[];
  /** For a synthesized member of a source type, what it was made from. */
  readonly declaration: SourceDeclaration | undefined;
  /** The interface that an explicit implementation names. */
  readonly explicitInterface: Type | undefined;
  /** Set on the properties and static methods of an `extension` block. Its other methods are extension methods. */
  readonly extensionBlock: ExtensionBlock | undefined;
}

export interface ExtensionBlock {
  readonly typeParameters: readonly TypeParameter[];
  readonly receiver: ParameterSymbol;
  /** Whether the member is reached through the extended type rather than through a value. */
  readonly extendsType: boolean;
}

export type MethodKind =
  | "ordinary"
  | "constructor"
  | "staticConstructor"
  | "finalizer"
  | "operator"
  | "conversion"
  | "getter"
  | "setter"
  | "adder"
  | "remover"
  | "lambda"
  | "localFunction"
  /** The initializer of one field or property, as a method whose body assigns it. */
  | "initializer"
  | "topLevel";

export interface MethodSymbol extends Member {
  readonly kind: "method";
  readonly methodKind: MethodKind;
  readonly typeParameters: readonly TypeParameter[];
  /** An extension's receiver comes first, and a setter's `value` last. */
  readonly parameters: readonly ParameterSymbol[];
  readonly returnType: Type;
  readonly isAbstract: boolean;
  /** Whether a call may run another body: a virtual, abstract or interface method, or an unsealed override. */
  readonly isOverridable: boolean;
  /** An `extern` method, or a `[LibraryImport]` partial whose body is generated. */
  readonly isExtern: boolean;
  readonly isAsync: boolean;
  readonly isExtension: boolean;
  readonly isOverride: boolean;
  /** The nearest method that this one overrides, when it is found. */
  readonly overridden: MethodSymbol | undefined;
  /** The interface methods that this one implements, by name or explicitly, for the type that declares it. */
  readonly implemented: readonly MethodSymbol[];
  /** The property or event of an accessor, or the field of an initializer. */
  readonly associated: PropertySymbol | EventSymbol | FieldSymbol | undefined;
  /** The method in whose body a lambda or a local function is written. */
  readonly containingMethod: MethodSymbol | undefined;
}

export interface FieldSymbol extends Member {
  readonly kind: "field";
  readonly type: Type;
  readonly isReadonly: boolean;
  readonly constant: ConstantValue | undefined;
  /**
   * What a hidden field stores: an auto-property, a field-like event, or a parameter of a primary constructor that
   * members use. It has that symbol's name, accessibility, attributes and declaration.
   */
  readonly associated: PropertySymbol | EventSymbol | ParameterSymbol | undefined;
}

export interface PropertySymbol extends Member {
  readonly kind: "property";
  readonly type: Type;
  /** An indexer's parameters. */
  readonly parameters: readonly ParameterSymbol[];
  readonly getter: MethodSymbol | undefined;
  readonly setter: MethodSymbol | undefined;
  /** There for an auto-property, a record's positional property, and a property that uses `field`. */
  readonly backingField: FieldSymbol | undefined;
  /** Whether the accessors do nothing but read and write the backing field. */
  readonly isAuto: boolean;
}

export interface EventSymbol extends Member {
  readonly kind: "event";
  readonly type: Type;
  readonly adder: MethodSymbol | undefined;
  readonly remover: MethodSymbol | undefined;
  readonly backingField: FieldSymbol | undefined;
}

export interface ParameterSymbol {
  readonly kind: "parameter";
  readonly name: string;
  readonly type: Type;
  /** Its index in the method's `parameters`. */
  readonly ordinal: number;
  readonly refKind: RefKind;
  readonly isParams: boolean;
  readonly isOptional: boolean;
  readonly defaultValue: ConstantValue | undefined;
  readonly attributes: readonly Attribute[];
  /** Where its name is written, in the method's file. */
  readonly nameSpan: Span | undefined;
}

export interface LocalSymbol {
  readonly kind: "local";
  readonly name: string;
  readonly type: Type;
  readonly isRef: boolean;
  readonly nameSpan: Span;
  /** The block or statement at whose end it goes out of scope. */
  readonly scope: Span;
}

export type VariableSymbol = LocalSymbol | ParameterSymbol;
