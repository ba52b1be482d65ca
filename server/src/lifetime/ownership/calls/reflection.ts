// A call by reflection, as in `type.GetMethod("Dispose").Invoke(file, null)`.
import { type Call, definitionOf, type Invoke } from "../../../flow/graph.ts";
import { hasRole } from "../../library/table.ts";

const DISPOSAL_NAME = /(^|\.)(Dispose|Close)(Async)?$/;

/** Whether the call may dispose its first argument. A method with arguments of its own, or another name, does not. */
export function mayDisposeByReflection(call: Call | Invoke): boolean {
  if (call.kind !== "call" || !hasRole(call.method, "callsAnyMethod")) return false;
  const given = definitionOf(call.arguments.at(-1)?.value.variable);
  if (given?.kind === "aggregate" && given.items.length > 0) return false;
  const search = definitionOf(call.receiver?.variable);
  if (search?.kind !== "call" || !hasRole(search.method, "findsMethod")) return true;
  const name = search.arguments[0]?.value.constant;
  return typeof name !== "string" || DISPOSAL_NAME.test(name);
}
