/**
 * The language's rules for telling a type from an expression, a cast from parentheses and so on. The grammar only
 * guesses at these. Nothing here moves the reader or allocates; the `skip` functions return the index after what they
 * recognize, or `NO_MATCH`.
 */
import { precedesDeclaration } from "../scan/modifiers.ts";
import { isTypeKeywordAt, MAX_NESTING, type TokenKind } from "../scan/tokens.ts";
import type { Reader } from "./reader.ts";

export const NO_MATCH = -1;

/** After `is` or `as`, and after `new`, a `?`, `*` or `[` may belong to the expression around the type. */
export type TypeContext = "declaration" | "operand" | "creation";

// biome-ignore format: a word list
const OPERAND_STARTS: ReadonlySet<TokenKind> = new Set([
  "number-literal", "char-literal", "string-literal", "interpolated-start", "true", "false", "null", "this", "base",
  "new", "stackalloc", "typeof", "sizeof", "default", "checked", "unchecked", "delegate", "static", "throw", "ref",
  "__makeref", "__reftype", "__refvalue", "(", "~",
]);
/** These start an operand too, but can also continue the one before them. */
const AMBIGUOUS_STARTS: ReadonlySet<TokenKind> = new Set(["[", "!", "+", "-", "++", "--", "&", "*", "^", ".."]);
// biome-ignore format: a word list
const QUERY_KEYWORDS: ReadonlySet<TokenKind> = new Set([
  "from", "where", "select", "group", "into", "orderby", "join", "let", "on", "equals", "by", "ascending", "descending",
]);
// biome-ignore format: a word list
const AFTER_TYPE_ARGUMENTS: ReadonlySet<TokenKind> = new Set([
  "(", ")", "]", "}", ":", ";", ",", ".", "?", "??", "==", "!=", "|", "^", "&&", "||", "&", "[", "{", "<", "<=", "is",
  "as", "=>", "hole-end",
]);
const EXPRESSION_ENDS: ReadonlySet<TokenKind> = new Set([";", ",", ")", "]", "}", "hole-end", "end-of-file"]);

export function isQueryKeyword(reader: Reader, index: number): boolean {
  return reader.isInQuery && QUERY_KEYWORDS.has(reader.kindAt(index));
}

function startsOnlyAnOperand(reader: Reader, index: number): boolean {
  if (reader.isNameAt(index)) return !isQueryKeyword(reader, index) || startsQuery(reader, index);
  return isTypeKeywordAt(reader.tokens, index) || OPERAND_STARTS.has(reader.kindAt(index));
}

export function startsExpression(reader: Reader, index: number): boolean {
  return startsOnlyAnOperand(reader, index) || AMBIGUOUS_STARTS.has(reader.kindAt(index));
}

export function startsQuery(reader: Reader, index: number): boolean {
  if (reader.kindAt(index) !== "from") return false;
  const afterType = skipType(reader, index + 1, "declaration");
  if (afterType === NO_MATCH) return false;
  return reader.kindAt(reader.isNameAt(afterType) ? afterType + 1 : afterType) === "in";
}

export function skipType(reader: Reader, from: number, context: TypeContext, depth = 0): number {
  if (depth > MAX_NESTING) {
    reader.hasGivenUpOnType = true;
    return NO_MATCH;
  }
  let index = skipElementType(reader, from, depth);
  while (index !== NO_MATCH && continuesType(reader, index, context)) {
    index = reader.kindAt(index) === "[" ? reader.afterBrackets(index) : index + 1;
  }
  return index;
}

/** Whether the token after a type makes it nullable, a pointer or an array. */
export function continuesType(reader: Reader, index: number, context: TypeContext): boolean {
  const kind = reader.kindAt(index);
  if (kind === "*") return context !== "operand";
  if (kind === "[") return context === "creation" || isEmptyRank(reader, index);
  if (kind !== "?") return false;
  if (context === "declaration") return true;
  const next = reader.kindAt(index + 1);
  if (context === "creation") return next === "(" || next === "[" || next === "{";
  if (next === "[") return isEmptyRank(reader, index + 1) && reader.kindAt(reader.afterBrackets(index + 1)) !== ":";
  return !startsExpression(reader, index + 1);
}

function isEmptyRank(reader: Reader, bracket: number): boolean {
  const next = reader.kindAt(bracket + 1);
  return next === "]" || next === ",";
}

function skipElementType(reader: Reader, from: number, depth: number): number {
  if (reader.isNameAt(from)) {
    let index = reader.kindAt(from + 1) === "::" ? from + 2 : from;
    for (;;) {
      index++;
      if (reader.kindAt(index) === "<") index = Math.max(index, skipTypeArguments(reader, index, depth));
      if (reader.kindAt(index) !== "." || !reader.isNameAt(index + 1)) return index;
      index++;
    }
  }
  if (isTypeKeywordAt(reader.tokens, from)) return from + 1;
  if (reader.kindAt(from) === "(") return skipTupleType(reader, from, depth);
  if (reader.kindAt(from) !== "delegate" || reader.kindAt(from + 1) !== "*") return NO_MATCH;
  let index = reader.isNameAt(from + 2) ? from + 3 : from + 2;
  if (reader.kindAt(index) === "[") index = reader.afterBrackets(index);
  return skipTypeArguments(reader, index, depth, true);
}

function skipTupleType(reader: Reader, open: number, depth: number): number {
  let index = open;
  let count = 0;
  do {
    index = skipType(reader, index + 1, "declaration", depth + 1);
    if (index === NO_MATCH) return NO_MATCH;
    if (reader.isNameAt(index)) index++;
    count++;
  } while (reader.kindAt(index) === ",");
  return count > 1 && reader.kindAt(index) === ")" ? index + 1 : NO_MATCH;
}

export function skipTypeArguments(reader: Reader, open: number, depth = 0, allowsRef = false): number {
  let index = open;
  do {
    index++;
    while (allowsRef && ["ref", "in", "out", "readonly"].includes(reader.kindAt(index))) index++;
    const isOmitted = reader.kindAt(index) === "," || reader.kindAt(index) === ">";
    if (!isOmitted) index = skipType(reader, index, "declaration", depth + 1);
    if (index === NO_MATCH) return NO_MATCH;
  } while (reader.kindAt(index) === ",");
  return reader.kindAt(index) === ">" ? index + 1 : NO_MATCH;
}

/**
 * Whether the `<` after a name in an expression opens type arguments. The token after the `>` decides, unless what
 * stands before it can only be a type.
 */
export function startsTypeArguments(reader: Reader): boolean {
  if (!reader.is("<")) return false;
  const after = skipTypeArguments(reader, reader.index);
  if (after === NO_MATCH) return false;
  const endsInType = reader.kindAt(after - 2) === "?" || isTypeKeywordAt(reader.tokens, after - 2);
  return endsInType || AFTER_TYPE_ARGUMENTS.has(reader.kindAt(after)) || isQueryKeyword(reader, after);
}

/** Whether the `(` at the reader opens a cast. `(A)-b` and `(a)[0]` are none, but `(int)-b` and `(A[])[0]` are. */
export function startsCast(reader: Reader): boolean {
  const close = skipType(reader, reader.index + 1, "declaration");
  if (close === NO_MATCH || reader.kindAt(close) !== ")") return false;
  const last = reader.kindAt(close - 1);
  const couldBeExpression = last === ")" || (reader.isNameAt(close - 1) && reader.kindAt(close - 2) !== "::");
  if (!couldBeExpression) return startsExpression(reader, close + 1);
  switch (reader.kindAt(close + 1)) {
    case "!":
      return startsOnlyAnOperand(reader, close + 2);
    case "[":
      return reader.kindAt(close + 2) === "]";
    case "when":
    case "and":
    case "or":
      return !startsPattern(reader, close + 2);
    default:
      return startsOnlyAnOperand(reader, close + 1);
  }
}

export function startsPattern(reader: Reader, index: number): boolean {
  return startsExpression(reader, index) || ["{", "<", "<=", ">", ">="].includes(reader.kindAt(index));
}

/** Whether the `?` at `index` has a colon of its own, as in `c ? [1] : [2]` and unlike in `c ? a?[0] : b`. */
export function startsConditional(reader: Reader, index: number): boolean {
  let awaited = reader.awaitedColons;
  for (let at = index + 1; !EXPRESSION_ENDS.has(reader.kindAt(at)); at++) {
    const kind = reader.kindAt(at);
    if (kind === ":" && awaited-- === 0) return true;
    if (kind === "?" && reader.kindAt(at + 1) === "[") {
      if (reader.kindAt(reader.afterBrackets(at + 1)) === ":") awaited++;
    } else if (kind === "?" && startsExpression(reader, at + 1)) awaited++;
    at = reader.tokens.closers[at] || at;
  }
  return false;
}

export function startsLambda(reader: Reader): boolean {
  let index = reader.index;
  while (reader.kindAt(index) === "[") index = reader.afterBrackets(index);
  while (isLambdaModifier(reader, index)) index++;
  if (startsLambdaParameters(reader, index)) return true;
  while (reader.kindAt(index) === "ref" || reader.kindAt(index) === "readonly") index++;
  const afterType = skipType(reader, index, "declaration");
  if (afterType === NO_MATCH || reader.kindAt(afterType) !== "(") return false;
  if (!startsLambdaParameters(reader, afterType)) return false;
  return reader.kindAt(afterType - 1) !== "?" || !startsConditional(reader, afterType - 1);
}

export function isLambdaModifier(reader: Reader, index: number): boolean {
  const kind = reader.kindAt(index);
  return kind === "static" || (kind === "async" && reader.kindAt(index + 1) !== "=>");
}

export function startsLambdaParameters(reader: Reader, index: number): boolean {
  if (reader.isNameAt(index)) return reader.kindAt(index + 1) === "=>";
  return reader.kindAt(index) === "(" && reader.kindAt(reader.afterBrackets(index)) === "=>";
}

/** `await` is a name only where no operand follows it. */
export function startsAwait(reader: Reader): boolean {
  return reader.is("await") && startsExpression(reader, reader.index + 1);
}

/** The index of the name if the reader is at `Type name`, or `NO_MATCH`. */
export function findDeclaredName(reader: Reader): number {
  if (startsAwait(reader)) return NO_MATCH;
  const name = skipType(reader, reader.index, "declaration");
  return name !== NO_MATCH && reader.isNameAt(name) ? name : NO_MATCH;
}

/** Whether the statement at the reader is a local function: it has a modifier, or `Type name` before `(` or `<`. */
export function startsLocalFunction(reader: Reader): boolean {
  const { kind } = reader;
  if (kind === "[" || kind === "static" || kind === "unsafe" || kind === "extern") return true;
  if (kind === "async" && precedesDeclaration(reader.tokens, reader.index)) return true;
  if (startsAwait(reader) || startsScoped(reader)) return false;
  let type = reader.index;
  while (reader.kindAt(type) === "ref" || reader.kindAt(type) === "readonly") type++;
  const name = skipType(reader, type, "declaration");
  if (name === NO_MATCH || !reader.isNameAt(name)) return false;
  return reader.kindAt(name + 1) === "(" || reader.kindAt(name + 1) === "<";
}

/** Whether `scoped` at the reader is a modifier, and not the name of a type or a variable. */
export function startsScoped(reader: Reader): boolean {
  if (!reader.is("scoped")) return false;
  if (["ref", "in", "out", "params", "this"].includes(reader.peek())) return true;
  const afterType = skipType(reader, reader.index + 1, "declaration");
  return afterType !== NO_MATCH && (reader.isNameAt(afterType) || reader.kindAt(afterType) === ")");
}
