// The objects about which nothing is said, because their body may settle them in a way that we cannot follow.

import type { Operand } from "../../flow/graph.ts";
import { type Call, comesFrom, definitionOf, type Graph, type Instruction } from "../../flow/graph.ts";
import { isHandleType } from "../../flow/handles.ts";
import { blockOf, guardOf } from "../../flow/structure.ts";
import type { Type } from "../../semantics/symbols.ts";
import { isNamed, isValueType, symbolOf } from "../../semantics/types.ts";
import { destroysByName, drawsByName, takesOverByName } from "../collection/native-names.ts";
import { isCall } from "../collection/slots.ts";
import { hasRole, rowOf } from "../library/table.ts";
import type { Program } from "../program.ts";
import { methodOf } from "./calls/callees.ts";
import { isDisposable, tupleItemsOf, typeAt } from "./disposability.ts";
import { disposedOperandOf } from "./disposals.ts";
import type { Resource } from "./resources.ts";
import { isEverKept } from "./severity/outliving.ts";
import type { Trace, Use } from "./tracking/trace.ts";
import { isDirect } from "./vocabulary.ts";

export function isBeyondJudgement(graph: Graph, resource: Resource): boolean {
  const { trace, isConditional } = resource;
  // `Register(stream)` may be a hand-over, and we could not resolve `Register`.
  if (trace.gaveUp || trace.releases.some(({ fate }) => fate === "unknown")) return true;
  // `foreach (var file in files) file.Dispose()` is done to the object, although the loop might not run.
  if (trace.releases.some(({ link }) => !link.isCertain || link.path[0] === "element")) return true;
  if (trace.releases.some(({ instruction }) => isGuardedByOwnState(graph, trace, instruction))) return true;
  if (trace.stores.length > 0 && trace.releases.some(({ instruction }) => asksIfStored(graph, trace, instruction)))
    return true;
  if (graph.instructions.some(disposesThroughReference)) return true;
  if (isLeftToCallee(graph, trace) || isFilledInPlace(resource) || isQueuedAmongOthers(trace)) return true;
  if (isGivenBackByNativeCall(resource) || mayBeInUseBySystem(graph, resource)) return true;
  if (comesWithFlag(resource) && (trace.releases.length > 0 || trace.stores.length > 0 || isEverKept(graph, trace)))
    return true;
  // `if (Open(out var handle) != 0) return;` has no object to lose.
  return (
    isConditional &&
    (trace.releases.length > 0 ||
      isEverKept(graph, trace) ||
      trace.stores.length > 0 ||
      trace.exits.some(({ leftBy }) => leftBy?.target))
  );
}

/** `ref var slot = ref files[0];` also leads to what is put there afterwards. */
function disposesThroughReference(step: Instruction): boolean {
  const symbol = disposedOperandOf(step)?.variable?.symbol;
  return symbol?.kind === "local" && symbol.isRef;
}

/** `IsValid(handle) ? handle : null` leaves only a handle to nothing, by a test that a helper makes. */
export function isTestedForEmptiness(program: Program, graph: Graph, trace: Trace): boolean {
  const isTest = ({ instruction: call, operand, link }: Use): boolean => {
    if (call.kind !== "call" || !call.method || !isDirect(link) || !isNamed(call.target?.type, "System.Boolean"))
      return false;
    const ordinal = call.arguments.find(({ value }) => value === operand)?.parameter?.ordinal;
    const helper = ordinal === undefined ? undefined : program.graphOf(call.method);
    return !!helper?.calls.some(
      ({ method, receiver }) =>
        hasRole(method, "tellsIfDisposed") && comesFrom(receiver, helper.parameters[ordinal ?? 0]),
    );
  };
  return trace.uses.some(isTest) && isEverKept(graph, trace);
}

/** Whether the body releases it only where a call says that it has not kept it. */
export function isLeftToCallee(graph: Graph, trace: Trace): boolean {
  const { releases } = trace;
  return releases.length > 0 && releases.every(({ instruction }) => isFallbackOfCall(graph, trace, instruction));
}

/**
 * After `_spare.Push(new Client())`, what `_spare.TryPop(out var client)` gives may be any element, or none. So may what
 * `_spare.Remove(stale)` takes out.
 */
function isQueuedAmongOthers({ stores, uses }: Trace): boolean {
  const isSurelyIt = (given: Operand): boolean => uses.some(({ operand, link }) => operand === given && link.isCertain);
  const takesAny = (call: Instruction): boolean =>
    call.kind === "call" &&
    hasRole(call.method, "removesElement") &&
    call.arguments.every(({ output, value }) => output || (isDisposable(value.type) && !isSurelyIt(value)));
  return (
    stores.some(({ link }) => link.path.includes("element")) && uses.some(({ instruction }) => takesAny(instruction))
  );
}

/** Native code is given the address of an `out` struct, and may well write into the buffer that it points to. */
function isFilledInPlace({ kind, type, trace }: Resource): boolean {
  if (kind !== "disposable" || !isValueType(type)) return false;
  return trace.losses.some(({ instruction: call }) => call.kind === "call" && call.method?.isExtern);
}

/** `buffer = decode_into(buffer)` gives the same memory back, or has moved it. */
function isGivenBackByNativeCall({ kind, trace }: Resource): boolean {
  if (kind !== "native") return false;
  return trace.losses.some(({ instruction: step }) => {
    const call = step.kind === "copy" ? step.value.variable?.definition : undefined;
    return call?.kind === "call" && call.method?.isExtern && trace.uses.some(({ instruction }) => instruction === call);
  });
}

/**
 * A window, a menu or a device context goes on using the GDI handle that it is given, and may give it back to be deleted.
 * So may the `Icon` that is made from one.
 */
function mayBeInUseBySystem(graph: Graph, { creation, trace }: Resource): boolean {
  if (creation.kind !== "call" || !creation.method || !rowOf(creation.method).freedBy) return false;
  const isFree = (step: Instruction): boolean => trace.releases.some(({ instruction }) => instruction === step);
  const mayKeep = ({ instruction: use }: Use): boolean =>
    isCall(use) && methodOf(use)?.containingType.origin !== "framework" && !drawsByName(use) && !isFree(use);
  return (
    trace.uses.some(mayKeep) ||
    graph.calls.some((call) => destroysByName(call) && call.method?.isExtern && !isFree(call))
  );
}

/** The `bool` in `(bool IsOpen, Stream File)` may say whether there is an object. */
function comesWithFlag({ variable, path, trace }: Resource): boolean {
  const given = typeof path.at(-1) === "number" ? typeAt(variable.type, path.slice(0, -1)) : undefined;
  // `var (file, owns) = given is null ? (Open(), true) : (given, false);` makes such a tuple itself.
  const made = trace.uses.flatMap(({ instruction: { kind, target } }) =>
    kind === "aggregate" && target ? target.type : [],
  );
  const hasFlag = (tuple: Type): boolean => tupleItemsOf(tuple).some((item) => isNamed(item, "System.Boolean"));
  return (!!given && hasFlag(given)) || made.some(hasFlag);
}

/** `new_table(destroy: Marshal.FreeHGlobal)` has the table free what it is given. */
export function letsNativeCodeFree({ instructions }: Graph): boolean {
  return instructions.some((made) => made.kind === "closure" && hasRole(made.method, "freesNative"));
}

/** `fixed (byte* start = span)` gets the address back from a view of the memory, to free it or to keep it. */
export function mayBeFreedThroughView(graph: Graph, { trace }: Resource, all: readonly Resource[]): boolean {
  const isUnexplained = (step: Instruction): boolean =>
    !all.some(({ trace: { releases, stores } }) =>
      [...releases, ...stores].some(({ instruction }) => instruction === step),
    );
  const takesAddress = (step: Instruction): boolean =>
    step.kind === "store"
      ? isHandleType(step.value.type) && step.value.variable !== undefined
      : step.kind === "call" && hasRole(step.method, "freesNative");
  return (
    trace.locals.some(({ link }) => link.tie === "needs") &&
    graph.instructions.some((step) => takesAddress(step) && isUnexplained(step))
  );
}

/** `if (pin.IsAllocated) pin.Free();` skips the release only where there is nothing to release. */
function isGuardedByOwnState(graph: Graph, { uses }: Trace, release: Instruction): boolean {
  const isAlone = release.kind === "call" && blockOf(graph, release)?.instructions.length === 1;
  const test = isAlone ? guardOf(graph, release)?.definition : undefined;
  const isStateRead = test?.kind === "load" || (test?.kind === "call" && test.method?.methodKind === "getter");
  const type = test?.target?.type;
  const isState = type !== undefined && (isNamed(type, "System.Boolean") || symbolOf(type)?.typeKind === "enum");
  return isStateRead && isState && uses.some(({ instruction }) => instruction === test);
}

/** `if (!kept.Contains(file)) file.Dispose();` releases it exactly where it was not stored. */
function asksIfStored(graph: Graph, { uses }: Trace, release: Instruction): boolean {
  const test = guardOf(graph, release)?.definition;
  if (test?.kind !== "call" || test.method?.containingType.origin !== "framework" || hasRole(test.method, "mayRefuse"))
    return false;
  return uses.some(
    ({ instruction, operand, link }) => instruction === test && operand !== test.receiver && isDirect(link),
  );
}

/**
 * `if (SetClipboardData(format, memory) == 0) Free(memory);` shows that the call keeps it when it succeeds, and
 * `if (!socket.SendAsync(args)) args.Dispose();` that a handler sees to it when the call goes on.
 */
function isFallbackOfCall(graph: Graph, { uses }: Trace, release: Instruction): boolean {
  const guard = release.kind === "call" ? guardOf(graph, release) : undefined;
  const made = definitionOf(guard);
  const tested = made?.kind === "compute" ? made.operands.map(({ variable }) => definitionOf(variable)) : [made];
  // A call into an absent package may be just such a one, and be given a handle that was read from the object.
  const isGivenPart = (call: Instruction | undefined, read: Instruction): boolean =>
    call?.kind === "opaque" &&
    call.operands.some(({ variable }) => variable && variable === read.target && isHandleType(variable.type));
  const mayKeep = (call: Call): boolean =>
    !!call.method &&
    (call.method.isExtern
      ? takesOverByName(call)
      : Object.values(rowOf(call.method).parameters ?? {}).includes("usedLater"));
  return uses.some(
    ({ instruction: use }) =>
      (use.kind === "call" && tested.includes(use) && mayKeep(use)) || tested.some((call) => isGivenPart(call, use)),
  );
}
