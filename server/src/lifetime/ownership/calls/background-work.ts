// Methods that return while their object goes on working.
import { type Call, type Graph, type Instruction, isThis, type Variable } from "../../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { isNamed, symbolOf } from "../../../semantics/types.ts";
import { reachFrom } from "../../collection/reach.ts";
import { disposalRunOf, runOf, type Step } from "../../finalization/run.ts";
import { hasRole, hasTrait } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { definePairQuery } from "../../query.ts";
import { isTask } from "../disposability.ts";
import { methodsOf } from "../members/member-uses.ts";
import { usageOf } from "../tracking/holders.ts";

/** Whether a method in source hands its object to a callback, or starts a task or an operation that it does not wait for. */
export function leavesWorkRunning(program: Program, { method, receiver, target }: Call): boolean {
  const type = symbolOf(receiver?.type);
  if (method?.containingType.origin !== "source" || !type || (target && isTask(target.type))) return false;
  return isNamed(method.returnType, "System.IAsyncResult") || startsWorkOn(program, method, type);
}

/** Whether a thread, a task or a timer that the type starts, and that its disposal does not wait for, reads the member. */
export function isReadInBackground(program: Program, type: TypeSymbol, member: FieldSymbol): boolean {
  const waits = ({ instruction: step }: Step): boolean =>
    step.kind === "await" ||
    (step.kind === "call" && (hasRole(step.method, "waitsForTask") || hasRole(step.method, "blocks")));
  if (disposalRunOf(program, type).steps.some(waits)) return false;
  const started = methodsOf(program, type)
    .flatMap((method) => program.graphsIn(method))
    .flatMap((graph) => graph.instructions.flatMap((step) => workStartedBy(program, graph, step) ?? []));
  return started.some((work) =>
    runOf(program, type, work).steps.some(({ instruction: read }) => read.kind === "load" && read.field === member),
  );
}

function workStartedBy(program: Program, graph: Graph, step: Instruction): MethodSymbol | undefined {
  if ((step.kind !== "closure" && step.kind !== "call") || !step.target || !step.operands.some(isThis))
    return undefined;
  const user = usageOf(program, graph).lastReadOf(step.target);
  if (step.kind === "call") return isUnawaitedTask(step.target, user) ? step.method : undefined;
  return user?.kind === "call" && user.method && callsBackAside(user.method) ? step.method : undefined;
}

/** A timer's callback may still be running after the timer is disposed, and a static event outlasts any object. */
function callsBackAside({ containingType, methodKind, isStatic }: MethodSymbol): boolean {
  if (methodKind === "adder" && isStatic) return true;
  return hasTrait(containingType, "runsCallbacksAside") || hasTrait(containingType, "rootsItsCallback");
}

function isUnawaitedTask({ type }: Variable, lastRead: Instruction | undefined): boolean {
  return isTask(type) && (!lastRead || lastRead.kind === "store");
}

const startsWorkOn = definePairQuery((program, method: MethodSymbol, type: TypeSymbol): boolean =>
  reachFrom(program, type, [method]).some(({ method: reached, isOnThis }) => {
    const graph = isOnThis ? program.graphOf(reached) : undefined;
    if (!graph) return false;
    if (reached.isAsync && reached.returnType.kind === "void") return true;
    return graph.instructions.some(({ kind, target: made, operands }) => {
      if (!made || !operands.some(isThis)) return false;
      const user = usageOf(program, graph).lastReadOf(made);
      if (kind === "call") return isUnawaitedTask(made, user);
      const callee = user?.kind === "call" ? user.method : undefined;
      return kind === "closure" && !(callee && hasTrait(callee.containingType, "keepsNoCallback"));
    });
  }),
);
