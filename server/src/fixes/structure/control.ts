// What syntax alone says about where control goes. Each answer errs on the side that makes a fix more careful.
import { type Expression, type Node, type Statement, withoutParentheses } from "../../syntax/ast.ts";
import { walk } from "../../syntax/walk.ts";

const JUMPS: readonly Node["kind"][] = ["return", "throw", "break", "continue", "goto", "yield-break"];

export function isJump(node: Node): boolean {
  return JUMPS.includes(node.kind);
}

/** `root` and the nodes in it, without the insides of lambdas and local functions. */
export function descendantsOf(root: Node): Node[] {
  const nodes: Node[] = [];
  walk(root, (node) => {
    nodes.push(node);
    return node.kind !== "lambda" && node.kind !== "local-function";
  });
  return nodes;
}

export function contains(root: Node, test: (node: Node) => boolean): boolean {
  return descendantsOf(root).some(test);
}

export function containsKind(root: Node, ...kinds: readonly Node["kind"][]): boolean {
  return contains(root, (node) => kinds.includes(node.kind));
}

export function awaits(root: Node): boolean {
  return contains(root, (node) => node.kind === "await" || ("isAwait" in node && node.isAwait));
}

/** Whether code after the statement can be reached from it. */
export function canComplete(statement: Statement): boolean {
  let current = statement;
  while (current.kind === "if") {
    if (!current.whenFalse || canComplete(current.whenTrue)) return true;
    current = current.whenFalse;
  }
  switch (current.kind) {
    case "block":
      return current.statements.every(canComplete);
    case "while":
    case "for":
      return !isEndless(current.condition) || breaksOut(current.body);
    case "do":
      return breaksOut(current.body) || (!isEndless(current.condition) && canComplete(current.body));
    case "switch":
      return current.sections.some((section) => section.statements.some(breaksOut));
    case "try":
      return [current.block, ...current.catches.map((clause) => clause.block)].some(canComplete);
    case "using":
    case "lock":
    case "fixed":
      return canComplete(current.body);
    case "checked":
    case "unchecked":
    case "unsafe":
      return canComplete(current.block);
    case "labeled":
      return canComplete(current.statement);
    default:
      return !isJump(current);
  }
}

function isEndless(condition: Expression | undefined): boolean {
  return condition === undefined || withoutParentheses(condition).kind === "literal";
}

export function isLoop(node: Node): node is Statement & { kind: "while" | "do" | "for" | "foreach" } {
  return node.kind === "while" || node.kind === "do" || node.kind === "for" || node.kind === "foreach";
}

function breaksOut(body: Statement): boolean {
  let isFound = false;
  walk(body, (node) => {
    isFound ||= node.kind === "break";
    return !isLoop(node) && node.kind !== "switch";
  });
  return isFound;
}

/** Whether evaluating it changes nothing, if getters are taken to change nothing. */
export function isPure(root: Node): boolean {
  return !contains(root, (node) => {
    if (node.kind === "unary" || node.kind === "postfix") return node.operator === "++" || node.operator === "--";
    if (node.kind === "invocation") return node.callee.kind !== "name" || node.callee.name.text !== "nameof";
    return ["object-creation", "assignment", "await", "throw-expression", "declaration"].includes(node.kind);
  });
}

/** `a`, `this.a` or `a.b.c`, which can be written again elsewhere. */
export function isMemberPath(expression: Expression): boolean {
  let link = expression;
  while (link.kind === "member-access") link = link.receiver;
  return link.kind === "name" || link.kind === "this";
}

/** Whether `.Member` can follow it without parentheses. */
export function isPrimary(expression: Expression): boolean {
  const kinds: readonly Expression["kind"][] = ["name", "this", "member-access", "element-access", "invocation"];
  return (
    kinds.includes(expression.kind) || expression.kind === "parenthesized" || expression.kind === "object-creation"
  );
}

/** The statements of a branch or a loop's body, with or without braces. */
export function statementsOf(body: Statement): readonly Statement[] {
  return body.kind === "block" ? body.statements : [body];
}
