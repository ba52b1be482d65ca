// A project's own subclasses of `SafeHandle`, whose `ReleaseHandle` runs only for a valid handle that they own.
import type { Call, Invoke, Operand } from "../../../flow/graph.ts";
import { isHandleType } from "../../../flow/handles.ts";
import { CONSTRUCTOR } from "../../../semantics/members.ts";
import type { ConstantValue, MethodSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { findMembers, isNamed } from "../../../semantics/types.ts";
import { constantIn, type Entry, entryOf, NO_FLAGS, reachedInstructions, reachFrom } from "../../collection/reach.ts";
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
  return ownershipFlagsOf(program, type, entry).every((flag) => flag === true);
}

/** Whether the call makes one with `ownsHandle: false`, which only looks at another's handle. */
export function givesLentHandle(program: Program, call: Call | Invoke, type: TypeSymbol): boolean {
  const entry = call.kind === "call" && call.creates ? entryOf(call) : undefined;
  return !!entry && ownershipFlagsOf(program, type, entry).includes(false);
}

/** What the constructors pass on to that of the compiled base class, where it is known. */
function ownershipFlagsOf(program: Program, type: TypeSymbol, entry: Entry): (ConstantValue | undefined)[] {
  return reachFrom(program, type, [entry]).flatMap((reached) =>
    reachedInstructions(program, reached)
      .flatMap((step) =>
        step.kind === "call" && reached.isOnThis && isCompiledBaseConstructor(step) ? step.arguments : [],
      )
      .filter(({ value }) => isFlag(value))
      .map(({ value }) => constantIn(reached, value)),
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
