// A form that is shown modally is only hidden when it closes. So it stays its maker's to dispose, although its own code
// closes it, shows it and gives it to others, which for any other form would be a hand-over.
import { type Call, type Graph, isThis, sourceOf, type Variable } from "../../flow/graph.ts";
import { guardOf } from "../../flow/structure.ts";
import type { MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { baseTypesOf, symbolOf } from "../../semantics/types.ts";
import { positionsIn } from "../collection/positions.ts";
import { hasRole } from "../library/table.ts";
import type { Program } from "../program.ts";
import { defineQuery } from "../query.ts";
import { isDisposeMethod } from "./disposability.ts";
import { methodsOf } from "./member-uses.ts";

/** Whether the body goes on from this call to show the form modally. */
export function isDialogAfter(program: Program, graph: Graph, call: Call, form: Variable | undefined): boolean {
  const type = symbolOf(form?.type);
  if (!form || !type) return false;
  const showsIt = (show: Call): boolean =>
    show.receiver?.variable !== undefined &&
    sourceOf(show.receiver.variable) === sourceOf(form) &&
    (hasRole(show.method, "showsModally") || (show.method !== undefined && showsItself(program, show.method))) &&
    (show === call || positionsIn(program, graph).precedes(call, show));
  return graph.calls.some(showsIt) && !baseTypesOf(type).some((owner) => disposesItself(program, owner));
}

function showsItself(program: Program, method: MethodSymbol): boolean {
  const graph = program.graphOf(method);
  // One that shows it only sometimes may leave it to be shown later.
  return !!graph?.calls.some(
    (call) => hasRole(call.method, "showsModally") && isThis(call.receiver) && !guardOf(graph, call),
  );
}

const disposesItself = defineQuery((program, type: TypeSymbol): boolean =>
  methodsOf(program, type).some((method) => program.graphsIn(method).some(({ calls }) => calls.some(disposesThis))),
);

function disposesThis(call: Call): boolean {
  return call.method !== undefined && isDisposeMethod(call.method) && isThis(call.receiver);
}
