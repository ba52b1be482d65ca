// What still works on an object of a type in source after its `Dispose` has been called.
import type { Graph } from "../../flow/graph.ts";
import { definitionOf, type Instruction, isThis } from "../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { disposalRunOf, type Run, runOf } from "../finalization/run.ts";
import { hasRole } from "../library/table.ts";
import type { Program } from "../program.ts";
import { effectOf } from "./calls/effects.ts";
import { isDisposable } from "./disposability.ts";
import { givesOutThis } from "./members/detours.ts";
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
