// Constant folding. An integer, a `char` or an enum value is a number, or a bigint where a number would lose digits.

import { integerConstant } from "../../metadata/dll/constants.ts";
import type { ConstantValue, Type } from "../symbols.ts";
import { integerFormat, isNumeric, type Keyword, keywordOf } from "../types/keywords.ts";
import { symbolOf } from "../types/shapes.ts";

/** A longer constant string is not folded: a few constants that each double the last would fill the memory. */
const MAX_FOLDED_STRING = 1 << 16;

function toBigInt(value: ConstantValue | undefined): bigint | undefined {
  if (typeof value === "bigint") return value;
  return typeof value === "number" && Number.isFinite(value) ? BigInt(Math.trunc(value)) : undefined;
}

export function addToInteger(value: ConstantValue | undefined, increment: number): ConstantValue | undefined {
  const integer = toBigInt(value);
  return integer === undefined ? undefined : integerConstant(integer + BigInt(increment));
}

/** The keyword of a built-in type, or of the underlying type of an enum. */
function representationOf(type: Type): Keyword | undefined {
  return keywordOf(symbolOf(type)?.enumUnderlyingType ?? type);
}

function wrap(value: bigint, type: Type): ConstantValue | undefined {
  const format = integerFormat(representationOf(type));
  return (
    format && integerConstant(format.isSigned ? BigInt.asIntN(format.bits, value) : BigInt.asUintN(format.bits, value))
  );
}

/** The value after an unchecked cast, if that is still a constant. */
export function castConstant(value: ConstantValue, type: Type): ConstantValue | undefined {
  const keyword = representationOf(type);
  if (typeof value === "string") return keyword === "string" ? value : undefined;
  if (typeof value === "boolean") return keyword === "bool" ? value : undefined;
  if (value === null || !isNumeric(keyword)) return undefined;
  if (!integerFormat(keyword)) return Number(value);
  const integer = toBigInt(value);
  return integer === undefined ? undefined : wrap(integer, type);
}

export function foldUnary(operator: string, value: ConstantValue, type: Type): ConstantValue | undefined {
  if (typeof value === "boolean") return operator === "!" ? !value : undefined;
  if (value === null || typeof value === "string") return undefined;
  if (operator === "+") return value;
  if (!integerFormat(representationOf(type))) return operator === "-" ? -value : undefined;
  const integer = toBigInt(value);
  return integer === undefined ? undefined : wrap(operator === "-" ? -integer : ~integer, type);
}

export function foldBinary(
  operator: string,
  a: ConstantValue,
  b: ConstantValue,
  type: Type,
): ConstantValue | undefined {
  const areNumbers =
    (typeof a === "number" || typeof a === "bigint") && (typeof b === "number" || typeof b === "bigint");
  if (operator === "==" || operator === "!=") return (areNumbers ? !(a < b || a > b) : a === b) === (operator === "==");
  if (typeof a === "boolean" && typeof b === "boolean")
    return operator === "^" ? a !== b : operator[0] === "&" ? a && b : a || b;
  if (typeof a === "string" && typeof b === "string")
    return a.length + b.length <= MAX_FOLDED_STRING ? a + b : undefined;
  if (!areNumbers) return undefined;
  if (keywordOf(type) === "bool")
    return operator === "<" ? a < b : operator === "<=" ? a <= b : operator === ">" ? a > b : a >= b;
  const format = integerFormat(representationOf(type));
  if (!format) return isNumeric(keywordOf(type)) ? foldReals(operator, Number(a), Number(b)) : undefined;
  const left = toBigInt(a);
  const right = toBigInt(b);
  const result =
    left === undefined || right === undefined ? undefined : foldIntegers(operator, left, right, format.bits);
  return result === undefined ? undefined : wrap(result, type);
}

function foldReals(operator: string, a: number, b: number): number {
  return operator === "+"
    ? a + b
    : operator === "-"
      ? a - b
      : operator === "*"
        ? a * b
        : operator === "/"
          ? a / b
          : a % b;
}

function foldIntegers(operator: string, a: bigint, b: bigint, bits: number): bigint | undefined {
  const shift = b & BigInt(bits - 1);
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return b === 0n ? undefined : a / b;
    case "%":
      return b === 0n ? undefined : a % b;
    case "&":
      return a & b;
    case "|":
      return a | b;
    case "^":
      return a ^ b;
    case "<<":
      return a << shift;
    case ">>":
      return a >> shift;
    default:
      return BigInt.asUintN(bits, a) >> shift;
  }
}
