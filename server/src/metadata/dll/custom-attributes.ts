/** Finds the attributes on a row, and decodes their arguments only when asked (ECMA-335 II.23.3). */

import { NONE } from "../../syntax/collections.ts";
import { KEPT_ATTRIBUTES } from "../attributes.ts";
import type { Attribute, ConstantValue, TypeReference } from "../declarations.ts";
import type { ByteReader } from "./bytes.ts";
import { readPrimitive } from "./constants.ts";
import {
  CUSTOM_ATTRIBUTE_TYPE,
  decodeIndex,
  encodeIndex,
  HAS_CUSTOM_ATTRIBUTE,
  MEMBER_REF_PARENT,
  type TableName,
} from "./schema.ts";
import type { Signatures } from "./signatures.ts";
import type { Metadata } from "./tables.ts";

/** The attributes on one row, by simple name without `Attribute`. */
export interface AttributeSet {
  has(name: string): boolean;
  /** The constructor arguments of each attribute of this name. */
  argumentsOf(name: string): (readonly ConstantValue[])[];
  /** Those that a declaration keeps. */
  kept(): readonly Attribute[];
}

export const NO_ATTRIBUTES: AttributeSet = { has: () => false, argumentsOf: () => [], kept: () => NONE };

interface AttributeConstructor {
  readonly name: string;
  readonly signature: number;
}

const NULL_STRING = 0xff;
const NULL_ARRAY = 0xffffffff;

export class CustomAttributes {
  readonly #metadata: Metadata;
  readonly #signatures: Signatures;
  readonly #constructors = new Map<number, AttributeConstructor>();

  constructor(metadata: Metadata, signatures: Signatures) {
    this.#metadata = metadata;
    this.#signatures = signatures;
  }

  on(table: TableName, row: number): AttributeSet {
    const rows = this.#metadata.CustomAttribute.rowsWith("parent", encodeIndex(HAS_CUSTOM_ATTRIBUTE, table, row));
    if (rows.length === 0) return NO_ATTRIBUTES;
    const nameOf = (each: number): string => this.#constructorOf(each).name;
    return {
      has: (name) => rows.some((each) => nameOf(each) === name),
      argumentsOf: (name) => rows.filter((each) => nameOf(each) === name).map((each) => this.#readArguments(each)),
      kept: () =>
        rows
          .filter((each) => KEPT_ATTRIBUTES.has(nameOf(each)))
          .map((each) => ({ name: nameOf(each), arguments: this.#readArguments(each) })),
    };
  }

  #constructorOf(attributeRow: number): AttributeConstructor {
    const token = this.#metadata.CustomAttribute.get(attributeRow, "method");
    let found = this.#constructors.get(token);
    if (found === undefined) {
      const { table, row } = decodeIndex(CUSTOM_ATTRIBUTE_TYPE, token);
      const type = memberOwner(this.#metadata, this.#signatures, table, row);
      found = {
        name: type.kind === "named" ? type.fullName.replace(/^.*[.+]|Attribute$/g, "") : "",
        signature: this.#metadata[table === "MethodDef" ? "MethodDef" : "MemberRef"].get(row, "signature"),
      };
      this.#constructors.set(token, found);
    }
    return found;
  }

  #readArguments(attributeRow: number): readonly ConstantValue[] {
    const { parameters } = this.#signatures.method(this.#constructorOf(attributeRow).signature);
    const blob = this.#metadata.blob(this.#metadata.CustomAttribute.get(attributeRow, "value"), "an attribute").skip(2);
    const values: ConstantValue[] = [];
    for (const { type } of parameters) {
      const element = type.kind === "array" ? type.element : type;
      // Boxed values are used by none of the attributes that we read, and what follows one cannot be located.
      if (element.kind !== "named" || element.fullName === "System.Object") break;
      const count = type.kind === "array" ? blob.u32() : 1;
      if (count === NULL_ARRAY) continue;
      for (let index = 0; index < count; index++) values.push(readArgument(blob, element.fullName));
    }
    return values;
  }
}

/** The type that declares a MethodDef row, or that a MemberRef row names as its parent. */
export function memberOwner(
  metadata: Metadata,
  signatures: Signatures,
  table: TableName | undefined,
  row: number,
): TypeReference {
  if (table === "MethodDef") return signatures.definition(metadata.TypeDef.ownerOf(row, "methods", metadata.MethodPtr));
  const parent = decodeIndex(MEMBER_REF_PARENT, metadata.MemberRef.get(row, "parent"));
  return signatures.typeAt(parent.table, parent.row);
}

function readArgument(blob: ByteReader, typeName: string): ConstantValue {
  if (typeName === "System.String") return readString(blob);
  if (typeName === "System.Type") return readString(blob)?.replace(/[[,].*/, "") ?? null;
  // Any other type is an enum. Its size is known only to its own assembly, and is four bytes for all that we read.
  return readPrimitive(blob, typeName) ?? blob.u32() | 0;
}

function readString(blob: ByteReader): string | null {
  if (blob.peek() !== NULL_STRING) return blob.utf8(blob.compressed());
  blob.skip(1);
  return null;
}
