// The methods of the dispose pattern, and the calls between them.
import { type Call, type Instruction, isThis } from "../../flow/graph.ts";
import type { MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { suppressesOwnFinalizer } from "../collection/finalizer-facts.ts";
import { isDisposeCore } from "../ownership/disposal-code.ts";
import { disposedOperandOf } from "../ownership/disposals.ts";
import type { Program } from "../program.ts";
import { runOf, withFlag } from "./run.ts";

export interface CoreCall {
  readonly call: Call;
  readonly core: MethodSymbol;
  readonly disposing: boolean;
}

export function isAsyncDisposeCore({ name, isStatic, parameters }: MethodSymbol): boolean {
  return name === "DisposeAsyncCore" && !isStatic && parameters.length === 0;
}

/** The methods of that name that this very type declares, explicit implementations among them. */
export function declaredMethods(type: TypeSymbol, name: string): MethodSymbol[] {
  return type.membersNamed(name).filter((member) => member.kind === "method");
}

/** A call of the object's own `Dispose(bool)` with a constant. */
export function coreCallOf(call: Instruction): CoreCall | undefined {
  if (call.kind !== "call" || !call.method || !isDisposeCore(call.method) || !isThis(call.receiver)) return undefined;
  const disposing = call.arguments[0]?.value.constant;
  return typeof disposing === "boolean" ? { call, core: call.method, disposing } : undefined;
}

/** The value of the flag under which alone `Dispose(bool)` does the managed part of its work, if there is one. */
export function managedFlagOf(program: Program, type: TypeSymbol, core: MethodSymbol): boolean | undefined {
  const isManaged = (instruction: Instruction): boolean =>
    suppressesOwnFinalizer(instruction) ||
    (disposedOperandOf(instruction) !== undefined && !isThis(disposedOperandOf(instruction)));
  const countUnder = (flag: boolean): number =>
    runOf(program, type, withFlag(core, flag)).ownSteps.filter(({ instruction }) => isManaged(instruction)).length;
  const difference = countUnder(true) - countUnder(false);
  return difference === 0 ? undefined : difference > 0;
}
