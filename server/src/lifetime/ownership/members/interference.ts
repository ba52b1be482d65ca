// A trace follows only the calls that are given a holder of its object. Other code can get at a member too: by its
// static name, through a reference back to its owner, as a handler, or on another thread.

import { definitionOf, type Graph, type Instruction } from "../../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol } from "../../../semantics/symbols.ts";
import { positionsIn } from "../../collection/positions.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { defineQuery } from "../../query.ts";
import { invokedMemberOf } from "../calls/delegates.ts";
import { isDisposeMethod, isDisposeOverload } from "../disposability.ts";
import { accessPathOf } from "../tracking/holders.ts";
import type { Use } from "../tracking/trace.ts";
import { isField, type Path } from "../vocabulary.ts";
import { isConstruction, usesOfField, usesOfMethod } from "./member-uses.ts";
import { aliasesOf } from "./namesakes.ts";

/** Each of them costs a search of the project. What has more callers than this is no helper of one member. */
const MAX_CALLERS = 16;

/** How a method comes to run. */
interface Ways {
  /** The method, and those that lead to it. */
  readonly callers: ReadonlySet<MethodSymbol>;
  /** The bodies that make a delegate of one of them. */
  readonly subscribers: readonly Graph[];
}

const waysTo = defineQuery((program, method: MethodSymbol): Ways => {
  const callers = new Set([method]);
  const subscribers: Graph[] = [];
  for (const callee of callers) {
    const around = callee.containingMethod && program.graphOf(callee.containingMethod);
    if (around) subscribers.push(around);
    // Every `Dispose()` in the project would count as a call of this one.
    if (callee.containingMethod || isConstruction(callee) || isDisposeMethod(callee) || isDisposeOverload(callee))
      continue;
    for (const { graph, instruction } of usesOfMethod(program, callee)) {
      if (instruction.kind === "closure") subscribers.push(graph);
      else if (callers.size < MAX_CALLERS) callers.add(graph.body.method);
    }
  }
  return { callers, subscribers };
});

/** Whether the step may call the method, or wait for a task or a thread that does. */
export function mayLeadTo(program: Program, step: Instruction, method: MethodSymbol): boolean {
  const { callers, subscribers } = waysTo(program, method);
  if (step.kind === "invoke") return subscribers.some((graph) => fills(graph, invokedMemberOf(step)));
  const isCallback = subscribers.length > 0;
  if (waits(step)) return isCallback || [...callers].some(({ isAsync }) => isAsync);
  const callee = step.kind === "call" || step.kind === "closure" ? step.method : undefined;
  if (!callee) return false;
  if (hasRole(callee, "cancels")) return isCallback;
  return callee.containingType.origin === "source" && [...callers].some((caller) => aliasesOf(caller).has(callee));
}

function fills({ instructions }: Graph, delegate: FieldSymbol | undefined): boolean {
  return instructions.some((step) =>
    step.kind === "store"
      ? step.field === delegate
      : step.node.kind === "subscription" && step.node.event === delegate?.associated,
  );
}

/** `Reopen() { Close(); Prepare(); }` calls one of `releasers` on its way to the method, however far down that is. */
export function comesAfterAny(program: Program, method: MethodSymbol, releasers: readonly MethodSymbol[]): boolean {
  const leadsTo = (target: MethodSymbol) => (step: Instruction) =>
    step.kind === "call" && mayLeadTo(program, step, target);
  return [...waysTo(program, method).callers].some((caller) => {
    const graph = caller.containingType === method.containingType ? program.graphOf(caller) : undefined;
    const call = graph?.calls.findLast(leadsTo(method));
    const earlier = graph?.calls.filter(({ end }) => call && end <= call.start) ?? [];
    return releasers.some((releaser) => earlier.some(leadsTo(releaser)));
  });
}

/** Like `mayLeadTo`, but whoever can call the method may do so while the body waits, or runs code that we do not know. */
export function mayLetRun(program: Program, step: Instruction, method: MethodSymbol): boolean {
  return givesUpControl(step) || mayLeadTo(program, step, method);
}

export function givesUpControl(step: Instruction): boolean {
  return step.kind === "invoke" || step.kind === "yield" || waits(step);
}

function waits(step: Instruction): boolean {
  if (step.kind !== "call") return step.kind === "await";
  return hasRole(step.method, "waitsForTask") || hasRole(step.method, "blocks");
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
