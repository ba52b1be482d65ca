// What runs, instruction by instruction, when an object is disposed or finalized.
import type { Graph, Instruction, Operand } from "../../flow/graph.ts";
import type { FieldSymbol, Location, MemberSymbol, MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { baseTypesOf } from "../../semantics/types.ts";
import { familyOf } from "../collection/dispatch.ts";
import { finalizerReach, finalizersOf, suppressesOwnFinalizer } from "../collection/finalizer-facts.ts";
import type { Place } from "../collection/places.ts";
import { type Entry, type ReachedMethod, reachedInstructions, reachFrom } from "../collection/reach.ts";
import { valuesIn } from "../collection/values.ts";
import { hasRole } from "../library/table.ts";
import { isDisposable } from "../ownership/disposability.ts";
import { disposalEntriesOf } from "../ownership/disposal-code.ts";
import type { Program } from "../program.ts";
import { defineQuery } from "../query.ts";

export interface Step {
  readonly reached: ReachedMethod;
  readonly graph: Graph;
  readonly instruction: Instruction;
}

export class Run {
  readonly methods: readonly ReachedMethod[];
  readonly steps: readonly Step[];
  /** False when a body has a syntax error or is too large, so that steps are missing. */
  readonly isComplete: boolean;

  constructor(program: Program, methods: readonly ReachedMethod[]) {
    this.methods = methods;
    this.steps = methods.flatMap((reached) => {
      const graph = program.graphOf(reached.method);
      return graph ? reachedInstructions(program, reached).map((instruction) => ({ reached, graph, instruction })) : [];
    });
    this.isComplete = methods.every(({ method }) => program.graphOf(method) !== undefined);
  }

  /** The steps that work on the object itself, rather than on its members or in helpers. */
  get ownSteps(): Step[] {
    return this.steps.filter(({ reached }) => reached.isOnThis);
  }

  /** The calls that lead to a step, from the outermost on, and then the step itself. */
  pathTo(step: Step): Step[] {
    const path = [step];
    for (let call = this.#callOf(step); call && !path.includes(call); call = this.#callOf(call)) path.unshift(call);
    return path;
  }

  includes({ graph, instruction }: Step): boolean {
    const { method } = graph.body;
    return this.steps.some((other) => other.reached.method === method && isSamePlace(other.instruction, instruction));
  }

  #callOf({ reached: { caller } }: Step): Step | undefined {
    return (
      caller &&
      this.steps.find(
        ({ reached, instruction }) =>
          reached.method === caller.method &&
          instruction.kind === "call" &&
          instruction.start === caller.at.span.start &&
          instruction.end === caller.at.span.end,
      )
    );
  }
}

export function runOf(program: Program, type: TypeSymbol, root: MethodSymbol | Entry): Run {
  return new Run(program, reachFrom(program, type, [root]));
}

export function disposalRunOf(program: Program, type: TypeSymbol): Run {
  return new Run(program, disposalReach(program, type));
}

export function finalizerRunOf(program: Program, type: TypeSymbol): Run {
  return new Run(program, finalizerReach(program, type));
}

/** The finalizers that may run code of this type: its own and its bases', or else those that subclasses add. */
export function finalizerRunsThrough(program: Program, type: TypeSymbol): Run[] {
  if (finalizersOf(type).length > 0) return optsOut(program, type) ? [] : [finalizerRunOf(program, type)];
  if (type.typeKind !== "class" || !isDisposable(type.selfType)) return [];
  return familyOf(type).flatMap((derived) => (derived.finalizer ? [finalizerRunOf(program, derived)] : []));
}

/** A subclass of `Component` that has no use for the inherited finalizer suppresses it when it is created. */
function optsOut(program: Program, type: TypeSymbol): boolean {
  const suppresses = (member: MemberSymbol): boolean =>
    member.kind === "method" && program.graphOf(member)?.entry.instructions.some(suppressesOwnFinalizer) === true;
  return !type.finalizer && baseTypesOf(type).some((owner) => owner.membersNamed(".ctor").some(suppresses));
}

/** A method with a single `bool` parameter, such as `Dispose(bool)`, as it runs for one value. */
export function withFlag(method: MethodSymbol, value: boolean): Entry {
  return { method, flags: new Map(method.parameters.map((parameter) => [parameter, value])) };
}

export function locationOf({ graph, instruction: { start, end } }: Pick<Step, "graph" | "instruction">): Location {
  return { file: graph.body.file, span: { start, end } };
}

/** Where an operand's value came from, also by way of locals, getters, `Interlocked.Exchange` and `TryTake`. */
export function placesBehind(
  program: Program,
  { graph, instruction }: Omit<Step, "reached">,
  operand: Operand,
): Place[] {
  const values = valuesIn(program, graph);
  return values.of(instruction, operand).flatMap((place) => {
    const call = place.origin.kind === "instruction" ? place.origin.instruction : undefined;
    const takesOut =
      call?.kind === "call" && (hasRole(call.method, "exchanges") || hasRole(call.method, "removesElement"));
    return takesOut && call.operands[0] ? values.of(call, call.operands[0]) : [place];
  });
}

/** The fields of `this` that an operand is, or is reached through. */
export function fieldsBehind(program: Program, step: Omit<Step, "reached">, operand: Operand): FieldSymbol[] {
  return placesBehind(program, step, operand).flatMap((place) => ownFieldOf(place) ?? []);
}

export function ownFieldOf({ root, chain }: Place): FieldSymbol | undefined {
  const step = chain[1]?.step;
  return root.isThis && typeof step === "object" && step.kind === "field" ? step : undefined;
}

const disposalReach = defineQuery((program, type: TypeSymbol): readonly ReachedMethod[] =>
  reachFrom(
    program,
    type,
    disposalEntriesOf(program, type).map(({ method }) => withFlag(method, true)),
  ),
);

function isSamePlace(left: Instruction, right: Instruction): boolean {
  return left.kind === right.kind && left.start === right.start && left.end === right.end;
}
