// Calls that end what matters of an object, although its `Dispose` would do a little more.

import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { finishesReceiver } from "../calls/moves.ts";
import { isCloseMethod, isDisposeMethod } from "../disposability.ts";
import { repeatsDisposal } from "../disposal-code.ts";
import type { Trace, Use } from "../tracking/trace.ts";
import { isDirect } from "../vocabulary.ts";

/** `server.Stop();` or `transaction.Commit();`, on the object itself. */
export function isWoundDown(program: Program, { uses }: Trace): boolean {
  return uses.some((use) => windsDown(program, use));
}

export function windsDown(program: Program, { instruction: call, operand, link }: Use): boolean {
  if (call.kind !== "call" || call.receiver !== operand || !isDirect(link)) return false;
  const { method, arguments: given } = call;
  if (method?.methodKind !== "ordinary" || isDisposeMethod(method) || isCloseMethod(method)) return false;
  if (given.length === 0 && (hasRole(method, "windsDown") || repeatsDisposal(program, method))) return true;
  return finishesReceiver(program, method);
}
