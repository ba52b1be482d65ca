import { type Instruction, isThis } from "../../flow/graph.ts";
import type { Type } from "../../semantics/symbols.ts";
import { symbolOf } from "../../semantics/types.ts";
import { hasRole } from "../library/table.ts";
import { isDisposalInterface } from "../ownership/disposability.ts";
import { disposedOperandOf } from "../ownership/disposals.ts";
import type { Program } from "../program.ts";
import { fieldsChangedBy } from "./guards.ts";
import { repeatedReleasesOf } from "./native-releases.ts";
import { disposalRunOf } from "./run.ts";

/**
 * Whether a second `Dispose` does no harm. The contract asks for that, but the token of a lock or of a pool often
 * gives its thing back each time. A bare `IDisposable` is mostly such a token.
 */
export function toleratesSecondDisposal(program: Program, type: Type): boolean {
  const symbol = symbolOf(type);
  if (symbol?.origin !== "source" || symbol.typeKind === "interface") return !isDisposalInterface(type);
  if (repeatedReleasesOf(program, symbol).length > 0) return false;
  const run = disposalRunOf(program, symbol);
  return fieldsChangedBy(program, run).size > 0 || !run.ownSteps.some((step) => acts(step.instruction));
}

function acts(step: Instruction): boolean {
  if (step.kind !== "call") return step.kind === "invoke" || step.kind === "opaque";
  const { method, receiver } = step;
  // The steps of the object's own methods are part of the run.
  return !(
    isThis(receiver) ||
    method?.methodKind === "getter" ||
    hasRole(method, "suppressesFinalizer") ||
    disposedOperandOf(step)
  );
}
