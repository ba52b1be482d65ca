// The calls of `GC.KeepAlive` that protect nothing.

import {
  type Block,
  type Call,
  type Edge,
  type Graph,
  mayThrow,
  type Operand,
  sourceOf,
  type Variable,
} from "../../flow/graph.ts";
import type { ConstantValue, FieldSymbol } from "../../semantics/symbols.ts";
import { append } from "../../syntax/collections.ts";
import { hasRole } from "../library/table.ts";
import { usesOfField } from "../ownership/members/member-uses.ts";
import type { Program } from "../program.ts";
import { type Hazard, handleUsesIn, hazardsIn, lastUseBefore } from "./hazards.ts";
import { lifeOf } from "./object-life.ts";
import type { Place } from "./places.ts";
import { mayHoldReferences } from "./raw-types.ts";
import { valuesIn } from "./values.ts";

export interface IdleKeepAlive {
  readonly call: Call;
  readonly argument: Operand;
  readonly cause: "neverRuns" | "holdsNothing" | "tooEarly";
  /** The danger that it was meant to avert. */
  readonly hazard: Hazard | undefined;
}

export function idleKeepAlivesIn(program: Program, graph: Graph): IdleKeepAlive[] {
  const copies = new Map<object, { call: Call; block: Block }[]>();
  for (const block of graph.blocks) {
    for (const call of block.instructions) {
      if (call.kind === "call" && hasRole(call.method, "keepsAlive")) append(copies, call.node, { call, block });
    }
  }
  if (copies.size === 0) return [];
  const running = runningBlocks(program, graph);
  // A call in a `finally` is in the graph once for each way out, and is idle only if all of them are.
  return [...copies.values()].flatMap((all) => {
    const call = (all.find(({ block }) => running.has(block)) ?? all[0])?.call;
    const runs = all.some(({ block }) => running.has(block));
    const argument = call?.arguments[0]?.value;
    return call && argument ? (judge(program, graph, call, argument, runs) ?? []) : [];
  });
}

function judge(
  program: Program,
  graph: Graph,
  call: Call,
  argument: Operand,
  runs: boolean,
): IdleKeepAlive | undefined {
  const values = valuesIn(program, graph);
  const hazards = hazardsIn(program, graph);
  const places = runs ? values.of(call, argument) : argument.variable ? values.ever(argument.variable) : [];
  if (!runs) {
    return { call, argument, cause: "neverRuns", hazard: unprotectedUses(program, graph, places) };
  }
  if (!mayHoldReferences(argument.type)) {
    const hazard = hazards.find(({ uses }) => uses.some(({ handle }) => places.includes(handle.place)));
    return { call, argument, cause: "holdsNothing", hazard };
  }
  const hazard = hazards.find((each) => comesTooEarly(program, graph, call, argument, each));
  return hazard && { call, argument, cause: "tooEarly", hazard };
}

/** Liveness folds only real constants, so a call under a `static readonly` flag hides the hazard that it leaves. */
function unprotectedUses(program: Program, graph: Graph, objects: readonly Place[]): Hazard | undefined {
  const [first, ...rest] = handleUsesIn(program, graph).filter(({ handle }) =>
    objects.some((object) => handle.owner.isWithin(object)),
  );
  return first && { root: first.handle.owner.root, uses: [first, ...rest] };
}

/** It is the owner's last use, or it stands before every use of the owner's handles. */
function comesTooEarly(program: Program, graph: Graph, call: Call, argument: Operand, { root, uses }: Hazard): boolean {
  const { positions } = valuesIn(program, graph);
  const late = uses.filter(
    ({ instruction, handle }) =>
      positions.precedes(call, instruction) && lifeOf(program, graph, handle.owner).isKeptBy(call, argument),
  );
  if (late.length === 0) return false;
  const protectsNothing = !handleUsesIn(program, graph).some(
    ({ instruction, handle }) => handle.owner.root === root && positions.precedes(instruction, call),
  );
  return protectsNothing || late.some((use) => lastUseBefore(program, graph, use) === call);
}

/** The optimizer also folds a local that is only ever a constant, and a `static readonly` field. */
function runningBlocks(program: Program, graph: Graph): Set<Block> {
  const isTaken = ({ assumption }: Edge): boolean => {
    if (assumption?.kind !== "equals" || typeof assumption.value !== "boolean") return true;
    const known = knownValue(program, assumption.variable);
    return typeof known !== "boolean" || (known === assumption.value) === assumption.holds;
  };
  const blocks = new Set([graph.entry]);
  for (const block of blocks) {
    for (const edge of block.edges) if (isTaken(edge)) blocks.add(edge.to);
    if (block.instructions.some(mayThrow)) blocks.add(block.handler);
  }
  return blocks;
}

function knownValue(program: Program, variable: Variable): ConstantValue | undefined {
  const { definition, isCaptured, isAddressTaken } = sourceOf(variable);
  if (isCaptured || isAddressTaken) return undefined;
  if (definition?.kind === "copy") return definition.value.constant;
  return definition?.kind === "load" ? initialValue(program, definition.field) : undefined;
}

function initialValue(program: Program, field: FieldSymbol): ConstantValue | undefined {
  if (!field.isStatic || !field.isReadonly || field.containingType.origin !== "source") return undefined;
  const [store, another] = usesOfField(program, field).filter(({ instruction }) => instruction.kind === "store");
  if (!store) return false;
  const isInitializer = store.graph.body.method.methodKind === "initializer";
  return isInitializer && !another && store.instruction.kind === "store" ? store.instruction.value.constant : undefined;
}
