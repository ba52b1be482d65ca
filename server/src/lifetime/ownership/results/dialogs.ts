// A form that is shown modally is only hidden when it closes. So it stays its maker's to dispose, although its own code
// closes it, shows it and gives it to others, which for any other form would be a hand-over.

import {
  type Call,
  comesFrom,
  type Graph,
  type Instruction,
  isThis,
  type Operand,
  sourceOf,
  type Variable,
} from "../../../flow/graph.ts";
import { guardOf } from "../../../flow/structure.ts";
import type { TypeSymbol } from "../../../semantics/symbols.ts";
import { baseTypesOf, symbolOf } from "../../../semantics/types.ts";
import { positionsIn } from "../../collection/positions.ts";
import { hasRole, hasTrait } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { defineQuery } from "../../query.ts";
import { isDisposeMethod } from "../disposability.ts";
import { methodsOf } from "../members/member-uses.ts";
import { sourcesOf } from "../sources.ts";

/** Whether the body goes on from this instruction to show the form modally. */
export function isDialogAfter(program: Program, graph: Graph, call: Instruction, form: Variable | undefined): boolean {
  const type = symbolOf(form?.type);
  if (!form || !type) return false;
  const source = sourceOf(form);
  // One local may have several forms in turn.
  const isForm = (operand: Operand | undefined): boolean =>
    comesFrom(operand, source) ||
    (!!operand?.variable && hasTrait(operand.type, "window") && sourcesOf(graph, operand.variable).includes(source));
  const showsIt = (show: Call): boolean =>
    showsModally(program, show, isForm) && (show === call || positionsIn(program, graph).precedes(call, show));
  return graph.calls.some(showsIt) && !baseTypesOf(type).some((owner) => disposesItself(program, owner));
}

/** Whether the call is `ShowDialog`, or a helper that calls it on its receiver or on an argument. */
function showsModally(program: Program, show: Call, isForm: (operand: Operand | undefined) => boolean): boolean {
  const { method, receiver, arguments: given } = show;
  const parameter = given.find(({ value }) => isForm(value))?.parameter;
  if (!method || !(parameter || isForm(receiver))) return false;
  if (hasRole(method, "showsModally")) return !parameter;
  const helper = program.graphOf(method);
  const inHelper = parameter ? helper?.parameters[parameter.ordinal] : helper?.thisVariable;
  if (!helper || !inHelper) return false;
  // One that shows it only sometimes may leave it to be shown later.
  return helper.calls.some(
    (call) => hasRole(call.method, "showsModally") && comesFrom(call.receiver, inHelper) && !guardOf(helper, call),
  );
}

const disposesItself = defineQuery((program, type: TypeSymbol): boolean =>
  methodsOf(program, type).some((method) => program.graphsIn(method).some(({ calls }) => calls.some(disposesThis))),
);

function disposesThis(call: Call): boolean {
  return call.method !== undefined && isDisposeMethod(call.method) && isThis(call.receiver);
}
