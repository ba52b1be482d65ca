// How a method comes to run: through the methods that call it, and through the events that it handles.

import { comesFrom, type Graph, type Instruction } from "../../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol } from "../../../semantics/symbols.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { defineQuery } from "../../query.ts";
import { subscriptionOf } from "../../rooting/subscriptions.ts";
import { invokedMemberOf } from "../calls/delegates.ts";
import { isDisposeMethod, isDisposeOverload } from "../disposability.ts";
import { accessPathOf } from "../tracking/holders.ts";
import { isField } from "../vocabulary.ts";
import { graphsUsing, isConstruction, type MemberUse, usesOfMethod } from "./member-uses.ts";
import { aliasesOf, unresolvedNameOf } from "./namesakes.ts";

/** Each of them costs a search of the project. What has more callers than this is no helper of one member. */
const MAX_CALLERS = 16;

interface Ways {
  /** The method, and those that lead to it. */
  readonly callers: ReadonlySet<MethodSymbol>;
  /** Whether a delegate is made of one of them. */
  readonly isCallback: boolean;
  /** The members that have such a delegate, or an object whose event has. */
  readonly triggers: ReadonlySet<FieldSymbol>;
  /** Whether an absent package has such a delegate, or declares what one of them overrides. */
  readonly isOpenToUnresolved: boolean;
}

const waysTo = defineQuery((program, method: MethodSymbol): Ways => {
  const callers = new Set([method]);
  const triggers = new Set<FieldSymbol>();
  let [isCallback, isOpenToUnresolved] = [false, false];
  const add = ({ body }: Graph): void => {
    if (callers.size < MAX_CALLERS) callers.add(body.method);
  };
  for (const callee of callers) {
    isOpenToUnresolved ||= callee.isOverride && !callee.overridden;
    for (const { graph, instruction } of usesOf(program, callee)) {
      if (instruction.kind === "call") {
        add(graph);
        continue;
      }
      isCallback = true;
      isOpenToUnresolved ||= goesToUnresolved(graph, instruction);
      for (const trigger of triggersOf(graph, instruction)) {
        triggers.add(trigger);
        for (const user of graphsUsing(program, trigger))
          if (user.instructions.some((step) => invokes(step, trigger))) add(user);
      }
    }
  }
  return { callers, isCallback, triggers, isOpenToUnresolved };
});

function usesOf(program: Program, method: MethodSymbol): MemberUse<"call" | "closure">[] {
  // Every `Dispose()` in the project would count as a call of this one.
  if (isConstruction(method) || isDisposeMethod(method) || isDisposeOverload(method)) return [];
  if (!method.containingMethod) return usesOfMethod(program, method);
  const graph = program.graphOf(method.containingMethod);
  return (graph?.instructions ?? []).flatMap((instruction) =>
    graph && (instruction.kind === "call" || instruction.kind === "closure") && instruction.method === method
      ? { graph, instruction }
      : [],
  );
}

function triggersOf({ instructions }: Graph, { target: delegate }: Instruction): FieldSymbol[] {
  return instructions.flatMap((step) => {
    const subscription = subscriptionOf(step);
    if (!subscription) return step.kind === "store" && comesFrom(step.value, delegate) ? [step.field] : [];
    const { event, publisher, handler, adds } = subscription;
    if (!adds || !comesFrom(handler, delegate)) return [];
    return [event.kind === "field" ? event : event.backingField, accessPathOf(publisher?.variable).path.at(-1)].filter(
      isField,
    );
  });
}

/** As an argument, or by `+=`. */
function goesToUnresolved({ instructions }: Graph, { target: delegate }: Instruction): boolean {
  return instructions.some(
    ({ kind, target, operands }) =>
      (kind === "opaque" || (kind === "compute" && target?.type.kind === "unknown")) &&
      operands.some((operand) => comesFrom(operand, delegate)),
  );
}

function invokes(step: Instruction, member: FieldSymbol): boolean {
  return step.kind === "invoke" && invokedMemberOf(step) === member;
}

/** Whether the step may call the method, raise an event that it handles, or wait for a task or a thread that does. */
export function mayLeadTo(program: Program, step: Instruction, method: MethodSymbol): boolean {
  const { callers, isCallback, triggers, isOpenToUnresolved } = waysTo(program, method);
  if (step.kind === "opaque")
    return isOpenToUnresolved || [...callers].some(({ name }) => name === unresolvedNameOf(step));
  if (step.kind === "invoke") return [...triggers].some((trigger) => invokes(step, trigger));
  if (waits(step)) return isCallback || [...callers].some(({ isAsync }) => isAsync);
  const callee = step.kind === "call" || step.kind === "closure" ? step.method : undefined;
  if (!callee) return false;
  if (hasRole(callee, "cancels")) return isCallback;
  const publisher =
    step.kind === "call" && callee.methodKind === "ordinary" && accessPathOf(step.receiver?.variable).path.at(-1);
  if (typeof publisher === "object" && triggers.has(publisher)) return true;
  return callee.containingType.origin === "source" && [...callers].some((caller) => aliasesOf(caller).has(callee));
}

/** `Reopen() { Close(); Prepare(); }` calls one of `releasers` on its way to the method, however far down that is. */
export function comesAfterAny(program: Program, method: MethodSymbol, releasers: readonly MethodSymbol[]): boolean {
  const leadsTo = (target: MethodSymbol) => (step: Instruction) =>
    step.kind === "call" && mayLeadTo(program, step, target);
  return [...waysTo(program, method).callers].some((caller) => {
    const graph = caller.containingType === method.containingType ? program.graphOf(caller) : undefined;
    const call = graph?.calls.findLast(leadsTo(method));
    const earlier = graph?.calls.filter(({ end }) => call && end <= call.start) ?? [];
    return releasers.some((releaser) => earlier.some(leadsTo(releaser)));
  });
}

export function waits(step: Instruction): boolean {
  if (step.kind !== "call") return step.kind === "await";
  return hasRole(step.method, "waitsForTask") || hasRole(step.method, "blocks");
}
