import type * as metadata from "../../metadata/declarations.ts";
import { INDEXER_NAME } from "../../metadata/declarations.ts";
import { getOrAdd, NONE } from "../../syntax/collections.ts";
import { ASYNCHRONOUS_INVOKES, asynchronousInvoke, INDEXER, Method, publicMember } from "../members.ts";
import type {
  Accessibility,
  Attribute,
  MemberSymbol,
  MethodSymbol,
  NamedType,
  Type,
  TypeParameter,
  TypeSymbol,
} from "../symbols.ts";
import { namedType } from "../types/construction.ts";
import { TypeCache } from "../types/hierarchy.ts";
import { type Keyword, keywordFor } from "../types/keywords.ts";
import { invokeMethodOf } from "../types/shapes.ts";
import type { AssemblySet } from "./assembly-set.ts";
import { importAttributes, importMember } from "./imported-members.ts";
import { importType, importTypeParameters, type SignatureScope } from "./signatures.ts";

/** The other names under which metadata lists members that have these names here. */
const METADATA_NAMES = new Map([
  [INDEXER, INDEXER_NAME],
  ["Dispose", "System.IDisposable.Dispose"],
  ["DisposeAsync", "System.IAsyncDisposable.DisposeAsync"],
]);

/** A type of a compiled assembly. */
export class ImportedType implements TypeSymbol {
  readonly kind = "type";
  readonly typeKind: TypeSymbol["typeKind"];
  readonly name: string;
  readonly fullName: string;
  readonly keyword: Keyword | undefined;
  readonly assemblyName: string;
  readonly origin: TypeSymbol["origin"];
  readonly compilation = undefined;
  readonly declarations = NONE;
  readonly containingType: TypeSymbol | undefined;
  readonly accessibility: Accessibility;
  readonly isSealed: boolean;
  readonly isAbstract: boolean;
  readonly isStatic: boolean;
  readonly isRefLike: boolean;
  readonly isRecord = false;
  readonly hasUnseenPart = false;
  readonly isPartial = false;
  readonly typeParameters: readonly TypeParameter[];
  readonly allTypeParameters: readonly TypeParameter[];
  readonly selfType: NamedType;
  readonly finalizer: MethodSymbol | undefined;
  readonly cache = new TypeCache();
  readonly #declaration: metadata.TypeDeclaration;
  readonly #scope: SignatureScope;
  readonly #byName = new Map<string, readonly MemberSymbol[]>();
  readonly #symbols = new Map<metadata.Member, MemberSymbol>();
  #baseType: Type | undefined;
  #interfaces: readonly Type[] | undefined;
  #attributes: readonly Attribute[] | undefined;
  #members: readonly MemberSymbol[] | undefined;

  constructor(declaration: metadata.TypeDeclaration, assembly: metadata.Assembly, set: AssemblySet) {
    this.typeKind = declaration.kind;
    this.name = declaration.name;
    this.fullName = declaration.fullName.replaceAll("+", ".");
    this.keyword = keywordFor(this.fullName);
    this.assemblyName = declaration.assemblyName;
    this.origin = set.origin;
    this.containingType = declaration.declaringType && set.symbolFor(declaration.declaringType, assembly);
    this.accessibility = declaration.accessibility;
    this.isSealed = declaration.isSealed || (declaration.kind !== "class" && declaration.kind !== "interface");
    this.isAbstract = declaration.isAbstract;
    this.isStatic = declaration.isStatic;
    this.isRefLike = declaration.isRefStruct;
    this.typeParameters = importTypeParameters(declaration.typeParameters, () => this.#scope);
    this.allTypeParameters = this.containingType?.allTypeParameters.concat(this.typeParameters) ?? this.typeParameters;
    this.selfType = namedType(this, this.allTypeParameters);
    this.finalizer = declaration.hasFinalizer
      ? new Method({ ...publicMember(this, "Finalize"), accessibility: "protected" }, { methodKind: "finalizer" })
      : undefined;
    this.#declaration = declaration;
    this.#scope = { set, assembly, ofType: this.allTypeParameters, ofMethod: NONE };
  }

  get internalsVisibleTo(): readonly string[] {
    return this.#scope.assembly.internalsVisibleTo;
  }

  get baseType(): Type | undefined {
    this.#baseType ??= this.#declaration.baseType && importType(this.#declaration.baseType, this.#scope);
    return this.#baseType;
  }

  get interfaces(): readonly Type[] {
    this.#interfaces ??= this.#declaration.interfaces.map((reference) => importType(reference, this.#scope));
    return this.#interfaces;
  }

  get enumUnderlyingType(): Type | undefined {
    return this.#declaration.enumUnderlyingType && importType(this.#declaration.enumUnderlyingType, this.#scope);
  }

  get attributes(): readonly Attribute[] {
    this.#attributes ??= importAttributes(this.#declaration.attributes);
    return this.#attributes;
  }

  get members(): readonly MemberSymbol[] {
    this.#members ??= this.#import(this.#declaration.members()).concat(this.finalizer ?? NONE);
    return this.#members;
  }

  membersNamed(name: string): readonly MemberSymbol[] {
    let members = this.#byName.get(name);
    if (!members) {
      members = this.#importNamed(name);
      if (members.length > 0) this.#byName.set(name, members);
    }
    return members;
  }

  nestedType(name: string, arity: number): TypeSymbol | undefined {
    const nested = this.#declaration.findNestedType(name, arity);
    return nested && this.#scope.set.symbolFor(nested, this.#scope.assembly);
  }

  #importNamed(name: string): readonly MemberSymbol[] {
    const invoke = ASYNCHRONOUS_INVOKES.includes(name) ? invokeMethodOf(this.selfType) : undefined;
    if (invoke) return [asynchronousInvoke(invoke, name, (fullName) => this.#scope.set.resolve(fullName))];
    const members = this.#declaration.membersNamed(name);
    const otherName = METADATA_NAMES.get(name);
    return this.#import(otherName ? members.concat(this.#declaration.membersNamed(otherName)) : members);
  }

  #import(members: readonly metadata.Member[]): readonly MemberSymbol[] {
    if (members.length === 0) return NONE;
    return members.map((member) => getOrAdd(this.#symbols, member, () => importMember(member, this, this.#scope)));
  }
}
