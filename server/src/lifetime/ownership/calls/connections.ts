import type { MethodSymbol } from "../../../semantics/symbols.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";

/** A method and its helper. Further down, the connection is seldom that of the object at hand. */
const MAX_HELPER_DEPTH = 2;

/** Whether the method reaches another machine or process, and so fails in everyday use. */
export function connects(program: Program, method: MethodSymbol | undefined, depth = 0): boolean {
  if (hasRole(method, "connects")) return true;
  if (method?.containingType.origin !== "source" || depth === MAX_HELPER_DEPTH) return false;
  const isOwn = (helper: MethodSymbol | undefined): boolean =>
    helper?.containingType === method.containingType || helper?.containingType.origin !== "source";
  const calls = program.graphOf(method)?.calls ?? [];
  return calls.some((call) => isOwn(call.method) && connects(program, call.method, depth + 1));
}
