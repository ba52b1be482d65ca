// The members that a finalizer uses although their own finalizers may have run.
import { type Graph, type Instruction, isThis, type Operand, sourceOf } from "../../flow/graph.ts";
import { guardsOf } from "../../flow/structure.ts";
import type { FieldSymbol, MethodSymbol, Type, TypeSymbol } from "../../semantics/symbols.ts";
import { hasAttribute, isValueType, symbolOf, withoutNullable } from "../../semantics/types.ts";
import { isFinalizable, releasedFields } from "../collection/finalizer-facts.ts";
import { isPlainData } from "../collection/raw-types.ts";
import { slotOfOperand } from "../collection/slots.ts";
import { hasRole, hasTrait } from "../library/table.ts";
import { effectOf } from "../ownership/calls/effects.ts";
import { isDisposable } from "../ownership/disposability.ts";
import { disposedOperandOf } from "../ownership/disposals.ts";
import { assignedValuesOf } from "../ownership/members/member-sources.ts";
import { mayDispose } from "../ownership/vocabulary.ts";
import type { Program } from "../program.ts";
import { livesAsLongAsProcess } from "../rooting/singletons.ts";
import { isCaughtAt, thrownTypeOf } from "./exceptions.ts";
import { fieldsChangedBy, inputsOf } from "./guards.ts";
import { nativeReleasesIn } from "./native-releases.ts";
import { disposalRunOf, fieldsBehind, finalizerRunOf, type Run, runOf, type Step } from "./run.ts";

/**
 * - `finalized`: it, or something that it holds, may have been finalized already.
 * - `stillOpen`: its handle is finalized after ordinary objects, so the use works.
 * - `slight`: it holds little, or it relies on its owner's finalizer, or the finalizer hardly ever runs, or the code
 *   asks it for its state first or catches all that it throws.
 */
export type Risk = "finalized" | "stillOpen" | "slight";

export interface ManagedUse extends Step {
  readonly field: FieldSymbol;
  /** The object that is used, which is the member or something that the member holds. */
  readonly type: Type;
  readonly risk: Risk;
}

type Finding = Pick<ManagedUse, "field" | "type" | "risk">;

/** A member's member's member is as far as clean-up code plainly reaches. Each level walks more methods. */
const MAX_HOLDER_DEPTH = 2;

export function managedUsesIn(program: Program, run: Run, steps: readonly Step[]): ManagedUse[] {
  return steps.flatMap((step) => {
    const use = useAt(program, step, 0);
    if (!use || isRuledOutByFinalizer(program, run, step)) return [];
    const isExcused =
      isRoutineInComponent(run, step, use.type) || asksFirst(program, run, step, use.field) || isContained(run, step);
    const risk = use.risk === "finalized" && isExcused ? "slight" : use.risk;
    return [{ ...step, ...use, risk }];
  });
}

function useAt(program: Program, step: Step, depth: number): Finding | undefined {
  const { instruction } = step;
  for (const operand of instruction.operands) {
    if (!operand.variable || isThis(operand) || isPlainData(operand.type)) continue;
    const [field] = mayUse(instruction) ? fieldsBehind(program, step, operand) : [];
    if (!field) continue;
    const type = exactTypeOf(program, field, operand);
    const risk = riskOf(program, type);
    if (risk && isUsed(program, step, operand)) {
      if (isCreatedByOwner(program, field) || !isSafeLateCall(program, instruction, operand, depth))
        return { field, type, risk };
      continue;
    }
    const held = risk ? undefined : heldUseAt(program, instruction, operand, depth);
    if (held) return { ...held, field };
  }
  return undefined;
}

function mayUse({ kind }: Instruction): boolean {
  return kind === "call" || kind === "dispose" || kind === "load";
}

function isUsed(program: Program, { graph, instruction }: Step, operand: Operand): boolean {
  const owner = symbolOf(operand.type);
  // The handle that another object's finalizer destroys.
  if (instruction.kind === "load") {
    return (
      owner !== undefined && releasedFields(program, owner).has(instruction.field) && !isOnlyTested(graph, instruction)
    );
  }
  if (instruction.kind !== "call") return true;
  const { method } = instruction;
  if (!method || method.containingType.fullName === "System.Object") return false;
  if (operand === instruction.receiver) {
    if (method.methodKind === "adder" || method.methodKind === "remover") return false;
    const isQuery =
      method.methodKind === "getter" && (isPlainData(method.returnType) || isOnlyTested(graph, instruction));
    return !hasRole(method, "worksAfterDispose") && !(isQuery && method.containingType.origin !== "framework");
  }
  const slot = slotOfOperand(instruction, operand);
  if (typeof slot !== "number") return false;
  const effect = effectOf(program, graph, instruction, slot);
  return method.isExtern || mayDispose(effect) || callsOnParameter(program, method, slot);
}

/** A compiled method that asks for a stream or a writer, and not for any object, is taken to use it. */
function callsOnParameter(program: Program, method: MethodSymbol, ordinal: number): boolean {
  const parameter = method.parameters[ordinal];
  if (method.containingType.origin !== "source")
    return parameter?.type.kind === "named" && isDisposable(parameter.type);
  return (program.graphOf(method)?.instructions ?? []).some((call) => {
    const receiver =
      call.kind === "call" && call.method?.methodKind === "ordinary" ? call.receiver?.variable : undefined;
    return receiver !== undefined && sourceOf(receiver).symbol === parameter;
  });
}

function isOnlyTested({ instructions }: Graph, { target }: Instruction): boolean {
  return instructions.every(
    ({ kind, operands }) => kind === "compute" || operands.every(({ variable }) => variable !== target),
  );
}

function isCreatedByOwner(program: Program, field: FieldSymbol): boolean {
  return assignedValuesOf(program, field).some(
    ({ source: { definition } }) => definition?.kind === "call" && definition.creates,
  );
}

/** `_device.Forget(this)`: the callee's code can be read, and shows that it still works after finalization. */
function isSafeLateCall(program: Program, call: Instruction, operand: Operand, depth: number): boolean {
  const owner = symbolOf(operand.type);
  if (call.kind !== "call" || !call.method || operand !== call.receiver || owner?.origin !== "source") return false;
  if (call.method.containingType.origin !== "source" || call.method.isOverridable || disposedOperandOf(call))
    return false;
  const run = runOf(program, owner, call.method);
  const released = releasedFields(program, owner);
  const mayFail = (step: Step): boolean => {
    const { instruction } = step;
    if (instruction.kind === "load" && released.has(instruction.field)) return true;
    if (thrownTypeOf(instruction)) return true;
    return depth < MAX_HOLDER_DEPTH && useAt(program, step, depth + 1) !== undefined;
  };
  return !run.ownSteps.some(mayFail) || allowsForLateCalls(program, owner, run) || livesAsLongAsProcess(program, owner);
}

/** A pool reads the flag that its own clean-up sets, and then declines quietly. */
function allowsForLateCalls(program: Program, owner: TypeSymbol, { ownSteps }: Run): boolean {
  const cleanUps = [finalizerRunOf(program, owner), disposalRunOf(program, owner)];
  const changed = cleanUps.flatMap((cleanUp) => [...fieldsChangedBy(program, cleanUp)]);
  const readsFlag = ({ instruction }: Step): boolean =>
    instruction.kind === "load" && isPlainData(instruction.field.type) && changed.includes(instruction.field);
  const throws = ({ instruction, reached }: Step): boolean =>
    !hasAttribute(reached.method, "Conditional") &&
    (instruction.kind === "call"
      ? instruction.method?.containingType.fullName === "System.ObjectDisposedException"
      : thrownTypeOf(instruction) !== undefined);
  return ownSteps.some(readsFlag) && !ownSteps.some(throws);
}

/** A call on a plain object that goes on to use a disposable one: `_log.Write(…)`, `_parts.ForEach(Close)`. */
function heldUseAt(
  program: Program,
  call: Instruction,
  operand: Operand,
  depth: number,
): Omit<Finding, "field"> | undefined {
  if (call.kind !== "call" || !call.method || operand !== call.receiver || operand.type.kind !== "named")
    return undefined;
  if (hasRole(call.method, "visitsElements") && call.method.returnType.kind === "void") {
    const [type] = operand.type.arguments;
    const risk = type && riskOf(program, type);
    return type && risk && { type, risk };
  }
  const holder = operand.type.symbol;
  if (holder.origin !== "source" || depth === MAX_HOLDER_DEPTH) return undefined;
  for (const step of runOf(program, holder, call.method).ownSteps) {
    const use = useAt(program, step, depth + 1);
    if (use) return use;
  }
  return undefined;
}

/** A `Stream` field that is only ever given a `MemoryStream` is a `MemoryStream`. */
function exactTypeOf(program: Program, field: FieldSymbol, operand: Operand): Type {
  const declared = withoutNullable(operand.type);
  if (symbolOf(field.type) !== symbolOf(declared) || field.accessibility !== "private") return declared;
  const [first, ...others] = assignedValuesOf(program, field).map(({ source }) => source.type);
  return first?.kind === "named" && others.every((other) => symbolOf(other) === first.symbol) ? first : declared;
}

function riskOf(program: Program, type: Type): Risk | undefined {
  const symbol = symbolOf(type);
  if (isValueType(type) || hasTrait(type, "harmless") || hasTrait(type, "harmlessWithSubclasses")) return undefined;
  if (hasTrait(type, "finalizedLast")) return "stillOpen";
  if (!isDisposable(type) && symbol?.origin === "framework" && hasTrait(type, "idleFinalizer")) return undefined;
  if (isFinalizable(program, type)) return hasTrait(type, "lightweight") ? "slight" : "finalized";
  if (!isDisposable(type)) return undefined;
  return hasTrait(type, "lightweight") || (symbol && reliesOnOwner(program, symbol)) ? "slight" : "finalized";
}

/** It frees a native resource and has no finalizer, so the owner's finalizer is the only safety net. */
function reliesOnOwner(program: Program, type: TypeSymbol): boolean {
  return type.origin === "source" && nativeReleasesIn(program, disposalRunOf(program, type).ownSteps).length > 0;
}

/** `if (!_parent.IsDisposed)`: the author knows that the order is open, and all finalizers run on one thread. */
function asksFirst(program: Program, run: Run, use: Step, field: FieldSymbol): boolean {
  return run.pathTo(use).some(({ graph, instruction }) =>
    guardsOf(graph, instruction)
      .flatMap((test) => inputsOf(program, graph, test))
      .some((input) => {
        const receiver = input.kind === "load" || input.kind === "call" ? input.receiver : undefined;
        const isInSource = receiver !== undefined && symbolOf(receiver.type)?.origin === "source";
        return isInSource && fieldsBehind(program, { graph, instruction: input }, receiver).includes(field);
      }),
  );
}

/** `~Journal() { _isFinalizing = true; Dispose(); }` sets what the clean-up then tests, or clears the member itself. */
function isRuledOutByFinalizer(program: Program, run: Run, use: Step): boolean {
  const [first, ...rest] = run.pathTo(use);
  if (first?.reached.method.methodKind !== "finalizer") return false;
  const prepared = first.graph.instructions.flatMap((store) =>
    store.kind === "store" && isThis(store.receiver) && !store.value.variable && store.end <= first.instruction.start
      ? store.field
      : [],
  );
  const isTested = ({ graph, instruction }: Step): boolean =>
    guardsOf(graph, instruction)
      .flatMap((test) => inputsOf(program, graph, test))
      .some((input) => input.kind === "load" && prepared.includes(input.field));
  return prepared.length > 0 && rest.some(isTested);
}

/** Under a `catch` of everything, the author has allowed for the use to fail. */
function isContained(run: Run, use: Step): boolean {
  return run.pathTo(use).some(({ graph, instruction }) => isCaughtAt(graph, instruction, undefined));
}

/**
 * Controls dispose their pens and timers whatever the flag says. Their owners dispose them, so the finalizer that they
 * inherit hardly ever runs, and then only a writer has anything to fail at.
 */
function isRoutineInComponent(run: Run, use: Step, used: Type): boolean {
  const root = run.pathTo(use)[0]?.reached.method;
  return (
    root?.methodKind !== "finalizer" &&
    !!root &&
    hasTrait(root.containingType, "idleFinalizer") &&
    !hasTrait(used, "writer")
  );
}
