// What a method without a body to read does with an object: its row in the table, else the conventions.

import type { Call, Invoke } from "../../../flow/graph.ts";
import { isHandleType } from "../../../flow/handles.ts";
import type { MethodSymbol, ParameterSymbol, Type, TypeSymbol } from "../../../semantics/symbols.ts";
import { inheritsFrom, isNamed, isValueType, symbolOf, UNKNOWN } from "../../../semantics/types.ts";
import { adoptsMemory, destroysByName, isStateOfCallback } from "../../collection/native-names.ts";
import { isDelegate } from "../../collection/raw-types.ts";
import type { EffectRow, MemberRow, ResultRow } from "../../library/row.ts";
import { givesMemoryBack, hasRole, hasTrait, parameterRowOf, returnsAlias, rowOf } from "../../library/table.ts";
import {
  awaitedType,
  givesDisposable,
  isCloseMethod,
  isDisposable,
  isDisposeMethod,
  isTask,
  mayHoldObjects,
} from "../disposability.ts";
import {
  BORROWED,
  DISPOSED,
  type Effect,
  type Flags,
  HANDED_ON,
  heldBy,
  isField,
  type Link,
  linkTo,
  MAYBE_DISPOSED,
  NO_PATH,
  type Path,
  type Slot,
  type SlotLink,
  UNKNOWN_EFFECT,
} from "../vocabulary.ts";

/** An object, given to a call in `slot` or reachable from there along `path`. */
export interface Given {
  readonly call: Call | Invoke;
  readonly slot: Slot;
  readonly path: Path;
  readonly flags: Flags;
}

export function libraryEffect(method: MethodSymbol, given: Given): Effect {
  if (hasRole(method, "exchanges")) return exchangeEffect(method, given);
  if (hasRole(method, "comparesIdentity")) return comparesWithNull(given) ? BORROWED : UNKNOWN_EFFECT;
  const gathered = hasRole(method, "gathersTasks") ? gatheringEffect(given) : undefined;
  if (gathered) return gathered;
  const row = rowOf(method);
  const derived = derivedHolders(method, row, given);
  const listed = listedEffect(method, row, given.slot);
  const effect = listed
    ? fromRow(method, listed, given)
    : derived.length > 0
      ? BORROWED
      : conventionalEffect(method, given);

  const isContainer = given.path.length > 0 && isSubject(method, given.slot);
  const holders = [...effect.holders, ...(derived.length > 0 ? derived : collectedViews(method, row, given))];
  if (effect.fate === "borrowed" && !holders.some(({ slot }) => slot === "result")) {
    holders.push(...conventionalHolders(method, row, given));
  }
  return {
    fate: effect.fate,
    holders,
    isTakenOut: isContainer && (hasRole(method, "clearsElements") || hasRole(method, "removesElement")),
    isUsedLater: listed === "usedLater" || beginsOperation(method, given),
    flushes: given.slot === "receiver" && hasRole(method, "flushes"),
  };
}

/** Any other comparison may decide which of two objects is disposed. */
function comparesWithNull({ call }: Given): boolean {
  return call.arguments.some(({ value }) => value.constant === null);
}

/** `stream.BeginRead(…, callback, state)` ends in its callback. */
function beginsOperation({ returnType }: MethodSymbol, { call }: Given): boolean {
  return (
    isNamed(returnType, "System.IAsyncResult") &&
    call.arguments.some(({ value }) => value.variable && isDelegate(value.type))
  );
}

/** The slot that a row calls by this name. */
export function slotNamed(method: MethodSymbol, name: string): Slot | undefined {
  if (name === "receiver" || name === "result") return name;
  return method.parameters.find((parameter) => parameter.name === name)?.ordinal;
}

/** The receiver, or what stands for it in an extension. */
function isSubject(method: MethodSymbol, slot: Slot): boolean {
  return slot === (method.isExtension ? 0 : "receiver");
}

function listedEffect(method: MethodSymbol, row: MemberRow, slot: Slot): EffectRow | undefined {
  const freed: Slot = method.parameters.length > 0 ? 0 : "receiver";
  if (slot === freed && givesMemoryBack(method)) return "disposed";
  return typeof slot === "number" ? parameterRowOf(method, slot) : row.receiver;
}

function holderIn(row: Exclude<EffectRow, string | { handedOverWhen: string }>): string {
  if ("wrappedBy" in row) return row.wrappedBy;
  if ("storedIn" in row) return row.storedIn;
  return "copiedInto" in row ? row.copiedInto : row.neededBy;
}

function fromRow(method: MethodSymbol, row: EffectRow, { path, flags }: Given): Effect {
  if (row === "borrowed" || row === "usedLater") return BORROWED;
  if (row === "disposed") return path.length === 0 ? DISPOSED : MAYBE_DISPOSED;
  if (row === "handedOver") return HANDED_ON;
  if (row === "unknown") return UNKNOWN_EFFECT;
  const flagNamed = (name: string | undefined, absent?: boolean): boolean | undefined => {
    const flag = slotNamed(method, name ?? "");
    return typeof flag === "number" ? flags.get(flag) : absent;
  };
  if ("handedOverWhen" in row) return flagNamed(row.handedOverWhen) === false ? BORROWED : HANDED_ON;

  const slot = slotNamed(method, holderIn(row));
  if (slot === undefined) return UNKNOWN_EFFECT;
  if ("copiedInto" in row) return path.length === 0 ? BORROWED : heldBy(slot, linkTo(path));
  if ("neededBy" in row)
    return heldBy(slot, linkTo(NO_PATH, isTask(method.returnType) && slot === "result" ? "runsOn" : "needs"));
  if ("storedIn" in row) {
    const holder = slot === "result" ? resultTypeOf(method) : UNKNOWN;
    return heldBy(slot, linkTo([hasTrait(holder, "task") ? "awaited" : "element", ...path]));
  }
  const value = flagNamed(row.unless ?? row.when, row.unless === undefined);
  const wrapper: Path = slot === "result" && isTask(method.returnType) ? ["awaited"] : NO_PATH;
  if (value === (row.unless !== undefined)) return heldBy(slot, linkTo(wrapper, "declines"));
  return heldBy(slot, linkTo(wrapper, "wraps", value !== undefined && path.length === 0));
}

/** The results that a row says are made from the slot. */
function derivedHolders(method: MethodSymbol, row: MemberRow, given: Given): SlotLink[] {
  const outs = method.parameters.filter((parameter) => parameter.refKind === "out");
  const holders: SlotLink[] = [];
  for (const link of linksFrom(method, row.result, given)) {
    const isAwaited = !returnsAlias(method) && hasTrait(method.returnType, "task");
    holders.push({ slot: "result", link: isAwaited ? { ...link, path: ["awaited", ...link.path] } : link });
  }
  for (const link of linksFrom(method, row.out, given))
    holders.push(...outs.map(({ ordinal }) => ({ slot: ordinal, link })));
  return holders;
}

function linksFrom(method: MethodSymbol, row: ResultRow | undefined, { call, slot, path }: Given): Link[] {
  if (typeof row !== "object" || slotNamed(method, Object.values(row).join()) !== slot) return [];
  if ("aliasOf" in row) return [linkTo(path)];
  // A span over an array has the array's elements.
  if ("viewOf" in row && path[0] === "element") return [linkTo(path, "is", false)];
  if ("viewOf" in row) return [linkTo(NO_PATH, "needs", path.length === 0)];
  // A sequence that cannot be disposed stands for an object of which it is a view, and its elements may be views too.
  if (path.length === 0 && "elementOf" in row && slot === 0 && method.isExtension) {
    const sequence = call.arguments[0]?.value.type;
    const isOfViews = sequence && !isDisposable(sequence) && call.target && mayHoldObjects(call.target.type);
    return isOfViews ? [linkTo(NO_PATH, "needs", false)] : [];
  }
  // A lazy sequence reads its source when it is enumerated.
  if (path.length === 0) return "elementsOf" in row && isLazy(method.returnType) ? [linkTo(NO_PATH, "needs")] : [];
  if (isField(path[0])) return [];
  const rest = path.slice(1);
  if ("elementOf" in row && path[0] === "awaited") return [linkTo(rest)];
  // An element may be the object, or a pair or a group that has it.
  return [...("elementOf" in row ? [linkTo(rest, "is", false)] : []), linkTo(["element", ...rest], "is", false)];
}

function isLazy(type: Type): boolean {
  return isNamed(type, "System.Collections.Generic.IEnumerable`1") || isNamed(type, "System.Linq.IOrderedEnumerable`1");
}

function conventionalEffect(method: MethodSymbol, { call, slot, path }: Given): Effect {
  if (typeof slot !== "number") {
    if (!isDisposeMethod(method) && !isCloseMethod(method)) return containerEffect(method, slot, path);
    return path.length === 0 ? DISPOSED : MAYBE_DISPOSED;
  }
  const parameter = method.parameters[slot];
  if (!parameter) return UNKNOWN_EFFECT;
  if (method.isExtern) return isNativeValue(parameter.type) || path.length > 0 ? effectOnHandle(call, slot) : BORROWED;
  if (method.containingType.origin !== "framework" || parameter.refKind === "ref") return UNKNOWN_EFFECT;
  if (method.methodKind === "adder")
    return method.isStatic ? HANDED_ON : heldBy("receiver", linkTo(["element", ...path]));
  if (method.methodKind === "constructor") return heldBy("result", linkTo(NO_PATH, "wraps", false));
  if (method.methodKind === "setter") return slot === method.parameters.length - 1 ? UNKNOWN_EFFECT : BORROWED;
  if (path.length > 0) return method.isStatic ? containerEffect(method, slot, path) : UNKNOWN_EFFECT;
  if (isDelegate(parameter.type)) return hasTrait(method.containingType, "keepsNoCallback") ? BORROWED : UNKNOWN_EFFECT;
  if (!mayKeep(parameter)) return BORROWED;
  // An extension of an interface, as `app.MapGet(…)` is, has no more claim on its subject than a method has.
  const isLikeReceiver = isSubject(method, slot) && symbolOf(parameter.type)?.typeKind === "interface";
  return isLikeReceiver && !givesDisposable(call) ? loanTo(call) : UNKNOWN_EFFECT;
}

/** A disposable struct is the library's own type, which its functions can free. A class has a `Dispose` of its own. */
function isNativeValue(type: Type): boolean {
  return isHandleType(type) || (isValueType(type) && isDisposable(type));
}

function effectOnHandle(nativeCall: Call | Invoke, ordinal: number): Effect {
  if (destroysByName(nativeCall)) return MAYBE_DISPOSED;
  return adoptsMemory(nativeCall) || isStateOfCallback(nativeCall, ordinal) ? UNKNOWN_EFFECT : BORROWED;
}

/** All that is known is that the callee does not dispose it. What it returns may go on using it. */
export function loanTo({ target }: Call | Invoke): Effect {
  if (!target || !mayHoldObjects(target.type)) return BORROWED;
  const isPending = isTask(target.type);
  return heldBy("result", linkTo(NO_PATH, isPending ? "runsOn" : "needs", isPending));
}

/** A container can pass its elements to a callback, or copy them to an argument. */
function containerEffect(method: MethodSymbol, slot: Slot, path: Path): Effect {
  if (path.length === 0) return BORROWED;
  const mayReceive = ({ type, ordinal }: ParameterSymbol): boolean =>
    isDelegate(type) || (ordinal !== slot && (type.kind === "array" || hasTrait(type, "takesCopies")));
  return method.parameters.some(mayReceive) ? UNKNOWN_EFFECT : BORROWED;
}

/** A parameter that is not declared as a disposable is often a state, a payload or an item, which the method keeps. */
function mayKeep({ type }: ParameterSymbol): boolean {
  return type.kind === "typeParameter" || !(isDisposable(type) || isHandleType(type) || isValueType(type));
}

function conventionalHolders(method: MethodSymbol, row: MemberRow, { call, slot, path }: Given): SlotLink[] {
  const type = call.target?.type;
  if (!type || !mayHoldObjects(type) || method.methodKind === "constructor") return [];
  if (path.length === 0) {
    if (isTask(type)) return [{ slot: "result", link: linkTo(NO_PATH, "runsOn") }];
    // A fluent method returns its receiver, and `ToPointer` another spelling of a handle.
    const given =
      slot === "receiver" ? method.containingType : symbolOf(method.parameters[Number(slot)]?.type ?? UNKNOWN);
    const isHandle = isHandleType(type) && slot === "receiver" && given?.typeKind === "struct";
    const mayBeSame = given === symbolOf(type) || (given?.origin === "library" && isOwnContract(given, type));
    const isFluent = isSubject(method, slot) && row.result === undefined && mayBeSame && isDisposable(type);
    return isHandle || isFluent ? [{ slot: "result", link: linkTo(NO_PATH, "is", false) }] : [];
  }
  const links = isField(path[0])
    ? [linkTo(path, "is", false)]
    : [linkTo(path.slice(1), "is", false), linkTo(path, "is", false)];
  return links.map((link) => ({ slot: "result", link }));
}

/** A library's builder often returns itself as its interface. A bare `IDisposable` is a token. */
function isOwnContract(receiver: TypeSymbol, result: Type): boolean {
  const contract = symbolOf(result);
  return contract?.origin === "library" && inheritsFrom(receiver.selfType, contract.fullName);
}

/** `element.EnumerateArray().ToList()` is a list of its own, whose items still look into the document. */
function collectedViews(method: MethodSymbol, row: MemberRow, { call, slot, path }: Given): SlotLink[] {
  const type = path.length === 0 && isSubject(method, slot) ? call.target?.type : undefined;
  if (!type || isTask(type)) return [];
  const isOne = typeof row.result === "object" && "elementOf" in row.result;
  const items = isOne ? [type] : type.kind === "array" ? [type.element] : type.kind === "named" ? type.arguments : [];
  if (!items.some((item) => hasTrait(item, "viewsDocument"))) return [];
  // Behind any other sequence, or in a selector, may be a `Clone`.
  const isCopy = call.operands.every((operand) => hasTrait(operand.type, "viewsDocument"));
  return [{ slot: "result", link: linkTo(NO_PATH, "needs", isCopy) }];
}

/** The tasks keep their values too. They come one by one, or in a collection. */
function gatheringEffect({ call, path }: Given): Effect | undefined {
  const [step, ...rest] = path[0] === "element" ? path.slice(1) : path;
  if (step !== "awaited") return undefined;
  const givesValues = call.target !== undefined && awaitedType(call.target.type) !== undefined;
  return givesValues ? heldBy("result", linkTo(["awaited", "element", ...rest], "is", false)) : BORROWED;
}

/** `Interlocked.Exchange(ref place, value)`. With a comparand, the place may keep what it had. */
function exchangeEffect(method: MethodSymbol, { slot, path }: Given): Effect {
  const isConditional = method.parameters.length > 2;
  if (slot === 1) return heldBy(0, linkTo(path, "is", !isConditional));
  if (slot !== 0) return BORROWED;
  const link = linkTo(path, "is", !isConditional);
  const slots: Slot[] = isConditional ? ["result", 0] : ["result"];
  return { fate: "borrowed", holders: slots.map((each) => ({ slot: each, link })), isTakenOut: true };
}

function resultTypeOf(method: MethodSymbol): Type {
  return method.methodKind === "constructor" ? method.containingType.selfType : method.returnType;
}
