// Conditions become branches, split at every `&&`, `||`, `!` and pattern, so that each edge knows one plain fact.

import type { BoundCase, BoundExpression, BoundOperation, BoundPattern, BoundStatement } from "../semantics/bound.ts";
import type { ConstantValue } from "../semantics/symbols.ts";
import { isNullable, isValueType } from "../semantics/types.ts";
import { type Emitter, OpenBlock } from "./emitter.ts";
import { lowerValue, lowerValues, withPlaceholder } from "./expressions.ts";
import type { Operand } from "./graph.ts";
import { asBuiltIn, isHandleType, isZeroHandle } from "./handles.ts";

type Node = BoundExpression | BoundStatement;

export function branchOnCondition(out: Emitter, condition: BoundExpression, yes: OpenBlock, no: OpenBlock): void {
  const node = (condition.kind === "call" && asBuiltIn(condition)) || condition;
  if (node.kind === "logical" && node.operator !== "??") {
    const terms: BoundExpression[] = [];
    let rest: BoundExpression = node;
    for (; rest.kind === "logical" && rest.operator === node.operator; rest = rest.left) terms.push(rest.right);
    terms.push(rest);
    branchOnTerms(out, terms.reverse(), node.operator === "&&", yes, no, (term, pass, fail) =>
      branchOnCondition(out, term, pass, fail),
    );
  } else if (node.kind === "is") {
    branchOnPattern(out, node, lowerValue(out, node.operand), node.pattern, yes, no);
  } else if (node.kind === "operation" && node.operator === "!" && node.operands[0]) {
    branchOnCondition(out, node.operands[0], no, yes);
  } else if (node.kind === "operation" && isComparison(node)) {
    branchOnComparison(out, node, node.operator === "==" ? yes : no, node.operator === "==" ? no : yes);
  } else {
    branchOnEquality(out, node, lowerValue(out, node), true, yes, no);
  }
}

export function branchOnNull(out: Emitter, node: Node, value: Operand, whenNull: OpenBlock, whenSet: OpenBlock): void {
  branchOnEquality(out, node, value, null, whenNull, whenSet);
}

export function branchOnCase(
  out: Emitter,
  node: Node,
  subject: Operand,
  { pattern, guard }: BoundCase,
  yes: OpenBlock,
  no: OpenBlock,
): void {
  const matched = guard ? new OpenBlock() : yes;
  branchOnPattern(out, node, subject, pattern, matched, no);
  if (!guard) return;
  out.start(matched);
  branchOnCondition(out, guard, yes, no);
}

export function isNullTest(node: BoundOperation): boolean {
  const isNull = (operand: BoundExpression): boolean =>
    (operand.kind === "constant" && operand.value === null) || isZeroHandle(operand);
  return isComparison(node) && node.operands.some(isNull);
}

function isComparison({ operator }: BoundOperation): boolean {
  return operator === "==" || operator === "!=";
}

function branchOnTerms<Term>(
  out: Emitter,
  terms: readonly Term[],
  needsAll: boolean,
  yes: OpenBlock,
  no: OpenBlock,
  branchOn: (term: Term, pass: OpenBlock, fail: OpenBlock) => void,
): void {
  for (const term of terms) {
    const next = new OpenBlock();
    branchOn(term, needsAll ? next : yes, needsAll ? no : next);
    out.start(next);
  }
  out.jump(needsAll ? yes : no);
}

function branchOnComparison(out: Emitter, node: BoundOperation, equal: OpenBlock, unequal: OpenBlock): void {
  const operands = lowerValues(out, node.operands);
  const [left, right] = operands;
  if (left && right?.constant !== undefined) {
    branchOnEquality(out, node, left, right.constant, equal, unequal);
  } else if (right && left?.constant !== undefined) {
    branchOnEquality(out, node, right, left.constant, equal, unequal);
  } else {
    test(out, node, operands);
    const [variable, other] = [left?.variable, right?.variable];
    if (variable && other) out.branch({ kind: "sameAs", variable, other, holds: true }, equal, unequal);
    else out.fork([equal, unequal]);
  }
}

function branchOnEquality(
  out: Emitter,
  node: Node,
  subject: Operand,
  constant: ConstantValue,
  equal: OpenBlock,
  unequal: OpenBlock,
): void {
  const { variable } = subject;
  if (variable) {
    test(out, node, [subject]);
    const value = constant === 0 && isHandleType(subject.type) ? null : constant;
    out.branch({ kind: "equals", variable, value, holds: true }, equal, unequal);
  } else if (typeof subject.constant === typeof constant) {
    out.jump(subject.constant === constant ? equal : unequal);
  } else {
    out.fork([equal, unequal]);
  }
}

function branchOnPattern(
  out: Emitter,
  node: Node,
  subject: Operand,
  pattern: BoundPattern,
  yes: OpenBlock,
  no: OpenBlock,
): void {
  switch (pattern.kind) {
    case "any":
      if (pattern.local) out.copy(node, out.variable(pattern.local), subject, pattern);
      out.jump(yes);
      break;
    case "equals":
      branchOnEquality(out, node, subject, pattern.value, yes, no);
      break;
    case "not":
      branchOnPattern(out, node, subject, pattern.pattern, no, yes);
      break;
    case "shape":
      branchOnShape(out, node, subject, pattern, yes, no);
      break;
    default: {
      const terms: BoundPattern[] = [];
      let rest: BoundPattern = pattern;
      for (; rest.kind === pattern.kind && "left" in rest; rest = rest.left) terms.push(rest.right);
      terms.push(rest);
      branchOnTerms(out, terms.reverse(), pattern.kind === "and", yes, no, (term, pass, fail) =>
        branchOnPattern(out, node, subject, term, pass, fail),
      );
    }
  }
}

function branchOnShape(
  out: Emitter,
  node: Node,
  subject: Operand,
  shape: Extract<BoundPattern, { kind: "shape" }>,
  yes: OpenBlock,
  no: OpenBlock,
): void {
  const { variable } = subject;
  const hasType = new OpenBlock();
  if (variable && shape.testedType) {
    test(out, node, [subject]);
    out.branch({ kind: "hasType", variable, type: shape.testedType, holds: true }, hasType, no);
  } else if (isValueType(subject.type) && !isNullable(subject.type)) {
    test(out, node, [subject]);
    out.jump(hasType);
  } else {
    branchOnNull(out, node, subject, no, hasType);
  }
  out.start(hasType);
  for (const part of shape.parts) {
    const matched = new OpenBlock();
    const value = withPlaceholder(out, subject, () => lowerValue(out, part.value));
    branchOnPattern(out, node, value, part.pattern, matched, no);
    out.start(matched);
  }
  if (shape.local) out.copy(node, out.variable(shape.local), subject, shape);
  out.fork(shape.isConditional ? [yes, no] : [yes]);
}

function test(out: Emitter, node: Node, operands: readonly Operand[]): void {
  out.emit(node, { kind: "compute", target: undefined, operands, operator: "test" }, operands[0]);
}
