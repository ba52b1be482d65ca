import type {
  ArrayType,
  Expression,
  FunctionPointerParameter,
  FunctionPointerType,
  NamedType,
  PredefinedType,
  PredefinedTypeKeyword,
  RefKind,
  TupleTypeElement,
  TypeNode,
} from "../ast.ts";
import { NONE } from "../collections.ts";
import { isTypeKeywordAt } from "../scan/tokens.ts";
import { readExpression } from "./expressions.ts";
import { continuesType, NO_MATCH, skipTypeArguments, type TypeContext } from "./lookahead.ts";
import type { Reader } from "./reader.ts";

export function readType(reader: Reader, context: TypeContext = "declaration"): TypeNode {
  const { start, depth } = reader;
  reader.enter();
  let type = readElementType(reader);
  while (continuesType(reader, reader.index, context)) {
    reader.enter();
    if (reader.is("[")) type = readRanks(reader, type, context);
    else {
      const kind = reader.is("?") ? "nullable-type" : "pointer-type";
      reader.next();
      type = { kind, start, end: reader.end, element: type };
    }
  }
  reader.depth = depth;
  return type;
}

/** Reads a type that may start with `ref` or `ref readonly`. */
export function readTypeWithRef(reader: Reader): TypeNode {
  const start = reader.start;
  if (!reader.accept("ref")) return readType(reader);
  const isReadonly = reader.accept("readonly");
  const element = readType(reader);
  return { kind: "ref-type", start, end: reader.end, isReadonly, element };
}

export function readRefKind(reader: Reader): RefKind {
  const kind = reader.kind;
  if (kind !== "ref" && kind !== "out" && kind !== "in") return "none";
  reader.next();
  return kind === "ref" && reader.accept("readonly") ? "ref readonly" : kind;
}

/** `nint` and `nuint` are not reserved, but a program that declares a type of that name means the same by it. */
export function isNativeInteger(reader: Reader): boolean {
  return reader.is("nint") || reader.is("nuint");
}

export function readPredefinedType(reader: Reader): PredefinedType {
  const { start, kind } = reader;
  reader.next();
  return { kind: "predefined-type", start, end: reader.end, keyword: kind as PredefinedTypeKeyword };
}

function readElementType(reader: Reader): TypeNode {
  if (isTypeKeywordAt(reader.tokens, reader.index)) return readPredefinedType(reader);
  if (isNativeInteger(reader) && reader.peek() !== ".") return readPredefinedType(reader);
  if (reader.is("delegate")) return readFunctionPointer(reader);
  if (!reader.is("(")) return readNamedType(reader);
  const start = reader.start;
  const elements = reader.list("(", ")", readTupleElement);
  return { kind: "tuple-type", start, end: reader.end, elements };
}

/** Reads a dotted name, but no token at or after `limit`. */
export function readNamedType(reader: Reader, limit = Infinity): NamedType {
  const { start, depth } = reader;
  let alias = reader.peek() === "::" ? reader.identifier() : undefined;
  if (alias) reader.next();
  let type: NamedType | undefined;
  for (;;) {
    const name = reader.identifier();
    const isGeneric = reader.is("<") && skipTypeArguments(reader, reader.index) !== NO_MATCH;
    const typeArguments = isGeneric ? readTypeArguments(reader) : NONE;
    type = { kind: "named-type", start, end: reader.end, qualifier: type, alias, name, typeArguments };
    if (!reader.is(".") || reader.index >= limit || !reader.isNameAt(reader.index + 1)) break;
    alias = undefined;
    reader.next();
    reader.enter();
  }
  reader.depth = depth;
  return type;
}

export function readTypeArguments(reader: Reader): TypeNode[] {
  reader.expect("<");
  const types = reader.separated(readTypeArgument);
  reader.expect(">");
  return types;
}

function readTypeArgument(reader: Reader): TypeNode {
  if (reader.is(",") || reader.is(">")) return { kind: "omitted-type", start: reader.start, end: reader.start };
  return readType(reader);
}

function readTupleElement(reader: Reader): TupleTypeElement {
  const type = readType(reader);
  const name = reader.isNameAt(reader.index) ? reader.identifier() : undefined;
  return { kind: "tuple-type-element", start: type.start, end: reader.end, type, name };
}

/** The first brackets are those of the outermost array, so the ones after them are read into its element type. */
function readRanks(reader: Reader, innermost: TypeNode, context: TypeContext): ArrayType {
  const open = reader.index;
  reader.next();
  const sizes: readonly Expression[] = reader.is("]") || reader.is(",") ? NONE : reader.separated(readExpression);
  while (reader.is(",")) reader.next();
  const rank = sizes.length || reader.index - open;
  reader.expect("]");
  reader.enter();
  const hasMore = reader.is("[") && continuesType(reader, reader.index, context);
  const element = reader.leave(hasMore ? readRanks(reader, innermost, context) : innermost);
  return { kind: "array-type", start: innermost.start, end: reader.end, element, rank, sizes };
}

function readFunctionPointer(reader: Reader): FunctionPointerType {
  const start = reader.start;
  reader.next();
  reader.expect("*");
  const isUnmanaged = reader.accept("unmanaged");
  reader.accept("managed");
  if (reader.is("[")) reader.seek(reader.afterBrackets(reader.index));
  const parts = reader.list("<", ">", readFunctionPointerParameter);
  const result = parts.at(-1) ?? reader.fail();
  const isReadonly = result.refKind === "ref readonly";
  const returnType: TypeNode =
    result.refKind === "none"
      ? result.type
      : { kind: "ref-type", start: result.start, end: result.end, isReadonly, element: result.type };
  const parameters = parts.slice(0, -1);
  return { kind: "function-pointer-type", start, end: reader.end, isUnmanaged, parameters, returnType };
}

function readFunctionPointerParameter(reader: Reader): FunctionPointerParameter {
  const start = reader.start;
  const refKind = readRefKind(reader);
  const type = readType(reader);
  return { kind: "function-pointer-parameter", start, end: reader.end, refKind, type };
}
