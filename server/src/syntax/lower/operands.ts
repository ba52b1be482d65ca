import type {
  AnonymousMember,
  Argument,
  ArrayCreation,
  DeclarationExpression,
  Expression,
  Identifier,
  Initializer,
  InterpolatedString,
  Interpolation,
  Intrinsic,
  Spread,
  TypeNode,
} from "../ast.ts";
import { NONE } from "../collections.ts";
import { isTypeKeywordAt, type TokenKind } from "../scan/tokens.ts";
import { readArguments, readExpression, readInParentheses } from "./expressions.ts";
import { readLambda } from "./functions.ts";
import { decodeEscapes, numberLiteral, stringLiteral } from "./literals.ts";
import { findDeclaredName, NO_MATCH, startsLambda, startsScoped, startsTypeArguments } from "./lookahead.ts";
import { readDesignation } from "./patterns.ts";
import type { Reader } from "./reader.ts";
import {
  isNativeInteger,
  readPredefinedType,
  readRefKind,
  readType,
  readTypeArguments,
  readTypeWithRef,
} from "./types.ts";

/** Reads an expression that has no operator outside its own brackets. */
export function readOperand(reader: Reader): Expression {
  const { start, kind } = reader;
  switch (kind) {
    case "identifier":
      return readName(reader);
    case "string-literal":
      return stringLiteral(reader.spelling(), start, reader.end);
    case "number-literal":
      return numberLiteral(reader.spelling(), start, reader.end);
    case "char-literal": {
      const value = decodeEscapes(reader.spelling().slice(1, -1));
      return { kind: "literal", start, end: reader.end, type: "char", value };
    }
    case "null":
      reader.next();
      return { kind: "literal", start, end: reader.end, type: "null", value: null };
    case "true":
    case "false":
      reader.next();
      return { kind: "literal", start, end: reader.end, type: "bool", value: kind === "true" };
    case "this":
    case "base":
      reader.next();
      return { kind, start, end: reader.end };
    case "(":
      return readParenthesizedOrTuple(reader);
    case "new":
    case "stackalloc":
      return readCreation(reader);
    case "[": {
      const elements = reader.list("[", "]", readCollectionElement);
      return { kind: "collection", start, end: reader.end, elements };
    }
    case "interpolated-start":
      return readInterpolatedString(reader);
    case "typeof":
    case "sizeof": {
      reader.next();
      const type = readTypeInParentheses(reader);
      return { kind, start, end: reader.end, type };
    }
    case "default": {
      reader.next();
      const type = reader.is("(") ? readTypeInParentheses(reader) : undefined;
      return { kind, start, end: reader.end, type };
    }
    case "checked":
    case "unchecked": {
      reader.next();
      const operand = readInParentheses(reader);
      return { kind: "checked-expression", start, end: reader.end, isChecked: kind === "checked", operand };
    }
    case "delegate":
    case "static":
      return readLambda(reader);
    case "async":
      return reader.peek() === "delegate" || reader.peek() === "static" ? readLambda(reader) : readName(reader);
    case "var":
      return startsDeconstruction(reader) ? readDeclarationExpression(reader) : readName(reader);
    case "__makeref":
    case "__reftype":
    case "__refvalue":
      return readIntrinsic(reader, kind);
    default: {
      const isType = isTypeKeywordAt(reader.tokens, reader.index) || (isNativeInteger(reader) && reader.peek() === ".");
      return isType ? readPredefinedType(reader) : readName(reader);
    }
  }
}

function readName(reader: Reader): Expression {
  const start = reader.start;
  const first = reader.identifier();
  const alias = reader.accept("::") ? first : undefined;
  const name = alias ? reader.identifier() : first;
  const typeArguments = startsTypeArguments(reader) ? readTypeArguments(reader) : NONE;
  return { kind: "name", start, end: reader.end, alias, name, typeArguments };
}

function readTypeInParentheses(reader: Reader): TypeNode {
  reader.expect("(");
  const type = readType(reader);
  reader.expect(")");
  return type;
}

/** Reads the `name:` of an argument or the `name =` of a member, if it is there. */
export function readLabel(reader: Reader, separator: TokenKind): Identifier | undefined {
  if (reader.peek() !== separator || !reader.isNameAt(reader.index)) return undefined;
  const name = reader.identifier();
  reader.next();
  return name;
}

export function readArgument(reader: Reader): Argument {
  const start = reader.start;
  const name = readLabel(reader, ":");
  const refKind = reader.is("ref") && startsLambda(reader) ? "none" : readRefKind(reader);
  const declares = refKind === "out" && findDeclaredName(reader) !== NO_MATCH;
  const expression = declares ? readDeclarationExpression(reader) : readExpression(reader);
  return { kind: "argument", start, end: reader.end, name, refKind, expression };
}

function startsDeconstruction(reader: Reader): boolean {
  return reader.peek() === "(" && ["=", "in", ",", ")"].includes(reader.kindAt(reader.afterBrackets(reader.index + 1)));
}

export function readDeclarationExpression(reader: Reader): DeclarationExpression {
  const start = reader.start;
  if (startsScoped(reader) && reader.peek(2) !== ")") reader.next();
  const type = readTypeWithRef(reader);
  const designation = readDesignation(reader);
  return { kind: "declaration", start, end: reader.end, type, designation };
}

function readParenthesizedOrTuple(reader: Reader): Expression {
  const start = reader.start;
  const elements = reader.list("(", ")", readTupleElement);
  const first = elements[0] ?? reader.fail();
  if (elements.length > 1) return { kind: "tuple", start, end: reader.end, elements };
  return { kind: "parenthesized", start, end: reader.end, expression: first.expression };
}

function readTupleElement(reader: Reader): Argument {
  const isFirst = reader.peek(-1) === "(";
  const start = reader.start;
  const name = readLabel(reader, ":");
  // Neither `(a * b, c)` nor `(a < b, c > d)` declares anything.
  const variable = findDeclaredName(reader);
  const after = variable === NO_MATCH || reader.kindAt(variable - 1) === "*" ? undefined : reader.kindAt(variable + 1);
  const declares = after === "," || (after === ")" && !isFirst);
  const expression = declares ? readDeclarationExpression(reader) : readExpression(reader);
  return { kind: "argument", start, end: reader.end, name, refKind: "none", expression };
}

function readCreation(reader: Reader): Expression {
  const start = reader.start;
  const isStackalloc = reader.is("stackalloc");
  reader.next();
  if (reader.is("{")) {
    const members = reader.list("{", "}", readAnonymousMember);
    return { kind: "anonymous-object-creation", start, end: reader.end, members };
  }
  if (reader.is("[")) {
    const open = reader.index;
    reader.seek(reader.afterBrackets(open));
    return finishArrayCreation(reader, { start, isStackalloc, type: undefined, rank: reader.index - open - 1 });
  }
  const type = isTargetTyped(reader) ? undefined : readType(reader, "creation");
  if (type?.kind === "array-type") return finishArrayCreation(reader, { start, isStackalloc, type, rank: type.rank });
  const list = reader.is("{") ? NONE : readArguments(reader);
  const initializer = reader.is("{") ? readInitializer(reader) : undefined;
  return { kind: "object-creation", start, end: reader.end, type, arguments: list, initializer };
}

/** Tells `new (a, b)` from `new (int, int)[2]` and `new (int, int)?[2]`. */
function isTargetTyped(reader: Reader): boolean {
  if (!reader.is("(")) return false;
  const after = reader.kindAt(reader.afterBrackets(reader.index));
  return after !== "[" && after !== "?";
}

function finishArrayCreation(
  reader: Reader,
  { start, isStackalloc, type, rank }: Pick<ArrayCreation, "start" | "isStackalloc" | "type" | "rank">,
): ArrayCreation {
  const initializer = reader.is("{") ? readInitializer(reader) : undefined;
  return { kind: "array-creation", start, end: reader.end, isStackalloc, type, rank, initializer };
}

function readAnonymousMember(reader: Reader): AnonymousMember {
  const start = reader.start;
  const name = readLabel(reader, "=");
  const value = readExpression(reader);
  return { kind: "anonymous-member", start, end: reader.end, name, value };
}

export function readInitializer(reader: Reader): Initializer {
  const start = reader.start;
  reader.enter();
  const elements = reader.leave(reader.list("{", "}", readInitializerElement));
  return { kind: "initializer", start, end: reader.end, elements };
}

/** Reads what may follow the `=` of a variable or of an initialized member. */
export function readValue(reader: Reader): Expression {
  return reader.is("{") ? readInitializer(reader) : readExpression(reader);
}

function readInitializerElement(reader: Reader): Expression {
  const start = reader.start;
  let left: Expression;
  if (reader.is("[") && reader.kindAt(reader.afterBrackets(reader.index)) === "=") {
    const list = reader.list("[", "]", readArgument);
    left = { kind: "implicit-element-access", start, end: reader.end, arguments: list };
  } else if (reader.peek() === "=") left = readName(reader);
  else return readValue(reader);
  reader.next();
  const right = readValue(reader);
  return { kind: "assignment", start, end: reader.end, operator: "=", left, right };
}

function readCollectionElement(reader: Reader): Expression | Spread {
  const start = reader.start;
  if (!reader.accept("..")) return readExpression(reader);
  const operand = readExpression(reader);
  return { kind: "spread", start, end: reader.end, operand };
}

function readInterpolatedString(reader: Reader): InterpolatedString {
  const start = reader.start;
  const interpolations: Interpolation[] = [];
  reader.next();
  while (!reader.accept("interpolated-end")) {
    const holeStart = reader.start;
    reader.expect("hole-start");
    const expression = readExpression(reader);
    const alignment = reader.accept(",") ? readExpression(reader) : undefined;
    reader.expect("hole-end");
    interpolations.push({ kind: "interpolation", start: holeStart, end: reader.end, expression, alignment });
  }
  return { kind: "interpolated-string", start, end: reader.end, interpolations };
}

function readIntrinsic(reader: Reader, keyword: Intrinsic["keyword"]): Intrinsic {
  const start = reader.start;
  reader.next();
  reader.expect("(");
  const operand = readExpression(reader);
  const type = reader.accept(",") ? readType(reader) : undefined;
  reader.expect(")");
  return { kind: "intrinsic", start, end: reader.end, keyword, operand, type };
}
