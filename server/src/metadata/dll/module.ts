import { append, NONE } from "../../syntax/collections.ts";
import type { TypeParameter } from "../declarations.ts";
import { annotate } from "./annotations.ts";
import { CustomAttributes } from "./custom-attributes.ts";
import { readStreams } from "./image.ts";
import { encodeIndex, TYPE_OR_METHOD_DEF } from "./schema.ts";
import { Signatures } from "./signatures.ts";
import { type Metadata, readMetadata } from "./tables.ts";

const VARIANCES = ["none", "out", "in", "none"] as const;
const VARIANCE_MASK = 0x03;
const CLASS_CONSTRAINT = 0x04;
const STRUCT_CONSTRAINT = 0x08;
const CONSTRUCTOR_CONSTRAINT = 0x10;
const ALLOWS_REF_STRUCT = 0x20;

/** An opened DLL: its tables, and the relations between them. A `type` is a row of the TypeDef table. */
export class Module {
  readonly metadata: Metadata;
  readonly signatures: Signatures;
  readonly attributes: CustomAttributes;
  #nested: Map<number, number[]> | undefined;

  constructor(bytes: Uint8Array) {
    this.metadata = readMetadata(readStreams(bytes));
    this.signatures = new Signatures(this.metadata);
    this.attributes = new CustomAttributes(this.metadata, this.signatures);
  }

  nameOf(table: "TypeDef" | "Field" | "MethodDef" | "Param" | "Property" | "Event", row: number): string {
    return this.metadata.string(this.metadata[table].get(row, "name"));
  }

  fieldRows(type: number): number[] {
    const { TypeDef, Field, FieldPtr } = this.metadata;
    return TypeDef.ownedRows(type, "fields", Field, FieldPtr);
  }

  methodRows(type: number): number[] {
    const { TypeDef, MethodDef, MethodPtr } = this.metadata;
    return TypeDef.ownedRows(type, "methods", MethodDef, MethodPtr);
  }

  propertyRows(type: number): number[] {
    const { PropertyMap, Property, PropertyPtr } = this.metadata;
    return PropertyMap.rowsWith("type", type).flatMap((row) =>
      PropertyMap.ownedRows(row, "members", Property, PropertyPtr),
    );
  }

  eventRows(type: number): number[] {
    const { EventMap, Event, EventPtr } = this.metadata;
    return EventMap.rowsWith("type", type).flatMap((row) => EventMap.ownedRows(row, "members", Event, EventPtr));
  }

  nestedRows(type: number): readonly number[] {
    if (this.#nested === undefined) {
      const { NestedClass } = this.metadata;
      this.#nested = new Map();
      for (let row = 1; row <= NestedClass.rowCount; row++) {
        append(this.#nested, NestedClass.get(row, "enclosing"), NestedClass.get(row, "nested"));
      }
    }
    return this.#nested.get(type) ?? NONE;
  }

  /** For a nested type these begin with copies of the enclosing types' parameters. */
  typeParameters(table: "TypeDef" | "MethodDef", owner: number): readonly TypeParameter[] {
    const rows = this.metadata.GenericParam.rowsWith("owner", encodeIndex(TYPE_OR_METHOD_DEF, table, owner));
    return rows.length === 0 ? NONE : rows.map((row) => this.#typeParameter(row));
  }

  #typeParameter(row: number): TypeParameter {
    const { GenericParam, GenericParamConstraint, string } = this.metadata;
    const flags = GenericParam.get(row, "flags");
    const isStruct = (flags & STRUCT_CONSTRAINT) !== 0;
    const constraintTypes = GenericParamConstraint.rowsWith("owner", row).map((constraint) =>
      annotate(
        this.signatures.typeOfToken(GenericParamConstraint.get(constraint, "type")),
        this.attributes.on("GenericParamConstraint", constraint),
      ),
    );
    return {
      name: string(GenericParam.get(row, "name")),
      variance: VARIANCES[flags & VARIANCE_MASK] ?? "none",
      constraintKind: isStruct ? "struct" : flags & CLASS_CONSTRAINT ? "class" : "none",
      // A compiler spells `struct` as three constraints, of which C# shows one.
      hasConstructorConstraint: !isStruct && (flags & CONSTRUCTOR_CONSTRAINT) !== 0,
      allowsRefStruct: (flags & ALLOWS_REF_STRUCT) !== 0,
      constraintTypes: constraintTypes.filter((type) => type.kind !== "named" || type.fullName !== "System.ValueType"),
    };
  }
}

/** Compilers give what they generate a name that no source can spell. */
export function isGeneratedName(name: string): boolean {
  return name.startsWith("<");
}
