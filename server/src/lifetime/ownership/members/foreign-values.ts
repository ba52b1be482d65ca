// Whether a member that its type fills with new objects may also come to hold one that belongs to someone else.
import type { Call, Graph, Instruction, Operand, Variable } from "../../../flow/graph.ts";
import type { FieldSymbol, Type } from "../../../semantics/symbols.ts";
import { returnsAlias } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { holdersOfArgument } from "../calls/effects.ts";
import { showsDisposable, yieldsDisposable } from "../disposability.ts";
import { outputOf, provenanceOf } from "../results/results.ts";
import { sourcesOf } from "../sources.ts";
import { accessPathOf } from "../tracking/holders.ts";
import { ELEMENTS, NO_PATH, samePath } from "../vocabulary.ts";
import { graphsUsing, usesOfField } from "./member-uses.ts";

/** Whether some value that is assigned to it is not known to be new, as that of a container's `GetService` is not. */
export function mayBeFilledByOthers(program: Program, field: FieldSymbol): boolean {
  return usesOfField(program, field).some(
    ({ graph, instruction }) => instruction.kind === "store" && !isNew(program, graph, instruction.value),
  );
}

/** The same for the elements of a collection, and for the collection itself. */
export function mayHoldOthersElements(program: Program, field: FieldSymbol): boolean {
  return (
    mayBeFilledByOthers(program, field) ||
    valuesPutIn(program, field).some(({ graph, value }) => mayBeOthers(program, graph, value))
  );
}

/** What is added to the collection in a member: elements, their keys, and collections of them. */
export function valuesPutIn(program: Program, field: FieldSymbol): { graph: Graph; value: Operand }[] {
  const isCollection = (operand: Operand | undefined): boolean =>
    !!operand && samePath(accessPathOf(operand.variable).path, [field]);
  const putInBy = (graph: Graph, step: Instruction): Operand[] => {
    if (step.kind === "storeElement") return isCollection(step.receiver) ? [step.value] : [];
    if (step.kind !== "call" || !isCollection(step.receiver)) return [];
    const isKept = (value: Operand): boolean =>
      [NO_PATH, ELEMENTS].some((path) =>
        holdersOfArgument(program, graph, step, value, path).some(({ slot }) => slot === "receiver"),
      );
    return step.arguments.flatMap(({ value, refKind }) => (refKind !== "out" && isKept(value) ? value : []));
  };
  return graphsUsing(program, field).flatMap((graph) =>
    graph.instructions.flatMap((step) => putInBy(graph, step)).map((value) => ({ graph, value })),
  );
}

function mayBeOthers(program: Program, graph: Graph, value: Operand): boolean {
  return (value.type.kind === "unknown" || showsDisposable(value.type)) && !isNew(program, graph, value);
}

/** Whether every value that the operand can have is made by the body, or for it. So must the items of a collection be. */
function isNew(program: Program, graph: Graph, { variable }: Operand): boolean {
  return !variable || sourcesOf(graph, variable).every((source) => isMadeNew(program, graph, source));
}

function isMadeNew(program: Program, graph: Graph, source: Variable): boolean {
  const made = source.definition;
  if (!made) return false;
  const hasOnlyNewParts = ({ operands }: Instruction): boolean =>
    !operands.some((operand) => mayBeOthers(program, graph, operand));
  if (made.kind === "await" || made.kind === "aggregate") return hasOnlyNewParts(made);
  if (made.kind === "closure") return true;
  if (made.kind !== "call" && made.kind !== "invoke") return false;
  const output = outputOf(made, source);
  if (made.kind === "call" && output === "result") {
    if (returnsAlias(made.method) || gathersOperands(made, source.type)) return hasOnlyNewParts(made);
    if (made.creates) return true;
  }
  return provenanceOf(program, graph, made, output).kind === "fresh";
}

/** `new List<T>(items)` and `items.ToList()` have the elements that they are given. */
function gathersOperands({ method, creates, operands }: Call, result: Type): boolean {
  if (method?.containingType.origin !== "framework" || !showsDisposable(result) || yieldsDisposable(result))
    return false;
  return creates || operands.length === 0 || operands.some(({ type }) => showsDisposable(type));
}
