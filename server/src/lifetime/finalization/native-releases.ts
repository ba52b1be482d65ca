// The calls by which clean-up code frees what a field of the object holds.
import { type Call, type Instruction, type Invoke, isThis, type Operand, sourceOf } from "../../flow/graph.ts";
import { guardsOf } from "../../flow/structure.ts";
import type { FieldSymbol, MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { destroysByName } from "../collection/native-names.ts";
import { isInteger, isRaw } from "../collection/raw-types.ts";
import { isCall } from "../collection/slots.ts";
import { hasRole } from "../library/table.ts";
import type { Program } from "../program.ts";
import { defineQuery } from "../query.ts";
import { fieldsChangedBy, inputsOf, mayDiffer } from "./guards.ts";
import { disposalRunOf, ownFieldOf, placesBehind, type Run, type Step } from "./run.ts";

export interface NativeRelease extends Step {
  readonly field: FieldSymbol;
}

export function nativeReleasesIn(program: Program, steps: readonly Step[]): NativeRelease[] {
  return steps.flatMap((step) => {
    // In `ReleaseDC(window, context)` the thing that goes comes last.
    const freed = freedBy(program, step.instruction).at(-1);
    return (freed ? placesBehind(program, step, freed) : []).flatMap((place) => {
      const field = place.chain.slice(2).every((inner) => inner.step === "element") ? ownFieldOf(place) : undefined;
      return field ? [{ ...step, field }] : [];
    });
  });
}

/** The releases that a second `Dispose()` would make again, with the same value. */
export function repeatedReleasesOf(program: Program, type: TypeSymbol): NativeRelease[] {
  const run = disposalRunOf(program, type);
  const releases = nativeReleasesIn(program, run.ownSteps).filter(
    ({ reached }) => reached.method.containingType === type,
  );
  if (releases.length === 0 || !run.isComplete || run.ownSteps.some(isOutOfSight)) return [];
  const changed = fieldsChangedBy(program, run);
  if (run.ownSteps.some((step) => throwsWhenChanged(program, step, changed))) return [];
  return releases.filter((release) => !changed.has(release.field) && !isGuarded(program, run, release, changed));
}

/** `Close(_handle); Registry.Remove(_handle);` goes on using the value as a key. */
export function isReadAfterRelease(program: Program, type: TypeSymbol, release: NativeRelease): boolean {
  const run = disposalRunOf(program, type);
  const before = run.pathTo(release);
  const follows = ({ graph, instruction }: Step): boolean =>
    before.some((earlier) => earlier.graph === graph && instruction.start >= earlier.instruction.end);
  return run.ownSteps.some(
    (step) =>
      step.instruction.kind === "load" && step.instruction.field === release.field && run.pathTo(step).some(follows),
  );
}

/** An unresolved call that is given the object may reset any field, or throw on the second call. */
function isOutOfSight({ instruction }: Step): boolean {
  return instruction.kind === "opaque" && instruction.operands.some(isThis);
}

/** `ThrowIfDisposed()` ends the second call before it frees anything. That it throws is another defect. */
function throwsWhenChanged(program: Program, { graph, instruction }: Step, changed: ReadonlySet<FieldSymbol>): boolean {
  const isCheck = instruction.kind === "call" && hasRole(instruction.method, "throwsIf");
  const tests = isCheck ? [instruction] : instruction.kind === "throw" ? guardsOf(graph, instruction) : [];
  return tests
    .flatMap((test) => inputsOf(program, graph, test))
    .some((input) => input.kind === "load" && changed.has(input.field));
}

function isGuarded(program: Program, run: Run, release: Step, changed: ReadonlySet<FieldSymbol>): boolean {
  return run
    .pathTo(release)
    .some(({ graph, instruction }) =>
      guardsOf(graph, instruction).some((test) => mayDiffer(program, graph, test, changed)),
    );
}

function freedBy(program: Program, instruction: Instruction): readonly Operand[] {
  if (!isCall(instruction)) return [];
  const method = instruction.kind === "call" ? instruction.method : undefined;
  if (hasRole(method, "freesNative")) return instruction.operands.slice(0, 1);
  const raw = instruction.arguments.filter(({ value }) => isRaw(value.type));
  const [only, another] = instruction.arguments;
  const isDescriptor = method?.isExtern === true && only !== undefined && !another && isInteger(only.value.type);
  if (isDescriptor) raw.push(only);
  if (raw.length === 0) return [];
  if (isNativeCall(instruction)) return destroysByName(instruction) ? raw.map(({ value }) => value) : [];
  const freed = method?.containingType.origin === "source" ? parametersFreedBy(program, method) : [];
  return raw.filter(({ parameter }) => parameter && freed.includes(parameter.ordinal)).map(({ value }) => value);
}

/** An `extern` method, a function or an abstract method that is bound at run time, or a method of a compiled binding. */
export function isNativeCall(call: Call | Invoke): boolean {
  if (call.kind === "invoke") return true;
  if (!call.method) return false;
  const { isExtern, isAbstract, isStatic, containingType } = call.method;
  return isExtern || (isAbstract && !isThis(call.receiver)) || (isStatic && containingType.origin === "library");
}

/** The ordinals of the parameters that a wrapper passes on to be freed. */
const parametersFreedBy = defineQuery(
  (program, method: MethodSymbol): readonly number[] =>
    (program.graphOf(method)?.instructions ?? []).flatMap((instruction) => {
      const variable = freedBy(program, instruction).at(-1)?.variable;
      const symbol = variable && sourceOf(variable).symbol;
      return symbol?.kind === "parameter" ? [symbol.ordinal] : [];
    }),
  { initial: [], unknown: [], equals: (left, right) => left.length === right.length },
);
