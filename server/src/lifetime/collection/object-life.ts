// When one object is live: while a variable that refers to it, or to something that holds it, will still be read.

import {
  type Block,
  type Graph,
  type Instruction,
  mayThrow,
  type Operand,
  sourceOf,
  type Variable,
} from "../../flow/graph.ts";
import { append } from "../../syntax/collections.ts";
import { hasRole } from "../library/table.ts";
import type { Program } from "../program.ts";
import { definePairQuery, defineQuery } from "../query.ts";
import { siblingsOf } from "./captures.ts";
import { type Escape, type Keepers, keepersOf } from "./keepers.ts";
import type { Place } from "./places.ts";
import type { Point } from "./positions.ts";
import { isReference, mayHoldReferences } from "./raw-types.ts";
import { isRealUse } from "./real-uses.ts";
import { type Values, valuesIn } from "./values.ts";
import { type LiveSet, VariableLiveness, variableLiveness } from "./variable-liveness.ts";

/** A variable that the compiler or the runtime keeps beyond its last read. */
export interface Lingering {
  readonly variable: Variable;
  readonly because: "addressTaken" | "suspension" | "stateMachineInput" | "underConstruction" | "captured";
}

export const lifeOf: (program: Program, graph: Graph, object: Place) => ObjectLife = definePairQuery(
  (program, graph: Graph, object: Place) => new ObjectLife(program, graph, object),
);

/**
 * Whether the variable that the object came in, or a plain copy of it, is really used after the instruction. That
 * settles most questions in correct code without finding out what else holds the object.
 */
export function isPlainlyLiveAfter(program: Program, graph: Graph, { origin }: Place, at: Instruction): boolean {
  if (origin.kind === "static") return true;
  const { positions } = valuesIn(program, graph);
  const isOrigin = (variable: Variable | undefined): boolean => {
    const source = variable && sourceOf(variable);
    const isSame = origin.kind === "entry" ? source === origin.variable : source === origin.instruction.target;
    return isSame && !!source && positions.definitionsOf(source).length === 1;
  };
  const { block, index } = positions.after(at);
  const isKeptNearby = block.instructions
    .slice(index, index + NEARBY)
    .some((next) => next.kind === "call" && hasRole(next.method, "keepsAlive") && isOrigin(next.operands[0]?.variable));
  return isKeptNearby || [...namedLiveness(program, graph).liveAfter(at)].some(isOrigin);
}

/** How far to look for a `GC.KeepAlive` before solving liveness. Less solves it more often; more is slow in long blocks. */
const NEARBY = 16;

const namedLiveness = defineQuery(
  (program, graph: Graph) =>
    new VariableLiveness(
      graph,
      ({ kind, type, definition }) => (kind !== "temporary" || definition?.kind === "copy") && isReference(type),
      (instruction, operand) => isRealUse(program, graph, instruction, operand),
    ),
);

export class ObjectLife {
  readonly object: Place;
  readonly keepers: Keepers;
  readonly lingering: readonly Lingering[];
  readonly #program: Program;
  readonly #values: Values;
  /** The variables that may refer to a keeper, and those that share a closure with one. */
  readonly #tracked = new Map<Variable, "refers" | "sharesClosure">();
  readonly #liveness: VariableLiveness;

  constructor(program: Program, graph: Graph, object: Place) {
    this.object = object;
    this.keepers = keepersOf(program, graph, object);
    this.#program = program;
    this.#values = valuesIn(program, graph);
    const referring = new Set([...this.keepers.places.keys()].flatMap((place) => variablesOf(program, graph, place)));
    for (const variable of referring) {
      for (const sibling of siblingsOf(program, graph, variable)) this.#tracked.set(sibling, "sharesClosure");
    }
    for (const variable of referring) if (!this.#tracked.has(variable)) this.#tracked.set(variable, "refers");
    this.lingering = [...referring].flatMap((variable) => {
      const because = whyLingering(program, graph, variable);
      return because ? [{ variable, because }] : [];
    });
    this.#liveness = new VariableLiveness(
      graph,
      (variable) => this.#tracked.has(variable),
      (instruction, operand) => isRealUse(program, graph, instruction, operand),
    );
  }

  get escapes(): readonly Escape[] {
    return this.keepers.escapes;
  }

  isLiveBefore(instruction: Instruction): boolean {
    return this.#isAnyKeeping(this.#liveness.liveBefore(instruction), this.#values.positions.before(instruction));
  }

  /** On the normal path. */
  isLiveAfter(instruction: Instruction): boolean {
    return this.#isAnyKeeping(this.#liveness.liveAfter(instruction), this.#values.positions.after(instruction));
  }

  isLiveOnEntry(block: Block): boolean {
    return this.#isAnyKeeping(this.#liveness.liveOnEntry(block), { block, index: 0 });
  }

  /** Whether a use that comes later, on any path, keeps the object alive while the instruction runs. */
  isLiveDuring(instruction: Instruction): boolean {
    if (this.isLiveAfter(instruction)) return true;
    const point = this.#values.positions.before(instruction);
    return mayThrow(instruction) && this.#isAnyKeeping(this.#liveness.liveOnEntry(point.block.handler), point);
  }

  /** Whether something keeps the object while the instruction runs. Code that we cannot see into possibly does. */
  isSafeDuring(instruction: Instruction, standard: "possible" | "proven" = "possible"): boolean {
    const escapes = this.escapes.filter(({ how }) => standard === "possible" || how !== "unknown");
    if (this.isLiveDuring(instruction) || escapes.some((way) => this.#protects(way, instruction))) return true;
    const point = this.#values.positions.before(instruction);
    return this.lingering.some(({ variable }) => this.#isKeeping(variable, point));
  }

  /** Whether the operand is the object, or holds it. */
  isKeptBy(instruction: Instruction, { variable }: Operand): boolean {
    return variable !== undefined && this.#isKeeping(variable, this.#values.positions.before(instruction));
  }

  /** The operand through which the instruction really uses the object or a holder of it. */
  useIn(instruction: Instruction): Operand | undefined {
    return instruction.operands.find(
      (operand) =>
        this.isKeptBy(instruction, operand) && isRealUse(this.#program, this.#values.graph, instruction, operand),
    );
  }

  /** An input that was shown to an event handler or a logger is no safer for it. Unresolved code silences all. */
  #protects({ how, at }: Escape, instruction: Instruction): boolean {
    if (!at || at === instruction) return true;
    if (how === "unknown" && at.kind !== "opaque" && this.object.origin.kind === "entry") return false;
    return this.#values.positions.precedes(at, instruction);
  }

  #isAnyKeeping(live: LiveSet, point: Point): boolean {
    for (const variable of live) if (this.#isKeeping(variable, point)) return true;
    return false;
  }

  #isKeeping(variable: Variable, point: Point): boolean {
    const tracking = this.#tracked.get(variable);
    if (!tracking) return false;
    const { positions } = this.#values;
    if (tracking === "sharesClosure") {
      const { origin } = this.object;
      return origin.kind !== "instruction" || positions.leadsTo(origin.instruction, point);
    }
    return this.#values.at(variable, point).some((place) => {
      const since = this.keepers.places.get(place);
      return since === "always" || since?.some((store) => positions.leadsTo(store, point));
    });
  }
}

const variablesByPlace = defineQuery((program, graph: Graph) => {
  const values = valuesIn(program, graph);
  const index = new Map<Place, Variable[]>();
  for (const variable of graph.variables) {
    if (!mayHoldReferences(variable.type)) continue;
    for (const place of values.ever(variable)) append(index, place, variable);
  }
  return index;
});

/** The variables that refer to a place at some time. */
export function variablesOf(program: Program, graph: Graph, place: Place): readonly Variable[] {
  return variablesByPlace(program, graph).get(place) ?? [];
}

function whyLingering(program: Program, graph: Graph, variable: Variable): Lingering["because"] | undefined {
  const { method, isIterator } = graph.body;
  const { kind, symbol } = variable;
  if (variable.isOuter) return kind === "this" ? undefined : "captured";
  if (variable.isAddressTaken || (symbol?.kind === "parameter" && symbol.refKind !== "none")) return "addressTaken";
  if (pinnedVariables(program, graph).has(variable)) return "addressTaken";
  if (kind === "this" && (method.methodKind === "constructor" || method.methodKind === "initializer")) {
    return "underConstruction";
  }
  if (kind === "temporary" || !(method.isAsync || isIterator)) return undefined;
  if (kind !== "local") return "stateMachineInput";
  return variableLiveness(program, graph).isLiveAcrossSuspension(variable) ? "suspension" : undefined;
}

/** `fixed (int* p = &x.Field)` pins `x`. */
const pinnedVariables = defineQuery((_program, graph: Graph): ReadonlySet<Variable | undefined> => {
  const addresses = graph.instructions.filter((each) => each.kind === "compute" && each.operator === "&");
  const loads = addresses.map(({ operands }) =>
    operands.length === 1 ? operands[0]?.variable?.definition : undefined,
  );
  return new Set(loads.map((load) => (load?.kind === "load" ? load.receiver?.variable : undefined)));
});
