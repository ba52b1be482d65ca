// Whether an override of a disposal method lets its base do its part.

import { type Block, type Call, type Graph, type Instruction, isThis } from "../../flow/graph.ts";
import { blocksLeadingTo, testOf } from "../../flow/structure.ts";
import type { FieldSymbol, MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { isNamed } from "../../semantics/types.ts";
import { encloses } from "../../syntax/span.ts";
import { isFinalizable, suppressesOwnFinalizer } from "../collection/finalizer-facts.ts";
import { type Entry, isTaken, reachedInstructions } from "../collection/reach.ts";
import { isForbidden, isTestCode } from "../library/attributes.ts";
import { hasRole, hasTrait } from "../library/table.ts";
import { isCloseMethod, isDisposable, isDisposeMethod } from "../ownership/disposability.ts";
import { isDisposeCore } from "../ownership/disposal-code.ts";
import { disposedOperandOf } from "../ownership/disposals.ts";
import { isSetOnlyByConstructors, methodsOf } from "../ownership/members/member-uses.ts";
import { Work, workOf as workOfDisposal } from "../ownership/severity/disposal-work.ts";
import { returnsToPool } from "../ownership/survival.ts";
import type { Program } from "../program.ts";
import { fieldsChangedBy, inputsOf, mayDiffer } from "./guards.ts";
import { isAsyncDisposeCore } from "./pattern.ts";
import { fieldsBehind, type Run, runOf, type Step, withFlag } from "./run.ts";

/** `minor` is setting a flag, work that the override does too, or work that we cannot see and that may be none. */
export type BaseWork = "none" | "minor" | "real";

export interface SkippedBase {
  readonly work: Exclude<BaseWork, "none">;
  /** Where control leaves without the call. Missing when no path has one. */
  readonly exit: Instruction | undefined;
  readonly isInFinalizer: boolean;
  /** An override that releases nothing, or an option such as `leaveOpen`, says that the author wants the base's work left undone. */
  readonly isDeliberate: boolean;
}

export function isDisposalMethod(method: MethodSymbol): boolean {
  return isDisposeMethod(method) || isDisposeCore(method) || isAsyncDisposeCore(method);
}

export function skippedBaseOf(program: Program, method: MethodSymbol): SkippedBase | undefined {
  const base = method.overridden;
  const graph = base && !base.isAbstract && !isForbidden(base) ? program.graphOf(method) : undefined;
  if (!base || !graph) return undefined;
  const isFinalized = isDisposeCore(method) && isFinalizable(program, base.containingType);
  for (const disposing of isFinalized ? [true, false] : [true]) {
    const entry = withFlag(method, disposing);
    const reached = reachedInstructions(program, entry);
    const calls = new Set(reached.filter((instruction) => leadsToBase(program, method, instruction)));
    const path = pathAround(program, graph, entry, calls);
    const work = path ? workOf(program, entry, withFlag(base, disposing)) : "none";
    if (!path || work === "none") continue;
    const hasCall = calls.size > 0 || !disposing;
    const isDeliberate =
      graph.instructions.every(releasesNothing) ||
      onlyFlushes(graph) ||
      (!hasCall && sparesWrapped(program, graph, base.containingType)) ||
      (disposing && reached.some((step) => returnsToPool(program, graph, step))) ||
      (hasCall
        ? path.isChosenByOption
        : standsInFor(method.containingType, base.containingType) ||
          waitsForAsyncTwin(program, method) ||
          callsBaseElsewhere(program, method));
    return { work, exit: hasCall ? path.exit : undefined, isInFinalizer: !disposing, isDeliberate };
  }
  return undefined;
}

/** `Dispose() => DisposeAsync().AsTask().Wait();` puts a second way of cleaning up in the place of the base's. */
function waitsForAsyncTwin(program: Program, override: MethodSymbol): boolean {
  const isTwin = ({ method, receiver }: Call): boolean =>
    isThis(receiver) && method?.name === "DisposeAsync" && method.containingType === override.containingType;
  return override.name === "Dispose" && program.graphsIn(override).some(({ calls }) => calls.some(isTwin));
}

/** A test's subclass of a class under test is a fake, and mostly lacks what the real clean-up needs. */
function standsInFor(type: TypeSymbol, base: TypeSymbol): boolean {
  return base.origin === "source" && isTestCode(type) && !isTestCode(base);
}

/** `void ReallyDispose() => base.Dispose(true);` keeps the base's work for a moment of the type's own choosing. */
function callsBaseElsewhere(program: Program, override: MethodSymbol): boolean {
  return methodsOf(program, override.containingType).some(
    (other) =>
      !isDisposalMethod(other) &&
      other.methodKind === "ordinary" &&
      program.graphOf(other)?.calls.some(({ method, isBaseCall }) => isBaseCall && method === override.overridden),
  );
}

/** A wrapper's subclass that disposes nothing itself is there to keep what is wrapped open. */
function sparesWrapped(program: Program, override: Graph, base: TypeSymbol): boolean {
  const isMereWrapper = base.origin === "source" && workOfDisposal(program, base) === Work.passesOn;
  return isMereWrapper && !override.instructions.some(disposedOperandOf);
}

/** A writer that only flushes itself is made to leave its stream open. */
function onlyFlushes({ calls }: Graph): boolean {
  return calls.length > 0 && calls.every(({ method, receiver }) => isThis(receiver) && hasRole(method, "flushes"));
}

/** `_inner = null;` alone lets go of what is not to be disposed. */
function releasesNothing(instruction: Instruction): boolean {
  if (instruction.kind === "store") return instruction.value.constant === null && isDisposable(instruction.field.type);
  // `return Task.CompletedTask;`
  if (instruction.kind === "call") return instruction.method?.methodKind === "getter" && !instruction.receiver;
  return instruction.kind === "return" || instruction.node.kind === "inert";
}

/** Whether the `Close` of a base in source leaves a member alone that its `Dispose` releases. */
function closesLess(program: Program, override: MethodSymbol, close: MethodSymbol): boolean {
  const base = override.overridden;
  if (base?.containingType.origin !== "source") return false;
  const disposedIn = ({ ownSteps }: Run): FieldSymbol[] =>
    ownSteps.flatMap((step) => {
      const operand = disposedOperandOf(step.instruction);
      return operand ? fieldsBehind(program, step, operand) : [];
    });
  const closing = runOf(program, base.containingType, close);
  const closed = disposedIn(closing);
  const disposed = disposedIn(runOf(program, base.containingType, withFlag(base, true)));
  return closing.isComplete && disposed.some((field) => !closed.includes(field));
}

function leadsToBase(program: Program, override: MethodSymbol, instruction: Instruction): boolean {
  if (isBaseDisposal(program, override, instruction)) return true;
  // `Task.Run(base.Dispose)`
  if (instruction.kind === "closure" && instruction.method === override.overridden) return true;
  if (instruction.kind !== "call" && instruction.kind !== "closure") return false;
  const { method } = instruction;
  if (!method || !instruction.operands.some(isThis)) return false;
  const run = runOf(program, override.containingType, method);
  return !run.isComplete || run.ownSteps.some((step) => isBaseDisposal(program, override, step.instruction));
}

function isBaseDisposal(program: Program, override: MethodSymbol, instruction: Instruction): boolean {
  if (instruction.kind === "opaque") return instruction.operands.some(isThis);
  if (instruction.kind !== "call" || !instruction.method || !isThis(instruction.receiver)) return false;
  const { method, isBaseCall } = instruction;
  if (isBaseCall) return isDisposalMethod(method) || (isCloseMethod(method) && !closesLess(program, override, method));
  // An abstract class of the framework, such as `DbDataReader`, only forwards to `Close` or to the other `Dispose`.
  const owner = override.overridden?.containingType;
  const forwards = owner !== undefined && owner.origin !== "source" && (owner.isAbstract || !isDisposeCore(override));
  return forwards && method !== override && (isCloseMethod(method) || isDisposeMethod(method));
}

interface PathAround {
  readonly exit: Instruction | undefined;
  readonly isChosenByOption: boolean;
}

/** A way to the exit that passes none of the calls, and that a first call of the method can take. */
function pathAround(
  program: Program,
  graph: Graph,
  entry: Entry,
  calls: ReadonlySet<Instruction>,
): PathAround | undefined {
  const hasCall = ({ instructions }: Block): boolean => instructions.some((instruction) => calls.has(instruction));
  if (hasCall(graph.entry)) return undefined;
  const reached = new Set(reachedInstructions(program, entry));
  const leading = blocksLeadingTo(graph, graph.blocks.filter(hasCall));
  const changed = fieldsChangedBy(program, runOf(program, entry.method.containingType, entry));
  const paths = new Map<Block, PathAround>([[graph.entry, { exit: undefined, isChosenByOption: false }]]);
  for (const [block, path] of paths) {
    if (hasCall(block) || block.instructions.some((instruction) => !reached.has(instruction))) continue;
    const test = leading.has(block) ? testOf(block) : undefined;
    const exit = block.instructions.find(({ kind }) => kind === "return") ?? path.exit;
    for (const edge of block.edges) {
      if (paths.has(edge.to) || !isTaken(edge, entry.flags)) continue;
      const skips = test !== undefined && !leading.has(edge.to);
      if (skips && mayDiffer(program, graph, test, changed)) continue;
      paths.set(edge.to, {
        exit,
        isChosenByOption:
          path.isChosenByOption || (skips && readsOption(program, graph, test, guardsOnly(graph, test, calls))),
      });
    }
  }
  return paths.get(graph.exit);
}

/** Whether the test decides on the call and on nothing else, as in `if (!_keepOpen) base.Dispose();`. */
function guardsOnly({ body }: Graph, test: Instruction, calls: ReadonlySet<Instruction>): boolean {
  return body.block.statements.some((guard) => {
    if (guard.kind !== "if" || guard.otherwise || !encloses(guard.condition, test)) return false;
    const guarded = guard.consequence.kind === "block" ? guard.consequence.statements : [guard.consequence];
    return guarded.every((step) => step.kind === "expression" && [...calls].some((call) => encloses(step, call)));
  });
}

/** A flag that other methods set counts only where it decides on the call alone. */
function readsOption(program: Program, graph: Graph, test: Instruction, decidesOnCall: boolean): boolean {
  return inputsOf(program, graph, test).some(
    (input) =>
      input.kind === "load" &&
      isNamed(input.field.type, "System.Boolean") &&
      (decidesOnCall || isSetOnlyByConstructors(program, input.field)),
  );
}

function workOf(program: Program, override: Entry, base: Entry): BaseWork {
  const owner = base.method.containingType;
  if (owner.origin !== "source") {
    // A wrapper that disposes what it wraps has done what its `Close` would.
    const isWrapper =
      hasTrait(owner, "disposeOnlyCloses") && reachedInstructions(program, override).some(disposedOperandOf);
    return isWrapper ? "minor" : workOfCompiled(base.method);
  }
  const run = runOf(program, override.method.containingType, override);
  const own = run.ownSteps.filter(({ reached }) => reached.method.containingType === override.method.containingType);
  // A base whose `DisposeAsync` only calls `Dispose` has nothing more to do for an override that calls that itself.
  const runsBase = run.methods.some(({ method, isOnThis }) => isOnThis && method === base.method);
  const works = runOf(program, owner, base).ownSteps.map((step) => {
    if (!runsBase && run.includes(step)) return "none";
    const work = workOfInstruction(step.instruction);
    return work === "real" && own.some((other) => repeats(program, other, step)) ? "minor" : work;
  });
  return works.includes("real") ? "real" : works.includes("minor") ? "minor" : "none";
}

/** An override may replace its base by making the same calls. Disposing another member is not the same call. */
function repeats(program: Program, own: Step, inherited: Step): boolean {
  const [mine, theirs] = [own.instruction, inherited.instruction];
  if (mine.kind !== "call" || theirs.kind !== "call" || mine.method !== theirs.method) return false;
  if (!mine.receiver || !theirs.receiver) return false;
  const [field] = fieldsBehind(program, inherited, theirs.receiver);
  if (disposedOperandOf(theirs))
    return field !== undefined && fieldsBehind(program, own, mine.receiver).includes(field);
  return theirs.arguments.every(({ value }) => typeof value.constant === "boolean");
}

function workOfCompiled({ containingType: owner, isAbstract, name }: MethodSymbol): BaseWork {
  if (isAbstract || hasTrait(owner, "emptyDispose")) return "none";
  const holdsNothing = hasTrait(owner, "harmless") || hasTrait(owner, "harmlessWithSubclasses");
  // An abstract class has a `DisposeAsync` that does nothing or only calls `Dispose`, and expects it to be replaced.
  const isPlaceholder = owner.isAbstract && name !== "Dispose";
  return owner.origin === "framework" && !holdsNothing && !isPlaceholder ? "real" : "minor";
}

function workOfInstruction(instruction: Instruction): BaseWork {
  if (instruction.kind === "store") return "minor";
  if (instruction.kind === "invoke" || instruction.kind === "dispose") return "real";
  if (instruction.kind === "opaque") return "minor";
  if (instruction.kind !== "call" || !instruction.method || instruction.creates) return "none";
  const { method, receiver } = instruction;
  if (method.methodKind === "getter" || suppressesOwnFinalizer(instruction)) return "none";
  if (!isThis(receiver))
    return method.isStatic && method.returnType.kind !== "void" && !method.isExtern ? "none" : "real";
  return method.containingType.origin === "source" ? "none" : workOfCompiled(method);
}
