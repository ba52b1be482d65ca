// What the tests in clean-up code read, and whether the clean-up changes that.

import { type Graph, type Instruction, isThis, type Variable } from "../../flow/graph.ts";
import { guardsOf } from "../../flow/structure.ts";
import type { FieldSymbol, MethodSymbol } from "../../semantics/symbols.ts";
import { positionsIn } from "../collection/positions.ts";
import { hasRole } from "../library/table.ts";
import type { Program } from "../program.ts";
import type { Step } from "./run.ts";
import { fieldsBehind, type Run } from "./run.ts";

/** The loads, calls and other instructions from which a test's operands are computed. */
export function inputsOf(program: Program, graph: Graph, test: Instruction): Instruction[] {
  const positions = positionsIn(program, graph);
  const inputs = new Set([test]);
  const definersOf = (variable: Variable | undefined): Instruction[] =>
    variable ? positions.definitionsOf(variable).flatMap(({ instruction }) => instruction ?? []) : [];
  for (const { operands } of inputs) {
    for (const definer of operands.flatMap(({ variable }) => definersOf(variable))) inputs.add(definer);
  }
  return [...inputs].filter(({ kind }) => kind !== "copy" && kind !== "compute");
}

/** Whether the last step is under a test of a member of `this` that one of the calls leading to it is under too. */
export function repeatsCallersTest(program: Program, path: readonly Step[]): boolean {
  const tested = path.map((step) => (step.reached.isOnThis ? membersTestedFor(program, step) : []));
  const own = tested.pop() ?? [];
  return tested.flat().some((member) => own.includes(member));
}

function membersTestedFor(program: Program, { graph, instruction }: Step): (FieldSymbol | MethodSymbol)[] {
  return guardsOf(graph, instruction)
    .flatMap((test) => inputsOf(program, graph, test))
    .flatMap((read): FieldSymbol | MethodSymbol | [] => {
      if (read.kind === "load" && isThis(read.receiver)) return read.field;
      return read.kind === "call" && read.method?.methodKind === "getter" && isThis(read.receiver) ? read.method : [];
    });
}

/** The fields of `this` that a run assigns, or changes in place. */
export function fieldsChangedBy(program: Program, run: Run): Set<FieldSymbol> {
  return new Set(
    run.ownSteps.flatMap((step) => {
      const { instruction } = step;
      if (instruction.kind === "store" && isThis(instruction.receiver)) return [instruction.field];
      const changed = changesInPlace(instruction) ? instruction.operands[0] : undefined;
      return changed ? fieldsBehind(program, step, changed) : [];
    }),
  );
}

function changesInPlace(instruction: Instruction): boolean {
  if (instruction.kind !== "call")
    return instruction.kind === "storeElement" || (instruction.kind === "store" && !!instruction.receiver);
  return (["wipes", "clearsElements", "removesElement", "replacesElement"] as const).some((role) =>
    hasRole(instruction.method, role),
  );
}

/** Whether a test may come out differently once those fields have changed. Whatever a call reads may have. */
export function mayDiffer(
  program: Program,
  graph: Graph,
  test: Instruction,
  changed: ReadonlySet<FieldSymbol>,
): boolean {
  return inputsOf(program, graph, test).some((input) => {
    if (input.kind === "load") return !isThis(input.receiver) || changed.has(input.field);
    return !isQueryOnCopy(input);
  });
}

/** `_pin.IsAllocated` on a `readonly GCHandle`: every call gets a copy, so none can change the answer. */
function isQueryOnCopy(input: Instruction): boolean {
  if (input.kind !== "call" || !hasRole(input.method, "worksAfterDispose")) return false;
  return isOnReadonlyStruct(input);
}

export function isOnReadonlyStruct(call: Instruction): boolean {
  if (call.kind !== "call" || call.method?.containingType.typeKind !== "struct") return false;
  const read = call.receiver?.variable?.definition;
  // A property gives a copy too, even where it has a setter.
  return read?.kind === "load" && (read.field.isReadonly || read.field.associated?.kind === "property");
}
