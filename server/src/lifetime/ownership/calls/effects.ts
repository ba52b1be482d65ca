// What a call does with an object, from whichever source knows best: settings, attributes, the body, the table.

import {
  argumentFor,
  type Call,
  type Graph,
  type Invoke,
  isThis,
  type Opaque,
  type Operand,
} from "../../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol, ParameterSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { baseTypesOf, inheritsFrom, symbolOf } from "../../../semantics/types.ts";
import { extended } from "../../../syntax/objects.ts";
import { implicitBaseOf } from "../../constructors.ts";
import { hasRole, hasTrait, rowOf } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { takesOwnership } from "../annotations.ts";
import { isInUsing } from "../customs.ts";
import { isCloseMethod, isDisposable, isDisposeMethod, isDisposeOverload, mayHoldObjects } from "../disposability.ts";
import { disposalEntriesOf, standsForDisposal } from "../disposal-code.ts";
import { mayBeReleasedByDetour } from "../members/detours.ts";
import { releasesOf } from "../members/releases.ts";
import {
  anyOf,
  BORROWED,
  carriesDuty,
  DISPOSED,
  type Effect,
  type Flags,
  HANDED_ON,
  heldBy,
  isField,
  linkTo,
  MAYBE_DISPOSED,
  mayDispose,
  NO_FLAGS,
  NO_PATH,
  type Path,
  type Slot,
  type SlotLink,
  UNKNOWN_EFFECT,
} from "../vocabulary.ts";
import { mayShowMaker } from "./back-references.ts";
import { disposesAnyOf, isStateForDisposer, loanToCallbacks } from "./callbacks.ts";
import { delegateTarget, firstCallbackOf, knownTypeOf, methodOf, targetsOf } from "./callees.ts";
import { leavesOpen } from "./closing-settings.ts";
import { isReleasedDownstream, mayBeTakenDownstream } from "./downstream.ts";
import { type Given, libraryEffect } from "./library-effects.ts";
import { disarmsReceiver } from "./moves.ts";
import { isWinnerOnlyCompared } from "./races.ts";
import { mayDisposeByReflection } from "./reflection.ts";
import { summaryOf } from "./summaries.ts";
import { isThroughTwin } from "./twins.ts";
import { viewLinkOf } from "./views.ts";

/**
 * What a call does with the object in `slot`, or with the one that is reached from there along `path`. This holds for
 * an object of any type, disposable or not.
 */
export function effectOf(
  program: Program,
  graph: Graph,
  call: Call | Invoke,
  slot: Slot,
  path: Path = NO_PATH,
  flags: Flags = flagsOf(call, (operand) => operand.constant),
): Effect {
  const method = methodOf(call);
  if (!method) {
    const isArgument = call.kind === "invoke" && typeof slot === "number" && path.length === 0;
    return (isArgument ? loanToCallbacks(program, graph, call, slot) : undefined) ?? UNKNOWN_EFFECT;
  }
  const given: Given = { call, slot, path, flags };
  const declared = declaredEffect(program, graph, method, given);
  if (declared) return declared;

  // A receiver that has the object in a field is of the class that declares the field.
  const [step] = path;
  const targets = targetsOf(
    program,
    graph,
    call,
    slot === "receiver" && isField(step) ? step.containingType : undefined,
  );
  // An implementation that we cannot see may keep an argument, but has its receiver already.
  if (targets.length === 0) return slot === "receiver" && path.length === 0 ? BORROWED : UNKNOWN_EFFECT;
  const effect = anyOf(targets.map((target) => targetEffect(program, target, given)));
  const isLoan = effect.fate === "borrowed" && (path.length > 0 || givesDisposableTo(call, slot));
  if (isLoan && targets.some((target) => mayBeTakenDownstream(program, graph, target))) return UNKNOWN_EFFECT;
  const { compilation } = graph.body.method.containingType;
  if (effect.holders.some(({ link }) => isThroughTwin(link.path, compilation))) return UNKNOWN_EFFECT;
  if (method.methodKind !== "constructor" || call.kind !== "call") return effect;
  // A constructor's body calls the new object its receiver, and the table calls it the result.
  const [from, to]: [Slot, Slot] = call.creates ? ["receiver", "result"] : ["result", "receiver"];
  const holders = effect.holders.map((holder) => (holder.slot === from ? { ...holder, slot: to } : holder));
  if (!call.creates) return { ...effect, holders };
  // A constructor that has entered its object somewhere has taken along all that it puts in it, before or afterwards.
  const isKept = slot !== "receiver" && holders.some((holder) => holder.slot === "result" && carriesDuty(holder.link));
  if (isKept && method.containingType.origin === "source" && publishesReceiver(program, graph, call)) return HANDED_ON;
  const isOwnFactory = method.containingType === graph.body.method.containingType;
  const wrapped = holders.map((holder) => asWrapped(program, method.containingType, holder, effect));
  return { ...effect, holders: isOwnFactory ? wrapped : wrapped.map((holder) => asMereUser(program, holder)) };
}

function givesDisposableTo(call: Call | Invoke, slot: Slot): boolean {
  const argument = typeof slot === "number" ? argumentFor(call, slot) : undefined;
  return argument !== undefined && isDisposable(argument.value.type);
}

/** Whether the call leaves its receiver, or the object that it makes, in a static member or in an argument. */
export function publishesReceiver(program: Program, graph: Graph, call: Call): boolean {
  const { fate, holders } = effectOf(program, graph, call, "receiver");
  return fate === "handedOn" || holders.some(({ slot, link }) => typeof slot === "number" && carriesDuty(link));
}

/** What has come to hold an argument after the call. Nothing has, for an operand that matches no parameter. */
export function holdersOfArgument(
  program: Program,
  graph: Graph,
  call: Call | Invoke,
  argument: Operand,
  path: Path = NO_PATH,
): readonly SlotLink[] {
  const parameter = call.arguments.find(({ value }) => value === argument)?.parameter;
  return parameter ? effectOf(program, graph, call, parameter.ordinal, path).holders : [];
}

/** `graphics.FillRectangle(brush, area)` only borrows the brush, whatever the type of `area` that was not found. */
export function isBorrowedByEveryOverload(program: Program, graph: Graph, opaque: Opaque, operand: Operand): boolean {
  if (!opaque.overloads) return false;
  const { methods, receiver } = opaque.overloads;
  const { node, start, end, target, operands } = opaque;
  const place = { node, start, end, target, operands };
  const canTake = ({ type, isParams }: ParameterSymbol): boolean =>
    type.kind !== "named"
      ? type.kind !== "array" || isParams
      : type.symbol.name === "Object" || inheritsFrom(operand.type, type.symbol.fullName);
  const effects = methods.flatMap((method) => {
    const call: Call = { kind: "call", ...place, method, receiver, arguments: [], creates: false, isBaseCall: false };
    const slots: Slot[] =
      operand === receiver ? ["receiver"] : method.parameters.filter(canTake).map(({ ordinal }) => ordinal);
    return slots.map((slot) => effectOf(program, graph, call, slot, NO_PATH, NO_FLAGS));
  });
  return (
    effects.length > 0 &&
    effects.every(({ fate, holders, flushes }) => fate === "borrowed" && holders.length === 0 && !flushes)
  );
}

/** The `bool` arguments of a call whose values are known, the omitted ones too. */
export function flagsOf(call: Call | Invoke, knownValue: (operand: Operand) => unknown): Flags {
  let flags: Map<number, boolean> | undefined;
  for (const { ordinal, defaultValue } of methodOf(call)?.parameters ?? []) {
    const argument = argumentFor(call, ordinal);
    const value = argument ? knownValue(argument.value) : defaultValue;
    if (typeof value !== "boolean") continue;
    flags ??= new Map();
    flags.set(ordinal, value);
  }
  return flags ?? NO_FLAGS;
}

/** What disposing an object of this type does with what it holds along `path`. */
export function effectOfDisposal(program: Program, type: TypeSymbol, path: Path, flags: Flags = NO_FLAGS): Effect {
  if (!isField(path[0])) return path[0] === "awaited" ? BORROWED : MAYBE_DISPOSED;
  const entries = disposalEntriesOf(program, type);
  if (entries.length === 0) return inheritsEmptyDisposal(type, path[0]) ? BORROWED : UNKNOWN_EFFECT;
  const effectGiven = (known: Flags): Effect =>
    anyOf(
      entries.map((entry) => summaryOf(program, entry.method, "receiver", path, new Map([...known, ...entry.flags]))),
    );
  const effect = effectGiven(flags);
  const isLeftAlone = effect.fate === "borrowed" && (flags.size === 0 || effectGiven(NO_FLAGS).fate === "borrowed");
  if (!isLeftAlone) return effect;
  if (isReleasedDownstream(program, type, path[0], path)) return MAYBE_DISPOSED;
  return mayBeReleasedByDetour(program, type, path) ? UNKNOWN_EFFECT : effect;
}

/** A `Stream` in source that overrides neither `Dispose` nor `Close` does nothing with its fields when it is disposed. */
function inheritsEmptyDisposal(type: TypeSymbol, field: FieldSymbol): boolean {
  const bases = baseTypesOf(type);
  const compiled = bases.find(({ origin }) => origin !== "source");
  return !type.isAbstract && bases.includes(field.containingType) && !!compiled && hasTrait(compiled, "emptyDispose");
}

function declaredEffect(program: Program, graph: Graph, method: MethodSymbol, given: Given): Effect | undefined {
  const { call, slot, path } = given;
  if (typeof slot === "number") {
    // The `using` takes the callback out again.
    if (call.kind === "call" && hasRole(method, "listens") && isInUsing(graph, call) && onlyUses(program, given))
      return heldBy("result", linkTo(NO_PATH, "captures"));
    if (hasRole(method, "racesTasks") && path.includes("awaited") && isWinnerOnlyCompared(graph, call)) return BORROWED;
    const settings = slot === 0 && hasRole(method, "closesBySettings") ? argumentFor(call, 1) : undefined;
    if (settings && leavesOpen(program, graph, settings.value)) return heldBy("result", linkTo(NO_PATH, "needs"));
    if (call.kind === "call" && path.length === 0 && mayShowMaker(program, call, slot)) return HANDED_ON;
    if (path.length === 0 && isStateForDisposer(program, method, call, slot)) return HANDED_ON;
    if (slot === 0 && mayDisposeByReflection(call)) return UNKNOWN_EFFECT;
    const parameter = method.parameters[slot];
    if (parameter && takesOwnership(parameter)) return HANDED_ON;
    return program.settingsOf(graph.body.file).takesOwnership(method) ? HANDED_ON : undefined;
  }
  if (path.length > 0) {
    const type = call.kind === "call" && !call.isBaseCall && knownTypeOf(call.receiver);
    return type && isDisposeMethod(method) ? effectOfDisposal(program, type, path) : undefined;
  }
  if (method.methodKind === "adder" && disposesSender(program, call, method)) return HANDED_ON;
  const listed = rowOf(method).receiver;
  // A row covers the overloads that a subclass adds, such as `CloseAsync(token)`, whose bodies need not show it.
  if (listed !== undefined)
    return listed === "disposed" && method.containingType.origin === "source" ? MAYBE_DISPOSED : undefined;
  if (isDisposeMethod(method)) return DISPOSED;
  if (isDisposeOverload(method) && !(call.kind === "call" && isThis(call.receiver))) return MAYBE_DISPOSED;
  if (method.containingType.origin !== "source") return undefined;
  return isCloseMethod(method) || takesOwnership(method) || standsForDisposal(program, method)
    ? MAYBE_DISPOSED
    : undefined;
}

/** A callback that is given its state may dispose it. What a lambda does with a capture is known from the lambda. */
function onlyUses(program: Program, { call, slot }: Given): boolean {
  const callback = call.arguments[0] && delegateTarget(call.arguments[0].value);
  if (slot === 0) return true;
  if (callback?.containingType.origin !== "source" || callback.parameters.length === 0) return false;
  const { fate, holders } = summaryOf(program, callback, 0, NO_PATH, NO_FLAGS);
  return fate === "borrowed" && holders.length === 0;
}

/** `client.Completed += (sender, _) => ((WebClient)sender).Dispose()` leaves the disposal to the handler. */
function disposesSender(program: Program, { arguments: [handler] }: Call | Invoke, adder: MethodSymbol): boolean {
  const method = handler && delegateTarget(handler.value);
  if (method?.containingType.origin !== "source") return false;
  // A `SocketAsyncEventArgs` comes as the second argument of its own event.
  const senders = method.parameters.filter(
    ({ ordinal, type }) => ordinal === 0 || symbolOf(type) === adder.containingType,
  );
  return disposesAnyOf(program, method, senders);
}

function targetEffect(program: Program, method: MethodSymbol, given: Given): Effect {
  const { slot, path, flags } = given;
  if (method.containingType.origin !== "source" || method.isExtern) {
    // A compiled base class knows nothing of its subclass's fields. Behind an interface or a `Nullable` is source again.
    const isInherited = slot === "receiver" && isField(path[0]) && method.containingType.typeKind === "class";
    if (isInherited) return isCloseMethod(method) ? MAYBE_DISPOSED : BORROWED;
    return visitorEffect(program, method, given) ?? libraryEffect(method, given);
  }
  if (isThroughTwin(path, method.containingType.compilation)) return UNKNOWN_EFFECT;
  if (slot === "receiver" && method.methodKind === "constructor") return constructionEffect(program, method, given);
  const isOnItself = slot === "receiver" && path.length === 0;
  if (isOnItself && standsForDisposal(program, method)) return MAYBE_DISPOSED;
  if (isOnItself && disarmsReceiver(program, method)) return HANDED_ON;
  const effect = summaryOf(program, method, slot, path, flags);
  const view = path.length === 0 ? viewLinkOf(program, method, slot) : undefined;
  if (view) return extended(effect, { holders: [...effect.holders, { slot: "result", link: view }] });
  if (!isOnItself) return effect;
  return method.name === "Flush" || method.name === "FlushAsync" ? extended(effect, { flushes: true }) : effect;
}

/** A base class may register each object, whether or not a subclass spells out the call of its constructor. */
function constructionEffect(program: Program, method: MethodSymbol, given: Given): Effect {
  // The constructor that the compiler makes has nothing to read.
  const own = program.bind(method) ? summaryOf(program, method, "receiver", given.path, given.flags) : BORROWED;
  const base = given.path.length === 0 ? implicitBaseOf(program, method) : undefined;
  const inherited = base ? constructionEffect(program, base, { ...given, flags: NO_FLAGS }) : BORROWED;
  return inherited.fate === "borrowed" && inherited.holders.length === 0 ? own : anyOf([own, inherited]);
}

/** `list.ForEach(item => item.Dispose())` does to an element what its callback does. */
function visitorEffect(program: Program, method: MethodSymbol, { call, slot, path }: Given): Effect | undefined {
  if (path[0] !== "element" || !hasRole(method, "visitsElements") || slot !== (method.isStatic ? 0 : "receiver"))
    return undefined;
  const callback = firstCallbackOf(call);
  if (callback?.containingType.origin !== "source" || callback.parameters.length !== 1) return UNKNOWN_EFFECT;
  const visits = [path.slice(1), path].map((inner) => summaryOf(program, callback, 0, inner, NO_FLAGS));
  if (visits.some(({ holders }) => holders.length > 0)) return UNKNOWN_EFFECT;
  if (visits.some(mayDispose)) return MAYBE_DISPOSED;
  if (visits.some(({ fate }) => fate !== "borrowed")) return UNKNOWN_EFFECT;
  // `Where` gives more such elements, and `First` gives one of them.
  const given = call.target && mayHoldObjects(call.target.type) ? [path, path.slice(1)] : [];
  return { fate: "borrowed", holders: given.map((inner) => ({ slot: "result", link: linkTo(inner, "is", false) })) };
}

/** An object whose `Dispose` releases the field in which its constructor stored an argument wraps that argument. */
function asWrapped(program: Program, type: TypeSymbol, holder: SlotLink, { fieldFlags }: Effect): SlotLink {
  const { slot, link } = holder;
  if (slot !== "result" || !isField(link.path[0]) || !isDisposable(type.selfType)) return holder;
  if (link.tie !== "is" && link.tie !== "wraps") return holder;
  const { fate } = effectOfDisposal(program, type, link.path, fieldFlags);
  if (fate !== "borrowed") return { slot, link: linkTo(NO_PATH, "wraps", link.isCertain && fate === "disposed") };
  const wouldWrap = fieldFlags?.size && effectOfDisposal(program, type, link.path).fate !== "borrowed";
  return wouldWrap ? { slot, link: linkTo(NO_PATH, "declines", link.isCertain) } : holder;
}

/** An object that keeps an argument to itself, and never releases it, leaves the duty with its caller. */
function asMereUser(program: Program, holder: SlotLink): SlotLink {
  const { slot, link } = holder;
  const [field, ...rest] = link.path;
  if (slot !== "result" || link.tie !== "is" || !isField(field) || rest.length > 0) return holder;
  const isDeclaredForUse = isDisposable(field.type) || symbolOf(field.type)?.typeKind === "interface";
  if (!isDeclaredForUse || field.accessibility !== "private") return holder;
  const { methods, isUnknown, isExposed } = releasesOf(program, field);
  if (methods.length > 0 || isUnknown || isExposed) return holder;
  // Whoever gets a stream over another believes that disposing it closes both.
  return { slot, link: linkTo(NO_PATH, hasTrait(field.containingType, "passive") ? "declines" : "needs", false) };
}
