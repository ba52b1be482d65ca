// Visiting bound trees without recursion, since flat chains nest without a bound.
import type { BoundArgument, BoundCase, BoundExpression, BoundPattern, BoundStatement } from "./bound.ts";

export type BoundNode = BoundStatement | BoundExpression;

/**
 * Visits a node and all below it, parents first and in source order, with the bodies of lambdas and local functions.
 * When `visit` returns false, the children of that node are left out.
 */
export function walk(root: BoundNode, visit: (node: BoundNode) => unknown): void {
  const stack = [root];
  const push = (child: BoundNode): void => void stack.push(child);
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (visit(node) === false) continue;
    const first = stack.length;
    forEachChild(node, push);
    for (let low = first, high = stack.length - 1; low < high; low++, high--) {
      const child = stack[low] as BoundNode;
      stack[low] = stack[high] as BoundNode;
      stack[high] = child;
    }
  }
}

type Visit = (child: BoundNode) => void;

function one(node: BoundNode | undefined, visit: Visit): void {
  if (node) visit(node);
}

function all(nodes: readonly BoundNode[], visit: Visit): void {
  for (const node of nodes) visit(node);
}

function values(holders: readonly Partial<Pick<BoundArgument, "value">>[], visit: Visit): void {
  for (const { value } of holders) if (value) visit(value);
}

function inPattern(root: BoundPattern, visit: Visit): void {
  const stack = [root];
  for (let pattern = stack.pop(); pattern; pattern = stack.pop()) {
    if (pattern.kind === "not") stack.push(pattern.pattern);
    else if (pattern.kind === "and" || pattern.kind === "or") stack.push(pattern.right, pattern.left);
    else if (pattern.kind === "shape") {
      for (const part of pattern.parts) {
        visit(part.value);
        inPattern(part.pattern, visit);
      }
    }
  }
}

function inCase({ pattern, guard }: BoundCase, visit: Visit): void {
  inPattern(pattern, visit);
  one(guard, visit);
}

/** The statements and expressions directly in a node, among which are the values that its patterns read. */
export function forEachChild(node: BoundNode, visit: Visit): void {
  switch (node.kind) {
    case "field":
    case "methodDelegate":
      one(node.receiver, visit);
      break;
    case "property":
    case "call":
      one(node.receiver, visit);
      values(node.arguments, visit);
      break;
    case "subscription":
      one(node.receiver, visit);
      visit(node.handler);
      break;
    case "element":
      visit(node.receiver);
      all(node.indices, visit);
      break;
    case "invoke":
      visit(node.callee);
      values(node.arguments, visit);
      break;
    case "new":
      values(node.arguments, visit);
      all(node.unmatched, visit);
      all(node.initializers, visit);
      break;
    case "with":
      visit(node.operand);
      all(node.initializers, visit);
      break;
    case "aggregate":
      all(node.sizes, visit);
      all(
        node.spreads.length > 0 ? [...node.items, ...node.spreads].sort((a, b) => a.start - b.start) : node.items,
        visit,
      );
      break;
    case "lambda":
    case "localFunction":
      visit(node.function.block);
      break;
    case "conversion":
    case "await":
    case "throw":
      one(node.operand, visit);
      break;
    case "operation":
    case "unresolved":
      all(node.operands, visit);
      break;
    case "logical":
      visit(node.left);
      visit(node.right);
      break;
    case "conditional":
      all([node.condition, node.whenTrue, node.whenFalse], visit);
      break;
    case "conditionalAccess":
      visit(node.receiver);
      visit(node.access);
      break;
    case "is":
      visit(node.operand);
      inPattern(node.pattern, visit);
      break;
    case "switchExpression":
      visit(node.operand);
      for (const arm of node.arms) {
        inCase(arm, visit);
        visit(arm.value);
      }
      break;
    case "assignment":
      visit(node.target);
      visit(node.value);
      break;
    default:
      forEachChildOfStatement(node, visit);
  }
}

function forEachChildOfStatement(node: BoundNode, visit: Visit): void {
  switch (node.kind) {
    case "block":
      all(node.statements, visit);
      break;
    case "declaration":
      values(node.declarators, visit);
      break;
    case "if":
      visit(node.condition);
      visit(node.consequence);
      one(node.otherwise, visit);
      break;
    case "loop":
      all(node.initializers, visit);
      if (!node.testsFirst) visit(node.body);
      one(node.condition, visit);
      all(node.steps, visit);
      if (node.testsFirst) visit(node.body);
      break;
    case "foreach":
      all([node.target, node.collection, node.body], visit);
      break;
    case "switch":
      visit(node.operand);
      for (const section of node.sections) {
        for (const label of section.cases) inCase(label, visit);
        all(section.statements, visit);
      }
      break;
    case "try":
      visit(node.block);
      for (const handler of node.catches) {
        one(handler.filter, visit);
        visit(handler.block);
      }
      one(node.finalizer, visit);
      break;
    case "using":
      values(node.declarators, visit);
      one(node.resource, visit);
      visit(node.body);
      break;
    case "lock":
      visit(node.gate);
      visit(node.body);
      break;
    case "fixed":
      values(node.declarators, visit);
      visit(node.body);
      break;
    case "expression":
      visit(node.expression);
      break;
    case "return":
    case "yield":
      one(node.value, visit);
      break;
    case "labeled":
      visit(node.statement);
      break;
  }
}
