/**
 * Operators. The grammar accepts the right expressions but groups many of them wrongly: `s is null || y` as
 * `s is (null || y)`, `a && b?.C` as `(a && b)?.C`, `new Own<M>(s) { }` as two comparisons. So the tokens of an
 * expression are grouped again here by the language's own precedence, which repairs all such trees at once.
 */
import type { Argument, AssignmentOperator, BinaryOperator, ConditionalAccess, Expression, SwitchArm } from "../ast.ts";
import { NONE } from "../collections.ts";
import { isAssignment, type Operator, operatorAt } from "../scan/operators.ts";
import type { TokenKind } from "../scan/tokens.ts";
import { readLambda, readQuery } from "./functions.ts";
import {
  startsAwait,
  startsCast,
  startsConditional,
  startsExpression,
  startsLambda,
  startsQuery,
  startsTypeArguments,
} from "./lookahead.ts";
import { readArgument, readInitializer, readOperand } from "./operands.ts";
import { readPattern } from "./patterns.ts";
import type { Reader } from "./reader.ts";
import { readType, readTypeArguments } from "./types.ts";

const LOWEST = 1;
const SHIFT = 8;
const RANGE = 12;
export const PRECEDENCE = { lowest: LOWEST, shift: SHIFT } as const;

const LEVELS: readonly (readonly string[])[] = [
  ["||"],
  ["&&"],
  ["|"],
  ["^"],
  ["&"],
  ["==", "!="],
  ["<", "<=", ">", ">=", "is", "as"],
  ["<<", ">>", ">>>"],
  ["+", "-"],
  ["*", "/", "%"],
  ["switch", "with"],
  [".."],
];
const PRECEDENCE_OF = new Map(LEVELS.flatMap((level, index) => level.map((name) => [name, LOWEST + index] as const)));
const CHAIN_LINKS: ReadonlySet<TokenKind> = new Set([".", "(", "[", "?"]);

function skipOperator(reader: Reader, operator: Operator): void {
  reader.next();
  if (operator.startsWith(">>")) reader.next();
  if (operator.startsWith(">>>")) reader.next();
}

/** The precedence of the binary operator at `index`, or 0 if none is there. */
export function precedenceAt(reader: Reader, index: number): number {
  return PRECEDENCE_OF.get(operatorAt(reader.tokens, index)) ?? 0;
}

export function readExpression(reader: Reader): Expression {
  return readExpressionBefore(reader, 0);
}

/** Reads an expression after which `awaitedColons` colons are still to come. */
export function readExpressionBefore(reader: Reader, awaitedColons: number): Expression {
  const outerColons = reader.awaitedColons;
  reader.awaitedColons = awaitedColons;
  reader.enter();
  const expression = readConditional(reader);
  reader.awaitedColons = outerColons;
  return reader.leave(expression);
}

function readConditional(reader: Reader): Expression {
  let last = readAssignment(reader);
  if (!reader.is("?")) return last;
  const branches: [Expression, Expression][] = [];
  while (reader.accept("?")) {
    branches.push([last, readExpressionBefore(reader, reader.awaitedColons + 1)]);
    reader.expect(":");
    last = readAssignment(reader);
  }
  const end = reader.end;
  for (const [condition, whenTrue] of branches.reverse()) {
    last = { kind: "conditional", start: condition.start, end, condition, whenTrue, whenFalse: last };
  }
  return last;
}

function readAssignment(reader: Reader): Expression {
  if (startsLambda(reader)) return readLambda(reader);
  const start = reader.start;
  if (reader.accept("ref")) {
    const operand = readExpressionBefore(reader, reader.awaitedColons);
    return { kind: "ref", start, end: reader.end, operand };
  }
  const left = readCoalescing(reader);
  const operator = operatorAt(reader.tokens, reader.index);
  if (!isAssignment(operator)) return left;
  skipOperator(reader, operator);
  return assign(left, operator, readExpressionBefore(reader, reader.awaitedColons));
}

/** In `a?.B = c` the null skips the assignment too, so it goes inside the conditional access. */
function assign(target: Expression, operator: AssignmentOperator, right: Expression): Expression {
  const receivers: Expression[] = [];
  let left = target;
  for (; left.kind === "conditional-access"; left = left.whenNotNull) receivers.push(left.receiver);
  return guardBy(receivers, { kind: "assignment", start: left.start, end: right.end, operator, left, right });
}

function guardBy(receivers: readonly Expression[], innermost: Expression): Expression {
  return receivers.reduceRight(
    (whenNotNull, receiver): ConditionalAccess => ({
      kind: "conditional-access",
      start: receiver.start,
      end: innermost.end,
      receiver,
      whenNotNull,
    }),
    innermost,
  );
}

function readCoalescing(reader: Reader): Expression {
  const first = readBinary(reader, LOWEST);
  if (!reader.is("??")) return first;
  const operands = [first];
  while (reader.accept("??")) operands.push(readBinary(reader, LOWEST));
  const end = reader.end;
  return operands.reduceRight((right, left) => ({
    kind: "binary",
    start: left.start,
    end,
    operator: "??",
    left,
    right,
  }));
}

/** Reads operands joined by operators of at least the given precedence. */
export function readBinary(reader: Reader, minimum: number): Expression {
  const start = reader.start;
  let left = reader.accept("..") ? finishRange(reader, start, undefined) : readUnary(reader);
  for (;;) {
    const operator = operatorAt(reader.tokens, reader.index);
    const precedence = PRECEDENCE_OF.get(operator) ?? 0;
    if (precedence < minimum) return left;
    skipOperator(reader, operator);
    if (operator === "is") {
      const pattern = readPattern(reader, SHIFT);
      left = { kind: "is", start, end: reader.end, operand: left, pattern };
    } else if (operator === "as") {
      const type = readType(reader, "operand");
      left = { kind: "as", start, end: reader.end, operand: left, type };
    } else if (operator === "switch") {
      const arms = reader.list("{", "}", readSwitchArm);
      left = { kind: "switch-expression", start, end: reader.end, operand: left, arms };
    } else if (operator === "with") {
      const initializer = readInitializer(reader);
      left = { kind: "with", start, end: reader.end, operand: left, initializer };
    } else if (operator === "..") left = finishRange(reader, start, left);
    else {
      const right = readBinary(reader, precedence + 1);
      left = { kind: "binary", start, end: reader.end, operator: operator as BinaryOperator, left, right };
    }
  }
}

function finishRange(reader: Reader, start: number, from: Expression | undefined): Expression {
  reader.enter();
  const to = reader.leave(startsExpression(reader, reader.index) ? readBinary(reader, RANGE + 1) : undefined);
  return { kind: "range", start, end: reader.end, from, to };
}

function readSwitchArm(reader: Reader): SwitchArm {
  reader.enter();
  const pattern = readPattern(reader, LOWEST);
  // A full expression would read the guard and the arm's arrow as a lambda.
  const guard = reader.leave(reader.accept("when") ? readCoalescing(reader) : undefined);
  reader.expect("=>");
  const value = readExpression(reader);
  return { kind: "switch-arm", start: pattern.start, end: reader.end, pattern, guard, value };
}

function readUnary(reader: Reader): Expression {
  const { start, kind } = reader;
  switch (kind) {
    case "+":
    case "-":
    case "!":
    case "~":
    case "++":
    case "--":
    case "&":
    case "*":
    case "^": {
      const operand = readAfterToken(reader, readUnary);
      return { kind: "unary", start, end: reader.end, operator: kind, operand };
    }
    case "await": {
      if (!startsAwait(reader)) break;
      const operand = readAfterToken(reader, readUnary);
      return { kind: "await", start, end: reader.end, operand };
    }
    case "throw": {
      const operand = readAfterToken(reader, readCoalescing);
      return { kind: "throw-expression", start, end: reader.end, operand };
    }
    case "(": {
      if (!startsCast(reader)) break;
      reader.next();
      const type = readType(reader);
      const operand = readAfterToken(reader, readUnary);
      return { kind: "cast", start, end: reader.end, type, operand };
    }
    case "from":
      if (startsQuery(reader, reader.index)) return readQuery(reader);
  }
  return readSuffixes(reader, readOperand(reader));
}

function readAfterToken(reader: Reader, read: (reader: Reader) => Expression): Expression {
  reader.next();
  reader.enter();
  return reader.leave(read(reader));
}

function readSuffixes(reader: Reader, operand: Expression): Expression {
  let current = operand;
  let receivers: Expression[] | undefined;
  for (;;) {
    const start = current.start;
    const kind = reader.kind;
    if (kind === "." || kind === "->") {
      reader.next();
      const name = reader.identifier();
      const typeArguments = startsTypeArguments(reader) ? readTypeArguments(reader) : NONE;
      const throughPointer = kind === "->";
      current = {
        kind: "member-access",
        start,
        end: reader.end,
        receiver: current,
        throughPointer,
        name,
        typeArguments,
      };
    } else if (kind === "(") {
      const list = readArguments(reader);
      current = { kind: "invocation", start, end: reader.end, callee: current, arguments: list };
    } else if (kind === "[") {
      const list = reader.list("[", "]", readArgument);
      current = { kind: "element-access", start, end: reader.end, receiver: current, arguments: list };
    } else if (kind === "!" && receivers && !CHAIN_LINKS.has(reader.peek())) {
      // A final `!` is about the whole of `a?.B`.
      current = guardBy(receivers, current);
      receivers = undefined;
    } else if (kind === "++" || kind === "--" || kind === "!") {
      reader.next();
      current = { kind: "postfix", start, end: reader.end, operator: kind, operand: current };
    } else if (kind === "?" && startsConditionalAccess(reader)) {
      reader.next();
      receivers ??= [];
      receivers.push(current);
      current = { kind: "conditional-receiver", start: reader.start, end: reader.start };
    } else return receivers ? guardBy(receivers, current) : current;
  }
}

function startsConditionalAccess(reader: Reader): boolean {
  const next = reader.peek();
  if (next !== "[") return next === ".";
  return reader.kindAt(reader.afterBrackets(reader.index + 1)) !== ":" || !startsConditional(reader, reader.index);
}

export function readArguments(reader: Reader): readonly Argument[] {
  return reader.list("(", ")", readArgument);
}

/** Reads `(expression)` without making a node of the parentheses. */
export function readInParentheses(reader: Reader): Expression {
  reader.expect("(");
  const expression = readExpression(reader);
  reader.expect(")");
  return expression;
}
