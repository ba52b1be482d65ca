// Code that is certain to run again and again on one object, as a control's painting does.

import { type Call, comesFrom, type Graph, type Instruction, isThis } from "../../../flow/graph.ts";
import { isOnEveryPath } from "../../../flow/structure.ts";
import { CONSTRUCTOR } from "../../../semantics/members.ts";
import type { FieldSymbol } from "../../../semantics/symbols.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { asksIfDisposed } from "./disposed-flags.ts";
import { isConstruction, type MemberUse, usesOfMethod } from "./member-uses.ts";

/** A handler, its helper and that one's helper. Each level searches the project. */
const MAX_HELPER_DEPTH = 2;

export function recurs(program: Program, graph: Graph, instruction: Instruction, depth = 0): boolean {
  const { method } = graph.body;
  if (method.containingMethod || graph.calls.some(mayEndRecurrence)) return false;
  if (!isOnEveryPath(graph, instruction)) return false;
  if (hasRole(method, "recurs")) return true;
  return usesOfMethod(program, method).some((use) => {
    if (use.instruction.kind === "closure") return handlesRecurringEvent(use);
    const isHelper = depth < MAX_HELPER_DEPTH && isThis(use.instruction.receiver);
    return isHelper && recurs(program, use.graph, use.instruction, depth + 1);
  });
}

/** `Connect()`, which the constructor calls, and other code again without asking whether the member is still filled. */
export function repeatsSetUp(program: Program, graph: Graph, assignment: Instruction, field: FieldSymbol): boolean {
  const { method } = graph.body;
  if (method.containingMethod || !isOnEveryPath(graph, assignment)) return false;
  const calls = usesOfMethod(program, method).filter(
    ({ graph: caller, instruction: call }) =>
      call.kind === "call" && isThis(call.receiver) && caller.body.method.containingType === method.containingType,
  );
  const constructors = method.containingType.membersNamed(CONSTRUCTOR);
  const isSetUp = ({ graph: caller, instruction }: MemberUse<"call" | "closure">): boolean =>
    caller.body.method.methodKind === "constructor" && isOnEveryPath(caller, instruction);
  const isBlind = ({ graph: caller }: MemberUse<"call" | "closure">): boolean =>
    !isConstruction(caller.body.method) &&
    !caller.instructions.some(
      (step) => (step.kind === "load" && step.field === field) || asksIfDisposed(program, step),
    );
  return constructors.length === 1 && calls.some(isSetUp) && calls.some(isBlind);
}

/** A handler that takes itself off its event, or stops its timer, runs once. */
function mayEndRecurrence({ method }: Call): boolean {
  return method?.methodKind === "remover" || hasRole(method, "pausesEvents");
}

function handlesRecurringEvent({ graph, instruction: closure }: MemberUse<"call" | "closure">): boolean {
  return graph.calls.some(
    ({ method, arguments: [handler] }) => hasRole(method, "recurs") && comesFrom(handler?.value, closure.target),
  );
}
