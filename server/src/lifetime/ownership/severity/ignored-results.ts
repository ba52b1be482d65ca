// Objects that their maker drops on purpose: a process that is left running, a subscription that is meant to stand.

import {
  type Argument,
  type Call,
  definitionOf,
  type Graph,
  type Instruction,
  sourceOf,
  type Variable,
} from "../../../flow/graph.ts";
import { isHandleType } from "../../../flow/handles.ts";
import { memberOf } from "../../../semantics/members.ts";
import type { MethodSymbol } from "../../../semantics/symbols.ts";
import { isValueType, symbolOf } from "../../../semantics/types.ts";
import { walk } from "../../../semantics/walk.ts";
import { encloses } from "../../../syntax/span.ts";
import { isTestCode } from "../../library/attributes.ts";
import { hasRole, hasTrait, isRootedWhileWorking, rowOf } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { rootsItself } from "../../rooting/self-handles.ts";
import { methodOf } from "../calls/callees.ts";
import { isDisposable, isDisposeMethod, isTask, mayHoldObjects } from "../disposability.ts";
import { disposedOperandOf } from "../disposals.ts";
import { methodsOf, usesOfMethod } from "../members/member-uses.ts";
import type { Resource } from "../resources.ts";
import { hasFactoryName } from "../results/conventions.ts";
import type { Trace, Use } from "../tracking/trace.ts";
import { isDirect, Weight } from "../vocabulary.ts";
import { isWaitedFor } from "./waits.ts";

export function isDroppedOnPurpose(program: Program, graph: Graph, resource: Resource): boolean {
  return (
    (isLaunchedAndLeft(resource) && !isWaitedFor(graph, resource.trace)) ||
    isLeftWatching(resource) ||
    isStandingSubscription(resource) ||
    isDiscardedOutput(resource) ||
    isMadeByConversion(resource) ||
    isIgnoredAsNull(program, resource) ||
    isIgnoredByTest(graph, resource) ||
    isRootForever(resource) ||
    isMadeForItsEffect(graph, resource) ||
    isLeftToNativeCallback(program, graph, resource) ||
    isEndedAsCurrent(program, graph, resource) ||
    isLeftToCollector(program, graph)
  );
}

/** A request that roots itself is found again by its callback, so its maker disposes it only where that will not come. */
function isLeftToNativeCallback(program: Program, { instructions }: Graph, { holder, type }: Resource): boolean {
  const symbol = symbolOf(type);
  if (!holder || symbol?.origin !== "source") return false;
  const isDisposal = (step: Instruction): boolean => {
    const disposed = disposedOperandOf(step)?.variable;
    return disposed !== undefined && sourceOf(disposed) === sourceOf(holder);
  };
  return instructions.some(isDisposal) && rootsItself(program, symbol);
}

/** A listener starts an activity on one event, and stops `Activity.Current` on the next. */
function isEndedAsCurrent(program: Program, { body }: Graph, { type }: Resource): boolean {
  const endsCurrent = ({ method, receiver }: Call): boolean => {
    const read = definitionOf(receiver?.variable);
    const isCurrent = read?.kind === "call" && !read.receiver && read.method?.containingType === symbolOf(type);
    return isCurrent && !!method && (isDisposeMethod(method) || rowOf(method).receiver === "disposed");
  };
  return (
    hasTrait(type, "ambient") &&
    methodsOf(program, body.method.containingType).some((method) =>
      program.graphsIn(method).some(({ calls }) => calls.some(endsCurrent)),
    )
  );
}

/** A test that forces a collection is about what becomes of an object that is dropped. A helper often makes it. */
export function isLeftToCollector(program: Program, { body }: Graph): boolean {
  const member = memberOf(body.method);
  if (!isTestCode(member.containingType)) return false;
  if (collects(program, member)) return true;
  const callers = member.accessibility === "private" ? usesOfMethod(program, member) : [];
  return callers.length > 0 && callers.every(({ graph }) => collects(program, memberOf(graph.body.method)));
}

function collects(program: Program, member: MethodSymbol): boolean {
  const isCollection = ({ method }: Call): boolean => hasRole(method, "forcesCollection");
  const isHelper = ({ method, arguments: given }: Call): boolean =>
    !!method &&
    given.length === 0 &&
    isTestCode(method.containingType) &&
    !!program.graphOf(method)?.calls.some(isCollection);
  return program.graphsIn(member).some(({ calls }) => calls.some((call) => isCollection(call) || isHelper(call)));
}

/** The value of `bus?.Connect()` passes through a temporary, and is ignored all the same. */
function isIgnored({ uses }: Trace): boolean {
  return uses.every(onlyPassesThrough);
}

function onlyPassesThrough({ instruction }: Use): boolean {
  return instruction.kind === "copy" && instruction.target?.kind === "temporary";
}

function isIgnoredOnceAwaited({ uses }: Trace): boolean {
  return uses.every((use) => onlyPassesThrough(use) || use.link.path[0] === "awaited");
}

/** `Process.Start(browser);` means to leave what it started running, which disposing a wrapper might even stop. */
function isLaunchedAndLeft({ creation, trace, type }: Resource): boolean {
  const isLaunch = (call: Instruction): boolean =>
    call.kind === "call" && /^(Start|Launch)$/.test(call.method?.name ?? "");
  if (!hasTrait(type, "runsOnItsOwn")) return isIgnored(trace) && isLaunch(creation);
  const calls = trace.uses.flatMap(({ instruction, link }) =>
    instruction.kind === "call" && isDirect(link) ? instruction : [],
  );
  const isSetUp = ({ method, target }: Call): boolean =>
    method?.associated !== undefined && !(target && isDisposable(target.type));
  const isStarted = trace.uses.length === 0 || isLaunch(creation) || calls.some(isLaunch);
  return isStarted && calls.every((call) => isLaunch(call) || isSetUp(call));
}

/** Where the runtime holds a watcher that is switched on, code that ends with that means it to go on. */
function isLeftWatching({ type, trace: { uses, releases } }: Resource): boolean {
  const last = uses.at(-1)?.instruction;
  const isStarted = last?.kind === "call" && hasRole(last.method, "startsBackgroundWork");
  return isStarted && releases.length === 0 && isRootedWhileWorking(type);
}

/** `bus.Connect(observer);` gives a token for ending the subscription early, which few subscribers want. */
function isStandingSubscription({ creation, trace, type }: Resource): boolean {
  const method = methodOf(creation);
  if (!isIgnoredOnceAwaited(trace) || method?.containingType.origin !== "source" || hasFactoryName(method))
    return false;
  // A scope or a lock is taken by a name or by nothing, and has no use without its `using`.
  const subscribers = creation.arguments.slice(method.isExtension ? 1 : 0);
  const mayBeSubscriber = ({ value }: Argument): boolean => mayHoldObjects(value.type) && !isValueType(value.type);
  return symbolOf(type)?.typeKind === "interface" && subscribers.some(mayBeSubscriber);
}

/** `Open(withControl: false, out var data, out _)` is written by someone who expects no second object. */
function isDiscardedOutput({ creation, variable, trace }: Resource): boolean {
  return variable !== creation.target && variable.kind === "temporary" && trace.uses.length === 0;
}

/** `tensor.Add(1)` shows no object to dispose. Whoever wrote the implicit conversion has left it to a finalizer. */
function isMadeByConversion({ creation, holder }: Resource): boolean {
  const converted = methodOf(creation)?.methodKind === "conversion" ? creation.arguments[0]?.value : undefined;
  return !holder && converted?.start === creation.start && converted.end === creation.end;
}

/** Whoever ignores the result of a method that gives an object only for some requests knows that theirs gives none. */
function isIgnoredAsNull(program: Program, { creation, variable, trace }: Resource): boolean {
  const method = variable === creation.target && isIgnored(trace) ? methodOf(creation) : undefined;
  const steps = (method && program.graphOf(method)?.instructions) ?? [];
  const startsNull = (local: Variable | undefined): boolean => {
    const first = local?.kind === "local" ? steps.find(({ target }) => target === local) : undefined;
    return first?.kind === "copy" && first.value.constant === null;
  };
  return steps.some((exit) => exit.kind === "return" && startsNull(exit.value?.variable));
}

/** A test that calls the code under test only for its effects has put fakes behind it, which open nothing. */
function isIgnoredByTest({ body: { method } }: Graph, { creation, trace }: Resource): boolean {
  const maker = creation.kind === "call" && !creation.creates ? creation.method?.containingType : undefined;
  if (maker?.origin !== "source" || !isTestCode(method.containingType) || isTestCode(maker)) return false;
  return isIgnoredOnceAwaited(trace);
}

/** `GCHandle.Alloc(callback);` is how a delegate that native code has is kept alive for good. */
function isRootForever({ kind, creation, type, trace }: Resource): boolean {
  return kind === "native" && !isHandleType(type) && creation.arguments.length === 1 && trace.uses.length === 0;
}

/** `_ = new Listener();` and `_ = job.Join();` say that the object enlists itself somewhere, and is meant to stay there. */
function isMadeForItsEffect({ body }: Graph, { creation, type, trace, weight }: Resource): boolean {
  const isScope = weight < Weight.heavy && !!creation.target && !isTask(creation.target.type);
  if ((creation.node.kind !== "new" && !isScope) || trace.uses.length > 0 || symbolOf(type)?.origin !== "source")
    return false;
  let isDiscarded = false;
  walk(body.block, (node) => {
    isDiscarded ||= node.kind === "assignment" && node.target.kind === "discard" && node.value === creation.node;
    return encloses(node, creation) || node === body.block;
  });
  return isDiscarded;
}
