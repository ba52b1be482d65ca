// The built-in types, and what the language says about the numeric ones.
import type { PredefinedTypeKeyword } from "../../syntax/ast.ts";
import type { Type } from "../symbols.ts";

export type Keyword = Exclude<PredefinedTypeKeyword, "void">;

export const KEYWORD_TYPE_NAMES: Readonly<Record<Keyword, string>> = {
  bool: "System.Boolean",
  byte: "System.Byte",
  sbyte: "System.SByte",
  short: "System.Int16",
  ushort: "System.UInt16",
  int: "System.Int32",
  uint: "System.UInt32",
  long: "System.Int64",
  ulong: "System.UInt64",
  nint: "System.IntPtr",
  nuint: "System.UIntPtr",
  float: "System.Single",
  double: "System.Double",
  decimal: "System.Decimal",
  char: "System.Char",
  string: "System.String",
  object: "System.Object",
};

const KEYWORDS = new Map(Object.entries(KEYWORD_TYPE_NAMES).map(([keyword, name]) => [name, keyword as Keyword]));

export function keywordFor(fullName: string): Keyword | undefined {
  return KEYWORDS.get(fullName);
}

export function keywordOf(type: Type | undefined): Keyword | undefined {
  return type?.kind === "named" ? type.symbol.keyword : undefined;
}

export interface IntegerFormat {
  readonly bits: number;
  readonly isSigned: boolean;
}

/** A constant of a native integer type has 32 bits, since it must mean the same on every platform. */
const INTEGER_FORMATS = new Map<Keyword | undefined, IntegerFormat>([
  ["sbyte", { bits: 8, isSigned: true }],
  ["byte", { bits: 8, isSigned: false }],
  ["short", { bits: 16, isSigned: true }],
  ["ushort", { bits: 16, isSigned: false }],
  ["char", { bits: 16, isSigned: false }],
  ["int", { bits: 32, isSigned: true }],
  ["uint", { bits: 32, isSigned: false }],
  ["nint", { bits: 32, isSigned: true }],
  ["nuint", { bits: 32, isSigned: false }],
  ["long", { bits: 64, isSigned: true }],
  ["ulong", { bits: 64, isSigned: false }],
]);

export function integerFormat(keyword: Keyword | undefined): IntegerFormat | undefined {
  return INTEGER_FORMATS.get(keyword);
}

const REALS: readonly Keyword[] = ["float", "double", "decimal"];
const FROM_USHORT: readonly Keyword[] = ["int", "uint", "long", "ulong", "nint", "nuint", ...REALS];

const WIDENINGS = new Map<Keyword | undefined, readonly Keyword[]>([
  ["sbyte", ["short", "int", "long", "nint", ...REALS]],
  ["byte", ["short", "ushort", ...FROM_USHORT]],
  ["short", ["int", "long", "nint", ...REALS]],
  ["ushort", FROM_USHORT],
  ["char", ["ushort", ...FROM_USHORT]],
  ["int", ["long", "nint", ...REALS]],
  ["uint", ["long", "ulong", "nuint", ...REALS]],
  ["nint", ["long", ...REALS]],
  ["nuint", ["ulong", ...REALS]],
  ["long", REALS],
  ["ulong", REALS],
  ["float", ["double"]],
  ["double", []],
  ["decimal", []],
]);

export function isNumeric(keyword: Keyword | undefined): boolean {
  return WIDENINGS.has(keyword);
}

export function isIntegral(keyword: Keyword | undefined): boolean {
  return keyword !== undefined && isNumeric(keyword) && !REALS.includes(keyword);
}

export function isNativeInteger(keyword: Keyword | undefined): boolean {
  return keyword === "nint" || keyword === "nuint";
}

const OTHER_SIZES = new Map<Keyword | undefined, number>([
  ["bool", 1],
  ["float", 4],
  ["double", 8],
  ["decimal", 16],
]);

/** The `sizeof` of the types for which it is a constant. */
export function sizeInBytes(keyword: Keyword | undefined): number | undefined {
  const format = isNativeInteger(keyword) ? undefined : integerFormat(keyword);
  return format ? format.bits / 8 : OTHER_SIZES.get(keyword);
}

/** Whether there is an implicit numeric conversion. */
export function widens(from: Keyword, to: Keyword): boolean {
  return WIDENINGS.get(from)?.includes(to) ?? false;
}
