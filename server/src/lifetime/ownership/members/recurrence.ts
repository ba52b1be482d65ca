// Code that is certain to run again and again on one object, as a control's painting does.
import { type Call, comesFrom, type Graph, type Instruction, isThis } from "../../../flow/graph.ts";
import { isOnEveryPath } from "../../../flow/structure.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { type MemberUse, usesOfMethod } from "./member-uses.ts";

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

/** A handler that takes itself off its event, or stops its timer, runs once. */
function mayEndRecurrence({ method }: Call): boolean {
  return method?.methodKind === "remover" || hasRole(method, "pausesEvents");
}

function handlesRecurringEvent({ graph, instruction: closure }: MemberUse<"call" | "closure">): boolean {
  return graph.calls.some(
    ({ method, arguments: [handler] }) => hasRole(method, "recurs") && comesFrom(handler?.value, closure.target),
  );
}
