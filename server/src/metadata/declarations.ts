/**
 * What a compiled assembly declares, as plain data in C#'s terms. A real DLL and a bundled framework snapshot both
 * serve it through `Assembly`, and both decode a type only when it is asked for.
 *
 * A full name is the metadata name, with arities and nesting: "System.Collections.Generic.Dictionary`2+Enumerator".
 */

/** One assembly, or a whole bundled framework. Every answer is cached, so equal questions give the same object. */
export interface Assembly {
  /** The simple name, such as `Newtonsoft.Json`. */
  readonly name: string;
  /** The simple names of the assemblies that may see this one's internal types and members. */
  readonly internalsVisibleTo: readonly string[];
  /** True also for a namespace that only holds other namespaces. */
  hasNamespace(namespace: string): boolean;
  /** A top-level type. `name` has no arity suffix, and the global namespace is "". */
  findType(namespace: string, name: string, arity: number): TypeDeclaration | undefined;
  /** A top-level or nested type, by the full name that a `NamedTypeReference` carries. */
  findTypeByFullName(fullName: string): TypeDeclaration | undefined;
  /** The static classes directly in a namespace that declare an extension method or property of this name. */
  extensionContainers(namespace: string, memberName: string): readonly TypeDeclaration[];
  /** The full names of all top-level types. It is slow on a framework: for tools and tests, not for name look-up. */
  typeNames(): readonly string[];
}

export type TypeReference =
  | NamedTypeReference
  | TypeParameterReference
  | { readonly kind: "array"; readonly element: TypeReference; readonly rank: number }
  | { readonly kind: "pointer"; readonly element: TypeReference }
  | FunctionPointerReference
  | { readonly kind: "dynamic" };

/** Built-in types are named too: `System.Int32`, `System.Void`, `System.Nullable`1`, `System.ValueTuple`2`. */
export interface NamedTypeReference {
  readonly kind: "named";
  readonly fullName: string;
  /** Those of the enclosing types come first: `Dictionary`2+Enumerator` has two. */
  readonly typeArguments: readonly TypeReference[];
  /** The assembly that a DLL expects the type in; absent for its own types, built-in types and in snapshots. */
  readonly assembly?: string;
  /** On a `ValueTuple` with named elements: a name for each element, counting those inside `Rest`. */
  readonly tupleNames?: readonly (string | undefined)[];
}

export interface TypeParameterReference {
  readonly kind: "typeParameter";
  /** In a member of an extension block, "type" means the block's type parameters. */
  readonly owner: "type" | "method";
  /** For a nested type, the enclosing types' parameters are counted first. */
  readonly index: number;
}

export interface FunctionPointerReference {
  readonly kind: "functionPointer";
  readonly isUnmanaged: boolean;
  readonly parameters: readonly { readonly type: TypeReference; readonly refKind: RefKind }[];
  readonly returnType: TypeReference;
}

/** Private types and members are never listed; snapshots omit internal ones too. */
export type Accessibility = "public" | "protected" | "protectedInternal" | "internal" | "privateProtected";

export type RefKind = "none" | "ref" | "out" | "in" | "refReadonly";

/** A `char` or an enum is its number. A 64-bit integer is a `bigint` only when a `number` would lose digits. */
export type ConstantValue = null | boolean | number | bigint | string;

/** Only the attributes that `attributes.ts` lists are kept. */
export interface Attribute {
  /** The simple name without `Attribute`: `NotNullWhen`, `MustDisposeResource`. */
  readonly name: string;
  /** The constructor's arguments. A `typeof` is the type's full name, and an array is flattened into the list. */
  readonly arguments: readonly ConstantValue[];
}

export interface TypeParameter {
  readonly name: string;
  readonly variance: "none" | "in" | "out";
  /** `unmanaged` counts as "struct". */
  readonly constraintKind: "none" | "class" | "struct";
  readonly hasConstructorConstraint: boolean;
  readonly allowsRefStruct: boolean;
  readonly constraintTypes: readonly TypeReference[];
}

export type TypeKind = "class" | "struct" | "interface" | "enum" | "delegate";

/** All that is known of a type before its members are decoded. */
export interface TypeHeader {
  readonly fullName: string;
  /** For a nested type, that of its outermost enclosing type. */
  readonly namespace: string;
  /** Without arity suffix or enclosing types. */
  readonly name: string;
  readonly kind: TypeKind;
  readonly accessibility: Accessibility;
  /** A static class is neither abstract nor sealed here. */
  readonly isStatic: boolean;
  readonly isAbstract: boolean;
  readonly isSealed: boolean;
  readonly isRefStruct: boolean;
  readonly isReadonly: boolean;
  /** Whether this very type declares a finalizer. False for `System.Object`. */
  readonly hasFinalizer: boolean;
  /** Its own only, without those of enclosing types; the arity is their number. */
  readonly typeParameters: readonly TypeParameter[];
  /** Undefined for interfaces and `System.Object`. */
  readonly baseType: NamedTypeReference | undefined;
  /** As the compiler listed them, which may or may not repeat inherited ones. */
  readonly interfaces: readonly NamedTypeReference[];
  readonly enumUnderlyingType: NamedTypeReference | undefined;
  readonly attributes: readonly Attribute[];
}

export interface TypeDeclaration extends TypeHeader {
  /** The simple name of the assembly that defines it. */
  readonly assemblyName: string;
  readonly declaringType: TypeDeclaration | undefined;
  /** Members declared here under a name; see `MemberBase.name`. Only those are decoded. */
  membersNamed(name: string): readonly Member[];
  /** Every member declared here, which decodes them all. */
  members(): readonly Member[];
  findNestedType(name: string, arity: number): TypeDeclaration | undefined;
  nestedTypes(): readonly TypeDeclaration[];
}

export type Member = Method | Property | Event | Field;

/** The name of every instance constructor. */
export const CONSTRUCTOR_NAME = ".ctor";
/** The name of every indexer, whatever metadata calls it. */
export const INDEXER_NAME = "this[]";

export interface MemberBase {
  /**
   * `CONSTRUCTOR_NAME`, `INDEXER_NAME`, an operator's metadata name (`op_Implicit`), or the C# name. An explicit
   * interface implementation has the interface's name in front (`System.IDisposable.Dispose`), so look-up never
   * finds it. Accessors, finalizers and static constructors are not members; a delegate has only `Invoke`.
   */
  readonly name: string;
  readonly accessibility: Accessibility;
  readonly isStatic: boolean;
  /** A method's return type (`System.Void` for a constructor), or the type of a property, event or field. */
  readonly type: TypeReference;
  /** Whether that type is returned or held by reference: "none", "ref" or "refReadonly". */
  readonly refKind: RefKind;
  /** Includes those on the return value. */
  readonly attributes: readonly Attribute[];
}

export interface OverridableMember extends MemberBase {
  /** As C# spells them: an abstract member or an override is not also "virtual". */
  readonly isVirtual: boolean;
  readonly isAbstract: boolean;
  readonly isOverride: boolean;
  readonly isSealed: boolean;
  /** Set on an explicit implementation, which is listed as public. Snapshots keep only those that dispose. */
  readonly explicitInterface: NamedTypeReference | undefined;
  /**
   * Set on the properties, static methods and operators of a C# 14 extension block, which are members of the
   * enclosing static class. A block's instance methods are listed as ordinary extension methods instead.
   */
  readonly extensionBlock: ExtensionBlock | undefined;
}

export interface ExtensionBlock {
  readonly typeParameters: readonly TypeParameter[];
  readonly receiver: Parameter;
}

export interface Method extends OverridableMember {
  readonly kind: "method" | "constructor" | "operator";
  readonly typeParameters: readonly TypeParameter[];
  readonly parameters: readonly Parameter[];
  /** Whether its first parameter is marked `this`. */
  readonly isExtension: boolean;
  /** Whether it is a P/Invoke. */
  readonly isExtern: boolean;
}

/** A property or, with parameters, an indexer. */
export interface Property extends OverridableMember {
  readonly kind: "property";
  readonly parameters: readonly Parameter[];
  readonly hasGetter: boolean;
  /** True for `init` too. */
  readonly hasSetter: boolean;
}

export interface Event extends OverridableMember {
  readonly kind: "event";
}

/** A field, a constant or an enum's value. */
export interface Field extends MemberBase {
  readonly kind: "field";
  readonly isReadonly: boolean;
  /** Undefined unless it is `const`, in which case it is also static. */
  readonly constantValue: ConstantValue | undefined;
}

export interface Parameter {
  readonly name: string;
  readonly type: TypeReference;
  readonly refKind: RefKind;
  /** An array or, from C# 13, any collection. */
  readonly isParams: boolean;
  readonly isOptional: boolean;
  /** Undefined without a default; null for `null` and for a struct's `default`. */
  readonly defaultValue: ConstantValue | undefined;
  readonly attributes: readonly Attribute[];
}
