// Where the values of a member come from.
import { type Graph, type Instruction, isThis, type Variable } from "../../flow/graph.ts";
import type { FieldSymbol } from "../../semantics/symbols.ts";
import { isNamed } from "../../semantics/types.ts";
import type { Program } from "../program.ts";
import { takesOwnership } from "./annotations.ts";
import { usesOfField } from "./member-uses.ts";
import { sourcesOf } from "./results.ts";

export interface AssignedValue {
  readonly graph: Graph;
  readonly assignment: Instruction;
  /** The variable that first had the value. */
  readonly source: Variable;
}

export function assignedValuesOf(program: Program, field: FieldSymbol): AssignedValue[] {
  return usesOfField(program, field).flatMap(({ graph, instruction: assignment }) => {
    const value = assignment.kind === "store" && !assignment.isWriteBack ? assignment.value.variable : undefined;
    return value ? sourcesOf(graph, value).map((source) => ({ graph, assignment, source })) : [];
  });
}

export function isOnlyPassedIn(program: Program, field: FieldSymbol): boolean {
  return assignedValuesOf(program, field).every(({ source }) => source.kind === "parameter");
}

/** Whether the value is an argument from outside the type, with nothing to say that the duty comes with it. */
export function isFromOutside({ graph, assignment, source: { symbol } }: AssignedValue): boolean {
  const { accessibility, containingMethod } = graph.body.method;
  if (assignment.kind !== "store" || !isThis(assignment.receiver) || containingMethod) return false;
  return symbol?.kind === "parameter" && accessibility !== "private" && !takesOwnership(symbol);
}

export function isInjected(program: Program, field: FieldSymbol): boolean {
  const values = assignedValuesOf(program, field);
  return values.length > 0 && values.every(isFromOutside);
}

/** A `bool` that is assigned beside the member, and that is read beside it too. */
export function ownershipFlagOf(program: Program, field: FieldSymbol): FieldSymbol | undefined {
  const flagsIn = (graphs: readonly Graph[], kind: "load" | "store"): FieldSymbol[] =>
    graphs
      .flatMap(({ instructions }) => instructions)
      .flatMap((other) => (other.kind === kind && isNamed(other.field.type, "System.Boolean") ? [other.field] : []));
  const readers = usesOfField(program, field).filter(({ instruction }) => instruction.kind === "load");
  const read = flagsIn(
    readers.map(({ graph }) => graph),
    "load",
  );
  const assigned = flagsIn(
    assignedValuesOf(program, field).map(({ graph }) => graph),
    "store",
  );
  return assigned.find((flag) => read.includes(flag));
}
