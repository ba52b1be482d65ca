/** Decodes the values of constants, parameter defaults and attribute arguments. */
import type { ConstantValue } from "../declarations.ts";
import type { ByteReader } from "./bytes.ts";
import { encodeIndex, HAS_CONSTANT } from "./schema.ts";
import { builtInType } from "./signatures.ts";
import type { Metadata } from "./tables.ts";

/** Reads a Boolean, a character or a number. Undefined for any other type. */
export function readPrimitive(blob: ByteReader, typeName: string): ConstantValue | undefined {
  switch (typeName) {
    case "System.Boolean":
      return blob.u8() !== 0;
    case "System.Byte":
      return blob.u8();
    case "System.SByte":
      return (blob.u8() << 24) >> 24;
    case "System.Char":
    case "System.UInt16":
      return blob.u16();
    case "System.Int16":
      return (blob.u16() << 16) >> 16;
    case "System.UInt32":
      return blob.u32();
    case "System.Int32":
      return blob.u32() | 0;
    case "System.UInt64":
      return integerConstant(blob.u64());
    case "System.Int64":
      return integerConstant(BigInt.asIntN(64, blob.u64()));
    case "System.Single":
      return blob.f32();
    case "System.Double":
      return blob.f64();
    default:
      return undefined;
  }
}

/** The value that the Constant table gives a field or a parameter, if any. */
export function constantOf(metadata: Metadata, table: "Field" | "Param", row: number): ConstantValue | undefined {
  const { Constant } = metadata;
  const [constant] = Constant.rowsWith("parent", encodeIndex(HAS_CONSTANT, table, row));
  if (constant === undefined) return undefined;
  const typeName = builtInType(Constant.get(constant, "type") & 0xff)?.fullName;
  if (typeName === undefined) return null;
  const blob = metadata.blob(Constant.get(constant, "value"), "a constant");
  return typeName === "System.String" ? blob.utf16(blob.length) : (readPrimitive(blob, typeName) ?? null);
}

/** Metadata has no decimal constants, so compilers write their parts as the arguments of `DecimalConstant`. */
export function decimalOf(parts: readonly ConstantValue[] | undefined): number | undefined {
  if (parts === undefined) return undefined;
  const [scale = 0, sign = 0, high = 0, middle = 0, low = 0] = parts.map((part) => Number(part) >>> 0);
  const digits = (BigInt(high) << 64n) | (BigInt(middle) << 32n) | BigInt(low);
  return Number(`${sign === 0 ? "" : "-"}${digits}e-${scale}`);
}

export function integerConstant(value: bigint): number | bigint {
  const approximate = Number(value);
  return Number.isSafeInteger(approximate) ? approximate : value;
}
