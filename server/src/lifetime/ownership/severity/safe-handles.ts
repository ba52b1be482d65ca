// A project's own subclasses of `SafeHandle`, whose `ReleaseHandle` runs only for a valid handle that they own.
import type { Call, Invoke, Operand } from "../../../flow/graph.ts";
import { isHandleType } from "../../../flow/handles.ts";
import { CONSTRUCTOR } from "../../../semantics/members.ts";
import type { MethodSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { findMembers, isNamed } from "../../../semantics/types.ts";
import { constantIn, entryOf, NO_FLAGS, reachedInstructions, reachFrom } from "../../collection/reach.ts";
import { isChainedCall } from "../../constructors.ts";
import type { Program } from "../../program.ts";

/** Whether the call gives one that is sure to be an owner, and that may have something to release. */
export function givesOwnedHandle(program: Program, call: Call | Invoke, type: TypeSymbol): boolean {
  const isNew = call.kind === "call" && call.creates;
  if (isNew && call.arguments.every(({ value }) => isEmptyOrFlag(value))) return false;
  // The marshaller makes the result of a native call with the constructor that takes nothing.
  const method = type
    .membersNamed(CONSTRUCTOR)
    .find((member): member is MethodSymbol => member.kind === "method" && member.parameters.length === 0);
  const entry = isNew ? entryOf(call) : method && { method, flags: NO_FLAGS };
  if (!entry || !releasesSomething(program, type)) return false;
  return reachFrom(program, type, [entry]).every((reached) =>
    reachedInstructions(program, reached).every(
      (step) =>
        step.kind !== "call" ||
        !isCompiledBaseConstructor(step) ||
        step.arguments.every(({ value }) => !isFlag(value) || constantIn(reached, value) === true),
    ),
  );
}

function releasesSomething(program: Program, type: TypeSymbol): boolean {
  const release = findMembers(type, "ReleaseHandle").find((member) => member.kind === "method");
  return !!release && !!program.graphOf(release)?.instructions.some(({ kind }) => kind === "call" || kind === "invoke");
}

function isCompiledBaseConstructor(call: Call): boolean {
  return isChainedCall(call) && call.method?.containingType.origin !== "source";
}

function isFlag({ type }: Operand): boolean {
  return isNamed(type, "System.Boolean");
}

function isEmptyOrFlag(value: Operand): boolean {
  return isFlag(value) || (isHandleType(value.type) && (value.constant === null || value.constant === 0));
}
