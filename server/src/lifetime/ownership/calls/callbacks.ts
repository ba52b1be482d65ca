// What a delegate parameter does with its arguments, where every delegate that it can be is in view.
import { argumentFor, type Call, type Graph, type Invoke, isThis, sourceOf } from "../../../flow/graph.ts";
import type { MethodSymbol, ParameterSymbol } from "../../../semantics/symbols.ts";
import type { Program } from "../../program.ts";
import { definePairQuery } from "../../query.ts";
import { isDisposable, isTask } from "../disposability.ts";
import { hasUnreadUse, isVisibleOutside, usesOfMethod } from "../members/member-uses.ts";
import { invokedParameterOf } from "../sources.ts";
import { anyOf, carriesDuty, type Effect, mayDispose, NO_FLAGS, NO_PATH, type SlotLink } from "../vocabulary.ts";
import { delegateTarget, firstCallbackOf } from "./callees.ts";
import { summaryOf } from "./summaries.ts";

/** A helper with more callers than this is general enough for one of them to keep what it is given. */
const MAX_CALLERS = 32;

/** The effect of `write(file)` in a helper whose callers all give callbacks that only borrow. Otherwise there is none. */
export function loanToCallbacks(program: Program, graph: Graph, invoke: Invoke, ordinal: number): Effect | undefined {
  const given = argumentFor(invoke, ordinal);
  if (given?.refKind !== "none" || !isDisposable(given.value.type)) return undefined;
  const invoked = invokedParameterOf(graph, invoke);
  // In a lambda it may be a parameter of the method around it.
  const callee = invoke.callee.variable && sourceOf(invoke.callee.variable);
  if (invoked === undefined || !callee || !graph.parameters.includes(callee)) return undefined;
  if (callee.isCaptured || callee.isAddressTaken) return undefined;
  const callbacks = callbacksGivenTo(program, graph.body.method, invoked);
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

/** It is empty unless all of them are known. */
const callbacksGivenTo = definePairQuery((program, helper: MethodSymbol, ordinal: number): readonly MethodSymbol[] => {
  const isClosed = helper.methodKind === "ordinary" && !helper.isOverridable && !helper.isOverride;
  if (!isClosed || helper.implemented.length > 0 || isVisibleOutside(helper)) return [];
  const uses = usesOfMethod(program, helper);
  if (uses.length > MAX_CALLERS || hasUnreadUse(program, helper)) return [];
  const callbacks = uses.map(({ instruction }) =>
    instruction.kind === "call" ? callbackIn(instruction, ordinal) : undefined,
  );
  return callbacks.every((callback) => callback !== undefined) ? callbacks : [];
});

function callbackIn(call: Call, ordinal: number): MethodSymbol | undefined {
  const argument = argumentFor(call, ordinal);
  const target = argument && delegateTarget(argument.value);
  // A bound extension method has its parameters one place further on.
  return target?.containingType.origin === "source" && !target.isOverridable && !target.isExtension
    ? target
    : undefined;
}
