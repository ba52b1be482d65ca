// A trace follows only the calls that are given a holder of its object. Other code can get at a member too: by its
// static name, through a reference back to its owner, as a handler, or on another thread.

import { definitionOf, type Graph, type Instruction } from "../../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol } from "../../../semantics/symbols.ts";
import { positionsIn } from "../../collection/positions.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { accessPathOf } from "../tracking/holders.ts";
import type { Use } from "../tracking/trace.ts";
import { isField, type Path } from "../vocabulary.ts";
import { mayLeadTo, waits } from "./callers.ts";
import { isConstruction, usesOfField } from "./member-uses.ts";

/** Like `mayLeadTo`, but whoever can call the method may do so while the body waits, or runs code that we do not know. */
export function mayLetRun(program: Program, step: Instruction, method: MethodSymbol): boolean {
  return givesUpControl(step) || mayLeadTo(program, step, method);
}

export function givesUpControl(step: Instruction): boolean {
  return step.kind === "invoke" || step.kind === "yield" || waits(step);
}

/** The steps that can run after `first`, and before `last` if there is one. */
export function stepsBetween(program: Program, graph: Graph, first: Instruction, last?: Instruction): Instruction[] {
  const positions = positionsIn(program, graph);
  return graph.instructions.filter(
    (step) => step !== last && positions.precedes(first, step) && (!last || positions.precedes(step, last)),
  );
}

/** `_file.Dispose(); Closed(); _file.Read();` reads the member again, after code that may have filled it anew. */
export function mayBeRenewed(program: Program, graph: Graph, { operand, after }: Use): boolean {
  const read = definitionOf(operand.variable);
  if (!after || read?.kind !== "load") return false;
  const { path } = accessPathOf(operand.variable);
  const writers = writersOf(program, graph, path);
  return stepsBetween(program, graph, after, read).some((step) =>
    step.kind === "store" ? path.includes(step.field) : writers.some((writer) => mayLetRun(program, step, writer)),
  );
}

/** `s_current = file; Work(); Reset();` leaves nothing behind, although `Reset` is given nothing. */
export function mayBeTakenBack(program: Program, graph: Graph, store: Instruction, path: Path): boolean {
  const steps = [
    ...stepsBetween(program, graph, store),
    ...graph.instructions.filter(({ kind }) => kind === "closure"),
  ];
  return writersOf(program, graph, path).some((writer) => steps.some((step) => mayLeadTo(program, step, writer)));
}

/** The other methods that assign one of the members along a path, or take elements out of it. */
function writersOf(program: Program, graph: Graph, path: Path): MethodSymbol[] {
  return path
    .filter(isField)
    .flatMap((field) =>
      usesOfField(program, field).filter((use) => use.instruction.kind === "store" || shrinks(use.graph, field)),
    )
    .map((use) => use.graph.body.method)
    .filter((method) => method !== graph.body.method && !isConstruction(method));
}

function shrinks({ calls }: Graph, field: FieldSymbol): boolean {
  return calls.some(
    ({ method, receiver }) =>
      (hasRole(method, "clearsElements") || hasRole(method, "removesElement") || hasRole(method, "removesMatches")) &&
      accessPathOf(receiver?.variable).path.at(-1) === field,
  );
}
