// The native resources that a type keeps in its fields, and that no finalizer releases.
import { type Call, type Graph, isThis, type Operand, sourceOf } from "../../flow/graph.ts";
import type { FieldSymbol, Location, MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { baseTypesOf } from "../../semantics/types.ts";
import { familyOf } from "../collection/dispatch.ts";
import { finalizersOf, releasedFields } from "../collection/finalizer-facts.ts";
import { isDelegate } from "../collection/raw-types.ts";
import { NO_FLAGS } from "../collection/reach.ts";
import { hasRole, hasTrait } from "../library/table.ts";
import { assignedValuesOf } from "../ownership/member-sources.ts";
import { hasUnreadUse, methodsOf, usesOfField } from "../ownership/member-uses.ts";
import type { Program } from "../program.ts";
import { defineQuery } from "../query.ts";
import { isNativeCall, type NativeRelease, nativeFieldsOf, nativeReleasesIn } from "./native-releases.ts";
import { fieldsBehind, finalizerRunOf, locationOf } from "./run.ts";

export interface UnfinalizedField {
  readonly field: FieldSymbol;
  readonly allocation: Location;
  readonly allocator: MethodSymbol;
  /** The calls in the type that free it. */
  readonly releases: readonly NativeRelease[];
}

interface Allocation {
  readonly graph: Graph;
  readonly instruction: Call;
  readonly allocator: MethodSymbol;
}

export function unfinalizedFieldsOf(program: Program, type: TypeSymbol): UnfinalizedField[] {
  return nativeFieldsOf(type).flatMap((field) => {
    const allocations = allocationsOf(program, field);
    const [first] = allocations;
    if (!first || rootsItself(program, type) || hasUnreadUse(program, field)) return [];
    if (familyOf(type).some((exact) => mayBeFinalized(program, exact, field))) return [];
    const releases = releasesOf(program, field);
    // What a native function returns may be borrowed, and what others can read may be theirs to free.
    const isOwned =
      releases.length > 0 || (hasRole(first.allocator, "allocatesNative") && field.accessibility === "private");
    if (!isOwned || allocations.every((allocation) => isTemporary(allocation, releases))) return [];
    return [{ field, allocation: locationOf(first), allocator: first.allocator, releases }];
  });
}

function allocationsOf(program: Program, field: FieldSymbol): Allocation[] {
  const assigned = assignedValuesOf(program, field).map(({ graph, source }) => ({ graph, made: source.definition }));
  const written = usesOfField(program, field).flatMap(({ graph, instruction }) =>
    instruction.kind === "store" && instruction.isWriteBack
      ? [{ graph, made: instruction.value.variable?.definition }]
      : [],
  );
  return [...assigned, ...written].flatMap(({ graph, made }) => {
    if (made?.kind !== "call" || !made.method || graph.body.method.containingType !== field.containingType) return [];
    const allocates = hasRole(made.method, "allocatesNative") || isNativeCall(made);
    return allocates ? [{ graph, instruction: made, allocator: made.method }] : [];
  });
}

/** A `GCHandle` to the object itself, or to a delegate of it, keeps it from ever being finalized. */
const rootsItself = defineQuery((program, type: TypeSymbol): boolean => {
  const mayHoldThis = (operand: Operand): boolean => {
    const made = operand.variable && sourceOf(operand.variable).definition;
    const isMadeOfThis = made !== undefined && made.kind !== "load" && made.operands.some(isThis);
    return isThis(operand) || isDelegate(operand.type) || isMadeOfThis;
  };
  return baseTypesOf(type)
    .flatMap((owner) => methodsOf(program, owner))
    .flatMap((method) => program.graphOf(method)?.instructions ?? [])
    .some((call) => call.kind === "call" && hasRole(call.method, "roots") && call.operands.some(mayHoldThis));
});

function mayBeFinalized(program: Program, type: TypeSymbol, field: FieldSymbol): boolean {
  const finalizers = finalizersOf(type);
  if (finalizers.length === 0) return false;
  const callsUnknownHooks = ({ containingType }: MethodSymbol): boolean =>
    containingType.origin !== "source" && !hasTrait(containingType, "idleFinalizer");
  if (finalizers.some(callsUnknownHooks) || releasedFields(program, type).has(field)) return true;
  const run = finalizerRunOf(program, type);
  return (
    !run.isComplete ||
    run.ownSteps.some((step) => {
      const { kind, operands } = step.instruction;
      if (kind === "compute" || kind === "copy" || kind === "load" || kind === "store") return false;
      const leavesSight = kind === "opaque" || kind === "closure";
      return operands.some(
        (operand) => (leavesSight && isThis(operand)) || fieldsBehind(program, step, operand).includes(field),
      );
    })
  );
}

function releasesOf(program: Program, field: FieldSymbol): NativeRelease[] {
  const graphs = new Set(usesOfField(program, field).map(({ graph }) => graph));
  const steps = [...graphs].flatMap((graph) => {
    const reached = { method: graph.body.method, flags: NO_FLAGS, isOnThis: true, caller: undefined };
    return graph.instructions.map((instruction) => ({ reached, graph, instruction }));
  });
  return nativeReleasesIn(program, steps).filter((release) => release.field === field);
}

/** The method that fills the field frees it again further down. */
function isTemporary({ graph, instruction }: Allocation, releases: readonly NativeRelease[]): boolean {
  return releases.some((release) => release.graph === graph && release.instruction.start > instruction.end);
}
