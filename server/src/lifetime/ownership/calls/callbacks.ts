// What a delegate does with its arguments, where every method that it can be is in view.

import { argumentFor, type Call, type Graph, type Invoke, isThis } from "../../../flow/graph.ts";
import type { MethodSymbol, ParameterSymbol } from "../../../semantics/symbols.ts";
import type { Program } from "../../program.ts";
import { isDisposable, isTask } from "../disposability.ts";
import { anyOf, carriesDuty, type Effect, mayDispose, NO_FLAGS, NO_PATH, type SlotLink } from "../vocabulary.ts";
import { firstCallbackOf } from "./callees.ts";
import { targetsOfDelegate } from "./delegates.ts";
import { summaryOf } from "./summaries.ts";

/** The effect of `write(file)` where all that `write` can be only borrows. Otherwise there is none. */
export function loanToCallbacks(program: Program, graph: Graph, invoke: Invoke, ordinal: number): Effect | undefined {
  const given = argumentFor(invoke, ordinal);
  if (given?.refKind !== "none") return undefined;
  if (!isDisposable(given.value.type) && given.value.type.kind !== "typeParameter") return undefined;
  const callbacks = targetsOfDelegate(program, graph, invoke);
  if (callbacks.length === 0) return undefined;
  const effect = anyOf(callbacks.map((callback) => summaryOf(program, callback, ordinal, NO_PATH, NO_FLAGS)));
  // What a callback leaves in its own receiver or captures has no place among the helper's variables.
  const isUser = ({ slot, link }: SlotLink): boolean => slot === "result" && !carriesDuty(link);
  const isLoan = effect.fate === "borrowed" && !effect.isUsedLater && effect.holders.every(isUser);
  const dropsTask = effect.holders.length > 0 && !(invoke.target && isTask(invoke.target.type));
  return isLoan && !dropsTask ? effect : undefined;
}

/** `ThreadPool.QueueUserWorkItem(static state => ((Job)state).Dispose(), this)` leaves the disposal to the callback. */
export function isStateForDisposer(
  program: Program,
  method: MethodSymbol,
  call: Call | Invoke,
  ordinal: number,
): boolean {
  if (method.containingType.origin === "source" || !isThis(argumentFor(call, ordinal)?.value)) return false;
  const callback = firstCallbackOf(call);
  if (callback?.containingType.origin !== "source") return false;
  return disposesAnyOf(program, callback, callback.parameters);
}

export function disposesAnyOf(
  program: Program,
  callback: MethodSymbol,
  parameters: readonly ParameterSymbol[],
): boolean {
  return parameters.map(({ ordinal }) => summaryOf(program, callback, ordinal, NO_PATH, NO_FLAGS)).some(mayDispose);
}
