// What a method returns, in terms of its inputs: for a `Handle` property, the field behind it.
import { type Graph, type Instruction, isThis } from "../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol, Type } from "../../semantics/symbols.ts";
import { hasRole } from "../library/table.ts";
import type { Program } from "../program.ts";
import { definePairQuery } from "../query.ts";
import type { Place, Step } from "./places.ts";
import { isRawOrInteger } from "./raw-types.ts";
import { type Slot, slotOfPlace } from "./slots.ts";
import { Values } from "./values.ts";

export interface Path {
  readonly slot: Slot;
  readonly steps: readonly { readonly step: Step; readonly type: Type }[];
}

export interface ResultSummary {
  readonly paths: readonly Path[];
  /** A static member that it may come from. */
  readonly sharedBy: FieldSymbol | MethodSymbol | undefined;
  /** Whether it may be an object that is neither of those. */
  readonly hasOther: boolean;
}

export type Output = "result" | number;

const NOTHING: ResultSummary = { paths: [], sharedBy: undefined, hasOther: false };
const OTHER: ResultSummary = { ...NOTHING, hasOther: true };

/** `output` is "result", or the ordinal of an `out` parameter. */
export const resultOf: (program: Program, method: MethodSymbol, output: Output) => ResultSummary = definePairQuery(
  (program, method: MethodSymbol, output: Output) => {
    const graph = method.isAsync ? undefined : program.graphOf(method);
    if (!graph || graph.body.isIterator) return OTHER;
    // These values are not shared, because in a cycle they rest on a guess.
    const variable = output === "result" ? graph.result : graph.parameters[output];
    const all = variable ? new Values(program, graph).ever(variable) : [];
    const places = all.filter((place) => slotOfPlace(place) !== output);
    const origins = places.map(({ origin }) => origin);
    return {
      paths: places.filter((place) => !isDetached(graph, place)).flatMap(pathOf),
      sharedBy: origins.find((origin) => origin.kind === "static")?.member,
      hasOther: places.some((place) => place.origin.kind !== "static" && slotOfPlace(place) === undefined),
    };
  },
  {
    initial: NOTHING,
    unknown: OTHER,
    // A summary only grows from round to round.
    equals: (left, right) =>
      left.paths.length === right.paths.length && left.hasOther === right.hasOther && left.sharedBy === right.sharedBy,
  },
);

function pathOf(place: Place): Path[] {
  const slot = slotOfPlace(place);
  const steps = place.chain.flatMap(({ step, type }) => (step ? [{ step, type }] : []));
  return slot === undefined ? [] : [{ slot, steps }];
}

/** `Detach()` and `MoveHandle()` hand a handle over, so that the finalizer no longer destroys it. */
function isDetached(graph: Graph, place: Place): boolean {
  if (!place.parent || !isRawOrInteger(place.type)) return false;
  return graph.instructions.some((instruction) => {
    if (instruction.kind !== "call") return place.chain.some(({ step }) => clears(instruction, step));
    const { method, receiver, arguments: given } = instruction;
    return hasRole(method, "suppressesFinalizer")
      ? isThis(given[0]?.value)
      : hasRole(method, "protectsHandle") && !!receiver;
  });
}

/** Whether the instruction resets the field, directly or through `Interlocked.Exchange`. */
export function clears(instruction: Instruction, field: Step | undefined): boolean {
  if (instruction.kind !== "store" || instruction.field !== field) return false;
  const { variable } = instruction.value;
  if (!variable) return true;
  const exchange = instruction.isWriteBack ? variable.definition : undefined;
  return exchange?.kind === "call" && hasRole(exchange.method, "exchanges");
}
