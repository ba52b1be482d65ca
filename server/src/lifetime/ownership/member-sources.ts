// Where the values of a member come from.
import type { Graph, Instruction, Variable } from "../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol, ParameterSymbol } from "../../semantics/symbols.ts";
import { isNamed } from "../../semantics/types.ts";
import type { Program } from "../program.ts";
import { takesOwnership } from "./annotations.ts";
import { isSetOnlyByConstructors, usesOfField, usesOfMethod } from "./member-uses.ts";
import { provenanceOf, sourcesOf } from "./results.ts";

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

/** The assignments that put another's object in a member, when nothing records that they did. */
export function unflaggedLoansOf(program: Program, field: FieldSymbol): AssignedValue[] {
  if (ownershipFlagOf(program, field)) return [];
  return assignedValuesOf(program, field).filter(({ graph, source }) => {
    const { accessibility, containingMethod } = graph.body.method;
    const isOpenToAll =
      source.symbol?.kind === "parameter" &&
      accessibility === "public" &&
      !containingMethod &&
      !takesOwnership(source.symbol);
    return isOpenToAll || loanOfSource(program, graph, source, 0) !== undefined;
  });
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

/** Why the code that has a value does not own it. */
export type Loan = "passedIn" | "shared";

/** A value that is passed along through more members and calls than this is of unknown origin. Each level is a search. */
const MAX_LOAN_DEPTH = 4;

/** Answers only when every value that the variable can have is another's, and no caller that we see gives up its own. */
export function loanOf(program: Program, graph: Graph, variable: Variable, depth = 0): Loan | undefined {
  if (depth > MAX_LOAN_DEPTH) return undefined;
  return commonLoan(sourcesOf(graph, variable).map((source) => loanOfSource(program, graph, source, depth + 1)));
}

function loanOfSource(program: Program, graph: Graph, source: Variable, depth: number): Loan | undefined {
  const { symbol, definition: made } = source;
  if (symbol?.kind === "parameter")
    return source.isOuter ? undefined : loanOfParameter(program, graph.body.method, symbol, depth);
  if (made?.kind === "load") return loanOfField(program, made.field, depth);
  if (made?.kind !== "call" || !made.method || made.creates) return undefined;
  const getter =
    made.method.methodKind === "getter" && !made.method.isOverridable ? program.graphOf(made.method) : undefined;
  if (getter) return loanOf(program, getter, getter.result, depth);
  // `process.StandardInput.Close()` reaches into an object on purpose.
  return !made.receiver && provenanceOf(program, graph, made, "result").kind === "shared" ? "shared" : undefined;
}

function loanOfField(program: Program, field: FieldSymbol, depth: number): Loan | undefined {
  if (field.isStatic) return isSetOnlyByConstructors(program, field) ? "shared" : undefined;
  if (field.containingType.origin !== "source" || takesOwnership(field) || ownershipFlagOf(program, field))
    return undefined;
  const loans = assignedValuesOf(program, field).map(({ graph, source }) =>
    loanOfSource(program, graph, source, depth + 1),
  );
  return commonLoan(isAssignableOutside(field) ? [...loans, "passedIn"] : loans);
}

function loanOfParameter(
  program: Program,
  method: MethodSymbol,
  parameter: ParameterSymbol,
  depth: number,
): Loan | undefined {
  const isCalledByOthers = method.containingMethod || method.isOverride || method.implemented.length > 0;
  if (isCalledByOthers || takesOwnership(parameter) || parameter.refKind !== "none" || depth > MAX_LOAN_DEPTH)
    return undefined;
  const loans = usesOfMethod(program, method).flatMap(({ graph, instruction }): (Loan | undefined)[] => {
    if (instruction.kind !== "call") return [undefined];
    const given = instruction.arguments.find((argument) => argument.parameter?.ordinal === parameter.ordinal)?.value
      .variable;
    return given ? [loanOf(program, graph, given, depth)] : [];
  });
  return commonLoan(method.accessibility === "private" ? loans : ["passedIn", ...loans]);
}

function commonLoan(loans: readonly (Loan | undefined)[]): Loan | undefined {
  return loans.includes(undefined) ? undefined : loans[0];
}

export function isAssignableOutside({ associated, accessibility, isReadonly }: FieldSymbol): boolean {
  if (associated?.kind === "property")
    return associated.isAuto && (associated.setter?.accessibility ?? "private") !== "private";
  return !isReadonly && accessibility !== "private";
}
