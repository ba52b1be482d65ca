// Where the values of a member come from.

import {
  argumentFor,
  definitionOf,
  type Graph,
  type Instruction,
  type Load,
  type Store,
  sourceOf,
  type Variable,
} from "../../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol, ParameterSymbol } from "../../../semantics/symbols.ts";
import { isNamed } from "../../../semantics/types.ts";
import { isChainedCall } from "../../constructors.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { definePairQuery, defineQuery, type Query, type Recursion } from "../../query.ts";
import { takesOwnership } from "../annotations.ts";
import { outputOf, provenanceOf } from "../results/results.ts";
import { sourcesOf } from "../sources.ts";
import { isSetOnlyByConstructors, type MemberUse, methodsOf, usesOfField, usesOfMethod } from "./member-uses.ts";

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

export const isOnlyPassedIn: Query<FieldSymbol, boolean> = defineQuery((program, field: FieldSymbol) =>
  assignedValuesOf(program, field).every(({ source }) => source.kind === "parameter"),
);

/** Whether two instances can have the same object in it, as after a copy constructor or `MemberwiseClone`. */
export function isSharedWithCopies(program: Program, field: FieldSymbol): boolean {
  const isCopied = ({ source: { definition: read } }: AssignedValue): boolean =>
    read?.kind === "load" && read.field === field;
  const clones = (method: MethodSymbol): boolean =>
    !!program.graphOf(method)?.calls.some((call) => hasRole(call.method, "copiesFields"));
  return assignedValuesOf(program, field).some(isCopied) || methodsOf(program, field.containingType).some(clones);
}

/** The assignments that put another's object in a member, when nothing records that they did. */
export function unflaggedLoansOf(program: Program, field: FieldSymbol): AssignedValue[] {
  return ownershipFlagOf(program, field) ? [] : loansOf(program, field);
}

/** The assignments that put another's object in a member. */
export function loansOf(program: Program, field: FieldSymbol): AssignedValue[] {
  return assignedValuesOf(program, field).filter(
    ({ graph, source }) =>
      isOpenToAll(graph, source) ||
      loanOfSource(program, graph, source) !== undefined ||
      isEverAnothers(program, graph, source),
  );
}

function isOpenToAll({ body: { method } }: Graph, { symbol }: Variable): boolean {
  return (
    symbol?.kind === "parameter" &&
    method.accessibility === "public" &&
    !method.containingMethod &&
    !takesOwnership(symbol)
  );
}

/** Whether some caller gives this parameter what a member of another type has, or what anyone may give that caller. */
function isEverAnothers(program: Program, { body: { method } }: Graph, { symbol }: Variable): boolean {
  if (symbol?.kind !== "parameter" || method.containingMethod || takesOwnership(symbol)) return false;
  return usesOfMethod(program, method).some(({ graph, instruction: call }) => {
    const given = call.kind === "call" ? argumentFor(call, symbol.ordinal)?.value.variable : undefined;
    const read = definitionOf(given);
    if (read?.kind === "load") return read.field.containingType !== method.containingType;
    return !!given && isOpenToAll(graph, sourceOf(given));
  });
}

/** A `bool` that is assigned beside the member, and that is read beside it too. */
export function ownershipFlagOf(program: Program, field: FieldSymbol): FieldSymbol | undefined {
  const flagsIn = (graphs: readonly Graph[], kind: "load" | "store"): FieldSymbol[] =>
    [...new Set(graphs)]
      .flatMap((graph) => flagAccessesIn(program, graph))
      .flatMap((access) => (access.kind === kind ? access.field : []));
  const readers = usesOfField(program, field).filter(({ instruction }) => instruction.kind === "load");
  const read = flagsIn(
    readers.map(({ graph }) => graph),
    "load",
  );
  const assigners = assignedValuesOf(program, field).map(({ graph }) => graph);
  // `: this(File.Open(path)) { _ownsFile = true; }` leaves the member to another constructor.
  const chaining = assigners
    .filter(({ body }) => body.method.methodKind === "constructor")
    .flatMap(({ body }) => usesOfMethod(program, body.method))
    .filter(({ instruction }) => isChainedCall(instruction))
    .map(({ graph }) => graph);
  const assigned = flagsIn([...assigners, ...chaining], "store");
  return assigned.find((flag) => read.includes(flag));
}

const flagAccessesIn = defineQuery((_program, graph: Graph) =>
  graph.instructions.filter(
    (access): access is Load | Store =>
      (access.kind === "load" || access.kind === "store") && isNamed(access.field.type, "System.Boolean"),
  ),
);

/** Why the code that has a value does not own it. */
export type Loan = "passedIn" | "shared";

/** A value that comes round to where it started has no origin that we could name. */
const RECURSION: Recursion<Loan | undefined> = {
  initial: undefined,
  unknown: undefined,
  equals: (left, right) => left === right,
};

/** Answers only when every value that the variable can have is another's, and no caller that we see gives up its own. */
export function loanOf(program: Program, graph: Graph, variable: Variable): Loan | undefined {
  return commonLoan(sourcesOf(graph, variable), (source) => loanOfSource(program, graph, source));
}

function loanOfSource(program: Program, graph: Graph, source: Variable): Loan | undefined {
  const { symbol, definition: made } = source;
  if (symbol?.kind === "parameter")
    return source.isOuter ? undefined : loanOfParameter(program, graph.body.method, symbol);
  if (made?.kind === "load") return loanOfField(program, made.field);
  if (made?.kind !== "call" || !made.method || made.creates) return undefined;
  if (made.method.methodKind === "getter" && program.bodyOf(made.method)) return loanOfGetter(program, made.method);
  // `process.StandardInput.Close()` reaches into an object on purpose.
  if (made.receiver) return undefined;
  return provenanceOf(program, graph, made, outputOf(made, source)).kind === "shared" ? "shared" : undefined;
}

const loanOfGetter = defineQuery((program, getter: MethodSymbol): Loan | undefined => {
  const graph = getter.isOverridable ? undefined : program.graphOf(getter);
  return graph && loanOf(program, graph, graph.result);
}, RECURSION);

const loanOfField = defineQuery((program, field: FieldSymbol): Loan | undefined => {
  if (field.isStatic) return isSetOnlyByConstructors(program, field) ? "shared" : undefined;
  if (field.containingType.origin !== "source" || takesOwnership(field) || ownershipFlagOf(program, field))
    return undefined;
  const open = isAssignableOutside(field) ? "passedIn" : undefined;
  return commonLoan(
    assignedValuesOf(program, field),
    ({ graph, source }) => loanOfSource(program, graph, source),
    open,
  );
}, RECURSION);

const loanOfParameter = definePairQuery(
  (program, method: MethodSymbol, parameter: ParameterSymbol): Loan | undefined => {
    const isCalledByOthers = method.containingMethod || method.isOverride || method.implemented.length > 0;
    if (isCalledByOthers || takesOwnership(parameter) || parameter.refKind !== "none") return undefined;
    const loanAt = ({ graph, instruction }: MemberUse<"call" | "closure">): Loan | undefined => {
      if (instruction.kind !== "call") return undefined;
      const given = argumentFor(instruction, parameter.ordinal);
      return given?.value.variable ? loanOf(program, graph, given.value.variable) : "passedIn";
    };
    const isPrivate = method.accessibility === "private" || method.containingType.accessibility === "private";
    return commonLoan(usesOfMethod(program, method), loanAt, isPrivate ? undefined : "passedIn");
  },
  RECURSION,
);

/** Stops at the first item that is no loan, since each may cost a search of the project. */
function commonLoan<Item>(
  items: readonly Item[],
  loanFor: (item: Item) => Loan | undefined,
  initial?: Loan,
): Loan | undefined {
  let common = initial;
  for (const item of items) {
    const loan = loanFor(item);
    if (!loan) return undefined;
    common ??= loan;
  }
  return common;
}

export function isAssignableOutside({ associated, accessibility, isReadonly }: FieldSymbol): boolean {
  if (associated?.kind === "property")
    return associated.isAuto && (associated.setter?.accessibility ?? "private") !== "private";
  return !isReadonly && accessibility !== "private";
}
