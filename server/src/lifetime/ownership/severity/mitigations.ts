// Leaks that are real, but of a kind that people accept or cannot mend with a `using`. They are remarks, not warnings.

import { type Call, comesFrom, type Graph, type Instruction, sourceOf, type Variable } from "../../../flow/graph.ts";
import { isHandleType } from "../../../flow/handles.ts";
import { guardOf, isCaught, isInLoop, testOf } from "../../../flow/structure.ts";
import type { MethodSymbol } from "../../../semantics/symbols.ts";
import { walk } from "../../../semantics/walk.ts";
import { encloses } from "../../../syntax/span.ts";
import { isTestCode } from "../../library/attributes.ts";
import { hasRole, hasTrait, isTimer } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { emptiesReceiver } from "../calls/moves.ts";
import { givesDisposable, isDisposable, isTask } from "../disposability.ts";
import { repeatsDisposal } from "../disposal-code.ts";
import { disposedOperandOf, isTakenApart } from "../disposals.ts";
import { isConstruction } from "../members/member-uses.ts";
import { manualReleasesOf, type Resource } from "../resources.ts";
import { provenanceOf } from "../results/results.ts";
import { type Holding, type ObjectState, outlivesCall } from "../tracking/state.ts";
import type { Trace, Use } from "../tracking/trace.ts";
import { carriesDuty, isDirect, type Link, Weight } from "../vocabulary.ts";
import { isPlaceholder } from "./construction.ts";
import { isLeftAsEmpty } from "./empty-tokens.ts";
import { isDroppedOnPurpose } from "./ignored-results.ts";
import { isWaitedFor } from "./waits.ts";

export function isMitigated(program: Program, graph: Graph, resource: Resource, lost: ObjectState): boolean {
  return (
    isNeededLater(graph, resource, lost) ||
    isSparedOnPurpose(resource, lost) ||
    isLeftAsEmpty(program, graph, resource, lost) ||
    isMadeOnce(graph, resource, lost) ||
    isClosedByNextRound(resource, lost) ||
    isInAbandonedTask(graph, resource, lost) ||
    isDroppedOnPurpose(program, graph, resource) ||
    isTakenApart(resource.trace) ||
    isMovedFrom(program, resource) ||
    isWoundDown(program, resource) ||
    givesOutSignal(graph, resource) ||
    childrenLeftInMembers(graph, resource).some((call) => isKeptByParent(program, graph, call)) ||
    isReplacedUnused(program, resource, lost) ||
    isLostOnlyOnce(graph, resource) ||
    endsWithProcess(graph, resource)
  );
}

export function isEntryPoint({ methodKind, isStatic, name }: MethodSymbol): boolean {
  return methodKind === "topLevel" || (isStatic && name === "Main");
}

export function isStaticConstruction(method: MethodSymbol): boolean {
  return method.isStatic && isConstruction(method);
}

/** `Assert.Throws(() => new Reader(null))`, or the same in a `try`, makes an object only to see that fail. */
export function isExpectedToThrow(graph: Graph, { creation, trace }: Resource): boolean {
  if (trace.uses.some(({ instruction, link }) => instruction.kind !== "copy" && link.path[0] !== "awaited"))
    return false;
  const { method, block } = graph.body;
  if (method.methodKind === "lambda" && block.statements.length === 1)
    return trace.locals.length === 0 || isTestCode(method.containingType);
  return isCaught(graph, creation) && isTestCode(method.containingType);
}

/** A view or a delegate that lives on needs the object, and the collector takes them together. */
function isNeededLater(graph: Graph, { trace }: Resource, lost: ObjectState): boolean {
  // An early `return null` loses the object, whatever another exit returns.
  const isEarlyExit = trace.exits.includes(lost) && givesNothing(lost.leftBy);
  const exits = isEarlyExit ? [lost] : trace.exits;
  return (
    (trace.hasEscapedDependent && !isWaitedFor(graph, trace)) ||
    hasSurvivingDependent(graph, { stores: trace.stores, exits })
  );
}

export function hasSurvivingDependent(graph: Graph, trace: Pick<Trace, "stores" | "exits">): boolean {
  return survivingLinksOf(graph, trace).some(({ tie }) => tie === "needs" || tie === "captures");
}

function givesNothing(exit: Instruction | undefined): boolean {
  return exit?.kind === "return" && exit.value?.constant !== undefined;
}

/** How the object is tied, on any path, to what outlives the body. */
export function survivingLinksOf(graph: Graph, { stores, exits }: Pick<Trace, "stores" | "exits">): Link[] {
  const kept = exits.flatMap(({ holdings }) => holdings.filter((holding) => outlivesCall(graph, holding)));
  return [...stores, ...kept].map(({ link }) => link);
}

/** Whether some path gives the duty to something that outlives the body. */
export function isEverKept(graph: Graph, trace: Trace): boolean {
  return survivingLinksOf(graph, trace).some(carriesDuty);
}

/** `Use(view); view = null;` ahead of `view?.Dispose()` says that the object has a new owner, whom we did not see. */
function isSparedOnPurpose({ trace }: Resource, { overwrittenBy }: ObjectState): boolean {
  if (overwrittenBy?.kind !== "copy" || overwrittenBy.value.constant !== null) return false;
  const isGivenAway = trace.uses.some(
    ({ instruction, operand }) =>
      instruction.kind === "closure" || (instruction.kind === "call" && instruction.receiver !== operand),
  );
  return (
    isGivenAway &&
    trace.releases.some(({ fate, instruction }) => fate === "disposed" && instruction.start > overwrittenBy.start)
  );
}

/** In a loop, what is under `if (buffer == null)` or `if (index++ == 0)` runs once, for a reason that we do not follow. */
function isMadeOnce(graph: Graph, { creation }: Resource, { isOlder, overwrittenBy }: ObjectState): boolean {
  const guard = isOlder && overwrittenBy ? guardOf(graph, creation) : undefined;
  // `while (!isDone)` is what makes it run again.
  if (guard && decidesOnNextRound(graph, guard, creation)) return false;
  const test = guard?.definition;
  const isFirstRound =
    test?.kind === "compute" && test.operator === "==" && test.operands.some(({ constant }) => constant === 0);
  const cast = test?.node.kind === "conversion" ? test.operands[0]?.variable : undefined;
  return (cast ?? guard)?.symbol !== undefined || test?.kind === "load" || isFirstRound;
}

function decidesOnNextRound(graph: Graph, guard: Variable, creation: Instruction): boolean {
  const tests = graph.blocks.flatMap(
    (block) => (block.edges[0]?.assumption?.variable === guard && testOf(block)) || [],
  );
  let isLoopCondition = false;
  walk(graph.body.block, (node) => {
    const condition = node.kind === "loop" && encloses(node, creation) ? node.condition : undefined;
    isLoopCondition ||= condition !== undefined && tests.every((test) => encloses(condition, test));
    return node === graph.body.block || encloses(node, creation);
  });
  return isLoopCondition;
}

/** `if (index > 0) part.Close();` ahead of the next part skips only the first round, which we cannot tell from the others. */
function isClosedByNextRound(resource: Resource, { overwrittenBy, isOlder }: ObjectState): boolean {
  if (!overwrittenBy || !(isOlder || encloses(overwrittenBy, resource.creation))) return false;
  return manualReleasesOf(resource).some(({ end }) => end <= overwrittenBy.start);
}

/** A task that is left to itself, as after a time-out, may never give an object. */
function isInAbandonedTask(graph: Graph, { path, trace }: Resource, { holdings }: ObjectState): boolean {
  const disposesTask = ({ instruction, link }: Use): boolean =>
    instruction.kind === "dispose" && link.path[0] === "awaited";
  if (path[0] !== "awaited" || trace.uses.some(disposesTask)) return false;
  const isOnlyUsed =
    trace.uses.some(({ link }) => isDirect(link)) && trace.releases.length === 0 && !isEverKept(graph, trace);
  if (holdings.length > 0) return !isOnlyUsed && holdings.every(({ link }) => link.path[0] === "awaited");
  const takesResult = ({ instruction }: Use): boolean =>
    instruction.kind === "await" ||
    (instruction.kind === "call" && instruction.method?.containingType.origin !== "source");
  return !trace.uses.some((use) => takesResult(use) || use.link.path[0] !== "awaited");
}

/** `server.Stop();` has ended what matters, although `Dispose` would do a little more. */
export function isWoundDown(program: Program, { trace }: Resource): boolean {
  return trace.uses.some(
    ({ instruction: call, operand, link }) =>
      call.kind === "call" &&
      call.receiver === operand &&
      isDirect(link) &&
      call.method?.methodKind === "ordinary" &&
      call.arguments.length === 0 &&
      (hasRole(call.method, "windsDown") || repeatsDisposal(program, call.method)),
  );
}

function isMovedFrom(program: Program, { trace }: Resource): boolean {
  return trace.uses.some(
    ({ instruction: call, operand, link }) =>
      call.kind === "call" &&
      call.receiver === operand &&
      isDirect(link) &&
      call.method &&
      emptiesReceiver(program, call.method),
  );
}

/** Whether disposing it would certainly break what the body gives out, however the project treats others of its kind. */
export function mustOutliveBody(graph: Graph, resource: Resource): boolean {
  const readsPart = resource.trace.uses.some(
    ({ instruction: read, link }) => read.kind === "load" && isDirect(link) && isDisposable(read.field.type),
  );
  const breaks = (holding: Holding): boolean => {
    const { variable, link } = holding;
    const isReturnedView = variable === graph.result && link.tie === "needs" && (link.isCertain || readsPart);
    return isReturnedView || (isHandleType(variable.type) && outlivesCall(graph, holding));
  };
  if (givesOutSignal(graph, resource) || childrenLeftInMembers(graph, resource).length > 0) return true;
  return resource.trace.exits.some(({ holdings }) => holdings.some(breaks));
}

/** `_session = cluster.Connect();` keeps what would end with its parent. */
function childrenLeftInMembers({ instructions }: Graph, { trace }: Resource): Call[] {
  return trace.uses.flatMap(({ instruction: call, operand, link }) =>
    call.kind === "call" &&
    call.receiver === operand &&
    isDirect(link) &&
    givesDisposable(call) &&
    instructions.some((store) => store.kind === "store" && comesFrom(store.value, call.target))
      ? call
      : [],
  );
}

/** A child that is new, as `icon.ToBitmap()` is, may well do without its parent. */
function isKeptByParent(program: Program, graph: Graph, call: Call): boolean {
  return (
    call.method?.containingType.origin === "source" && provenanceOf(program, graph, call, "result").kind !== "fresh"
  );
}

/** A token, or the task that the object completes when its work is done. */
function readsSignal({ instruction: read, link }: Use): boolean {
  if (read.kind === "call" && hasRole(read.method, "givesSignal")) return true;
  const isMember = read.kind === "load" || (read.kind === "call" && read.method?.methodKind === "getter");
  return isMember && isDirect(link) && !!read.target && isTask(read.target.type);
}

/** `return source.Token;` needs the source to live on, and its callers have no way to dispose it. */
function givesOutSignal({ instructions }: Graph, { trace }: Resource): boolean {
  const signals = trace.uses.filter(readsSignal).map(({ instruction }) => instruction.target);
  if (signals.length === 0) return false;
  const isSignal = (variable: Variable | undefined): boolean => !!variable && signals.includes(sourceOf(variable));
  // `new CancellationChangeToken(source.Token)` and `Task.FromResult(source.Token)` are the same signal in another form.
  const carries = (step: Instruction): boolean => {
    if (step.kind !== "call") return step.kind === "copy";
    return (
      step.creates ||
      (step.method?.parameters.length === 1 &&
        step.method.parameters[0]?.type.kind === "typeParameter" &&
        isTask(step.method.returnType))
    );
  };
  for (const step of instructions) {
    if (carries(step) && step.operands.some(({ variable }) => isSignal(variable))) signals.push(step.target);
  }
  return instructions.some(
    (exit) => (exit.kind === "return" || exit.kind === "store") && isSignal(exit.value?.variable),
  );
}

function isReplacedUnused(program: Program, { creation, trace }: Resource, { overwrittenBy }: ObjectState): boolean {
  if (!overwrittenBy) return false;
  // A `finally` disposes the placeholder when making its replacement fails.
  const uses = trace.uses.filter(({ instruction }) => !disposedOperandOf(instruction));
  return uses.length <= 1 && isPlaceholder(program, creation);
}

/** A static initializer runs once, and one handle more is no matter. A file that stays locked still is. */
function isLostOnlyOnce(graph: Graph, { weight, type, creation }: Resource): boolean {
  return (
    (weight < Weight.heavy || isTimer(type)) &&
    isStaticConstruction(graph.body.method) &&
    !hasTrait(type, "writer") &&
    !isInLoop(graph, creation)
  );
}

/** The end of the process takes everything with it but the text in a writer's buffer. */
function endsWithProcess(graph: Graph, resource: Resource): boolean {
  const isLast = isEntryPoint(graph.body.method) || graph.calls.some(sleepsForever);
  if (!isLast || hasTrait(resource.type, "writer")) return false;
  return manualReleasesOf(resource).length === 0 && !isInLoop(graph, resource.creation);
}

function sleepsForever({ method, arguments: [duration, token] }: Call): boolean {
  return hasRole(method, "sleeps") && duration?.value.constant === -1 && !token;
}
