// Finds syntax by span. Each body is lowered once, so nodes from different questions compare with `===`.
import type { Body, BodyRef, Expression, Node, Statement } from "../../syntax/ast.ts";
import type { SourceFile } from "../../syntax/source-file.ts";
import { encloses, type Span } from "../../syntax/span.ts";
import { forEachChild, ownBodies } from "../../syntax/walk.ts";
import { sameSpan } from "../text/layout.ts";

/** Nodes from the compilation unit inward, each the parent of the next. */
export type Path = readonly Node[];

const STATEMENT_KINDS: ReadonlySet<Node["kind"]> = new Set<Statement["kind"]>([
  "block",
  "empty",
  "expression-statement",
  "local-declaration",
  "local-function",
  "if",
  "switch",
  "while",
  "do",
  "for",
  "foreach",
  "break",
  "continue",
  "yield-break",
  "goto",
  "labeled",
  "return",
  "throw",
  "yield-return",
  "try",
  "using",
  "lock",
  "fixed",
  "checked",
  "unchecked",
  "unsafe",
]);

const EXPRESSION_KINDS: ReadonlySet<Node["kind"]> = new Set<Expression["kind"]>([
  "literal",
  "interpolated-string",
  "name",
  "this",
  "base",
  "parenthesized",
  "member-access",
  "element-access",
  "invocation",
  "conditional-access",
  "conditional-receiver",
  "unary",
  "postfix",
  "binary",
  "assignment",
  "conditional",
  "range",
  "cast",
  "as",
  "is",
  "await",
  "throw-expression",
  "ref",
  "checked-expression",
  "typeof",
  "sizeof",
  "default",
  "object-creation",
  "anonymous-object-creation",
  "array-creation",
  "initializer",
  "implicit-element-access",
  "collection",
  "with",
  "tuple",
  "declaration",
  "lambda",
  "switch-expression",
  "query",
  "intrinsic",
]);

const lowered = new WeakMap<BodyRef, Body | undefined>();

export function isStatement(node: Node): node is Statement {
  return STATEMENT_KINDS.has(node.kind);
}

export function isExpression(node: Node): node is Expression {
  return EXPRESSION_KINDS.has(node.kind);
}

export function lower(file: SourceFile, ref: BodyRef | undefined): Body | undefined {
  if (ref && !lowered.has(ref)) {
    const body = file.body(ref);
    lowered.set(ref, "skipped" in body ? undefined : body);
  }
  return ref && lowered.get(ref);
}

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  forEachChild(node, (child) => {
    children.push(child);
  });
  return children;
}

/** Ends at the innermost node that encloses the span. */
export function pathTo(file: SourceFile, span: Span): Node[] {
  return moveTo(file, [], span);
}

/** Turns a path into that of another span, without walking again what the two share, such as a long chain. */
export function moveTo(file: SourceFile, path: Node[], span: Span): Node[] {
  const holdsSpan = (outer: Span | undefined): boolean => outer !== undefined && encloses(outer, span);
  let node = path.pop();
  while (node && !holdsSpan(node)) node = path.pop();
  node ??= file.unit;
  while (node) {
    path.push(node);
    node = childrenOf(node).find(holdsSpan) ?? lower(file, ownBodies(node).find(holdsSpan));
  }
  return path;
}

/** Ends at the expression that has exactly this span, if there is one. */
export function pathToExpression(file: SourceFile, span: Span): { path: Path; expression: Expression } | undefined {
  const path = pathTo(file, span);
  const index = path.findIndex((node) => sameSpan(node, span) && isExpression(node));
  const expression = path[index];
  return expression && isExpression(expression) ? { path: path.slice(0, index + 1), expression } : undefined;
}

/** The innermost node of one of these kinds. */
export function nearest<Kind extends Node["kind"]>(
  path: Path,
  ...kinds: readonly Kind[]
): (Node & { readonly kind: Kind }) | undefined {
  return path.findLast((node): node is Node & { kind: Kind } => kinds.some((kind) => kind === node.kind));
}

/** The path without the parentheses and the `!` around its last node, which it then ends with. */
export function throughParentheses(path: Path): Path {
  let end = path.length;
  for (let parent = path[end - 2]; parent; parent = path[end - 2]) {
    if (parent.kind !== "parenthesized" && !(parent.kind === "postfix" && parent.operator === "!")) break;
    end--;
  }
  return path.slice(0, end);
}
