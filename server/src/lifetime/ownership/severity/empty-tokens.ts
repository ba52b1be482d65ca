// `var turn = TryEnter(); if (!turn.IsGranted) return;` leaves behind an object whose `Dispose` would do nothing.

import { definitionOf, type Graph, type Instruction, isThis } from "../../../flow/graph.ts";
import { guardOf } from "../../../flow/structure.ts";
import type { FieldSymbol } from "../../../semantics/symbols.ts";
import { isNamed, symbolOf } from "../../../semantics/types.ts";
import { disposalRunOf } from "../../finalization/run.ts";
import type { Program } from "../../program.ts";
import { switchesOffDisposal } from "../calls/moves.ts";
import type { Resource } from "../resources.ts";
import { keepsDuty, type ObjectState } from "../tracking/state.ts";

/** Whether the body settles the object elsewhere, and leaves here on a test of a field that its `Dispose` reads too. */
export function isLeftAsEmpty(program: Program, graph: Graph, resource: Resource, { leftBy }: ObjectState): boolean {
  const { trace, type } = resource;
  const owner = symbolOf(type);
  const isSettled =
    trace.releases.length > 0 || trace.exits.some(({ holdings }) => holdings.some((each) => keepsDuty(graph, each)));
  const test = leftBy && isSettled ? definitionOf(guardOf(graph, leftBy)) : undefined;
  if (!test || owner?.origin !== "source" || !trace.uses.some(({ instruction }) => instruction === test)) return false;
  const flags = [flagGivenBy(program, test), ...flagsRaisedBy(program, test)];
  return disposalRunOf(program, owner).ownSteps.some(
    ({ instruction: read }) => read.kind === "load" && flags.includes(read.field),
  );
}

/** The field that it reads for a `bool`: itself, or as all that a method such as `IsEntered => _gate is not null` does. */
function flagGivenBy(program: Program, test: Instruction): FieldSymbol | undefined {
  const body = test.kind === "call" && test.method ? program.graphOf(test.method)?.instructions : undefined;
  const [read, ...rest] = body ?? [test];
  if (read?.kind !== "load" || (body && !isThis(read.receiver))) return undefined;
  const isAlone = rest.every(({ kind }) => kind === "return" || kind === "compute" || kind === "copy");
  return isAlone && isNamed(test.target?.type, "System.Boolean") ? read.field : undefined;
}

/** `bool Acquire()` notes that it has succeeded, for `Dispose` to know that there is something to give back. */
function flagsRaisedBy(program: Program, test: Instruction): FieldSymbol[] {
  const isAttempt = test.kind === "call" && isNamed(test.target?.type, "System.Boolean");
  const attempt = isAttempt && test.method ? program.graphOf(test.method) : undefined;
  const raised = (attempt?.instructions ?? []).flatMap((store) =>
    store.kind === "store" && isThis(store.receiver) && store.value.constant === true ? store.field : [],
  );
  return raised.filter((flag) => switchesOffDisposal(program, flag.containingType, new Map([[flag, false]])));
}
