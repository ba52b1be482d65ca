// Simple names and member access.
import type * as ast from "../../syntax/ast.ts";
import { NONE } from "../../syntax/collections.ts";
import type { Span } from "../../syntax/span.ts";
import type { BoundExpression } from "../bound.ts";
import { SourceType } from "../declared/source-type.ts";
import { type FoundMember, foundIn, hides, isIndexer, isMethod, lookUp } from "../names/member-lookup.ts";
import { findIn, findOutsideTypes, findSimpleType, findTypeInside, resolveTypes } from "../names/type-resolution.ts";
import { resultOf } from "../resolution/applicability.ts";
import { placeholder } from "../resolution/operands.ts";
import type { PropertySymbol, Type, TypeSymbol } from "../symbols.ts";
import { DYNAMIC, sameType, substituteIn, UNKNOWN } from "../types/construction.ts";
import { classesOf } from "../types/hierarchy.ts";
import { isEnum, isOpaque, signatureOf, TUPLE_WIDTH, tupleElements } from "../types/shapes.ts";
import { resolveExtension } from "./calls.ts";
import type { Context, LocalName } from "./context.ts";
import { type Meaning, type MethodGroup, type Receiver, type TypeName, valueReceiver } from "./meanings.ts";
import { constant, implicitThis, ownField, unresolved, variable } from "./nodes.ts";

/** A name with its type arguments. `isInvoked` makes look-up skip what cannot be called, as `Count` in `Count()`. */
export interface NameUse {
  readonly span: Span;
  readonly name: string;
  readonly typeArguments: readonly Type[];
  readonly isInvoked: boolean;
}

export function nameUse(cx: Context, syntax: ast.NameExpression | ast.MemberAccess, isInvoked: boolean): NameUse {
  return {
    span: syntax,
    name: syntax.name.text,
    typeArguments: resolveTypes(syntax.typeArguments, cx.scope),
    isInvoked,
  };
}

/** A member that the language itself asks for, such as `Current` or `GetAwaiter`. */
export function impliedUse(span: Span, name: string, isInvoked = false): NameUse {
  return { span, name, typeArguments: NONE, isInvoked };
}

function typeName({ start, end }: Span, target: TypeName["target"]): TypeName {
  return { kind: "typeName", start, end, target };
}

export function bindName(cx: Context, syntax: ast.NameExpression, isInvoked: boolean): Meaning {
  const use = nameUse(cx, syntax, isInvoked);
  if (syntax.alias) {
    const found = findIn(cx.scope.namespace.aliasedNamespace(syntax.alias.text), use.name, use.typeArguments, cx.scope);
    return found ? typeName(syntax, found) : unresolved(cx, syntax, use.name, NONE);
  }
  return findName(cx, use) ?? missingName(cx, use);
}

export function findName(cx: Context, use: NameUse): Meaning | undefined {
  const { span, name, typeArguments } = use;
  const local = cx.find(name);
  if (local && (typeArguments.length === 0 || local.kind === "method")) return bindLocal(cx, use, local);
  for (const parameter of cx.scope.typeParameters) if (parameter.name === name) return typeName(span, parameter);

  for (let type: TypeSymbol | undefined = cx.scope.type; type; type = type.containingType) {
    const found = findInType(cx, use, type);
    if (found) return found;
  }
  // A member named `field` wins over the keyword: C# 14 warns of that clash, so such code is older than it seems.
  const property = name === "field" ? cx.member.method?.associated : undefined;
  if (property?.kind === "property" && property.backingField) return ownField(cx, span, property.backingField);
  const outer = use.isInvoked ? undefined : findOutsideTypes(name, typeArguments, cx.scope);
  if (outer) return typeName(span, outer);
  for (const types of cx.scope.namespace.staticImports) {
    const members = types.flatMap((type) =>
      lookUp(type, name, cx.scope).filter(({ member }) => member.isStatic && member.containingType === type.symbol),
    );
    const found = bindFound(cx, use, members, { value: undefined, type: UNKNOWN, allowsStatic: true }, false);
    if (found) return found;
  }
  return undefined;
}

function bindLocal(cx: Context, use: NameUse, local: LocalName): Meaning {
  if (local.kind === "alias") return local.expand(use.span);
  if (local.kind !== "method") return variable(use.span, local);
  return methodGroup(
    use,
    [foundIn(local)],
    { value: undefined, type: cx.scope.type.selfType, allowsStatic: true },
    false,
  );
}

function findInType(cx: Context, use: NameUse, type: TypeSymbol): Meaning | undefined {
  const hasThis = cx.member.hasThis && type === cx.scope.type;
  const members = lookUp(type.selfType, use.name, cx.scope);
  const table = hasThis && type instanceof SourceType ? type.table.fill() : undefined;
  const parameter = members.length === 0 && table?.primaryConstructor?.parameters.find((one) => one.name === use.name);
  if (table && parameter) return ownField(cx, use.span, table.fieldFor(parameter));
  // Without a `this`, the name of an instance property can only be that of its type, as in `Color Color`.
  const first = members[0]?.member;
  if (first && (hasThis || first.isStatic || first.kind === "method")) {
    const receiver = {
      value: hasThis ? implicitThis(cx, use.span) : undefined,
      type: type.selfType,
      allowsStatic: true,
    };
    const found = bindFound(cx, use, members, receiver, false);
    if (found) return found;
  }
  const nested = use.isInvoked ? undefined : findTypeInside(type, use.name, use.typeArguments, cx.scope);
  return nested && typeName(use.span, nested);
}

/** A source generator may add members to any partial type. */
function mayHaveUnseenMembers({ scope: { type } }: Context): boolean {
  return type.hasUnseenPart || classesOf(type).hasUnknown || type.isPartial;
}

/** The `this` that a name uses if it is a member that we do not see: `Stream` may be a property of an unknown base. */
export function possibleThis(cx: Context, span: Span): readonly BoundExpression[] {
  return cx.member.hasThis && mayHaveUnseenMembers(cx) ? [implicitThis(cx, span)] : NONE;
}

function missingName(cx: Context, { span, name, isInvoked }: NameUse): BoundExpression {
  if (!isInvoked && !mayHaveUnseenMembers(cx)) cx.compilation.missingTypes.add(name, cx.scope);
  return unresolved(cx, span, name, possibleThis(cx, span));
}

function methodGroup(
  use: NameUse,
  methods: MethodGroup["methods"],
  receiver: Receiver,
  isQualified: boolean,
): MethodGroup {
  const { span, name, typeArguments } = use;
  return { kind: "methodGroup", start: span.start, end: span.end, name, methods, typeArguments, receiver, isQualified };
}

function fits({ member, owner }: FoundMember, use: NameUse): boolean {
  if (member.kind === "method")
    return use.typeArguments.length === 0 || use.typeArguments.length === member.typeParameters.length;
  if (use.typeArguments.length > 0 || isIndexer(member) || member.extensionBlock) return false;
  if (!use.isInvoked) return true;
  const type = substituteIn(owner, member.type);
  return isOpaque(type) || signatureOf(type) !== undefined;
}

function bindFound(
  cx: Context,
  use: NameUse,
  members: readonly FoundMember[],
  receiver: Receiver,
  isQualified: boolean,
): MethodGroup | BoundExpression | undefined {
  const first = members.find((found) => fits(found, use));
  if (!first) return undefined;
  const { member, owner } = first;
  if (member.kind === "method") {
    const methods = members.every(isMethod) ? members : unhiddenMethods(members, use);
    return methodGroup(use, methods, receiver, isQualified);
  }
  const { start, end } = use.span;
  const type = substituteIn(owner, member.type);
  const value = member.isStatic ? undefined : receiver.value;
  if (!value && !member.isStatic) return unresolved(cx, use.span, use.name, possibleThis(cx, use.span));
  if (member.kind === "property")
    return { kind: "property", start, end, type, receiver: value, property: member, arguments: NONE };
  const field = member.kind === "field" ? member : member.backingField;
  if (!field) return unresolved(cx, use.span, use.name, value ? [value] : NONE, type);
  if (field.constant === undefined) return { kind: "field", start, end, type, receiver: value, field };
  // Inside its own declaration, the member of an enum is a plain number.
  const isOwnMember = isEnum(type) && cx.scope.type === member.containingType;
  return constant(use.span, (isOwnMember && member.containingType.enumUnderlyingType) || type, field.constant);
}

function unhiddenMethods(members: readonly FoundMember[], use: NameUse): MethodGroup["methods"] {
  const others = members.filter((found) => !isMethod(found) && fits(found, use));
  return members
    .filter(isMethod)
    .filter((method) => !others.some((other) => hides(other.introducer, method.introducer)));
}

/** The receiver that a bound name is. In `Color Color`, it is both a value and that value's type. */
export function receiverFor(cx: Context, syntax: ast.Expression, value: BoundExpression): Receiver {
  const { type } = value;
  const mayBeType = syntax.kind === "name" && type.kind === "named" && type.symbol.name === syntax.name.text;
  const namesake = mayBeType ? findSimpleType(syntax.name.text, NONE, cx.scope) : undefined;
  return { value, type, allowsStatic: namesake?.kind === "named" && sameType(namesake, type) };
}

export function membersOn(cx: Context, { value, type }: Receiver, name: string): readonly FoundMember[] {
  return lookUp(type, name, cx.scope, value && !(value.kind === "this" && value.isBase) ? type : undefined);
}

export function bindTypeMember(cx: Context, container: TypeName["target"], use: NameUse): Meaning {
  if (container.kind !== "namespace")
    return bindMember(cx, { value: undefined, type: container, allowsStatic: true }, use);
  const found = findIn(container, use.name, use.typeArguments, cx.scope);
  if (found) return typeName(use.span, found);
  cx.compilation.missingTypes.add(use.name, cx.scope);
  return unresolved(cx, use.span, use.name, NONE);
}

export function bindMember(cx: Context, receiver: Receiver, use: NameUse): Meaning {
  const { value, type } = receiver;
  if (!isOpaque(type)) {
    const found =
      bindFound(cx, use, membersOn(cx, receiver, use.name), receiver, true) ?? (value && bindTupleItem(cx, value, use));
    if (found) return found;
    const nested =
      receiver.allowsStatic && !use.isInvoked ? findIn(type, use.name, use.typeArguments, cx.scope) : undefined;
    if (nested) return typeName(use.span, nested);
    const property = bindExtensionProperty(cx, receiver, use);
    if (property) return property;
    if (cx.scope.namespace.extensions(use.name).length > 0) return methodGroup(use, NONE, receiver, true);
  }
  return unresolved(cx, use.span, use.name, value ? [value] : NONE, type === DYNAMIC ? type : UNKNOWN);
}

/** A property or a field that the language or a pattern reads. */
export function readMember(cx: Context, value: BoundExpression, span: Span, name: string): BoundExpression {
  const member = bindMember(cx, valueReceiver(value), impliedUse(span, name));
  return member.kind === "typeName" || member.kind === "methodGroup" || !member.type
    ? unresolved(cx, span, name, [value])
    : member;
}

function bindTupleItem(cx: Context, tuple: BoundExpression, { span, name }: NameUse): BoundExpression | undefined {
  const elements = tupleElements(tuple.type);
  if (!elements || tuple.type.kind !== "named") return undefined;
  let index = tuple.type.tupleNames?.indexOf(name) ?? -1;
  if (index < 0) index = Number(/^Item(\d+)$/.exec(name)?.[1] ?? 0) - 1;
  return index >= 0 && index < elements.length ? tupleItem(cx, tuple, span, index) : undefined;
}

export function tupleItem(cx: Context, tuple: BoundExpression, span: Span, index: number): BoundExpression {
  let holder = tuple;
  let rest = index;
  const read = (name: string): BoundExpression => {
    const receiver = valueReceiver(holder);
    const field = bindFound(cx, impliedUse(span, name), membersOn(cx, receiver, name), receiver, true);
    return field && field.kind !== "methodGroup" ? field : unresolved(cx, span, name, [holder]);
  };
  for (; rest >= TUPLE_WIDTH; rest -= TUPLE_WIDTH) holder = read("Rest");
  return read(`Item${rest + 1}`);
}

function bindExtensionProperty(cx: Context, receiver: Receiver, use: NameUse): BoundExpression | undefined {
  if (cx.version < 14 || use.typeArguments.length > 0) return undefined;
  const [match, another] = resolveExtension<PropertySymbol>(cx, "property", receiver, use, NONE);
  if (!match || another) return undefined;
  const { start, end } = use.span;
  const [parameter] = match.member.parameters;
  const values = parameter
    ? [{ value: receiver.value ?? placeholder(receiver.type), parameter, refKind: "none" } as const]
    : NONE;
  return {
    kind: "property",
    start,
    end,
    type: resultOf(match),
    receiver: undefined,
    property: match.member,
    arguments: values,
  };
}
