// Calls of methods and delegates, and their arguments.

import type * as ast from "../../syntax/ast.ts";
import { NONE } from "../../syntax/collections.ts";
import { extended } from "../../syntax/objects.ts";
import type { Span } from "../../syntax/span.ts";
import type { BoundArgument, BoundExpression, BoundUnresolved } from "../bound.ts";
import { refKindOf } from "../declared/signatures.ts";
import { plainParameter } from "../members.ts";
import { isAccessible } from "../names/accessibility.ts";
import { type FoundMember, foundIn, isMethod } from "../names/member-lookup.ts";
import { type Callable, type Match, resultOf } from "../resolution/applicability.ts";
import { type Argument, byValue, isBound, placeholder } from "../resolution/operands.ts";
import { nearestMatches, resolveOverloads } from "../resolution/overloads.ts";
import type { MemberSymbol, MethodSymbol, Type } from "../symbols.ts";
import { DYNAMIC, mentions, sameType, sameTypes, UNKNOWN } from "../types/construction.ts";
import { hasUnknownAncestry } from "../types/hierarchy.ts";
import { invokeMethodOf, isOpaque, signatureOf } from "../types/shapes.ts";
import { abandon, convert } from "./coercion.ts";
import type { Context } from "./context.ts";
import { bindOperand } from "./expressions.ts";
import { type MethodGroup, type Receiver, valueReceiver } from "./meanings.ts";
import { membersOn, type NameUse, possibleThis } from "./names.ts";
import { unresolved } from "./nodes.ts";
import { openOverloads } from "./open-overloads.ts";
import { bindWritable } from "./variables.ts";

export function bindArguments(cx: Context, syntax: readonly ast.Argument[]): readonly Argument[] {
  if (syntax.length === 0) return NONE;
  return syntax.map(({ expression, name, refKind }) => ({
    value: refKind === "out" ? bindWritable(cx, expression) : bindOperand(cx, expression),
    name: name?.text,
    refKind: refKindOf(refKind),
  }));
}

export function resolve<Member extends Callable>(
  cx: Context,
  candidates: readonly FoundMember<Member>[],
  values: readonly Argument[],
  typeArguments: readonly Type[] = NONE,
): readonly Match<Member>[] {
  return resolveOverloads(candidates, { arguments: values, typeArguments, hasReceiver: false, version: cx.version });
}

/** The receiver counts as the first argument of the matches, also where it is a type. */
export function resolveExtension<Member extends Callable>(
  cx: Context,
  kind: Member["kind"],
  receiver: Receiver,
  { name, typeArguments }: Pick<NameUse, "name" | "typeArguments">,
  values: readonly Argument[],
): readonly Match<Member>[] {
  const groups = cx.scope.namespace.extensions(name);
  if (groups.length === 0) return NONE;
  const all = [byValue(receiver.value ?? placeholder(receiver.type)), ...values];
  const site = { arguments: all, typeArguments, hasReceiver: true, version: cx.version };
  const isCandidate = (member: MemberSymbol): member is Member =>
    member.kind === kind &&
    (member.extensionBlock?.extendsType ? receiver.allowsStatic : receiver.value !== undefined) &&
    isAccessible(member, cx.scope);
  const from = (index: number): readonly Match<Member>[] => {
    const candidates = groups[index]?.filter(isCandidate).map((member) => foundIn(member));
    return candidates ? nearestMatches(resolveOverloads(candidates, site), values, () => from(index + 1)) : NONE;
  };
  return from(0);
}

/** Chooses among a group's own methods or else its extension methods, and leaves no trace. */
export function resolveGroup(
  cx: Context,
  group: MethodGroup,
  values: readonly Argument[],
): readonly Match<MethodSymbol>[] {
  const { receiver, methods } = group;
  const isCallable = ({ member }: FoundMember<MethodSymbol>): boolean =>
    member.isStatic ? receiver.allowsStatic : receiver.value !== undefined || member.methodKind === "localFunction";
  const matches = resolve(
    cx,
    methods.every(isCallable) ? methods : methods.filter(isCallable),
    values,
    group.typeArguments,
  );
  if (!group.isQualified || isOpaque(receiver.type)) return matches;
  return nearestMatches(matches, values, () => {
    const extensions = resolveExtension<MethodSymbol>(cx, "method", receiver, group, values);
    // The base that was not found more likely has such a method than is the type that these extend.
    const isGuess = ({ conversions, types }: Match): boolean =>
      conversions[0] === "maybe" && !mentions(types[0] ?? UNKNOWN, UNKNOWN);
    return extensions.every(isGuess) && hasUnknownAncestry(receiver.type) ? NONE : extensions;
  });
}

/** The methods of a name on a value, for a call that the language makes: `Add`, `Select`, `Deconstruct` and so on. */
export function impliedGroup(
  cx: Context,
  value: BoundExpression,
  name: string,
  { start, end }: Span = value,
): MethodGroup {
  const receiver = valueReceiver(value);
  const methods = membersOn(cx, receiver, name).filter(isMethod);
  return {
    kind: "methodGroup",
    start,
    end,
    name,
    methods,
    typeArguments: NONE,
    receiver,
    isQualified: true,
  };
}

/** The result of a call without arguments that the language makes, such as `GetEnumerator()`. */
export function impliedResult(cx: Context, type: Type, name: string): Type | undefined {
  const [match, another] = resolveGroup(cx, impliedGroup(cx, placeholder(type), name), NONE);
  return match && !another ? resultOf(match) : undefined;
}

/** `values` are those that were written, which for an extension member are the last of the match's. */
export function completeArguments(cx: Context, match: Match, values: readonly Argument[]): BoundArgument[] {
  const skipped = match.parameters.length - values.length;
  return values.map(({ value, refKind }, index) => ({
    value:
      isBound(value) && match.conversions[index + skipped] !== "user"
        ? value
        : convert(cx, value, match.types[index + skipped] ?? UNKNOWN),
    parameter: match.parameters[index + skipped] as BoundArgument["parameter"],
    refKind,
  }));
}

/** Binds the arguments of a call that did not resolve, with whatever the overloads that remain agree on. */
export function abandonArguments(values: readonly Argument[], matches: readonly Match[]): BoundExpression[] {
  return values.map(({ value }, index) => {
    if (isBound(value)) return value;
    const [first, ...others] = matches.map(({ types }) => types[index + types.length - values.length] ?? UNKNOWN);
    if (!first) return abandon(value);
    if (others.every((other) => sameType(other, first))) return value.convert(first);
    const expected = signatureOf(first)?.parameterTypes;
    const agrees = (other: Type): boolean =>
      sameTypes(signatureOf(other)?.parameterTypes ?? [UNKNOWN], expected ?? NONE);
    return value.kind === "pendingFunction" && expected && others.every(agrees)
      ? value.convertWithParametersOf(first)
      : abandon(value);
  });
}

export function unresolvedCall(
  cx: Context,
  span: Span,
  name: string | undefined,
  leading: readonly BoundExpression[],
  values: readonly Argument[],
  matches: readonly Match[],
): BoundUnresolved {
  const operands = abandonArguments(values, matches);
  const written = operands.filter((_, index) => values[index]?.refKind === "ref" || values[index]?.refKind === "out");
  const [result, ...others] = matches.map(resultOf);
  const agreed = result && others.every((other) => sameType(other, result)) ? result : UNKNOWN;
  return unresolved(cx, span, name, leading.concat(operands), leading[0]?.type === DYNAMIC ? DYNAMIC : agreed, written);
}

/** What the methods of a group may be called on, if none of them was chosen. */
export function possibleReceiver(cx: Context, group: MethodGroup): readonly BoundExpression[] {
  const { value } = group.receiver;
  const needsObject = group.methods.some(({ member }) => !member.isStatic);
  if (!value) return needsObject ? possibleThis(cx, group) : NONE;
  return needsObject || group.isQualified ? [value] : possibleThis(cx, group);
}

export function callGroup(cx: Context, span: Span, group: MethodGroup, values: readonly Argument[]): BoundExpression {
  const { value } = group.receiver;
  const matches = resolveGroup(cx, group, values);
  const match = matches.length === 1 ? matches[0] : undefined;
  if (!match) {
    const leading = possibleReceiver(cx, group);
    const call = unresolvedCall(cx, span, group.name, leading, values, matches);
    const overloads = openOverloads(group, matches, values, leading[0]);
    return overloads ? extended(call, { overloads }) : call;
  }
  const { member: method, typeArguments } = match;
  const { start, end } = span;
  const type = resultOf(match);
  const bound = completeArguments(cx, match, values);
  const parameter = match.parameters.length > values.length && method.isExtension ? match.parameters[0] : undefined;
  if (value && parameter) bound.unshift({ value, parameter, refKind: parameter.refKind === "ref" ? "ref" : "none" });
  if (value && method === invokeMethodOf(value.type))
    return { kind: "invoke", start, end, type, callee: value, arguments: bound };
  const receiver = method.isStatic ? undefined : value;
  return { kind: "call", start, end, type, receiver, method, typeArguments, arguments: bound };
}

/** A call through a delegate or a function pointer, or of something that did not resolve. */
export function callValue(
  cx: Context,
  span: Span,
  callee: BoundExpression,
  values: readonly Argument[],
): BoundExpression {
  const { start, end } = span;
  const { type } = callee;
  if (type.kind === "functionPointer") {
    const bound = values.map(({ value, refKind }, index) => {
      const parameter = plainParameter(`arg${index + 1}`, type.parameters[index] ?? UNKNOWN, index, refKind);
      return { value: convert(cx, value, parameter.type), parameter, refKind };
    });
    return { kind: "invoke", start, end, type: type.returnType, callee, arguments: bound };
  }
  const invoke = invokeMethodOf(type);
  const [match] = invoke && type.kind === "named" ? resolve(cx, [foundIn(invoke, type)], values) : NONE;
  if (match)
    return {
      kind: "invoke",
      start,
      end,
      type: resultOf(match),
      callee,
      arguments: completeArguments(cx, match, values),
    };
  if (callee.kind !== "unresolved" || callee.written.length > 0)
    return unresolvedCall(cx, span, undefined, [callee], values, NONE);
  return unresolvedCall(cx, span, callee.name, callee.operands, values, NONE);
}
