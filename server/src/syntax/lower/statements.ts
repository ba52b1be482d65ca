import type {
  Block,
  CatchClause,
  Expression,
  ExpressionBody,
  ForEachStatement,
  ForStatement,
  GotoStatement,
  IfStatement,
  LocalFunction,
  Statement,
  SwitchLabel,
  SwitchSection,
  SwitchStatement,
  TryStatement,
  UsingStatement,
  VariableDeclaration,
  VariableDeclarator,
} from "../ast.ts";
import { PRECEDENCE, readExpression, readExpressionBefore, readInParentheses } from "./expressions.ts";
import { findDeclaredName, NO_MATCH, startsLocalFunction, startsScoped } from "./lookahead.ts";
import { readDeclarationExpression, readOperand, readValue } from "./operands.ts";
import { readPattern } from "./patterns.ts";
import type { Reader } from "./reader.ts";
import { readAttributes, readConstraints, readModifiers, readParameters, readTypeParameters } from "./signatures.ts";
import { readType, readTypeWithRef } from "./types.ts";

export function readBlock(reader: Reader): Block {
  const start = reader.start;
  reader.expect("{");
  const statements: Statement[] = [];
  while (!reader.accept("}")) statements.push(readStatement(reader));
  return { kind: "block", start, end: reader.end, statements };
}

export function readExpressionBody(reader: Reader): ExpressionBody {
  const start = reader.start;
  reader.expect("=>");
  const expression = readExpression(reader);
  reader.expect(";");
  return { kind: "expression-body", start, end: reader.end, expression };
}

export function readStatement(reader: Reader): Statement {
  reader.enter();
  return reader.leave(readByKeyword(reader) ?? readWithoutKeyword(reader));
}

/** The body of an `if` or a loop is one level of nesting, with or without braces. */
function readEmbedded(reader: Reader): Statement {
  return reader.is("{") ? readBlock(reader) : readStatement(reader);
}

function readByKeyword(reader: Reader): Statement | undefined {
  const { start, kind } = reader;
  switch (kind === "await" ? awaitedKeyword(reader) : kind) {
    case "{":
      return readBlock(reader);
    case "if":
      return readIf(reader);
    case "return":
    case "throw": {
      reader.next();
      const expression = reader.is(";") ? undefined : readExpression(reader);
      return { kind: kind === "return" ? "return" : "throw", start, end: endStatement(reader), expression };
    }
    case "break":
    case "continue":
      reader.next();
      return { kind: kind === "break" ? "break" : "continue", start, end: endStatement(reader) };
    case ";":
      return { kind: "empty", start, end: endStatement(reader) };
    case "switch":
      return readSwitch(reader);
    case "for":
      return readFor(reader);
    case "foreach":
      return readForEach(reader);
    case "try":
      return readTry(reader);
    case "using":
      return reader.peek(kind === "await" ? 2 : 1) === "(" ? readUsing(reader) : undefined;
    case "while":
    case "lock": {
      reader.next();
      const expression = readInParentheses(reader);
      const body = readEmbedded(reader);
      if (kind === "lock") return { kind, start, end: reader.end, expression, body };
      return { kind: "while", start, end: reader.end, condition: expression, body };
    }
    case "do": {
      reader.next();
      const body = readEmbedded(reader);
      reader.expect("while");
      const condition = readInParentheses(reader);
      return { kind: "do", start, end: endStatement(reader), body, condition };
    }
    case "yield": {
      if (reader.peek() !== "return" && reader.peek() !== "break") return undefined;
      reader.next();
      if (reader.accept("break")) return { kind: "yield-break", start, end: endStatement(reader) };
      reader.expect("return");
      const expression = readExpression(reader);
      return { kind: "yield-return", start, end: endStatement(reader), expression };
    }
    case "goto":
      return readGoto(reader);
    case "fixed": {
      reader.next();
      reader.expect("(");
      const declaration = readVariableDeclaration(reader);
      reader.expect(")");
      const body = readEmbedded(reader);
      return { kind: "fixed", start, end: reader.end, declaration, body };
    }
    case "checked":
    case "unchecked":
    case "unsafe": {
      if (reader.peek() !== "{") return undefined;
      reader.next();
      const block = readBlock(reader);
      return { kind: kind === "checked" || kind === "unchecked" ? kind : "unsafe", start, end: reader.end, block };
    }
    default:
      return undefined;
  }
}

function awaitedKeyword(reader: Reader): "using" | "foreach" | undefined {
  const next = reader.peek();
  return next === "using" || next === "foreach" ? next : undefined;
}

function readLabeled(reader: Reader): Statement {
  const label = reader.identifier();
  reader.expect(":");
  const statement = readStatement(reader);
  return { kind: "labeled", start: label.start, end: reader.end, label, statement };
}

function endStatement(reader: Reader): number {
  reader.expect(";");
  return reader.end;
}

function readWithoutKeyword(reader: Reader): Statement {
  if (reader.peek() === ":") return readLabeled(reader);
  if (startsLocalFunction(reader)) return readLocalFunction(reader);
  const start = reader.start;
  const isAwait = reader.peek() === "using" && reader.accept("await");
  const isUsing = reader.accept("using");
  const isConst = reader.accept("const");
  if (isUsing || isConst || startsVariableDeclaration(reader)) {
    const declaration = readVariableDeclaration(reader);
    return { kind: "local-declaration", start, end: endStatement(reader), isConst, isUsing, isAwait, declaration };
  }
  const expression = readExpression(reader);
  return { kind: "expression-statement", start, end: endStatement(reader), expression };
}

function startsVariableDeclaration(reader: Reader): boolean {
  if (reader.is("ref") || startsScoped(reader)) return true;
  const name = findDeclaredName(reader);
  if (name === NO_MATCH) return false;
  const next = reader.kindAt(name + 1);
  return next === "=" || next === ";" || next === "," || next === "in";
}

function readVariableDeclaration(reader: Reader): VariableDeclaration {
  const start = reader.start;
  if (startsScoped(reader)) reader.next();
  const type = readTypeWithRef(reader);
  const declarators = reader.separated(readDeclarator);
  return { kind: "variable-declaration", start, end: reader.end, type, declarators };
}

function readDeclarator(reader: Reader): VariableDeclarator {
  const name = reader.identifier();
  const initializer = reader.accept("=") ? readValue(reader) : undefined;
  return { kind: "variable-declarator", start: name.start, end: reader.end, name, initializer };
}

function readIf(reader: Reader): IfStatement {
  const branches: Pick<IfStatement, "start" | "condition" | "whenTrue">[] = [];
  let whenFalse: Statement | undefined;
  for (;;) {
    const start = reader.start;
    reader.next();
    branches.push({ start, condition: readInParentheses(reader), whenTrue: readEmbedded(reader) });
    if (!reader.accept("else")) break;
    if (!reader.is("if")) {
      whenFalse = readEmbedded(reader);
      break;
    }
  }
  let chain: IfStatement | undefined;
  for (const { start, condition, whenTrue } of branches.reverse()) {
    chain = { kind: "if", start, end: reader.end, condition, whenTrue, whenFalse: chain ?? whenFalse };
  }
  return chain ?? reader.fail();
}

function readSwitch(reader: Reader): SwitchStatement {
  const start = reader.start;
  reader.next();
  // The parentheses belong to the statement, unless they are those of a tuple.
  const enclosed = readOperand(reader);
  const operand = enclosed.kind === "parenthesized" ? enclosed.expression : enclosed;
  const sections: SwitchSection[] = [];
  reader.expect("{");
  while (!reader.accept("}")) {
    const sectionStart = reader.start;
    const labels: SwitchLabel[] = [];
    do labels.push(readSwitchLabel(reader));
    while (startsSwitchLabel(reader));
    const statements: Statement[] = [];
    while (!reader.is("}") && !startsSwitchLabel(reader)) statements.push(readStatement(reader));
    sections.push({ kind: "switch-section", start: sectionStart, end: reader.end, labels, statements });
  }
  return { kind: "switch", start, end: reader.end, operand, sections };
}

function startsSwitchLabel(reader: Reader): boolean {
  return reader.is("case") || (reader.is("default") && reader.peek() === ":");
}

function readSwitchLabel(reader: Reader): SwitchLabel {
  const start = reader.start;
  const isDefault = reader.accept("default");
  if (!isDefault) reader.expect("case");
  const pattern = isDefault ? undefined : readPattern(reader, PRECEDENCE.lowest);
  const guard = reader.accept("when") ? readExpressionBefore(reader, 1) : undefined;
  reader.expect(":");
  return { kind: "switch-label", start, end: reader.end, pattern, guard };
}

function readFor(reader: Reader): ForStatement {
  const start = reader.start;
  reader.next();
  reader.expect("(");
  const declaration = startsVariableDeclaration(reader) ? readVariableDeclaration(reader) : undefined;
  const initializers = reader.is(";") ? [] : reader.separated(readExpression);
  reader.expect(";");
  const condition = reader.is(";") ? undefined : readExpression(reader);
  const incrementors = reader.list(";", ")", readExpression);
  const body = readEmbedded(reader);
  return { kind: "for", start, end: reader.end, declaration, initializers, condition, incrementors, body };
}

function readForEach(reader: Reader): ForEachStatement {
  const start = reader.start;
  const isAwait = reader.accept("await");
  reader.next();
  reader.expect("(");
  const variable = startsVariableDeclaration(reader) ? readDeclarationExpression(reader) : readOperand(reader);
  if (variable.kind !== "declaration" && variable.kind !== "tuple") return reader.fail();
  reader.expect("in");
  const collection = readExpression(reader);
  reader.expect(")");
  const body = readEmbedded(reader);
  return { kind: "foreach", start, end: reader.end, isAwait, variable, collection, body };
}

function readUsing(reader: Reader): UsingStatement {
  const start = reader.start;
  const isAwait = reader.accept("await");
  reader.next();
  reader.expect("(");
  const resource = startsVariableDeclaration(reader) ? readVariableDeclaration(reader) : readExpression(reader);
  reader.expect(")");
  const body = readEmbedded(reader);
  return { kind: "using", start, end: reader.end, isAwait, resource, body };
}

function readTry(reader: Reader): TryStatement {
  const start = reader.start;
  reader.next();
  const block = readBlock(reader);
  const catches: CatchClause[] = [];
  while (reader.is("catch")) catches.push(readCatch(reader));
  const finallyBlock = reader.accept("finally") ? readBlock(reader) : undefined;
  if (catches.length === 0 && !finallyBlock) reader.fail();
  return { kind: "try", start, end: reader.end, block, catches, finallyBlock };
}

function readCatch(reader: Reader): CatchClause {
  const start = reader.start;
  reader.next();
  const type = reader.accept("(") ? readType(reader) : undefined;
  const name = type && !reader.is(")") ? reader.identifier() : undefined;
  if (type) reader.expect(")");
  const filter = reader.accept("when") ? readInParentheses(reader) : undefined;
  const block = readBlock(reader);
  return { kind: "catch", start, end: reader.end, type, name, filter, block };
}

function readGoto(reader: Reader): GotoStatement {
  const start = reader.start;
  reader.next();
  const caseValue: Expression | undefined = reader.accept("case") ? readExpression(reader) : undefined;
  const label = caseValue || reader.accept("default") ? undefined : reader.identifier();
  return { kind: "goto", start, end: endStatement(reader), label, caseValue };
}

function readLocalFunction(reader: Reader): LocalFunction {
  const start = reader.start;
  const attributes = readAttributes(reader);
  const modifiers = readModifiers(reader);
  const returnType = readTypeWithRef(reader);
  const name = reader.identifier();
  const typeParameters = readTypeParameters(reader);
  const parameters = readParameters(reader);
  readConstraints(reader, typeParameters);
  let body: LocalFunction["body"];
  if (!reader.accept(";")) body = reader.is("{") ? readBlock(reader) : readExpressionBody(reader);
  // A call after a half-typed name looks like a function without a body.
  if (!body && modifiers.length === 0) reader.fail();
  const end = reader.end;
  return {
    kind: "local-function",
    start,
    end,
    attributes,
    modifiers,
    returnType,
    name,
    typeParameters,
    parameters,
    body,
  };
}
