// Member access, calls and indexing, which chain without a bound and so are bound in a loop.
import type * as ast from "../../syntax/ast.ts";
import { NONE } from "../../syntax/collections.ts";
import type { BoundExpression } from "../bound.ts";
import { resolveType } from "../names/type-resolution.ts";
import { isBound, type Operand } from "../resolution/operands.ts";
import { UNKNOWN, VOID } from "../types/construction.ts";
import { withoutNullable } from "../types/shapes.ts";
import { bindIncrement } from "./assignments.ts";
import { bindArguments, callGroup, callValue } from "./calls.ts";
import { settle } from "./coercion.ts";
import type { Context } from "./context.ts";
import { bindOperand, bindValue } from "./expressions.ts";
import { bindIndexing } from "./indexing.ts";
import { type Meaning, valueReceiver } from "./meanings.ts";
import { groupAsOperand } from "./method-groups.ts";
import {
  bindMember,
  bindName,
  bindTypeMember,
  findName,
  impliedUse,
  nameUse,
  possibleThis,
  receiverFor,
} from "./names.ts";
import { constant, element, unresolved } from "./nodes.ts";

type Link = ast.MemberAccess | ast.Invocation | ast.ElementAccess | ast.Postfix;

export function asOperand(cx: Context, meaning: Meaning): Operand {
  if (meaning.kind === "methodGroup") return groupAsOperand(cx, meaning);
  return meaning.kind === "typeName" ? unresolved(cx, meaning, undefined, possibleThis(cx, meaning)) : meaning;
}

function asValue(cx: Context, meaning: Meaning): BoundExpression {
  return settle(asOperand(cx, meaning));
}

export function bindMeaning(cx: Context, syntax: ast.Expression): Meaning {
  if (syntax.kind === "name") return bindName(cx, syntax, false);
  const links: Link[] = [];
  let root: ast.Expression = syntax;
  for (;;) {
    if (root.kind === "member-access" || root.kind === "element-access") {
      links.push(root);
      root = root.receiver;
    } else if (root.kind === "invocation" && !isNameof(cx, root)) {
      links.push(root);
      root = root.callee;
    } else if (root.kind === "postfix") {
      links.push(root);
      root = root.operand;
    } else {
      break;
    }
  }
  let meaning = bindRoot(cx, root, links.at(-1)?.kind === "invocation");
  for (let link = links.pop(); link; link = links.pop()) {
    meaning = bindLink(cx, meaning, link, links.at(-1)?.kind === "invocation");
  }
  return meaning;
}

function isNameof(cx: Context, { callee, arguments: values }: ast.Invocation): boolean {
  if (callee.kind !== "name" || callee.name.text !== "nameof" || values.length !== 1) return false;
  return !findName(cx, impliedUse(callee, "nameof", true));
}

function bindRoot(cx: Context, syntax: ast.Expression, isInvoked: boolean): Meaning {
  switch (syntax.kind) {
    case "name":
      return bindName(cx, syntax, isInvoked);
    case "predefined-type":
      return { kind: "typeName", start: syntax.start, end: syntax.end, target: resolveType(syntax, cx.scope) };
    case "invocation": {
      const named = syntax.arguments[0]?.expression;
      const text = named?.kind === "name" || named?.kind === "member-access" ? named.name.text : "";
      return constant(syntax, cx.builtIns.keyword("string"), text);
    }
    default:
      return bindOperand(cx, syntax);
  }
}

function bindLink(cx: Context, left: Meaning, link: Link, isInvoked: boolean): Meaning {
  switch (link.kind) {
    case "member-access": {
      const use = nameUse(cx, link, isInvoked);
      if (left.kind === "typeName") return bindTypeMember(cx, left.target, use);
      const value = asValue(cx, left);
      if (!link.throughPointer) return bindMember(cx, receiverFor(cx, link.receiver, value), use);
      const pointee = value.type.kind === "pointer" ? value.type.element : UNKNOWN;
      return bindMember(cx, valueReceiver(element(value, pointee, value, NONE)), use);
    }
    case "invocation": {
      const callee = left.kind === "methodGroup" ? left : asValue(cx, left);
      const values = bindArguments(cx, link.arguments);
      const call =
        callee.kind === "methodGroup" ? callGroup(cx, link, callee, values) : callValue(cx, link, callee, values);
      cx.fn.calls++;
      if (call.kind === "unresolved") cx.fn.unresolvedCalls++;
      return call;
    }
    case "element-access":
      return bindIndexing(cx, link, asValue(cx, left), bindArguments(cx, link.arguments));
    case "postfix":
      return link.operator === "!" ? left : bindIncrement(cx, link, asValue(cx, left));
  }
}

/** `a?.B?.C` nests to the right. */
export function bindConditionalAccess(cx: Context, syntax: ast.ConditionalAccess): BoundExpression {
  const tests: { readonly span: ast.ConditionalAccess; readonly receiver: BoundExpression }[] = [];
  let rest: ast.Expression = syntax;
  for (; rest.kind === "conditional-access"; rest = rest.whenNotNull) {
    const receiver = bindValue(cx, rest.receiver);
    cx.fn.conditionalReceiver = withoutNullable(receiver.type);
    tests.push({ span: rest, receiver });
  }
  const last = bindOperand(cx, rest);
  let access = isBound(last) ? last : last.convert(UNKNOWN);
  const type = access.type === VOID ? VOID : cx.builtIns.nullable(access.type);
  for (const { span, receiver } of tests.reverse()) {
    access = { kind: "conditionalAccess", start: span.start, end: span.end, type, receiver, access };
  }
  return access;
}
