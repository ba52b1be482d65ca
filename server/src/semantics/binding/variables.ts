// The variables that expressions declare and write: `out var x`, discards and deconstruction.
import type * as ast from "../../syntax/ast.ts";
import type { Span } from "../../syntax/span.ts";
import type { BoundExpression } from "../bound.ts";
import { isImplicitType, resolveType } from "../names/type-resolution.ts";
import { isBound, type Operand, type PendingVariable, placeholder } from "../resolution/operands.ts";
import type { MethodSymbol, Type } from "../symbols.ts";
import { NULL_TYPE, UNKNOWN } from "../types/construction.ts";
import { tupleElements } from "../types/shapes.ts";
import { impliedGroup, resolveGroup } from "./calls.ts";
import { settle } from "./coercion.ts";
import type { Context } from "./context.ts";
import { bindOperand } from "./expressions.ts";
import { findName, impliedUse } from "./names.ts";
import { aggregate, variable } from "./nodes.ts";

function pendingVariable({ start, end }: Span, convert: (type: Type) => BoundExpression): PendingVariable {
  return {
    kind: "pendingVariable",
    start,
    end,
    type: undefined,
    naturalType: () => undefined,
    convertsTo: () => "identity",
    convert,
  };
}

/** The type that `var` takes from a value. */
export function inferredType(type: Type): Type {
  return type === NULL_TYPE || type.kind === "void" ? UNKNOWN : type;
}

function discard({ start, end }: Span, type: Type): BoundExpression {
  return { kind: "discard", start, end, type };
}

export function isDiscard(cx: Context, syntax: ast.Expression): boolean {
  return syntax.kind === "name" && syntax.name.text === "_" && !findName(cx, impliedUse(syntax, "_"));
}

/** An `out` argument or the target of a deconstruction. What takes its type from the value is pending. */
export function bindWritable(cx: Context, syntax: ast.Expression): Operand {
  if (isDiscard(cx, syntax)) return pendingVariable(syntax, (type) => discard(syntax, type));
  if (syntax.kind === "tuple")
    return pendingTargets(
      cx,
      syntax,
      syntax.elements.map(({ expression }) => bindWritable(cx, expression)),
    );
  if (syntax.kind !== "declaration") return bindOperand(cx, syntax);
  const declared = bindDesignation(cx, syntax.designation, syntax.type.kind === "ref-type");
  return isImplicitType(syntax.type, cx.scope) ? declared : declared.convert(resolveType(syntax.type, cx.scope));
}

function bindDesignation(cx: Context, syntax: ast.Designation, isRef: boolean): PendingVariable {
  switch (syntax.kind) {
    case "discard-designation":
      return pendingVariable(syntax, (type) => discard(syntax, type));
    case "variable-designation":
      return pendingVariable(syntax, (type) =>
        variable(syntax, cx.declareLocal(syntax.name, inferredType(type), isRef), true),
      );
    case "tuple-designation":
      return pendingTargets(
        cx,
        syntax,
        syntax.elements.map((element) => bindDesignation(cx, element, false)),
      );
  }
}

function pendingTargets(cx: Context, span: Span, targets: readonly Operand[]): PendingVariable {
  return pendingVariable(span, (type) => {
    const { types } = deconstruct(cx, type, targets.length);
    const items = targets.map((target, index) => (isBound(target) ? target : target.convert(types[index] ?? UNKNOWN)));
    return aggregate(span, cx.builtIns.tuple(items.map((item) => item.type)), "tuple", items);
  });
}

/** The parts into which a value of a type splits, and the `Deconstruct` method that does it if it is no tuple. */
export function deconstruct(
  cx: Context,
  type: Type,
  count: number,
): { readonly types: readonly Type[]; readonly method?: MethodSymbol } {
  const elements = tupleElements(type);
  if (elements) return { types: elements };
  const part = { value: pendingVariable(cx.span, placeholder), name: undefined, refKind: "out" } as const;
  const [match, another] = resolveGroup(
    cx,
    impliedGroup(cx, placeholder(type), "Deconstruct"),
    new Array(count).fill(part),
  );
  return match && !another ? { types: match.types.slice(-count), method: match.member } : { types: [] };
}

export function bindDeconstruction(cx: Context, syntax: ast.Assignment): BoundExpression {
  const pending = bindWritable(cx, syntax.left);
  const source = bindOperand(cx, syntax.right);
  let target: BoundExpression;
  let value: BoundExpression;
  if (isBound(source) || isBound(pending)) {
    value = settle(source);
    target = isBound(pending) ? pending : pending.convert(value.type);
  } else {
    // In `(a, var b) = (null, 1)`, each side tells the other some of its types.
    const known =
      source.kind === "pendingTuple"
        ? cx.builtIns.tuple(source.elements.map((item) => inferredType(item.type ?? UNKNOWN)))
        : UNKNOWN;
    target = pending.convert(known);
    value = source.convert(target.type);
  }
  const { method } = deconstruct(cx, value.type, target.kind === "aggregate" ? target.items.length : 0);
  return {
    kind: "assignment",
    start: syntax.start,
    end: syntax.end,
    type: target.type,
    operator: "=",
    target,
    value,
    deconstruct: method,
  };
}
