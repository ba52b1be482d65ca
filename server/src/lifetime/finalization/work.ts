// What a finalizer is for.
import { type Call, type Invoke, isThis, type Operand } from "../../flow/graph.ts";
import type { MethodSymbol } from "../../semantics/symbols.ts";
import { hasAttribute } from "../../semantics/types.ts";
import { isPlainData, isRaw, isRawOrInteger, mayReleaseNative } from "../collection/raw-types.ts";
import { hasRole, hasTrait } from "../library/table.ts";
import { disposedOperandOf } from "../ownership/disposals.ts";
import { accessPathOf } from "../ownership/tracking/holders.ts";
import { STATICS } from "../ownership/tracking/state.ts";
import { isField } from "../ownership/vocabulary.ts";
import type { Run, Step } from "./run.ts";

/** Work that the program needs done. */
export type Duty = "saves" | "counts" | "notifies" | "changesSharedState";

/** `unknown` is code that we cannot read, which may release something. */
export type Work = Duty | "releases" | "diagnoses" | "unknown";

export interface WorkStep extends Step {
  readonly work: Work;
}

const DUTIES: readonly Work[] = ["saves", "counts", "notifies", "changesSharedState"];

export function isDuty(step: WorkStep): step is WorkStep & { readonly work: Duty } {
  return DUTIES.includes(step.work);
}

/** The steps that have an effect outside the object, other than disposing its members. */
export function workIn(run: Run): WorkStep[] {
  return run.steps.flatMap((step) => {
    const work = workOf(step);
    if (!work) return [];
    const isPartOfDisposal = (call: Step): boolean => {
      const disposed = disposedOperandOf(call.instruction);
      return disposed !== undefined && !isThis(disposed);
    };
    return DUTIES.includes(work) && run.pathTo(step).some(isPartOfDisposal) ? [] : [{ ...step, work }];
  });
}

/** Whether an `#if` surrounds the method or lies in it, so that other builds have other code. */
export function dependsOnBuild({ declaration, containingType }: MethodSymbol): boolean {
  const owner = containingType.declarations.find(({ file }) => file === declaration?.file);
  if (!declaration || !owner) return false;
  let depth = 0;
  for (const { name, start } of declaration.file.directives) {
    if (start < owner.span.start || start > declaration.span.end) continue;
    if (name === "if" && start > declaration.span.start) return true;
    if (start < declaration.span.start) depth += Number(name === "if") - Number(name === "endif");
  }
  return depth > 0;
}

/** Whether a step is reached from such a finalizer, which is mostly there to find leaks while debugging. */
export function isForDebugging(run: Run, step: Step): boolean {
  return run
    .pathTo(step)
    .some(({ reached: { method } }) => method.methodKind === "finalizer" && dependsOnBuild(method));
}

function workOf({ instruction, reached }: Step): Work | undefined {
  switch (instruction.kind) {
    case "opaque":
    case "closure":
      return "unknown";
    case "invoke": {
      const { callee } = instruction;
      const kept = accessPathOf(callee.variable).path.at(-1);
      const mayRelease = callee.type.kind === "functionPointer" || (isField(kept) && mayReleaseNative(kept));
      return mayRelease || mayPassHandle(instruction) ? "unknown" : "notifies";
    }
    case "storeElement":
      return instruction.value.variable ? undefined : "releases";
    case "store": {
      if (isThis(instruction.receiver) && (reached.isOnThis || reached.method.methodKind === "constructor"))
        return undefined;
      const isSum = instruction.value.variable?.definition?.kind === "compute" && isPlainData(instruction.field.type);
      return isSum ? "counts" : isThis(instruction.value) ? undefined : "changesSharedState";
    }
    case "call":
      return instruction.method && workOfCall(instruction, instruction.method, reached.isOnThis);
    default:
      return undefined;
  }
}

function workOfCall(call: Call, method: MethodSymbol, isOnThis: boolean): Work | undefined {
  if (hasRole(method, "diagnoses") || hasAttribute(method, "Conditional")) return "diagnoses";
  const releases = (["freesNative", "releasesExternal", "wipes"] as const).some((role) => hasRole(method, role));
  if (releases || method.isExtern) return "releases";
  if (hasRole(method, "savesData"))
    return call.receiver && hasTrait(call.receiver.type, "harmless") ? undefined : "saves";
  if (hasRole(method, "counts")) return isShared(call.arguments[0]?.value) ? "counts" : undefined;
  if (method.containingType.origin === "library") return "unknown";
  if (method.containingType.origin === "source") {
    // The walk follows a call on the object itself to the right override, and any other only to the named method.
    if (!method.isOverridable || (isOnThis && isThis(call.receiver)) || disposedOperandOf(call)) return undefined;
    const isMessage = method.containingType.typeKind === "interface" && method.returnType.kind === "void";
    return isMessage && !mayPassHandle(call) ? "notifies" : "unknown";
  }
  if (call.arguments.some(({ value }) => isRaw(value.type)))
    return hasRole(method, "ignoresMemory") ? undefined : "unknown";
  const changesCollection =
    hasRole(method, "removesElement") || hasRole(method, "clearsElements") || method.returnType.kind === "void";
  if (!changesCollection || disposedOperandOf(call) || call.creates) return undefined;
  return call.receiver && isShared(call.receiver) && !call.arguments.some(({ value }) => isThis(value))
    ? "changesSharedState"
    : undefined;
}

/** Whether a value is read from a static field, or from a field of another object. */
function isShared(operand: Operand | undefined): boolean {
  const { root, path } = accessPathOf(operand?.variable);
  return operand?.variable !== undefined && isField(path[0]) && (root === STATICS || path.length > 1);
}

function mayPassHandle(call: Call | Invoke): boolean {
  return call.arguments.some(({ value }) => value.variable !== undefined && isRawOrInteger(value.type));
}
