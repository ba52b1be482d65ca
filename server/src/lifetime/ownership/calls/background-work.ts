// Methods that return while their object goes on working.
import { type Call, isThis } from "../../../flow/graph.ts";
import type { MethodSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { isNamed, symbolOf } from "../../../semantics/types.ts";
import { reachFrom } from "../../collection/reach.ts";
import { hasTrait } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { definePairQuery } from "../../query.ts";
import { isTask } from "../disposability.ts";
import { usageOf } from "../tracking/holders.ts";

/** Whether a method in source hands its object to a callback, or starts a task or an operation that it does not wait for. */
export function leavesWorkRunning(program: Program, { method, receiver, target }: Call): boolean {
  const type = symbolOf(receiver?.type);
  if (method?.containingType.origin !== "source" || !type || (target && isTask(target.type))) return false;
  return isNamed(method.returnType, "System.IAsyncResult") || startsWorkOn(program, method, type);
}

const startsWorkOn = definePairQuery((program, method: MethodSymbol, type: TypeSymbol): boolean =>
  reachFrom(program, type, [method]).some(({ method: reached, isOnThis }) => {
    const graph = isOnThis ? program.graphOf(reached) : undefined;
    if (!graph) return false;
    if (reached.isAsync && reached.returnType.kind === "void") return true;
    return graph.instructions.some(({ kind, target: made, operands }) => {
      if (!made || !operands.some(isThis)) return false;
      const user = usageOf(program, graph).lastReadOf(made);
      if (kind === "call") return isTask(made.type) && (!user || user.kind === "store");
      const callee = user?.kind === "call" ? user.method : undefined;
      return kind === "closure" && !(callee && hasTrait(callee.containingType, "keepsNoCallback"));
    });
  }),
);
