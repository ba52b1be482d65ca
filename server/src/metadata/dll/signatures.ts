/** Decodes type tokens and signature blobs into type references (ECMA-335 II.23.2). */

import { NONE } from "../../syntax/collections.ts";
import type { NamedTypeReference, RefKind, TypeReference } from "../declarations.ts";
import { namedType, qualify } from "../type-names.ts";
import { type ByteReader, MetadataError } from "./bytes.ts";
import { decodeIndex, RESOLUTION_SCOPE, type TableName, TYPE_DEF_OR_REF } from "./schema.ts";
import type { Metadata } from "./tables.ts";

/** The type of a parameter, a result or a field, with what may precede it in a signature. */
export interface Slot {
  readonly type: TypeReference;
  readonly isByReference: boolean;
  /** The full names of its custom modifiers. */
  readonly modifiers: readonly string[];
}

export interface MethodSignature {
  readonly isUnmanaged: boolean;
  readonly result: Slot;
  readonly parameters: readonly Slot[];
}

/**
 * How deep types may nest, in a signature or in one another. A damaged file can make them cyclic. Too low rejects real
 * code, whose generated types reach a few dozen levels; too high overflows the stack.
 */
const MAX_NESTING = 200;
/** The runtime allows no array with more dimensions. */
const MAX_RANK = 32;

const BUILT_IN_TYPES: ReadonlyMap<number, NamedTypeReference> = new Map(
  Object.entries({
    Void: 0x01,
    Boolean: 0x02,
    Char: 0x03,
    SByte: 0x04,
    Byte: 0x05,
    Int16: 0x06,
    UInt16: 0x07,
    Int32: 0x08,
    UInt32: 0x09,
    Int64: 0x0a,
    UInt64: 0x0b,
    Single: 0x0c,
    Double: 0x0d,
    String: 0x0e,
    TypedReference: 0x16,
    IntPtr: 0x18,
    UIntPtr: 0x19,
    Object: 0x1c,
  }).map(([name, code]) => [code, namedType(`System.${name}`)]),
);

const POINTER = 0x0f;
const BY_REFERENCE = 0x10;
const VALUE_TYPE = 0x11;
const CLASS = 0x12;
const TYPE_VARIABLE = 0x13;
const ARRAY = 0x14;
const GENERIC_INSTANCE = 0x15;
const FUNCTION_POINTER = 0x1b;
const VECTOR = 0x1d;
const METHOD_VARIABLE = 0x1e;
const REQUIRED_MODIFIER = 0x1f;
const OPTIONAL_MODIFIER = 0x20;
const SENTINEL = 0x41;

const CONVENTION_MASK = 0x0f;
const DEFAULT_CONVENTION = 0x00;
const VARARG_CONVENTION = 0x05;
const IS_GENERIC = 0x10;

const REF_KIND_OF_MODIFIER: ReadonlyMap<string, RefKind> = new Map([
  ["System.Runtime.InteropServices.InAttribute", "in"],
  ["System.Runtime.InteropServices.OutAttribute", "out"],
  ["System.Runtime.CompilerServices.RequiresLocationAttribute", "refReadonly"],
]);

export function builtInType(code: number): NamedTypeReference | undefined {
  return BUILT_IN_TYPES.get(code);
}

export class Signatures {
  readonly #metadata: Metadata;
  readonly #definitions = new Map<number, NamedTypeReference>();
  readonly #references = new Map<number, NamedTypeReference>();

  constructor(metadata: Metadata) {
    this.#metadata = metadata;
  }

  method(blobIndex: number): MethodSignature {
    return this.#readMethod(this.#metadata.blob(blobIndex, "a signature"), 0);
  }

  field(blobIndex: number): Slot {
    return this.#readSlot(this.#metadata.blob(blobIndex, "a signature").skip(1), 0);
  }

  /** The type that a TypeDefOrRef coded index names. */
  typeOfToken(token: number): TypeReference {
    const { table, row } = decodeIndex(TYPE_DEF_OR_REF, token);
    return this.typeAt(table, row);
  }

  typeAt(table: TableName | undefined, row: number): TypeReference {
    if (table !== "TypeSpec") return this.#namedAt(table, row);
    return this.#readSlot(this.#metadata.blob(this.#metadata.TypeSpec.get(row, "signature"), "a signature"), 0).type;
  }

  /** The TypeDef row that encloses another, if it is nested. */
  enclosingRow(row: number): number | undefined {
    const { NestedClass } = this.#metadata;
    const [nesting] = NestedClass.rowsWith("nested", row);
    return nesting === undefined ? undefined : NestedClass.get(nesting, "enclosing");
  }

  definition(row: number, depth = 0): NamedTypeReference {
    let type = this.#definitions.get(row);
    if (type !== undefined) return type;
    checkDepth(depth);
    const { TypeDef, string } = this.#metadata;
    const name = qualify(string(TypeDef.get(row, "namespace")), string(TypeDef.get(row, "name")));
    const enclosing = this.enclosingRow(row);
    type = namedType(enclosing === undefined ? name : `${this.definition(enclosing, depth + 1).fullName}+${name}`);
    this.#definitions.set(row, type);
    return type;
  }

  #reference(row: number, depth: number): NamedTypeReference {
    let type = this.#references.get(row);
    if (type !== undefined) return type;
    checkDepth(depth);
    const { TypeRef, AssemblyRef, string } = this.#metadata;
    type = namedType(qualify(string(TypeRef.get(row, "namespace")), string(TypeRef.get(row, "name"))));
    const scope = decodeIndex(RESOLUTION_SCOPE, TypeRef.get(row, "scope"));
    // A nil scope, as `Windows.winmd` has some, names no assembly, whatever its tag.
    const table = scope.row === 0 ? undefined : scope.table;
    if (table === "TypeRef") {
      const enclosing = this.#reference(scope.row, depth + 1);
      type = { ...enclosing, fullName: `${enclosing.fullName}+${type.fullName}` };
    } else if (table === "AssemblyRef") {
      type = { ...type, assembly: string(AssemblyRef.get(scope.row, "name")) };
    }
    this.#references.set(row, type);
    return type;
  }

  #namedAt(table: TableName | undefined, row: number): NamedTypeReference {
    if (table === "TypeDef") return this.definition(row);
    if (table === "TypeRef") return this.#reference(row, 0);
    throw new MetadataError("a type token is malformed");
  }

  /** A TypeSpec is not allowed here, which also keeps a damaged signature from containing itself. */
  #readNamed(blob: ByteReader): NamedTypeReference {
    const { table, row } = decodeIndex(TYPE_DEF_OR_REF, blob.compressed());
    return this.#namedAt(table, row);
  }

  #readMethod(blob: ByteReader, depth: number): MethodSignature {
    const header = blob.u8();
    if (header & IS_GENERIC) blob.compressed();
    const count = blob.count();
    const result = this.#readSlot(blob, depth);
    const parameters: Slot[] = [];
    while (parameters.length < count && blob.peek() !== SENTINEL) parameters.push(this.#readSlot(blob, depth));
    const convention = header & CONVENTION_MASK;
    return { isUnmanaged: convention !== DEFAULT_CONVENTION && convention !== VARARG_CONVENTION, result, parameters };
  }

  #readSlot(blob: ByteReader, depth: number): Slot {
    let modifiers: string[] | undefined;
    let isByReference = false;
    for (;;) {
      const code = blob.u8();
      if (code === BY_REFERENCE) {
        isByReference = true;
      } else if (code === REQUIRED_MODIFIER || code === OPTIONAL_MODIFIER) {
        const { table, row } = decodeIndex(TYPE_DEF_OR_REF, blob.compressed());
        modifiers ??= [];
        modifiers.push(table === "TypeSpec" ? "" : this.#namedAt(table, row).fullName);
      } else {
        return { type: this.#readType(code, blob, depth + 1), isByReference, modifiers: modifiers ?? NONE };
      }
    }
  }

  #readType(code: number, blob: ByteReader, depth: number): TypeReference {
    const builtIn = BUILT_IN_TYPES.get(code);
    if (builtIn !== undefined) return builtIn;
    checkDepth(depth);
    switch (code) {
      case CLASS:
      case VALUE_TYPE:
        return this.#readNamed(blob);
      case TYPE_VARIABLE:
      case METHOD_VARIABLE:
        return { kind: "typeParameter", owner: code === TYPE_VARIABLE ? "type" : "method", index: blob.compressed() };
      case POINTER:
        return { kind: "pointer", element: this.#readSlot(blob, depth).type };
      case VECTOR:
        return { kind: "array", element: this.#readSlot(blob, depth).type, rank: 1 };
      case ARRAY:
        return this.#readArray(blob, depth);
      case GENERIC_INSTANCE: {
        const generic = this.#readNamed(blob.skip(1));
        const typeArguments = Array.from({ length: blob.count() }, () => this.#readSlot(blob, depth).type);
        return { ...generic, typeArguments };
      }
      case FUNCTION_POINTER: {
        const { isUnmanaged, result, parameters } = this.#readMethod(blob, depth);
        return {
          kind: "functionPointer",
          isUnmanaged,
          parameters: parameters.map((slot) => ({ type: slot.type, refKind: refKindFromModifiers(slot) })),
          returnType: result.type,
        };
      }
      default:
        throw blob.malformed();
    }
  }

  #readArray(blob: ByteReader, depth: number): TypeReference {
    const element = this.#readSlot(blob, depth).type;
    const rank = blob.compressed();
    if (rank < 1 || rank > MAX_RANK) throw blob.malformed();
    for (let sizes = blob.count(); sizes > 0; sizes--) blob.compressed();
    for (let lowerBounds = blob.count(); lowerBounds > 0; lowerBounds--) blob.compressed();
    return { kind: "array", element, rank };
  }
}

/** A function pointer has no parameter rows, so its modifiers alone tell `in` and `out` from `ref`. */
function refKindFromModifiers(slot: Slot): RefKind {
  if (!slot.isByReference) return "none";
  return slot.modifiers.map((name) => REF_KIND_OF_MODIFIER.get(name)).find((kind) => kind !== undefined) ?? "ref";
}

function checkDepth(depth: number): void {
  if (depth > MAX_NESTING) throw new MetadataError("types are nested too deeply, or in a cycle");
}
