// What still works on an object of a type in source after its `Dispose` has been called.

import type { Graph } from "../../flow/graph.ts";
import { definitionOf, type Instruction, isThis } from "../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { symbolOf } from "../../semantics/types.ts";
import { familyOf } from "../collection/dispatch.ts";
import { disposalRunOf, type Run, runOf } from "../finalization/run.ts";
import { hasRole } from "../library/table.ts";
import type { Program } from "../program.ts";
import { effectOf } from "./calls/effects.ts";
import { isInUsing } from "./customs.ts";
import { isDisposable, isDisposeMethod } from "./disposability.ts";
import { disposalCodeOf } from "./disposal-code.ts";
import { givesOutThis } from "./members/detours.ts";
import { stepsBetween } from "./members/interference.ts";
import { methodsOf, usesOfMethod } from "./members/member-uses.ts";
import { carriesDuty } from "./vocabulary.ts";

/** Its `Dispose` only gives up one reference of several. */
export function countsReferences(program: Program, type: TypeSymbol): boolean {
  return type.origin === "source" && disposalRunOf(program, type).ownSteps.some((step) => countsDown(step.instruction));
}

function countsDown(step: Instruction): boolean {
  if (step.kind === "call") {
    const counter = hasRole(step.method, "countsDown") ? definitionOf(step.arguments[0]?.value.variable) : undefined;
    return counter?.kind === "load" && isThis(counter.receiver);
  }
  const value = step.kind === "store" && isThis(step.receiver) ? definitionOf(step.value.variable) : undefined;
  return value?.kind === "compute" && (value.operator === "-" || value.operator === "--");
}

/** Whether a method keeps to state that disposal has nothing to do with, such as the rows that were read earlier. */
export function worksAfterDisposal(program: Program, type: TypeSymbol, method: MethodSymbol): boolean {
  if (method.containingType.origin !== "source" || method.isOverridable) return false;
  const run = runOf(program, type, method);
  const disposal = disposalRunOf(program, type);
  if (!run.isComplete || !disposal.isComplete || run.ownSteps.some(({ instruction }) => mayReachAll(instruction)))
    return false;
  const affected = fieldsIn(disposal);
  return fieldsIn(run).every((field) => !affected.includes(field) && !mayBeResource(field));
}

function mayReachAll(step: Instruction): boolean {
  const isInherited = step.kind === "call" && isThis(step.receiver) && step.method?.containingType.origin !== "source";
  return isInherited || givesOutThis(step);
}

/** Such a member may be a view of the one that is disposed. */
function mayBeResource({ type }: FieldSymbol): boolean {
  return type.kind !== "named" || type.symbol.origin !== "framework" || isDisposable(type);
}

function fieldsIn({ ownSteps }: Run): FieldSymbol[] {
  return ownSteps.flatMap(({ instruction: step }) =>
    (step.kind === "load" || step.kind === "store") && isThis(step.receiver) ? step.field : [],
  );
}

/** Whether the type's disposal gives the object to a pool, from which it comes back with all its members. */
export function isReusedAfterDisposal(program: Program, type: TypeSymbol): boolean {
  return disposalRunOf(program, type).ownSteps.some(({ graph, instruction }) =>
    returnsToPool(program, graph, instruction),
  );
}

/** `_pool.Return(this);` keeps the object whole for its next user. */
export function returnsToPool(program: Program, graph: Graph, call: Instruction): boolean {
  if (call.kind !== "call" || call.creates) return false;
  return call.arguments.some(({ value, parameter }) => {
    const effect = parameter && isThis(value) ? effectOf(program, graph, call, parameter.ordinal) : undefined;
    return (
      effect?.fate === "handedOn" || effect?.holders.some(({ slot, link }) => slot === "receiver" && carriesDuty(link))
    );
  });
}

/** `using (session.Lock())` is given the session itself, whose `Dispose` then ends that scope and not its life. */
export function servesAsOwnScope(program: Program, type: TypeSymbol): boolean {
  return methodsOf(program, type).some((method) => {
    const returnsThis = (exit: Instruction): boolean => exit.kind === "return" && isThis(exit.value);
    if (method.methodKind !== "ordinary" || !isDisposable(method.returnType)) return false;
    if (!program.graphOf(method)?.instructions.some(returnsThis)) return false;
    return (
      symbolOf(method.returnType)?.origin === "framework" ||
      usesOfMethod(program, method).some(
        ({ graph, instruction: call }) => call.kind === "call" && isInUsing(graph, call),
      )
    );
  });
}

/** `Open() { Dispose(); …; }` uses `Dispose` to start afresh, and goes on with the members that it has left alone. */
export function restartsByDisposal(program: Program, type: TypeSymbol): boolean {
  const disposesThis = (step: Instruction): boolean =>
    step.kind === "call" && !!step.method && isDisposeMethod(step.method) && isThis(step.receiver) && !step.isBaseCall;
  const usesThis = (step: Instruction): boolean =>
    step.kind === "store"
      ? isThis(step.receiver) && !!step.value.variable
      : step.kind === "load" && isThis(step.receiver) && isDisposable(step.field.type);
  return methodsOf(program, type).some((method) => {
    const graph = disposalCodeOf(program, type).has(method) ? undefined : program.graphOf(method);
    return !!graph?.calls.some((call) => disposesThis(call) && stepsBetween(program, graph, call).some(usesThis));
  });
}

/** Whether a subclass goes on working with the object after it has called the base's disposal. */
export function isUsedAfterBaseDisposal(program: Program, type: TypeSymbol): boolean {
  const usesInherited = (step: Instruction): boolean =>
    step.kind === "call" && isThis(step.receiver) && !step.isBaseCall && step.method?.containingType === type;
  const subclasses = familyOf(type).filter((each) => each !== type);
  return subclasses.some((subclass) => {
    const steps = disposalRunOf(program, subclass).ownSteps.filter(
      ({ reached }) => reached.method.containingType === subclass,
    );
    const baseCall = steps.find(({ instruction: call }) => call.kind === "call" && call.isBaseCall);
    return steps.some(
      ({ graph, instruction }) =>
        graph === baseCall?.graph && instruction.start >= baseCall.instruction.end && usesInherited(instruction),
    );
  });
}
