// What the binder knows about the syntax at a span.
import type { BoundBody, BoundExpression, BoundFunction } from "../../semantics/bound.ts";
import { memberOf } from "../../semantics/members.ts";
import type { FieldSymbol, LocalSymbol, Type, VariableSymbol } from "../../semantics/symbols.ts";
import { EXPRESSION_TREE, isNamed, isValueType, symbolOf } from "../../semantics/types.ts";
import { type BoundNode, walk } from "../../semantics/walk.ts";
import type { Node } from "../../syntax/ast.ts";
import { countBelow } from "../../syntax/sorted.ts";
import { encloses, type Span } from "../../syntax/span.ts";
import type { BodySite } from "../site.ts";
import { sameSpan } from "../text/layout.ts";

export interface Reference extends Span {
  readonly variable: VariableSymbol;
  /** Assigned, passed by reference, or changed in place, none of which a `using` variable allows. */
  readonly isWrite: boolean;
}

export interface BodyIndex {
  /** Parents first, and with those of lambdas and local functions. */
  readonly expressions: readonly BoundExpression[];
  /** The positions in `expressions` in the order of their starts, and those starts. */
  readonly byStart: Int32Array;
  readonly starts: Int32Array;
  readonly references: readonly Reference[];
  readonly locals: ReadonlySet<LocalSymbol>;
  readonly functions: readonly BoundFunction[];
}

const indexes = new WeakMap<BoundBody, BodyIndex>();

export function indexOf(body: BoundBody): BodyIndex {
  const known = indexes.get(body);
  if (known) return known;
  const expressions: BoundExpression[] = [];
  const references: Reference[] = [];
  const locals = new Set<LocalSymbol>();
  const functions: BoundFunction[] = [];
  const written = new Set<BoundExpression>();
  walk(body.block, (node) => {
    if ("type" in node) expressions.push(node);
    if ("function" in node) functions.push(node.function);
    if ("declarators" in node) for (const { local } of node.declarators) locals.add(local);
    for (const target of writtenBy(node, written)) written.add(target);
    if (node.kind !== "variable") return;
    if (node.variable.kind === "local") locals.add(node.variable);
    references.push({ start: node.start, end: node.end, variable: node.variable, isWrite: written.has(node) });
  });
  const startAt = (position: number): number => expressions[position]?.start ?? 0;
  const byStart = Int32Array.from(expressions.keys()).sort((a, b) => startAt(a) - startAt(b));
  const index = { expressions, byStart, starts: byStart.map(startAt), references, locals, functions };
  indexes.set(body, index);
  return index;
}

function writtenBy(node: BoundNode, written: ReadonlySet<BoundNode>): readonly BoundExpression[] {
  if (node.kind === "assignment") return [node.target];
  if (node.kind === "unresolved") return node.written;
  if (node.kind === "operation") return node.operator === "&" && node.operands.length === 1 ? node.operands : [];
  if (node.kind === "aggregate") return written.has(node) ? node.items : [];
  if ((node.kind === "field" || node.kind === "property") && written.has(node)) {
    const isExtension = node.kind === "property" && node.property.extensionBlock !== undefined;
    const receiver = node.receiver ?? (isExtension ? node.arguments[0]?.value : undefined);
    return receiver && isValueType(receiver.type) ? [receiver] : [];
  }
  if ("declarators" in node) return node.declarators.flatMap(({ local, value }) => (local.isRef && value) || []);
  if (!("arguments" in node)) return [];
  const given = node.arguments.filter(({ refKind }) => refKind === "ref" || refKind === "out");
  return [...given.map(({ value }) => value), ...(node.kind === "call" ? changedInPlace(node.receiver) : [])];
}

/** A method of a struct in a field may change it, unless its holder is read-only and so gives a copy. */
function changedInPlace(receiver: BoundExpression | undefined): BoundExpression[] {
  const type = receiver?.kind === "field" ? symbolOf(receiver.type) : undefined;
  return receiver && type?.origin === "source" && type.typeKind === "struct" ? [receiver] : [];
}

export function referencesTo(site: BodySite, variable: VariableSymbol): Reference[] {
  return indexOf(site.graph.body).references.filter((reference) => reference.variable === variable);
}

export function isWrittenIn(site: BodySite, variable: VariableSymbol, span: Span): boolean {
  return referencesTo(site, variable).some((reference) => reference.isWrite && encloses(span, reference));
}

export function expressionsIn(site: BodySite, span: Span): BoundExpression[] {
  const { expressions, byStart, starts } = indexOf(site.graph.body);
  const inside: number[] = [];
  for (const position of byStart.subarray(countBelow(starts, span.start), countBelow(starts, span.end + 1))) {
    if ((expressions[position] as BoundExpression).end <= span.end) inside.push(position);
  }
  return inside.sort((a, b) => a - b).map((position) => expressions[position] as BoundExpression);
}

/** What the expression with this span is by itself, before any implicit conversion. */
export function boundAt(site: BodySite, span: Span): BoundExpression | undefined {
  const isConversion = (node: BoundExpression): boolean =>
    node.kind === "call" &&
    node.method.methodKind === "conversion" &&
    node.arguments.some((a) => sameSpan(a.value, span));
  return expressionsIn(site, span).find((node) => sameSpan(node, span) && !isConversion(node));
}

export function typeOf(site: BodySite, node: Node): Type | undefined {
  let inner = node;
  while (inner.kind === "parenthesized" || (inner.kind === "postfix" && inner.operator === "!")) {
    inner = inner.kind === "parenthesized" ? inner.expression : inner.operand;
  }
  return (boundAt(site, node) ?? boundAt(site, inner))?.type;
}

/** The innermost function whose body holds the span. */
export function functionAt(site: BodySite, span: Span): BoundBody {
  const { body } = site.graph;
  return indexOf(body).functions.findLast((nested) => encloses(nested.block, span)) ?? body;
}

export function isInNestedFunction(site: BodySite, span: Span): boolean {
  return functionAt(site, span) !== site.graph.body;
}

/** Whether the lambda, or one around it, is data for a query provider, and so can have no statements. */
export function isExpressionTree(site: BodySite, lambda: Node): boolean {
  const member = lambda.kind === "lambda" ? site.program.bodyOf(memberOf(site.graph.body.method)) : undefined;
  return (member ? indexOf(member).expressions : []).some(
    (node) =>
      node.kind === "lambda" &&
      encloses(node, lambda) &&
      (node.type.kind === "unknown" || isNamed(node.type, EXPRESSION_TREE)),
  );
}

/** The field that an expression reads or writes, also as an auto-property. */
export function fieldOf(expression: BoundExpression | undefined): FieldSymbol | undefined {
  if (expression?.kind === "property") return expression.property.backingField;
  return expression?.kind === "field" ? expression.field : undefined;
}
