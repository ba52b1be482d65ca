import type { Designation, Identifier, Pattern, Subpattern, TypeNode } from "../ast.ts";
import { NONE } from "../collections.ts";
import { PRECEDENCE, precedenceAt, readBinary } from "./expressions.ts";
import { isQueryKeyword, NO_MATCH, skipType, startsCast, startsPattern } from "./lookahead.ts";
import type { Reader } from "./reader.ts";
import { readType } from "./types.ts";

/** `minimum` is the lowest operator that a constant may hold: `case A | B` has one, but `x is A | b` does not. */
export function readPattern(reader: Reader, minimum: number): Pattern {
  let left = readConjunction(reader, minimum);
  while (reader.accept("or")) left = combine("or", left, readConjunction(reader, minimum));
  return left;
}

function readConjunction(reader: Reader, minimum: number): Pattern {
  let left = readNested(reader, minimum);
  while (reader.accept("and")) left = combine("and", left, readNested(reader, minimum));
  return left;
}

function combine(operator: "and" | "or", left: Pattern, right: Pattern): Pattern {
  return { kind: "binary-pattern", start: left.start, end: right.end, operator, left, right };
}

function readNested(reader: Reader, minimum: number): Pattern {
  reader.enter();
  return reader.leave(readPrimary(reader, minimum));
}

function readEnclosed(reader: Reader): Pattern {
  return readPattern(reader, PRECEDENCE.lowest);
}

function readPrimary(reader: Reader, minimum: number): Pattern {
  const { start, kind } = reader;
  switch (kind) {
    case "not": {
      if (!startsPattern(reader, reader.index + 1)) break;
      reader.next();
      const pattern = readNested(reader, minimum);
      return { kind: "not-pattern", start, end: reader.end, pattern };
    }
    case "_":
      reader.next();
      return { kind: "discard-pattern", start, end: reader.end };
    case "var": {
      if (reader.peek() !== "(" && !reader.isNameAt(reader.index + 1)) break;
      reader.next();
      const designation = readDesignation(reader);
      return { kind: "var-pattern", start, end: reader.end, designation };
    }
    case "<":
    case "<=":
    case ">":
    case ">=": {
      reader.next();
      const value = readBinary(reader, PRECEDENCE.shift);
      return { kind: "relational-pattern", start, end: reader.end, operator: kind, value };
    }
    case "[": {
      const elements = reader.list("[", "]", readEnclosed);
      const designation = readOptionalDesignation(reader);
      return { kind: "list-pattern", start, end: reader.end, elements, designation };
    }
    case "..": {
      reader.next();
      const pattern = reader.is(",") || reader.is("]") ? undefined : readEnclosed(reader);
      return { kind: "slice-pattern", start, end: reader.end, pattern };
    }
    case "{":
      return finishRecursive(reader, start, undefined);
    case "(":
      if (startsArrayOfTuples(reader)) return readTyped(reader);
      if (startsCast(reader) || continuesConstant(reader, reader.afterBrackets(reader.index), minimum)) break;
      return finishRecursive(reader, start, undefined);
  }
  return startsType(reader, minimum) ? readTyped(reader) : readConstant(reader, minimum);
}

/** Without its `[]`, `(int a, int b)[]` would be a positional pattern. */
function startsArrayOfTuples(reader: Reader): boolean {
  const after = skipType(reader, reader.index, "operand");
  return after !== NO_MATCH && reader.kindAt(after - 1) === "]";
}

function continuesConstant(reader: Reader, index: number, minimum: number): boolean {
  return reader.kindAt(index) === "." || precedenceAt(reader, index) >= minimum;
}

function startsType(reader: Reader, minimum: number): boolean {
  if (reader.is("(") || (reader.is("nameof") && reader.peek() === "(")) return false;
  const after = skipType(reader, reader.index, "operand");
  return after !== NO_MATCH && !continuesConstant(reader, after, minimum);
}

function readConstant(reader: Reader, minimum: number): Pattern {
  const value = readBinary(reader, minimum);
  return { kind: "constant-pattern", start: value.start, end: value.end, value };
}

function readTyped(reader: Reader): Pattern {
  const type = readType(reader, "operand");
  if (reader.is("(") || reader.is("{")) return finishRecursive(reader, type.start, type);
  const designation = readOptionalDesignation(reader);
  return { kind: "type-pattern", start: type.start, end: reader.end, type, designation };
}

function finishRecursive(reader: Reader, start: number, type: TypeNode | undefined): Pattern {
  const positional = reader.is("(") ? reader.list("(", ")", readSubpattern) : undefined;
  const properties = reader.is("{") ? reader.list("{", "}", readSubpattern) : undefined;
  const designation = readOptionalDesignation(reader);
  const only = positional?.length === 1 && !type && !properties && !designation ? positional[0] : undefined;
  if (only?.path.length === 0) return { kind: "parenthesized-pattern", start, end: reader.end, pattern: only.pattern };
  return { kind: "recursive-pattern", start, end: reader.end, type, positional, properties, designation };
}

function readSubpattern(reader: Reader): Subpattern {
  const start = reader.start;
  const path = readPath(reader);
  const pattern = readEnclosed(reader);
  return { kind: "subpattern", start, end: reader.end, path, pattern };
}

function readPath(reader: Reader): readonly Identifier[] {
  let last = reader.index;
  while (reader.isNameAt(last) && reader.kindAt(last + 1) === ".") last += 2;
  if (reader.kindAt(last + 1) !== ":") return NONE;
  const path: Identifier[] = [];
  do path.push(reader.identifier());
  while (reader.accept("."));
  reader.expect(":");
  return path;
}

function readOptionalDesignation(reader: Reader): Designation | undefined {
  if (!reader.isNameAt(reader.index) || isQueryKeyword(reader, reader.index)) return undefined;
  const isConnective = reader.is("when") || reader.is("and") || reader.is("or");
  return isConnective && startsPattern(reader, reader.index + 1) ? undefined : readDesignation(reader);
}

export function readDesignation(reader: Reader): Designation {
  const start = reader.start;
  if (reader.accept("_")) return { kind: "discard-designation", start, end: reader.end };
  if (!reader.is("(")) {
    const name = reader.identifier();
    return { kind: "variable-designation", start, end: reader.end, name };
  }
  reader.enter();
  const elements = reader.leave(reader.list("(", ")", readDesignation));
  return { kind: "tuple-designation", start, end: reader.end, elements };
}
