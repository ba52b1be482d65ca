// A body that waits for the end of an object's work is done with it, whatever callbacks it has given out.

import { type Call, definitionOf, type Graph, type Instruction, sourceOf, type Variable } from "../../../flow/graph.ts";
import { hasRole, returnsAlias } from "../../library/table.ts";
import type { Trace } from "../tracking/trace.ts";
import { isDirect } from "../vocabulary.ts";

export function isWaitedFor(graph: Graph, { uses }: Trace): boolean {
  return uses.some(({ instruction: call, link }) => {
    if (call.kind !== "call") return false;
    // The thread that is joined has the object in its callback.
    if (hasRole(call.method, "awaitsEnd")) return isDirect(link) || link.tie === "captures";
    return isDirect(link) && hasRole(call.method, "announcesEnd") && waitsForHandler(graph, call);
  });
}

/** `process.Exited += (_, _) => done.SetResult();`, and then `await done.Task;` */
function waitsForHandler({ instructions }: Graph, { arguments: [handler], end }: Call): boolean {
  const closure = definitionOf(handler?.value.variable);
  const captured =
    closure?.kind === "closure" ? closure.operands.map(({ variable }) => variable && sourceOf(variable)) : [];
  return instructions.some((wait) => {
    const signal = wait.start >= end ? signalOf(wait) : undefined;
    return signal !== undefined && captured.includes(signal);
  });
}

/** The event that an instruction waits for, or the object whose task it awaits. */
function signalOf(wait: Instruction): Variable | undefined {
  if (wait.kind === "call") return hasRole(wait.method, "awaitsEnd") ? receiverOf(wait) : undefined;
  let task = wait.kind === "await" ? definitionOf(wait.value.variable) : undefined;
  while (task?.kind === "call" && returnsAlias(task.method)) task = definitionOf(task.receiver?.variable);
  return task?.kind === "call" && task.method?.methodKind === "getter" ? receiverOf(task) : undefined;
}

function receiverOf({ receiver }: Call): Variable | undefined {
  return receiver?.variable && sourceOf(receiver.variable);
}
