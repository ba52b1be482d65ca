// `new`, object and collection initializers, and `with`.
import type * as ast from "../../syntax/ast.ts";
import { NONE } from "../../syntax/collections.ts";
import type { BoundExpression } from "../bound.ts";
import { constructorsOf } from "../names/member-lookup.ts";
import { resolveType } from "../names/type-resolution.ts";
import { type Argument, byValue, isBound, type Operand, pendingValue, placeholder } from "../resolution/operands.ts";
import type { Type } from "../symbols.ts";
import { invokeMethodOf, isValueType, withoutNullable } from "../types/shapes.ts";
import { abandonArguments, bindArguments, callGroup, completeArguments, impliedGroup, resolve } from "./calls.ts";
import type { Context } from "./context.ts";
import { bindOperand, bindTo, bindValue } from "./expressions.ts";
import { bindIndexing } from "./indexing.ts";
import { readMember } from "./names.ts";
import { assignment } from "./nodes.ts";

export function bindCreation(cx: Context, syntax: ast.ObjectCreation): Operand {
  const values = bindArguments(cx, syntax.arguments);
  if (syntax.type) return create(cx, syntax, resolveType(syntax.type, cx.scope), values);
  return pendingValue(syntax, (target) => create(cx, syntax, withoutNullable(target), values));
}

function create(cx: Context, syntax: ast.ObjectCreation, type: Type, values: readonly Argument[]): BoundExpression {
  const { start, end } = syntax;
  cx.fn.calls++;
  const [first] = values;
  if (first && invokeMethodOf(type)) return createDelegate(syntax, type, first.value);

  let matches = type.kind === "named" ? resolve(cx, constructorsOf(type, cx.scope, type), values) : NONE;
  // `new S()` zeroes a struct, even if it has a constructor whose parameters are all optional.
  const isImplicit = values.length === 0 && (isValueType(type) || type.kind === "typeParameter");
  if (isImplicit) matches = matches.filter(({ member }) => member.parameters.length === 0);
  const match = matches.length === 1 ? matches[0] : undefined;
  if (!match && !isImplicit) {
    cx.fn.unresolvedCalls++;
    cx.fn.failures++;
  }
  return {
    kind: "new",
    start,
    end,
    type,
    method: match?.member,
    arguments: match ? completeArguments(cx, match, values) : NONE,
    unmatched: match ? NONE : abandonArguments(values, matches),
    initializers: syntax.initializer ? bindInitializers(cx, syntax.initializer, () => placeholder(type, syntax)) : NONE,
  };
}

function createDelegate({ start, end }: ast.ObjectCreation, type: Type, target: Operand): BoundExpression {
  if (isBound(target)) return { kind: "conversion", start, end, type, operand: target, isTry: false };
  const delegate = target.convert(type);
  return delegate.kind === "methodDelegate" ? { ...delegate, start, end, isExplicitNew: true } : delegate;
}

/** `subject` makes a new node for the object each time, so that the bound tree stays a tree. */
function bindInitializers(cx: Context, syntax: ast.Initializer, subject: () => BoundExpression): BoundExpression[] {
  return syntax.elements.flatMap((item) => {
    if (item.kind !== "assignment" || item.operator !== "=" || !isMemberOrIndex(item.left)) {
      const values = (item.kind === "initializer" ? item.elements : [item]).map((value) =>
        byValue(bindOperand(cx, value)),
      );
      return callGroup(cx, item, impliedGroup(cx, subject(), "Add", item), values);
    }
    const { left, right } = item;
    const member =
      left.kind === "name"
        ? readMember(cx, subject(), left, left.name.text)
        : bindIndexing(cx, left, subject(), bindArguments(cx, left.arguments));
    if (right.kind === "initializer") return bindInitializers(cx, right, () => ({ ...member }));
    return assignment(item, member, bindTo(cx, right, member.type));
  });
}

function isMemberOrIndex(syntax: ast.Expression): syntax is ast.NameExpression | ast.ImplicitElementAccess {
  return syntax.kind === "name" || syntax.kind === "implicit-element-access";
}

export function bindWith(cx: Context, syntax: ast.WithExpression): BoundExpression {
  const { start, end } = syntax;
  const operand = bindValue(cx, syntax.operand);
  const initializers = bindInitializers(cx, syntax.initializer, () => placeholder(operand.type, syntax));
  return { kind: "with", start, end, type: operand.type, operand, initializers };
}
