// Who else may have an object at the moment when a call gives it to this body.
import { type Call, definitionOf, type Graph, type Instruction } from "../../flow/graph.ts";
import type { MethodSymbol, Type } from "../../semantics/symbols.ts";
import { returnsAlias, rowOf } from "../library/table.ts";
import { effectOf } from "../ownership/calls/effects.ts";
import type { Program } from "../program.ts";
import { defineQuery } from "../query.ts";
import { sourceTargetsOf } from "./dispatch.ts";
import { isFinalizable } from "./finalizer-facts.ts";
import type { Escape, Hold } from "./holds.ts";
import { keepersOf } from "./keepers.ts";
import type { Place } from "./places.ts";
import { operandsIn, type Slot, slotOfPlace } from "./slots.ts";
import { valuesIn } from "./values.ts";

export interface Birth {
  readonly escapes: readonly Escape[];
  readonly holders: readonly Hold[];
}

interface Sharing {
  readonly elsewhere: "shared" | "unknown" | undefined;
  readonly heldBy: readonly Slot[];
}

const FRESH: Sharing = { elsewhere: undefined, heldBy: [] };
const SHARED: Sharing = { elsewhere: "shared", heldBy: [] };
const UNKNOWN: Sharing = { elsewhere: "unknown", heldBy: [] };

export function birthOf(program: Program, graph: Graph, held: Place): Birth {
  if (held.parent || held.origin.kind !== "instruction") return { escapes: [], holders: [] };
  const at = held.origin.instruction;
  const source = at.kind === "await" ? (awaitedCall(at) ?? at) : at;
  const { elsewhere, heldBy } = sharingOf(program, graph, source, held.type);
  const values = valuesIn(program, graph);
  const inputs = source.kind === "call" ? heldBy.flatMap((slot) => operandsIn(source, slot)) : [];
  const holders = inputs.flatMap((operand) => values.of(source, operand));
  if (at.kind === "await") holders.push(...values.of(at, at.value));
  return {
    escapes: elsewhere ? [{ how: elsewhere, at }] : [],
    holders: holders.map((holder) => ({ holder, held, at })),
  };
}

/** Looks through `ConfigureAwait`. */
function awaitedCall({ operands: [task] }: Instruction): Instruction | undefined {
  const made = definitionOf(task?.variable);
  return made?.kind === "call" && returnsAlias(made.method) ? awaitedCall(made) : made;
}

function sharingOf(program: Program, graph: Graph, source: Instruction, type: Type): Sharing {
  if (source.kind === "aggregate" || source.kind === "closure" || source.kind === "compute") return FRESH;
  if (source.kind !== "call") return UNKNOWN;
  if (source.creates) return constructed(program, graph, source);
  if (!source.method) return UNKNOWN;
  const targets = sourceTargetsOf(source.method);
  if (targets.length === 0) return byConvention(program, source.method, type);
  const all = targets.map((target) => sharingOfResult(program, target));
  return { elsewhere: all.find((each) => each.elsewhere)?.elsewhere, heldBy: all.flatMap((each) => each.heldBy) };
}

/** A constructor may register the new object with an argument or with a static member. */
function constructed(program: Program, graph: Graph, call: Call): Sharing {
  if (call.method?.containingType.origin !== "source") return FRESH;
  const { fate, holders } = effectOf(program, graph, call, "receiver");
  return {
    elsewhere: fate === "handedOn" ? "shared" : fate === "unknown" ? "unknown" : undefined,
    heldBy: holders.flatMap(({ slot }) => (typeof slot === "number" ? [slot] : [])),
  };
}

function byConvention(program: Program, method: MethodSymbol, type: Type): Sharing {
  const { result } = rowOf(method);
  if (result === "shared" || result === "unknown") return result === "shared" ? SHARED : UNKNOWN;
  if (result !== undefined || method.containingType.origin === "framework" || method.isExtern) return FRESH;
  // A library that gives out a finalizable object has made it, unless its receiver keeps one.
  const isMade = method.containingType.origin === "library" && isFinalizable(program, type);
  return isMade ? { elsewhere: undefined, heldBy: ["receiver"] } : UNKNOWN;
}

const sharingOfResult = defineQuery(
  (program, method: MethodSymbol): Sharing => {
    const graph = program.graphOf(method);
    if (!graph) return UNKNOWN;
    const returned = valuesIn(program, graph).ever(graph.result);
    // The caller sees the other results as parts of its own inputs, unless they come through a task.
    const keepers = returned
      .filter(({ origin }) => origin.kind === "instruction" || method.isAsync)
      .map((place) => keepersOf(program, graph, place));
    const escapes = keepers.flatMap((each) => each.escapes);
    const slots = keepers.flatMap((each) => [...each.places.keys()]).map(slotOfPlace);
    return {
      elsewhere: escapes.some(({ how }) => how !== "unknown") ? "shared" : escapes.length > 0 ? "unknown" : undefined,
      heldBy: [...new Set(slots)].filter((slot) => slot !== undefined),
    };
  },
  {
    initial: FRESH,
    unknown: UNKNOWN,
    equals: (left, right) => left.elsewhere === right.elsewhere && left.heldBy.length === right.heldBy.length,
  },
);
