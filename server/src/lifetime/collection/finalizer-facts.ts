// What the finalizer of a type runs, and what it destroys.
import { type Graph, type Instruction, isThis, type Operand } from "../../flow/graph.ts";
import type { FieldSymbol, Location, MethodSymbol, Type, TypeSymbol } from "../../semantics/symbols.ts";
import { baseTypesOf, isNamed, symbolOf } from "../../semantics/types.ts";
import { hasRole, hasTrait } from "../library/table.ts";
import type { Program } from "../program.ts";
import { defineQuery, type Query } from "../query.ts";
import type { Place } from "./places.ts";
import { isInteger, isRaw, isRawSequence, isReference, isSpan } from "./raw-types.ts";
import { disposeCore, type Entry, NO_FLAGS, type ReachedMethod, reachedInstructions, reachFrom } from "./reach.ts";
import { clears } from "./results.ts";
import { isCall } from "./slots.ts";
import { type Values, valuesIn } from "./values.ts";

export interface Release {
  readonly how: "destroyed" | "wiped";
  /** The call that does it. */
  readonly at: Location;
}

const finalizersByType = new WeakMap<TypeSymbol, readonly MethodSymbol[]>();

/** The type's own finalizer, then those of its bases, which is the order in which they run. */
export function finalizersOf(type: TypeSymbol): readonly MethodSymbol[] {
  let finalizers = finalizersByType.get(type);
  if (!finalizers) {
    const classes = type.typeKind === "class" ? baseTypesOf(type) : [];
    finalizers = classes.flatMap((owner) => (owner.baseType && owner.finalizer) || []);
    finalizersByType.set(type, finalizers);
  }
  return finalizers;
}

/** Whether collecting an object of this type runs code that matters. */
export function isFinalizable(program: Program, type: Type | TypeSymbol): boolean {
  const symbol = type.kind === "type" ? type : symbolOf(type);
  return symbol !== undefined && finalizersOf(symbol).length > 0 && runsFinalizer(program, symbol);
}

const runsFinalizer = defineQuery((program, type: TypeSymbol) => {
  if (alwaysSuppresses(program, type)) return false;
  const matters = ({ containingType }: MethodSymbol): boolean =>
    containingType.origin !== "framework" || !isIdle(containingType);
  return finalizersOf(type).some(matters) || releasedFields(program, type).size > 0;
});

/** The trait is inherited, but it speaks only of the finalizer that the first type with it declares. */
function isIdle(type: TypeSymbol): boolean {
  return hasTrait(type, "idleFinalizer") && !(type.baseType && hasTrait(type.baseType, "idleFinalizer"));
}

function alwaysSuppresses(program: Program, type: TypeSymbol): boolean {
  const constructors = type.origin === "source" ? type.membersNamed(".ctor") : [];
  return (
    constructors.length > 0 &&
    constructors.every(
      (each) => each.kind === "method" && program.graphOf(each)?.entry.instructions.some(suppressesOwnFinalizer),
    )
  );
}

/** The methods in source that run when an object of exactly this type is finalized. */
export const finalizerReach: Query<TypeSymbol, readonly ReachedMethod[]> = defineQuery((program, type: TypeSymbol) => {
  const finalizers = finalizersOf(type);
  const roots: Entry[] = finalizers.map((method) => ({ method, flags: NO_FLAGS }));
  if (finalizers.some(({ containingType }) => containingType.origin !== "source")) {
    const core = disposeCore(type, false);
    if (core) roots.push(core);
    for (const method of baseTypesOf(type).flatMap((owner) => (owner.origin === "source" ? owner.members : []))) {
      if (method.kind === "method" && hasRole(method, "runsInFinalizer")) roots.push({ method, flags: NO_FLAGS });
    }
  }
  return reachFrom(program, type, roots);
});

/** The fields whose value the finalizer destroys. Among them are those of member objects that it disposes. */
export const releasedFields: Query<TypeSymbol, ReadonlyMap<FieldSymbol, Release>> = defineQuery(
  (program, type: TypeSymbol) => releasedBy(program, finalizerReach(program, type)),
);

/** The same for any clean-up code, such as that of `Dispose`. */
export function releasedBy(program: Program, cleanUp: readonly ReachedMethod[]): Map<FieldSymbol, Release> {
  const calls: Candidate[][] = [];
  const guarded = new Set<FieldSymbol>();
  for (const reached of cleanUp) {
    const graph = program.graphOf(reached.method);
    if (!graph) continue;
    const values = valuesIn(program, graph);
    for (const instruction of reachedInstructions(program, reached)) {
      calls.push(candidatesOf(values, instruction, reached.isOnThis));
      for (const field of guardedBy(values, instruction)) guarded.add(field);
    }
  }
  const released = new Map<FieldSymbol, Release>();
  for (const candidates of calls) {
    for (const { field, release } of chooseReleased(candidates, guarded)) {
      if (field && !released.has(field)) released.set(field, release);
    }
  }
  return released;
}

/** A value that clean-up code gives to a call. It has no field when it came in as a parameter. */
interface Candidate {
  readonly field: FieldSymbol | undefined;
  readonly type: Type;
  readonly release: Release;
}

/**
 * In `destroy(_device, _buffer, _size)` only the buffer goes. A number counts only where no address stands beside it,
 * and of several addresses, those that the code tests or resets.
 */
function chooseReleased(candidates: readonly Candidate[], guarded: ReadonlySet<FieldSymbol>): readonly Candidate[] {
  const addresses = candidates.filter(({ type }) => !isInteger(type));
  const strongest = addresses.length > 0 ? addresses : candidates;
  if (strongest.length <= 1) return strongest;
  const tested = strongest.filter(({ field }) => field && guarded.has(field));
  if (tested.length > 0 || strongest.some(({ field }) => !field)) return tested;
  return addresses.length > 0 ? addresses : candidates.slice(0, 1);
}

function candidatesOf(values: Values, instruction: Instruction, isOnThis: boolean): Candidate[] {
  const method = instruction.kind === "call" ? instruction.method : undefined;
  const wipes = hasRole(method, "wipes") || (instruction.kind === "storeElement" && !instruction.value.variable);
  const release: Release = { how: wipes ? "wiped" : "destroyed", at: locationOf(values.graph, instruction) };
  const isBuffer = ({ type }: Operand): boolean => type.kind === "array" || isSpan(type);
  const given = wipes ? instruction.operands.filter(isBuffer).slice(0, 1) : givenAway(instruction);
  return given.flatMap((operand) =>
    values.of(instruction, operand).flatMap((place): Candidate[] => {
      const field = ownFieldOf(place) ?? (given.length === 1 ? fieldOfPlainMember(place) : undefined);
      if (!field) return !place.parent && isRaw(place.type) ? [{ field, type: place.type, release }] : [];
      const { type } = field;
      if (isInteger(type) ? isOnThis && goesNative(instruction) : isRaw(type) || isRawSequence(type) || wipes) {
        return [{ field, type, release }];
      }
      return [];
    }),
  );
}

/** The handle need not be freed at once: many bindings queue it for the thread that may free it. */
function givenAway(instruction: Instruction): readonly Operand[] {
  if (instruction.kind === "closure" || instruction.kind === "opaque") return instruction.operands;
  if (!isCall(instruction)) return [];
  if (instruction.kind === "call" && hasRole(instruction.method, "freesNative")) return instruction.operands;
  if (instruction.kind === "call" && hasRole(instruction.method, "ignoresMemory")) return [];
  const isPrinted = (type: Type | undefined): boolean =>
    isNamed(type?.kind === "array" ? type.element : type, "System.Object");
  return instruction.arguments.filter(({ parameter }) => !isPrinted(parameter?.type)).map(({ value }) => value);
}

/** A finalizer that passes a number to the framework is counting or reporting memory pressure. */
function goesNative(instruction: Instruction): boolean {
  if (instruction.kind !== "call") return instruction.kind === "invoke";
  return instruction.method?.containingType.origin !== "framework";
}

function guardedBy(values: Values, instruction: Instruction): FieldSymbol[] {
  if (instruction.kind === "store") return clears(instruction, instruction.field) ? [instruction.field] : [];
  if (instruction.kind !== "compute" || instruction.operator !== "test") return [];
  const tested = instruction.operands.filter(({ type }) => !isReference(type));
  return tested.flatMap((operand) => values.of(instruction, operand)).flatMap((place) => ownFieldOf(place) ?? []);
}

/** The field of `this` or of a parameter that holds the value itself, and not some other object that has it. */
function ownFieldOf(place: Place): FieldSymbol | undefined {
  const [root, first, ...rest] = place.chain;
  if (root?.origin.kind !== "entry" || !isReference(root.type) || typeof first?.step !== "object") return undefined;
  const leavesObject = rest.some(({ step, parent }) => step !== "element" && (!parent || isReference(parent.type)));
  return first.step.kind === "field" && !leavesObject ? first.step : undefined;
}

/** In `free(_buffer.Pointer)` the member is only a box for the handle, unless it has a finalizer of its own. */
function fieldOfPlainMember({ chain, step, parent }: Place): FieldSymbol | undefined {
  const type = chain.length === 3 && chain[0]?.isThis ? symbolOf(parent?.type) : undefined;
  return type && finalizersOf(type).length === 0 && typeof step === "object" && step.kind === "field"
    ? step
    : undefined;
}

function locationOf(graph: Graph, { start, end }: Instruction): Location {
  return { file: graph.body.file, span: { start, end } };
}

export function suppressesOwnFinalizer(instruction: Instruction): boolean {
  if (instruction.kind !== "call" || !hasRole(instruction.method, "suppressesFinalizer")) return false;
  return isThis(instruction.arguments[0]?.value);
}
