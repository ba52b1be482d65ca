import type * as ast from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/ast.ts";
import { NONE } from "../../syntax/collections.ts";
import type { BoundExpression } from "../bound.ts";
import { inPlaceOperatorName } from "../declared/operator-names.ts";
import type { FoundMember } from "../names/member-lookup.ts";
import { lookUp } from "../names/member-lookup.ts";
import { type Argument, byValue } from "../resolution/operands.ts";
import type { TypeSymbol } from "../symbols.ts";
import { substituteIn, VOID } from "../types/construction.ts";
import { keywordOf } from "../types/keywords.ts";
import { isOpaque, signatureOf, withoutNullable } from "../types/shapes.ts";
import { callGroup, impliedGroup, resolveGroup } from "./calls.ts";
import { asOperand, bindMeaning } from "./chains.ts";
import { convert, settle } from "./coercion.ts";
import type { Context } from "./context.ts";
import { bindOperand, bindTo, bindValue } from "./expressions.ts";
import type { Receiver } from "./meanings.ts";
import { bindMember, bindTypeMember, membersOn, nameUse, receiverFor } from "./names.ts";
import { assignment, constant, implicitThis } from "./nodes.ts";
import { callUserOperator } from "./operators.ts";
import { bindDeconstruction, inferredType, isDiscard } from "./variables.ts";

export function bindAssignment(cx: Context, syntax: ast.Assignment): BoundExpression {
  const { operator, right } = syntax;
  const left = withoutParentheses(syntax.left);
  if (left.kind === "tuple" || left.kind === "declaration") return bindDeconstruction(cx, syntax);
  if (isDiscard(cx, left)) {
    const value = bindValue(cx, right);
    return assignment(
      syntax,
      { kind: "discard", start: left.start, end: left.end, type: inferredType(value.type) },
      value,
    );
  }
  const target = operator === "+=" || operator === "-=" ? bindEventOrTarget(cx, syntax, left) : bindValue(cx, left);
  if (target.kind === "subscription") return target;
  if (operator === "=") return assignment(syntax, target, bindTo(cx, right, target.type));
  const operand = bindOperand(cx, right);
  if (operator === "??=") {
    const value = convert(cx, operand, target.type);
    const type = value.type === withoutNullable(target.type) ? value.type : target.type;
    return { ...assignment(syntax, target, value, operator), type };
  }
  const inPlace = callInPlaceOperator(cx, syntax, target, [byValue(operand)]);
  if (inPlace) return inPlace;
  const value = !operand.type || signatureOf(target.type) ? convert(cx, operand, target.type) : settle(operand);
  const call = callUserOperator(cx, syntax, operator.slice(0, -1), [target, value]);
  const given = call?.kind === "call" ? call.arguments[1]?.value : undefined;
  if (call?.kind !== "call" || !given) return assignment(syntax, target, value, operator);
  return { ...assignment(syntax, target, given, operator), userOperator: call.method };
}

/** Since C# 14 a type may change a variable in place, so that nothing is assigned. A property is always assigned. */
function callInPlaceOperator(
  cx: Context,
  syntax: ast.Assignment | ast.Unary | ast.Postfix,
  target: BoundExpression,
  values: readonly Argument[],
): BoundExpression | undefined {
  if (cx.version < 14 || target.kind === "property" || keywordOf(target.type) || isOpaque(target.type))
    return undefined;
  const name = inPlaceOperatorName(syntax.operator);
  const group = name && impliedGroup(cx, target, name);
  return group && resolveGroup(cx, group, values).length === 1 ? callGroup(cx, syntax, group, values) : undefined;
}

/** The whole subscription if the left side is an event, or else the left side. */
function bindEventOrTarget(cx: Context, syntax: ast.Assignment, left: ast.Expression): BoundExpression {
  if (left.kind === "name" && !cx.find(left.name.text)) {
    for (let type: TypeSymbol | undefined = cx.scope.type; type; type = type.containingType) {
      const [found] = lookUp(type.selfType, left.name.text, cx.scope);
      if (found) return subscribe(cx, syntax, found, implicitThis(cx, left)) ?? bindValue(cx, left);
    }
    const [imported] = cx.scope.namespace.staticImports
      .flat()
      .flatMap((type) => lookUp(type, left.name.text, cx.scope));
    return (imported && subscribe(cx, syntax, imported, undefined)) ?? bindValue(cx, left);
  }
  if (left.kind !== "member-access" || left.throughPointer) return bindValue(cx, left);
  const owner = bindMeaning(cx, left.receiver);
  const use = nameUse(cx, left, false);
  let receiver: Receiver;
  if (owner.kind !== "typeName") receiver = receiverFor(cx, left.receiver, settle(asOperand(cx, owner)));
  else if (owner.target.kind !== "namespace") receiver = { value: undefined, type: owner.target, allowsStatic: true };
  else return settle(asOperand(cx, bindTypeMember(cx, owner.target, use)));
  const [found] = membersOn(cx, receiver, use.name);
  return (
    (found && subscribe(cx, syntax, found, receiver.value)) ?? settle(asOperand(cx, bindMember(cx, receiver, use)))
  );
}

function subscribe(
  cx: Context,
  { start, end, operator, right }: ast.Assignment,
  { member: event, owner }: FoundMember,
  value: BoundExpression | undefined,
): BoundExpression | undefined {
  if (event.kind !== "event") return undefined;
  const handler = bindTo(cx, right, substituteIn(owner, event.type));
  const receiver = event.isStatic ? undefined : value;
  return { kind: "subscription", start, end, type: VOID, receiver, event, handler, adds: operator === "+=" };
}

export function bindIncrement(cx: Context, syntax: ast.Unary | ast.Postfix, target: BoundExpression): BoundExpression {
  const inPlace = callInPlaceOperator(cx, syntax, target, NONE);
  if (inPlace) return inPlace;
  return assignment(
    syntax,
    target,
    constant(syntax, cx.builtIns.keyword("int"), 1),
    syntax.operator === "++" ? "+=" : "-=",
  );
}
