/** Serves a DLL's declarations. Opening one reads its headers and groups its types by namespace, and no more. */

import { append, NONE } from "../../syntax/collections.ts";
import type { Assembly, TypeDeclaration } from "../declarations.ts";
import { declareType, isExtensionMember } from "../lazy-type.ts";
import { qualify, splitFullName, withArity, withEnclosingNamespaces } from "../type-names.ts";
import { MetadataError } from "./bytes.ts";
import { isTopLevel, TypeFlags } from "./flags.ts";
import { decodeMember, indexMembers, type MemberRow } from "./members.ts";
import { isGeneratedName, Module } from "./module.ts";
import { decodeHeader } from "./type-header.ts";

/**
 * Throws a `MetadataError` when the bytes are not an assembly. Damage that shows only when a type or a member is
 * decoded makes that part absent, and is passed to `onDamage`, once.
 */
export function readAssembly(bytes: Uint8Array, onDamage?: (error: MetadataError) => void): Assembly {
  return new DllAssembly(new Module(bytes), onDamage);
}

/** TypeDef rows by metadata name. */
type TypeRows = ReadonlyMap<string, number>;

interface Namespace {
  readonly rows: readonly number[];
  byName?: TypeRows;
  extensionClasses?: readonly TypeDeclaration[];
}

const ASSEMBLY_ROW = 1;

class DllAssembly implements Assembly {
  readonly name: string;
  readonly internalsVisibleTo: readonly string[];
  readonly #module: Module;
  #onDamage: ((error: MetadataError) => void) | undefined;
  readonly #namespaces = new Map<string, Namespace>();
  readonly #namespaceNames: ReadonlySet<string>;
  readonly #types = new Map<number, TypeDeclaration | undefined>();

  constructor(module: Module, onDamage: ((error: MetadataError) => void) | undefined) {
    const { Assembly, TypeDef, string } = module.metadata;
    if (Assembly.rowCount === 0) throw new MetadataError("the file is a module, not an assembly");
    this.#module = module;
    this.#onDamage = onDamage;
    this.name = string(Assembly.get(ASSEMBLY_ROW, "name"));
    this.internalsVisibleTo = module.attributes
      .on("Assembly", ASSEMBLY_ROW)
      .argumentsOf("InternalsVisibleTo")
      .map(([friend]) => String(friend).replace(/,.*/s, "").trim());

    const rowsByNamespace = new Map<string, number[]>();
    for (let row = 1; row <= TypeDef.rowCount; row++) {
      if (isTopLevel(TypeDef.get(row, "flags"))) append(rowsByNamespace, string(TypeDef.get(row, "namespace")), row);
    }
    for (const [name, rows] of rowsByNamespace) this.#namespaces.set(name, { rows });
    this.#namespaceNames = withEnclosingNamespaces(this.#namespaces.keys());
  }

  hasNamespace(namespace: string): boolean {
    return this.#namespaceNames.has(namespace);
  }

  findType(namespace: string, name: string, arity: number): TypeDeclaration | undefined {
    return this.#typeAt(this.#typeRowsIn(namespace)?.get(withArity(name, arity)), undefined);
  }

  findTypeByFullName(fullName: string): TypeDeclaration | undefined {
    const { namespace, path } = splitFullName(fullName);
    // Each name already has its arity suffix.
    const [outermost = "", ...nested] = path.split("+");
    return nested.reduce((type, name) => type?.findNestedType(name, 0), this.findType(namespace, outermost, 0));
  }

  extensionContainers(namespace: string, memberName: string): readonly TypeDeclaration[] {
    const found = this.#namespaces.get(namespace);
    if (found === undefined) return NONE;
    found.extensionClasses ??= found.rows
      .filter((row) => this.#unlessDamaged(() => this.#declaresExtensions(row)))
      .flatMap((row) => this.#typeAt(row, undefined) ?? []);
    return found.extensionClasses.filter((type) => type.membersNamed(memberName).some(isExtensionMember));
  }

  typeNames(): readonly string[] {
    return [...this.#namespaces.keys()].flatMap((namespace) =>
      [...(this.#typeRowsIn(namespace)?.keys() ?? [])].map((name) => qualify(namespace, name)),
    );
  }

  #declaresExtensions(row: number): boolean {
    const isSealed = (this.#module.metadata.TypeDef.get(row, "flags") & TypeFlags.sealed) !== 0;
    return isSealed && this.#module.attributes.on("TypeDef", row).has("Extension");
  }

  #typeRowsIn(namespace: string): TypeRows | undefined {
    const found = this.#namespaces.get(namespace);
    if (found === undefined) return undefined;
    found.byName ??= this.#byName(found.rows);
    return found.byName;
  }

  #byName(rows: readonly number[]): TypeRows {
    const named = new Map<string, number>();
    for (const row of rows) {
      const name = this.#unlessDamaged(() => this.#module.nameOf("TypeDef", row));
      if (name !== undefined && !isGeneratedName(name)) named.set(name, row);
    }
    return named;
  }

  #typeAt(row: number | undefined, declaringType: TypeDeclaration | undefined): TypeDeclaration | undefined {
    if (row === undefined) return undefined;
    if (!this.#types.has(row))
      this.#types.set(
        row,
        this.#unlessDamaged(() => this.#decodeType(row, declaringType)),
      );
    return this.#types.get(row);
  }

  #decodeType(row: number, declaringType: TypeDeclaration | undefined): TypeDeclaration | undefined {
    const module = this.#module;
    const header = decodeHeader(module, row, declaringType);
    if (header === undefined) return undefined;
    let memberRows: ReadonlyMap<string, readonly MemberRow[]> | undefined;
    let nestedRows: TypeRows | undefined;
    const members = (): ReadonlyMap<string, readonly MemberRow[]> => {
      memberRows ??= this.#unlessDamaged(() => indexMembers(module, row, header.kind)) ?? new Map();
      return memberRows;
    };
    const nested = (): TypeRows => {
      // A damaged file can list a type under two others, which could close a cycle.
      nestedRows ??= this.#byName(
        module.nestedRows(row).filter((each) => module.signatures.enclosingRow(each) === row),
      );
      return nestedRows;
    };
    const type: TypeDeclaration = declareType(header, {
      assemblyName: this.name,
      declaringType,
      memberNames: () => members().keys(),
      decodeMembers: (name) =>
        members()
          .get(name)
          ?.flatMap((at) => this.#unlessDamaged(() => decodeMember(module, name, at)) ?? []) ?? NONE,
      nestedType: (name) => this.#typeAt(nested().get(name), type),
      nestedTypeNames: () => nested().keys(),
    });
    return type;
  }

  #unlessDamaged<Value>(decode: () => Value): Value | undefined {
    try {
      return decode();
    } catch (error) {
      if (!(error instanceof MetadataError)) throw error;
      this.#onDamage?.(error);
      this.#onDamage = undefined;
      return undefined;
    }
  }
}
