import { qualify, withArity } from "../../metadata/type-names.ts";
import type * as ast from "../../syntax/ast.ts";
import { hasModifier } from "../../syntax/ast.ts";
import { append, getOrAdd, NONE } from "../../syntax/collections.ts";
import type { Compilation } from "../compilation.ts";
import type { MemberScope } from "../names/scope.ts";
import { resolveType } from "../names/type-resolution.ts";
import type {
  Accessibility,
  Attribute,
  MemberSymbol,
  MethodSymbol,
  NamedType,
  SourceDeclaration,
  Type,
  TypeParameter,
  TypeSymbol,
} from "../symbols.ts";
import { namedType, UNKNOWN } from "../types/construction.ts";
import { TypeCache } from "../types/hierarchy.ts";
import { type Keyword, keywordFor } from "../types/keywords.ts";
import type { TypeEntry } from "./file-index.ts";
import { MemberTable } from "./member-table.ts";
import { accessibilityOf, declareAttributes } from "./signatures.ts";
import { declareTypeParameter } from "./type-parameters.ts";

const IMPLICIT_BASES = {
  class: "System.Object",
  struct: "System.ValueType",
  enum: "System.Enum",
  delegate: "System.MulticastDelegate",
};

interface Bases {
  readonly baseType: Type | undefined;
  readonly interfaces: readonly Type[];
}

const NO_BASES: Bases = { baseType: undefined, interfaces: NONE };

/** A type that a project declares. */
export class SourceType implements TypeSymbol {
  readonly kind = "type";
  readonly typeKind: TypeSymbol["typeKind"];
  readonly name: string;
  readonly fullName: string;
  readonly keyword: Keyword | undefined;
  readonly assemblyName: string;
  readonly origin = "source";
  readonly compilation: Compilation;
  readonly containingType: SourceType | undefined;
  readonly accessibility: Accessibility;
  readonly isSealed: boolean;
  readonly isAbstract: boolean;
  readonly isStatic: boolean;
  readonly isRefLike: boolean;
  readonly isRecord: boolean;
  readonly isPartial: boolean;
  readonly hasUnseenPart: boolean;
  readonly typeParameters: readonly TypeParameter[];
  readonly allTypeParameters: readonly TypeParameter[];
  readonly selfType: NamedType;
  readonly cache = new TypeCache();
  readonly parts: readonly [TypeEntry, ...TypeEntry[]];
  readonly #declarations: readonly SourceDeclaration[];
  readonly #nested = new Map<string, TypeEntry[]>();
  readonly #scopes = new Map<TypeEntry, MemberScope>();
  #bases: Bases | undefined;
  #attributes: readonly Attribute[] | undefined;
  #table: MemberTable | undefined;

  constructor(compilation: Compilation, parts: SourceType["parts"], containingType: SourceType | undefined) {
    const [{ syntax, namespace, key }] = parts;
    const has = (keyword: ast.ModifierKeyword): boolean => parts.some((part) => hasModifier(part.syntax, keyword));
    this.typeKind = syntax.kind;
    this.name = syntax.name.text;
    this.fullName = qualify(containingType?.fullName ?? namespace, key);
    this.keyword = keywordFor(this.fullName);
    this.assemblyName = compilation.name;
    this.compilation = compilation;
    this.parts = parts;
    this.#declarations = parts.map((part) => ({ file: part.file, span: part.syntax, name: part.syntax.name }));
    this.containingType = containingType;
    this.accessibility =
      parts.map((part) => accessibilityOf(part.syntax)).find((stated) => stated !== undefined) ??
      (!containingType ? "internal" : containingType.typeKind === "interface" ? "public" : "private");
    this.isSealed = has("sealed") || (syntax.kind !== "class" && syntax.kind !== "interface");
    this.isAbstract = has("abstract") || syntax.kind === "interface";
    this.isStatic = has("static");
    this.isRefLike = has("ref");
    this.isPartial = has("partial");
    this.isRecord = "isRecord" in syntax && syntax.isRecord;
    this.hasUnseenPart = parts.some(
      (part) => ("isIncomplete" in part.syntax && part.syntax.isIncomplete) || this.#hasCompanion(part),
    );
    this.typeParameters = typeParametersOf(parts[0]).map((_, index) => this.#declareTypeParameter(index));
    this.allTypeParameters = containingType?.allTypeParameters.concat(this.typeParameters) ?? this.typeParameters;
    this.selfType = namedType(this, this.allTypeParameters);
    for (const part of parts) for (const entry of part.nested) append(this.#nested, entry.key, entry);
  }

  get declarations(): readonly SourceDeclaration[] {
    return this.#declarations.map((declaration) => this.compilation.versions.declaration(declaration));
  }

  get internalsVisibleTo(): readonly string[] {
    return this.compilation.internalsVisibleTo;
  }

  get baseType(): Type | undefined {
    return this.#resolveBases().baseType;
  }

  get interfaces(): readonly Type[] {
    return this.#resolveBases().interfaces;
  }

  get enumUnderlyingType(): Type | undefined {
    const [part] = this.parts;
    if (part.syntax.kind !== "enum") return undefined;
    const stated = part.syntax.underlyingType;
    return stated ? resolveType(stated, this.scopeOf(part)) : this.compilation.builtIns.keyword("int");
  }

  get attributes(): readonly Attribute[] {
    this.#attributes ??= this.parts.flatMap((part) => declareAttributes(part.syntax.attributes, this.scopeOf(part)));
    return this.#attributes;
  }

  get table(): MemberTable {
    this.#table ??= new MemberTable(this);
    return this.#table;
  }

  get finalizer(): MethodSymbol | undefined {
    return this.membersNamed("Finalize").find(
      (member): member is MethodSymbol => member.kind === "method" && member.methodKind === "finalizer",
    );
  }

  get members(): readonly MemberSymbol[] {
    return this.table.all;
  }

  membersNamed(name: string): readonly MemberSymbol[] {
    return this.table.named(name);
  }

  nestedType(name: string, arity: number): TypeSymbol | undefined {
    const entry = this.#nested.size === 0 ? undefined : this.#nested.get(withArity(name, arity))?.[0];
    return entry && this.compilation.declared.symbolFor(entry);
  }

  nestedEntries(key: string): readonly TypeEntry[] {
    return this.#nested.get(key) ?? NONE;
  }

  /** The scope inside one part, each of which has the `using` directives of its own file. */
  scopeOf(part: TypeEntry): MemberScope {
    return getOrAdd(this.#scopes, part, () => ({
      namespace: this.compilation.namespaceScopeOf(part),
      type: this,
      file: part.file,
      typeParameters: NONE,
    }));
  }

  #hasCompanion(part: TypeEntry): boolean {
    return part.isPartial && this.compilation.hasCompanion(part.file);
  }

  #declareTypeParameter(index: number): TypeParameter {
    const syntaxIn = (part: TypeEntry): ast.TypeParameter => typeParametersOf(part)[index] as ast.TypeParameter;
    const isConstrained = ({ constraintKeywords, constraintTypes }: ast.TypeParameter): boolean =>
      constraintKeywords.length + constraintTypes.length > 0;
    const part = this.parts.find((candidate) => isConstrained(syntaxIn(candidate))) ?? this.parts[0];
    return declareTypeParameter(syntaxIn(part), () => this.scopeOf(part));
  }

  #resolveBases(): Bases {
    if (this.#bases) return this.#bases;
    // `class A : A.B.C` looks among the bases of `A` while they are being resolved.
    this.#bases = NO_BASES;
    let baseType: Type | undefined;
    const interfaces: Type[] = [];
    for (const part of this.parts) {
      if (!("baseList" in part.syntax) || !part.syntax.baseList) continue;
      const scope = { ...this.scopeOf(part), type: this.containingType, typeParameters: this.typeParameters };
      for (const [index, syntax] of part.syntax.baseList.types.entries()) {
        const resolved = resolveType(syntax, scope);
        const type = resolved.kind === "named" ? resolved : UNKNOWN;
        const mayBeBase = index === 0 && this.typeKind === "class" && !isInterface(type, syntax);
        if (mayBeBase && (!baseType || baseType === UNKNOWN)) baseType = type;
        else if (!mayBeBase || type === UNKNOWN) interfaces.push(type);
      }
    }
    const { builtIns } = this.compilation;
    // The half that we cannot read names the base of a page or a component.
    if (this.typeKind === "class" && this.parts.some((part) => this.#hasCompanion(part))) baseType ??= UNKNOWN;
    if (this.typeKind !== "interface" && this.keyword !== "object") {
      baseType ??= builtIns.named(IMPLICIT_BASES[this.typeKind]);
    }
    if (this.isRecord) interfaces.push(builtIns.named("System.IEquatable`1", [this.selfType]));
    this.#bases = { baseType, interfaces };
    return this.#bases;
  }
}

/** Of a type that was not found, only the naming convention tells. Either way the type has an unknown ancestor. */
function isInterface(type: Type, syntax: ast.TypeNode): boolean {
  if (type.kind === "named") return type.symbol.typeKind === "interface";
  return syntax.kind === "named-type" && /^I[A-Z][a-z]/.test(syntax.name.text);
}

function typeParametersOf(part: TypeEntry): readonly ast.TypeParameter[] {
  return part.syntax.kind === "enum" ? NONE : part.syntax.typeParameters;
}
