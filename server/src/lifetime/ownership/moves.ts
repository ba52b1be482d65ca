// Methods that move a resource out of their receiver, as `Detach()` and `Steal()` do, and leave nothing to dispose.
import { type Instruction, isThis, sourceOf } from "../../flow/graph.ts";
import { isHandleType } from "../../flow/handles.ts";
import type { FieldSymbol, MethodSymbol } from "../../semantics/symbols.ts";
import { reachedInstructions, reachFrom } from "../collection/reach.ts";
import type { Program } from "../program.ts";
import { defineQuery, type Query } from "../query.ts";
import { isDisposable } from "./disposability.ts";
import { disposalCodeOf } from "./disposal-code.ts";

/** Whether it gives a result, and clears a member that `Dispose` would release without filling it again. */
export const emptiesReceiver: Query<MethodSymbol, boolean> = defineQuery((program, method: MethodSymbol) => {
  const type = method.containingType;
  if (type.origin !== "source" || method.methodKind !== "ordinary" || method.returnType.kind === "void") return false;
  const steps = reachFrom(program, type, [method]).flatMap((reached) =>
    reached.isOnThis ? reachedInstructions(program, reached) : [],
  );
  const isRefilled = (field: FieldSymbol): boolean =>
    steps.some((step) => step.kind === "store" && step.field === field && !fieldClearedBy(step));
  return steps.some((step) => {
    const field = fieldClearedBy(step);
    return field !== undefined && !isRefilled(field) && isReleasedByDisposal(program, method, field);
  });
});

/** A callee that gets the field by reference, such as `Interlocked.Exchange`, is taken to clear it. */
function fieldClearedBy(step: Instruction): FieldSymbol | undefined {
  if (step.kind !== "store" || !isThis(step.receiver)) return undefined;
  const { variable, constant } = step.value;
  const isComputed = variable !== undefined && sourceOf(variable).definition?.node.kind !== "inert";
  return step.isWriteBack || (!isComputed && !constant) ? step.field : undefined;
}

function isReleasedByDisposal(program: Program, { containingType }: MethodSymbol, field: FieldSymbol): boolean {
  if (!isHandleType(field.type) && !isDisposable(field.type) && field.type.kind !== "array") return false;
  return [...disposalCodeOf(program, containingType)].some((method) =>
    program.graphOf(method)?.instructions.some((read) => read.kind === "load" && read.field === field),
  );
}
