/** The parts that members, local functions and lambdas have in common. */
import type {
  Attribute,
  AttributeArgument,
  ConstraintKeyword,
  Modifier,
  ModifierKeyword,
  Parameter,
  RefKind,
  TypeNode,
  TypeParameter,
} from "../ast.ts";
import { NONE } from "../collections.ts";
import { isModifierAt } from "../scan/modifiers.ts";
import { readExpression } from "./expressions.ts";
import { startsScoped } from "./lookahead.ts";
import { readLabel } from "./operands.ts";
import type { Reader } from "./reader.ts";
import { readNamedType, readRefKind, readType } from "./types.ts";

export function readAttributes(reader: Reader): readonly Attribute[] {
  if (!reader.is("[")) return NONE;
  const attributes: Attribute[] = [];
  while (reader.is("[")) readAttributeList(reader, attributes);
  return attributes;
}

export function readAttributeList(reader: Reader, into: Attribute[]): void {
  reader.expect("[");
  const target = reader.peek() === ":" ? reader.spelling() : undefined;
  reader.accept(":");
  do {
    const type = readNamedType(reader);
    const list = reader.is("(") ? reader.list("(", ")", readAttributeArgument) : NONE;
    into.push({ kind: "attribute", start: type.start, end: reader.end, target, type, arguments: list });
  } while (reader.accept(",") && !reader.is("]"));
  reader.expect("]");
}

function readAttributeArgument(reader: Reader): AttributeArgument {
  const start = reader.start;
  const member = readLabel(reader, "=");
  const name = member ?? readLabel(reader, ":");
  const expression = readExpression(reader);
  return { kind: "attribute-argument", start, end: reader.end, name, setsMember: member !== undefined, expression };
}

export function readModifiers(reader: Reader): readonly Modifier[] {
  let modifiers: readonly Modifier[] = NONE;
  // Unlike `push`, this leaves no spare room in a list that every declaration keeps.
  while (isModifierAt(reader.tokens, reader.index)) modifiers = modifiers.concat(readModifier(reader));
  return modifiers;
}

export function readModifier(reader: Reader): Modifier {
  const { start, kind } = reader;
  reader.next();
  return { start, end: reader.end, keyword: kind as ModifierKeyword };
}

export function readParameters(reader: Reader): readonly Parameter[] {
  return reader.list("(", ")", readParameter);
}

export function readParameter(reader: Reader): Parameter {
  return readParameterOrReceiver(reader, false);
}

/** A lone word is the name of a lambda's parameter, but the type of an extension's receiver. */
export function readParameterOrReceiver(reader: Reader, isReceiver: boolean): Parameter {
  const start = reader.start;
  const attributes = readAttributes(reader);
  let refKind: RefKind = "none";
  let isThis = false;
  let isParams = false;
  for (;;) {
    if (reader.accept("this")) isThis = true;
    else if (reader.accept("params")) isParams = true;
    else if (startsScoped(reader)) reader.next();
    else if (reader.is("ref") || reader.is("out") || reader.is("in")) refKind = readRefKind(reader);
    else break;
  }
  const next = reader.peek();
  const isUntyped = !isReceiver && (next === "," || next === ")" || next === "=>");
  const type = isUntyped ? undefined : readType(reader);
  const name = isReceiver && reader.is(")") ? { start: reader.end, end: reader.end, text: "" } : reader.identifier();
  const defaultValue = reader.accept("=") ? readExpression(reader) : undefined;
  return { kind: "parameter", start, end: reader.end, attributes, refKind, isThis, isParams, type, name, defaultValue };
}

/** A type parameter whose `where` clause has not been read yet. */
interface OpenTypeParameter extends TypeParameter {
  readonly constraintKeywords: ConstraintKeyword[];
  readonly constraintTypes: TypeNode[];
}

export function readTypeParameters(reader: Reader): readonly OpenTypeParameter[] {
  return reader.is("<") ? reader.list("<", ">", readTypeParameter) : NONE;
}

function readTypeParameter(reader: Reader): OpenTypeParameter {
  const start = reader.start;
  const attributes = readAttributes(reader);
  const variance = reader.kind === "in" || reader.kind === "out" ? reader.kind : undefined;
  if (variance) reader.next();
  const name = reader.identifier();
  const end = reader.end;
  return {
    kind: "type-parameter",
    start,
    end,
    attributes,
    variance,
    name,
    constraintKeywords: [],
    constraintTypes: [],
  };
}

/** Reads the `where` clauses into the type parameters that they name. */
export function readConstraints(reader: Reader, typeParameters: readonly OpenTypeParameter[]): void {
  while (reader.accept("where")) {
    const name = reader.identifier().text;
    const parameter = typeParameters.find((candidate) => candidate.name.text === name);
    reader.expect(":");
    for (const constraint of reader.separated(readConstraint)) {
      if (typeof constraint === "string") parameter?.constraintKeywords.push(constraint);
      else parameter?.constraintTypes.push(constraint);
    }
  }
}

function readConstraint(reader: Reader): ConstraintKeyword | TypeNode {
  const kind = reader.kind;
  if (kind === "allows" && reader.peek() === "ref") {
    reader.seek(reader.index + 3);
    return kind;
  }
  if (kind === "class" || kind === "struct" || kind === "default" || kind === "new" || kind === "unmanaged") {
    reader.next();
    if (kind === "new") reader.seek(reader.afterBrackets(reader.index));
    reader.accept("?");
    return kind;
  }
  const type = readType(reader);
  return type.kind === "named-type" && !type.qualifier && type.name.text === "notnull" ? "notnull" : type;
}
