// Arrays, collection expressions, tuples and anonymous objects.
import type * as ast from "../../syntax/ast.ts";
import { NONE } from "../../syntax/collections.ts";
import type { BoundExpression } from "../bound.ts";
import { resolveType } from "../names/type-resolution.ts";
import { classifyAll, classifyTuple } from "../resolution/conversions.ts";
import { bestCommonType } from "../resolution/inference.ts";
import { collectionElement } from "../resolution/iteration.ts";
import { isBound, type Operand, placeholder } from "../resolution/operands.ts";
import type { Type } from "../symbols.ts";
import { arrayOf, NULL_TYPE, UNKNOWN } from "../types/construction.ts";
import { SPAN, tupleElements, withoutNullable } from "../types/shapes.ts";
import { convert } from "./coercion.ts";
import type { Context } from "./context.ts";
import { bindOperand, bindTo, bindValue } from "./expressions.ts";
import { iterationType } from "./implied-types.ts";
import { aggregate } from "./nodes.ts";
import { inferredType } from "./variables.ts";

/** The items of an array initializer, with the rows of a multidimensional one run together. */
function bindItems(cx: Context, syntax: ast.Initializer | undefined): Operand[] {
  return (syntax?.elements ?? NONE).flatMap((item) =>
    item.kind === "initializer" ? bindItems(cx, item) : bindOperand(cx, item),
  );
}

/** `{ 1, 2 }` after the `=` of a variable. */
export function bindArrayInitializer(cx: Context, syntax: ast.Initializer, type: Type): BoundExpression {
  const element = type.kind === "array" ? type.element : UNKNOWN;
  return aggregate(
    syntax,
    type,
    "array",
    bindItems(cx, syntax).map((item) => convert(cx, item, element)),
  );
}

export function bindArrayCreation(cx: Context, syntax: ast.ArrayCreation): BoundExpression {
  const sizes = syntax.type?.sizes.map((size) => bindTo(cx, size, cx.builtIns.keyword("int")));
  const operands = bindItems(cx, syntax.initializer);
  const element = syntax.type
    ? resolveType(syntax.type.element, cx.scope)
    : (bestCommonType(operands, cx.version) ?? UNKNOWN);
  const type = syntax.isStackalloc ? cx.builtIns.named(SPAN, [element]) : arrayOf(element, syntax.rank);
  const items = operands.map((item) => convert(cx, item, element));
  return aggregate(syntax, type, syntax.isStackalloc ? "stackalloc" : "array", items, { sizes });
}

export function bindCollection(cx: Context, syntax: ast.CollectionExpression): Operand {
  const spreads: BoundExpression[] = [];
  const items: Operand[] = [];
  for (const item of syntax.elements) {
    if (item.kind === "spread") spreads.push(bindValue(cx, item.operand));
    else items.push(bindOperand(cx, item));
  }
  const elements = items.concat(spreads.map((spread) => placeholder(iterationType(cx, spread.type, false))));
  return {
    kind: "pendingCollection",
    start: syntax.start,
    end: syntax.end,
    type: undefined,
    elements,
    naturalType: () => undefined,
    convertsTo: (target) => {
      const element = collectionElement(withoutNullable(target));
      return element ? classifyAll(elements, () => element, cx.version) : "none";
    },
    convert: (target) => {
      const type = withoutNullable(target);
      const element = collectionElement(type) ?? UNKNOWN;
      return aggregate(
        syntax,
        type,
        "collection",
        items.map((item) => convert(cx, item, element)),
        { spreads },
      );
    },
  };
}

/** The name that a tuple item or an anonymous property takes from its value. */
function impliedName(syntax: ast.Expression): string | undefined {
  let last = syntax;
  while (last.kind === "conditional-access") last = last.whenNotNull;
  if (last.kind === "postfix" && last.operator === "!") last = last.operand;
  return last.kind === "name" || last.kind === "member-access" ? last.name.text : undefined;
}

export function bindTuple(cx: Context, syntax: ast.TupleExpression): Operand {
  const elements = syntax.elements.map(({ expression }) => bindOperand(cx, expression));
  const names = syntax.elements.map(({ name, expression }) => name?.text ?? impliedName(expression));
  if (elements.every(isBound) && elements.every(({ type }) => type !== NULL_TYPE)) {
    return aggregate(
      syntax,
      cx.builtIns.tuple(
        elements.map(({ type }) => type),
        names,
      ),
      "tuple",
      elements,
    );
  }
  return {
    kind: "pendingTuple",
    start: syntax.start,
    end: syntax.end,
    type: undefined,
    elements,
    naturalType: () => undefined,
    convertsTo: (target) => classifyTuple(elements, target, cx.version),
    convert: (target) => {
      const types = tupleElements(withoutNullable(target));
      const items = elements.map((item, index) => convert(cx, item, types?.[index] ?? UNKNOWN));
      const type = types
        ? withoutNullable(target)
        : cx.builtIns.tuple(
            items.map((item) => inferredType(item.type)),
            names,
          );
      return aggregate(syntax, type, "tuple", items);
    },
  };
}

export function bindAnonymousObject(cx: Context, syntax: ast.AnonymousObjectCreation): BoundExpression {
  const items = syntax.members.map(({ value }) => bindValue(cx, value));
  const names = syntax.members.map(({ name, value }) => name?.text ?? impliedName(value) ?? "");
  return aggregate(
    syntax,
    cx.builtIns.anonymous(
      names,
      items.map((item) => inferredType(item.type)),
    ),
    "anonymous",
    items,
  );
}
