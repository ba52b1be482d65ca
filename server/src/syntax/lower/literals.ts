import type { Literal } from "../ast.ts";
import { runLength } from "../scan/characters.ts";

const ESCAPE = /\\(?:u([\da-fA-F]{4})|U([\da-fA-F]{8})|x([\da-fA-F]{1,4})|(.))/g;
const CONTROL_ESCAPES: Readonly<Record<string, string>> = {
  0: "\0",
  a: "\x07",
  b: "\b",
  e: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};
const MAX_CODE_POINT = 0x10ffff;

export function decodeEscapes(text: string): string {
  if (!text.includes("\\")) return text;
  return text.replace(ESCAPE, (_, short?: string, long?: string, hex?: string, letter?: string) => {
    if (letter !== undefined) return CONTROL_ESCAPES[letter] ?? letter;
    return String.fromCodePoint(Math.min(Number.parseInt(short ?? long ?? hex ?? "", 16), MAX_CODE_POINT));
  });
}

export function numberLiteral(spelling: string, start: number, end: number): Literal {
  if (/^\d{1,9}$/.test(spelling)) return { kind: "literal", start, end, type: "int", value: BigInt(spelling) };
  const plain = spelling.replaceAll("_", "").toLowerCase();
  const [, digits, suffix] = /^(0x[\da-f]+|0b[01]+|\d+)([ul]*)$/.exec(plain) ?? [];
  if (digits === undefined) {
    const type = plain.endsWith("f") ? "float" : plain.endsWith("m") ? "decimal" : "double";
    const value = Number.parseFloat(plain);
    return { kind: "literal", start, end, type, value: type === "float" ? Math.fround(value) : value };
  }
  const value = BigInt(digits);
  return { kind: "literal", start, end, type: integerType(value, suffix ?? ""), value };
}

function integerType(value: bigint, suffix: string): "int" | "uint" | "long" | "ulong" {
  const isUnsigned = suffix.includes("u");
  if (!suffix.includes("l") && value <= 0xffff_ffffn) return isUnsigned || value > 0x7fff_ffffn ? "uint" : "int";
  return isUnsigned || value > 0x7fff_ffff_ffff_ffffn ? "ulong" : "long";
}

export function stringLiteral(spelling: string, start: number, end: number): Literal {
  const isUtf8 = spelling.endsWith("8");
  const value = stringValue(isUtf8 ? spelling.slice(0, -2) : spelling);
  return { kind: "literal", start, end, type: isUtf8 ? "utf8" : "string", value };
}

function stringValue(quoted: string): string {
  if (quoted[0] === "@") return quoted.slice(2, -1).replaceAll('""', '"');
  const quotes = runLength(quoted, 0, '"');
  if (quotes < 3) return decodeEscapes(quoted.slice(1, -1));
  const content = quoted.slice(quotes, -quotes);
  // A raw string of several lines loses its first and last line, and the indentation of the last from all others.
  const lines = content.split(/(?<=\n|\r(?!\n))/);
  if (lines.length === 1) return content;
  const indentation = /[\r\n]$/.test(content) ? 0 : (lines.pop()?.length ?? 0);
  return lines
    .slice(1)
    .map((line) => line.slice(Math.min(indentation, line.search(/[^ \t]/))))
    .join("")
    .replace(/(?:\r\n|\r|\n)$/, "");
}
