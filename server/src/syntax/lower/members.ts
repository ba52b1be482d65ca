/** The members of a type, other than nested types. Their bodies are skipped. */
import {
  type Accessor,
  type ConstructorDeclaration,
  type Declaration,
  type FieldDeclaration,
  type FieldDeclarator,
  type FunctionBodyRef,
  hasModifier,
  type Identifier,
  type Member,
  type MethodDeclaration,
  type NamedType,
  type OperatorDeclaration,
  type PropertyDeclaration,
} from "../ast.ts";
import { NONE } from "../collections.ts";
import { skipBody } from "./bodies.ts";
import { readExpression } from "./expressions.ts";
import { NO_MATCH, skipTypeArguments } from "./lookahead.ts";
import type { Reader } from "./reader.ts";
import {
  readAttributes,
  readConstraints,
  readModifiers,
  readParameter,
  readParameters,
  readTypeParameters,
} from "./signatures.ts";
import { readNamedType, readType, readTypeWithRef } from "./types.ts";

export type Header = Omit<Declaration, "end">;

const ACCESSOR_KEYWORDS = ["get", "set", "init", "add", "remove"] as const;

export function readHeader(reader: Reader): Header {
  return {
    start: reader.start,
    attributes: readAttributes(reader),
    headerStart: reader.start,
    modifiers: readModifiers(reader),
  };
}

/** Lowers the member that tree-sitter found at the reader. */
export function readMember(reader: Reader): Member {
  const { construct, constructEnd } = reader;
  if (construct === "none") reader.fail();
  const header = readHeader(reader);
  switch (construct) {
    case "method_declaration":
      return readMethod(reader, header);
    case "field_declaration":
    case "event_field_declaration":
      return readField(reader, header);
    case "property_declaration":
      return readProperty(reader, header, "property", constructEnd);
    case "indexer_declaration":
      return readProperty(reader, header, "indexer", constructEnd);
    case "event_declaration":
      reader.expect("event");
      return readProperty(reader, header, "event", constructEnd);
    case "constructor_declaration":
      return readConstructor(reader, header);
    case "destructor_declaration": {
      reader.expect("~");
      const name = reader.identifier();
      readParameters(reader);
      const body = skipFunctionBody(reader);
      return { kind: "finalizer", ...header, end: reader.end, name, body };
    }
    case "operator_declaration":
      return readOperator(reader, header);
    case "conversion_operator_declaration":
      return readConversion(reader, header);
    default:
      return reader.fail();
  }
}

function skipFunctionBody(reader: Reader): FunctionBodyRef | undefined {
  if (reader.accept(";")) return undefined;
  if (reader.is("{")) return skipBody(reader, "block", reader.constructEnd);
  // The grammar leaves the semicolon out of the clause.
  return reader.is("=>") ? skipBody(reader, "expression-body", reader.constructEnd + 1) : reader.fail();
}

/** Reads the `I<T>.` before the name of an explicit implementation, if it is there. */
function readExplicitInterface(reader: Reader): NamedType | undefined {
  let lastDot = NO_MATCH;
  let index = reader.peek() === "::" ? reader.index + 2 : reader.index;
  while (reader.isNameAt(index++)) {
    if (reader.kindAt(index) === "<") index = skipTypeArguments(reader, index);
    if (reader.kindAt(index) !== ".") break;
    lastDot = index++;
  }
  if (lastDot === NO_MATCH) return undefined;
  const type = readNamedType(reader, lastDot);
  reader.expect(".");
  return type;
}

/** Reads a keyword that stands where other members have a name. */
function readKeywordAsName(reader: Reader): Identifier {
  return { start: reader.start, text: reader.spelling(), end: reader.end };
}

function readMethod(reader: Reader, { start, attributes, headerStart, modifiers }: Header): MethodDeclaration {
  const returnType = readTypeWithRef(reader);
  const explicitInterface = readExplicitInterface(reader);
  const name = reader.identifier();
  const typeParameters = readTypeParameters(reader);
  const parameters = readParameters(reader);
  readConstraints(reader, typeParameters);
  const body = skipFunctionBody(reader);
  // biome-ignore format: one field a line would hide the code around it
  return {
    kind: "method", start, end: reader.end, attributes, modifiers, headerStart, returnType, explicitInterface, name,
    typeParameters, parameters, body,
  };
}

function readConstructor(reader: Reader, header: Header): ConstructorDeclaration {
  const name = reader.identifier();
  const parameters = readParameters(reader);
  const initializer = reader.is(":") ? skipBody(reader, "constructor-initializer", reader.constructEnd) : undefined;
  const body = skipFunctionBody(reader);
  return { kind: "constructor", ...header, end: reader.end, name, parameters, initializer, body };
}

function readField(reader: Reader, header: Header): FieldDeclaration {
  const isEvent = reader.accept("event");
  const type = readTypeWithRef(reader);
  const isConst = hasModifier(header, "const");
  const declarators = reader.separated(() => readFieldDeclarator(reader, isConst));
  reader.expect(";");
  return { kind: "field", ...header, end: reader.end, isEvent, type, declarators };
}

function readFieldDeclarator(reader: Reader, isConst: boolean): FieldDeclarator {
  const endIndex = reader.constructEnd;
  const name = reader.identifier();
  if (reader.is("[")) reader.seek(reader.afterBrackets(reader.index));
  const hasValue = reader.accept("=");
  const constantValue = hasValue && isConst ? readExpression(reader) : undefined;
  const initializer = hasValue && !isConst ? skipBody(reader, "value-initializer", endIndex) : undefined;
  return { kind: "field-declarator", start: name.start, end: reader.end, name, initializer, constantValue };
}

function readProperty(
  reader: Reader,
  { start, attributes, headerStart, modifiers }: Header,
  kind: PropertyDeclaration["kind"],
  endIndex: number,
): PropertyDeclaration {
  const type = readTypeWithRef(reader);
  const explicitInterface = readExplicitInterface(reader);
  const name = kind === "indexer" ? readKeywordAsName(reader) : reader.identifier();
  const parameters = kind === "indexer" ? reader.list("[", "]", readParameter) : NONE;
  const expressionBody = reader.is("=>") ? skipBody(reader, "expression-body", endIndex) : undefined;
  const accessors: Accessor[] = [];
  if (!expressionBody && reader.accept("{")) {
    while (!reader.accept("}")) accessors.push(readAccessor(reader));
  }
  const initializer = reader.accept("=") ? skipBody(reader, "value-initializer", endIndex - 1) : undefined;
  reader.seek(endIndex);
  // biome-ignore format: one field a line would hide the code around it
  return {
    kind, start, end: reader.end, attributes, modifiers, headerStart, type, explicitInterface, name, parameters,
    accessors, expressionBody, initializer,
  };
}

function readAccessor(reader: Reader): Accessor {
  const { start, attributes, headerStart, modifiers } = readHeader(reader);
  const name = reader.identifier();
  const keyword = ACCESSOR_KEYWORDS.find((candidate) => candidate === name.text) ?? reader.fail();
  const body = skipFunctionBody(reader);
  const keywordSpan = { start: name.start, end: name.end };
  return { kind: "accessor", start, end: reader.end, attributes, modifiers, headerStart, keyword, keywordSpan, body };
}

function readOperator(reader: Reader, header: Header): OperatorDeclaration {
  const returnType = readTypeWithRef(reader);
  const explicitInterface = readExplicitInterface(reader);
  reader.expect("operator");
  const isChecked = reader.accept("checked");
  const start = reader.start;
  let text = reader.spelling();
  while (reader.is(">") || reader.is(">=")) text += reader.spelling();
  const name = { start, text, end: reader.end };
  return finishOperator(reader, { ...header, name, isChecked, returnType, explicitInterface });
}

function readConversion(reader: Reader, header: Header): OperatorDeclaration {
  const name = readKeywordAsName(reader);
  const explicitInterface = readExplicitInterface(reader);
  reader.expect("operator");
  const isChecked = reader.accept("checked");
  return finishOperator(reader, { ...header, name, isChecked, returnType: readType(reader), explicitInterface });
}

function finishOperator(
  reader: Reader,
  signature: Omit<OperatorDeclaration, "kind" | "end" | "parameters" | "body">,
): OperatorDeclaration {
  const parameters = readParameters(reader);
  const body = skipFunctionBody(reader);
  return { kind: "operator", ...signature, end: reader.end, parameters, body };
}
