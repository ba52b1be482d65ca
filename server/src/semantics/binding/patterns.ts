import type * as ast from "../../syntax/ast.ts";
import { namedTypeAsExpression } from "../../syntax/ast.ts";
import { NONE } from "../../syntax/collections.ts";
import type { Span } from "../../syntax/span.ts";
import type { BoundExpression, BoundPattern } from "../bound.ts";
import { findTypeOrNamespace, resolveType } from "../names/type-resolution.ts";
import { placeholder } from "../resolution/operands.ts";
import type { LocalSymbol, Type } from "../symbols.ts";
import { UNKNOWN } from "../types/construction.ts";
import { tupleElements, withoutNullable } from "../types/shapes.ts";
import type { Context } from "./context.ts";
import { bindTo } from "./expressions.ts";
import { iterationType } from "./implied-types.ts";
import { readMember, tupleItem } from "./names.ts";
import { element, operation, unresolved } from "./nodes.ts";
import { deconstruct, inferredType } from "./variables.ts";

type Shape = Extract<BoundPattern, { kind: "shape" }>;
type Part = Shape["parts"][number];

function shape({ start, end }: Span, fields: Partial<Shape>): BoundPattern {
  const { testedType, local, parts = NONE, isConditional = false } = fields;
  return { kind: "shape", start, end, testedType, local, parts, isConditional };
}

function declare(cx: Context, designation: ast.Designation | undefined, type: Type): LocalSymbol | undefined {
  return designation?.kind === "variable-designation"
    ? cx.declareLocal(designation.name, inferredType(type))
    : undefined;
}

/** `input` is the type of the value that is tested. */
export function bindPattern(cx: Context, syntax: ast.Pattern, input: Type): BoundPattern {
  const { start, end } = syntax;
  switch (syntax.kind) {
    case "discard-pattern":
      return { kind: "any", start, end, local: undefined };
    case "var-pattern":
      return bindDesignation(cx, syntax.designation, input);
    case "constant-pattern":
      return bindConstant(cx, syntax.value, input);
    case "type-pattern":
      return bindTypeOrConstant(cx, syntax, input);
    case "relational-pattern":
      return bindRelation(cx, syntax, input);
    case "recursive-pattern":
      return bindRecursive(cx, syntax, input);
    case "list-pattern":
      return bindList(cx, syntax, withoutNullable(input));
    case "slice-pattern":
      return syntax.pattern ? bindPattern(cx, syntax.pattern, input) : { kind: "any", start, end, local: undefined };
    case "not-pattern":
      return { kind: "not", start, end, pattern: bindPattern(cx, syntax.pattern, input) };
    case "parenthesized-pattern":
      return bindPattern(cx, syntax.pattern, input);
    case "binary-pattern":
      return bindAlternatives(cx, syntax, input);
  }
}

function bindAlternatives(cx: Context, syntax: ast.BinaryPattern, input: Type): BoundPattern {
  const spine: ast.BinaryPattern[] = [];
  let leftmost: ast.Pattern = syntax;
  for (; leftmost.kind === "binary-pattern"; leftmost = leftmost.left) spine.push(leftmost);
  let left = bindPattern(cx, leftmost, input);
  let narrowed = (left.kind === "shape" && left.testedType) || input;
  for (const { start, end, operator, right: next } of spine.reverse()) {
    const right = bindPattern(cx, next, operator === "and" ? narrowed : input);
    narrowed = operator === "or" ? input : (right.kind === "shape" && right.testedType) || narrowed;
    left = { kind: operator, start, end, left, right };
  }
  return left;
}

function bindConstant(cx: Context, syntax: ast.Expression, input: Type): BoundPattern {
  const value = bindTo(cx, syntax, input);
  if (value.kind !== "constant") return shape(syntax, { isConditional: true });
  return { kind: "equals", start: syntax.start, end: syntax.end, value: value.value };
}

/** `> 0` is a part whose value, `input > 0`, must be true. */
function bindRelation(cx: Context, syntax: ast.RelationalPattern, input: Type): BoundPattern {
  const { start, end, operator } = syntax;
  const bound = bindTo(cx, syntax.value, input);
  if (bound.kind !== "constant") return shape(syntax, { isConditional: true });
  const value = operation(syntax, cx.builtIns.keyword("bool"), operator, [placeholder(input, syntax), bound]);
  return shape(syntax, { parts: [{ value, pattern: { kind: "equals", start, end, value: true } }] });
}

function bindTypeOrConstant(cx: Context, syntax: ast.TypePattern, input: Type): BoundPattern {
  const { type, designation } = syntax;
  if (type.kind === "named-type" && !designation) {
    const found = findTypeOrNamespace(type, cx.scope);
    if (!found || found.kind === "namespace") return bindConstant(cx, namedTypeAsExpression(type), input);
  }
  const testedType = resolveType(type, cx.scope);
  return shape(syntax, { testedType, local: declare(cx, designation, testedType) });
}

function bindDesignation(cx: Context, syntax: ast.Designation, input: Type): BoundPattern {
  if (syntax.kind !== "tuple-designation")
    return { kind: "any", start: syntax.start, end: syntax.end, local: declare(cx, syntax, input) };
  const parts = positionalParts(cx, syntax.elements, withoutNullable(input), (item, type) =>
    bindDesignation(cx, item, type),
  );
  return shape(syntax, { parts });
}

function positionalParts<Item extends Span>(
  cx: Context,
  items: readonly Item[],
  subject: Type,
  bind: (item: Item, type: Type) => BoundPattern,
): Part[] {
  const { types } = deconstruct(cx, subject, items.length);
  return items.map((item, index) => {
    const whole = placeholder(subject, item);
    const isItem = index < (tupleElements(subject)?.length ?? 0);
    const value = isItem ? tupleItem(cx, whole, item, index) : element(item, types[index] ?? UNKNOWN, whole, NONE);
    return { value, pattern: bind(item, value.type) };
  });
}

function bindRecursive(cx: Context, syntax: ast.RecursivePattern, input: Type): BoundPattern {
  const testedType = syntax.type && resolveType(syntax.type, cx.scope);
  const subject = testedType ?? withoutNullable(input);
  const parts = syntax.positional
    ? positionalParts(cx, syntax.positional, subject, (item, type) => bindPattern(cx, item.pattern, type))
    : [];
  for (const { path, pattern } of syntax.properties ?? NONE) parts.push(bindProperty(cx, path, pattern, subject));
  return shape(syntax, { testedType, parts, local: declare(cx, syntax.designation, subject) });
}

/** `{ A.B: p }` is `{ A: { B: p } }`. */
function bindProperty(cx: Context, path: readonly ast.Identifier[], syntax: ast.Pattern, subject: Type): Part {
  const values: BoundExpression[] = [];
  for (const name of path) {
    const holder = withoutNullable(values.at(-1)?.type ?? subject);
    values.push(readMember(cx, placeholder(holder, name), name, name.text));
  }
  const last = values.pop() ?? unresolved(cx, syntax, undefined, [placeholder(subject, syntax)]);
  const innermost: Part = { value: last, pattern: bindPattern(cx, syntax, last.type) };
  return values.reduceRight((part, value) => ({ value, pattern: shape(syntax, { parts: [part] }) }), innermost);
}

function bindList(cx: Context, syntax: ast.ListPattern, subject: Type): BoundPattern {
  const item = iterationType(cx, subject, false);
  const parts = syntax.elements.map((pattern): Part => {
    const value = element(
      pattern,
      pattern.kind === "slice-pattern" ? subject : item,
      placeholder(subject, pattern),
      NONE,
    );
    return { value, pattern: bindPattern(cx, pattern, value.type) };
  });
  return shape(syntax, { parts, local: declare(cx, syntax.designation, subject), isConditional: true });
}
