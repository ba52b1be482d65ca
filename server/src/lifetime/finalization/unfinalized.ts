// The native resources that a type keeps in its fields, and that no finalizer releases.
import { type Call, definitionOf, type Graph, type Instruction, isThis, type Variable } from "../../flow/graph.ts";
import type { FieldSymbol, Location, MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { familyOf } from "../collection/dispatch.ts";
import { finalizersOf, isFinalizable, releasedFields } from "../collection/finalizer-facts.ts";
import { isNative, isRaw, mayReleaseNative } from "../collection/raw-types.ts";
import { NO_FLAGS } from "../collection/reach.ts";
import { hasRole, hasTrait } from "../library/table.ts";
import { isDisposable } from "../ownership/disposability.ts";
import { hasUnreadUse, methodsOf, usesOfField } from "../ownership/members/member-uses.ts";
import { sourcesOf } from "../ownership/sources.ts";
import type { Program } from "../program.ts";
import { defineQuery } from "../query.ts";
import { rootsItself } from "../rooting/self-handles.ts";
import { isNativeCall, type NativeRelease, nativeReleasesIn } from "./native-releases.ts";
import { disposalRunOf, fieldsBehind, finalizerRunOf, locationOf } from "./run.ts";

export interface UnfinalizedField {
  readonly field: FieldSymbol;
  /** Missing for a value that is passed in. */
  readonly allocation: Location | undefined;
  readonly allocator: MethodSymbol | undefined;
  /** The calls in the type that free it. */
  readonly releases: readonly NativeRelease[];
}

interface Allocation {
  readonly graph: Graph;
  readonly instruction: Call;
  readonly allocator: MethodSymbol;
}

/** Real code changes the type of an address once or twice. The limit only ends a circle in code that does not compile. */
const MAX_REWRAPPINGS = 3;

export function unfinalizedFieldsOf(program: Program, type: TypeSymbol): UnfinalizedField[] {
  const disposalSteps = isDisposable(type.selfType) ? disposalRunOf(program, type).ownSteps : [];
  const disposed = new Set(nativeReleasesIn(program, disposalSteps).map(({ field }) => field));
  return type.members.flatMap((field) => {
    if (field.kind !== "field" || field.isStatic || !(disposed.has(field) || isNative(field.type))) return [];
    const allocations = allocationsOf(program, field);
    const [first] = allocations;
    // Wherever the value came from, a type that has a finalizer and frees it in `Dispose` means to free it in both.
    const isForgotten = disposed.has(field) && finalizersOf(type).some(({ declaration }) => declaration);
    if (!(first || isForgotten) || rootsItself(program, type) || hasUnreadUse(program, field)) return [];
    if (familyOf(type).some((exact) => mayBeFinalized(program, exact, field))) return [];
    const releases = releasesOf(program, field);
    // What a native function returns may be borrowed, and what others can read may be theirs to free.
    const isOwned =
      releases.length > 0 || (hasRole(first?.allocator, "allocatesNative") && field.accessibility === "private");
    if (!isOwned || (first && allocations.every((allocation) => isTemporary(allocation, releases)))) return [];
    if (releases.length === 0 && mayBeFreedByOther(program, field)) return [];
    return [{ field, allocation: first && locationOf(first), allocator: first?.allocator, releases }];
  });
}

/** Only the type's own methods are read, which are bound already, so a field that it never allocates costs nothing. */
function allocationsOf(program: Program, field: FieldSymbol): Allocation[] {
  const graphs = methodsOf(program, field.containingType).flatMap((method) => program.graphsIn(method));
  return graphs.flatMap((graph) =>
    graph.instructions
      .flatMap((store) => (store.kind === "store" && store.field === field && store.value.variable) || [])
      .flatMap((value) => (value.definition?.kind === "call" ? [value] : sourcesOf(graph, value)))
      .flatMap(({ definition }) => {
        const made = withoutRewrapping(definition);
        if (made?.kind !== "call" || !made.method || !allocates(program, made)) return [];
        return [{ graph, instruction: made, allocator: made.method }];
      }),
  );
}

/** Looks through `ToPointer()`, `new IntPtr(…)` and `new HandleRef(this, …)`. */
function withoutRewrapping(given: Instruction | undefined): Instruction | undefined {
  let made = given;
  for (
    let depth = 0;
    depth < MAX_REWRAPPINGS && made?.kind === "call" && hasRole(made.method, "ignoresMemory");
    depth++
  ) {
    const inner: Variable | undefined = made.operands.find(({ type }) => isRaw(type))?.variable;
    made = definitionOf(inner);
  }
  return made;
}

function allocates(program: Program, call: Call): boolean {
  const { method } = call;
  if (!method || method.methodKind === "getter") return false;
  return hasRole(method, "allocatesNative") || isNativeCall(call) || returnsAllocation(program, method);
}

const returnsAllocation = defineQuery(
  (program, method: MethodSymbol): boolean => {
    const graph = program.graphOf(method);
    const sources = graph ? sourcesOf(graph, graph.result) : [];
    return sources.some(({ definition }) => definition?.kind === "call" && allocates(program, definition));
  },
  { initial: false, unknown: false, equals: (left, right) => left === right },
);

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
      const callee = step.instruction.kind === "invoke" && step.instruction.callee;
      if (callee && fieldsBehind(program, step, callee).some(mayReleaseNative)) return true;
      const isMarshalled = step.instruction.kind === "call" && step.instruction.method?.isExtern === true;
      const leavesSight = kind === "opaque" || kind === "closure" || isMarshalled;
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

/** `_guard = new BufferHandle(_buffer);` leaves the release to an object with a finalizer, and unresolved code may free it. */
function mayBeFreedByOther(program: Program, field: FieldSymbol): boolean {
  const mayFree = (step: Instruction): boolean =>
    step.kind === "opaque" ||
    (step.kind === "call" &&
      step.creates &&
      !!step.target &&
      (!step.method || isFinalizable(program, step.target.type)));
  return usesOfField(program, field).some(({ graph, instruction: { target } }) =>
    graph.instructions.some(
      (step) => mayFree(step) && step.operands.some(({ variable }) => target && variable === target),
    ),
  );
}

/** The method that fills the field frees it again further down. */
function isTemporary({ graph, instruction }: Allocation, releases: readonly NativeRelease[]): boolean {
  return releases.some((release) => release.graph === graph && release.instruction.start > instruction.end);
}
