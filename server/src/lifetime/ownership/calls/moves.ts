// Methods that move a resource out of their receiver, as `Detach()` and `Steal()` do, and leave nothing to dispose.

import type { Store } from "../../../flow/graph.ts";
import { definitionOf, type Instruction, isThis } from "../../../flow/graph.ts";
import { isHandleType } from "../../../flow/handles.ts";
import { isOnEveryPath } from "../../../flow/structure.ts";
import type { ConstantValue, FieldSymbol, MethodSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { type Flags, NO_FLAGS, reachedInstructions, reachFrom } from "../../collection/reach.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { defineQuery, type Query } from "../../query.ts";
import { isDisposable, mayHoldObjects } from "../disposability.ts";
import { disposalCodeOf, disposalEntriesOf, isDisposeCore } from "../disposal-code.ts";

/**
 * Whether it gives a result, and clears a member that `Dispose` would release without filling it again, or gives an
 * object and sets the flag with which `Dispose` does nothing.
 */
export const emptiesReceiver: Query<MethodSymbol, boolean> = defineQuery((program, method: MethodSymbol) => {
  const type = method.containingType;
  if (type.origin !== "source" || method.methodKind !== "ordinary" || method.returnType.kind === "void") return false;
  const steps = reachFrom(program, type, [method]).flatMap((reached) =>
    reached.isOnThis ? reachedInstructions(program, reached) : [],
  );
  const isRefilled = (field: FieldSymbol): boolean =>
    steps.some((step) => step.kind === "store" && step.field === field && !fieldClearedBy(step));
  const passesDutyOn = (step: Instruction): boolean =>
    step.kind === "store" &&
    isThis(step.receiver) &&
    step.value.constant === false &&
    mayHoldObjects(method.returnType) &&
    switchesOffDisposal(program, type, new Map([[step.field, false]]));
  return steps.some((step) => {
    const field = fieldClearedBy(step);
    return (
      field !== undefined && !isRefilled(field) && (isReleasedByDisposal(program, method, field) || passesDutyOn(step))
    );
  });
});

/** Whether all that it does is to set a flag with which `Dispose` does nothing, as `_ownsHandle = false` is. */
export const disarmsReceiver: Query<MethodSymbol, boolean> = defineQuery((program, method: MethodSymbol) => {
  const graph = method.methodKind === "ordinary" && method.parameters.length === 0 && program.graphOf(method);
  if (!graph || graph.instructions.some(isWork)) return false;
  const flags = new Map<FieldSymbol, boolean>();
  for (const store of graph.instructions) {
    if (store.kind !== "store" || !isThis(store.receiver)) continue;
    if (typeof store.value.constant === "boolean") flags.set(store.field, store.value.constant);
  }
  return switchesOffDisposal(program, method.containingType, flags);
});

/** Whether it ends by setting what `Dispose` tests first, as a `Commit` does that leaves nothing to roll back. */
export const finishesReceiver: Query<MethodSymbol, boolean> = defineQuery((program, method: MethodSymbol) => {
  const type = method.containingType;
  const flags = new Map<FieldSymbol, ConstantValue>();
  for (const store of type.origin === "source" ? certainStoresOf(program, method, true) : []) {
    if (store.value.constant === undefined) flags.delete(store.field);
    else flags.set(store.field, store.value.constant);
  }
  return switchesOffDisposal(program, type, flags);
});

/** What every call of the method assigns to the fields of its receiver, in order. */
function certainStoresOf(program: Program, method: MethodSymbol, readsHelpers: boolean): Store[] {
  const graph = program.graphOf(method);
  return (graph?.instructions ?? []).flatMap((step) => {
    const isOnThis = (step.kind === "store" || step.kind === "call") && isThis(step.receiver);
    if (!graph || !isOnThis || !isOnEveryPath(graph, step)) return [];
    if (step.kind === "store") return step;
    return readsHelpers && step.method ? certainStoresOf(program, step.method, false) : [];
  });
}

export function switchesOffDisposal(program: Program, type: TypeSymbol, flags: Flags): boolean {
  const worksWith = (known: Flags): boolean => {
    const roots = disposalEntriesOf(program, type).map((entry) => ({ method: entry.method, flags: known }));
    return reachFrom(program, type, roots).some((reached) => reachedInstructions(program, reached).some(isWork));
  };
  return flags.size > 0 && !worksWith(flags) && worksWith(NO_FLAGS);
}

function isWork(step: Instruction): boolean {
  if (step.kind !== "call") return step.kind === "invoke" || step.kind === "opaque" || step.kind === "dispose";
  const { method, receiver } = step;
  return !hasRole(method, "suppressesFinalizer") && !(method && isThis(receiver) && isDisposeCore(method));
}

/** A callee that gets the field by reference, such as `Interlocked.Exchange`, is taken to clear it. */
function fieldClearedBy(step: Instruction): FieldSymbol | undefined {
  if (step.kind !== "store" || !isThis(step.receiver)) return undefined;
  const { variable, constant } = step.value;
  const made = definitionOf(variable);
  const isEmptyArray = made?.kind === "aggregate" && made.operands.length === 0;
  const isComputed = variable !== undefined && made?.node.kind !== "inert" && !isEmptyArray;
  return step.isWriteBack || (!isComputed && !constant) ? step.field : undefined;
}

function isReleasedByDisposal(program: Program, { containingType }: MethodSymbol, field: FieldSymbol): boolean {
  if (!isHandleType(field.type) && !isDisposable(field.type) && field.type.kind !== "array") return false;
  return [...disposalCodeOf(program, containingType)].some((method) =>
    program.graphOf(method)?.instructions.some((read) => read.kind === "load" && read.field === field),
  );
}
