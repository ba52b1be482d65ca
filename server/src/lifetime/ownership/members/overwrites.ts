// Assignments that lose what a member held when the method began.

import { definitionOf, type Graph, type Instruction, isThis } from "../../../flow/graph.ts";
import { isOnEveryPath } from "../../../flow/structure.ts";
import type { FieldSymbol, MethodSymbol } from "../../../semantics/symbols.ts";
import { reachFrom } from "../../collection/reach.ts";
import { isChainedCall } from "../../constructors.ts";
import { isMarkedAsTest, SET_UP_ATTRIBUTES } from "../../library/attributes.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { stopsTimer } from "../../rooting/timers.ts";
import { isEntryPoint } from "../../start-up.ts";
import { effectOf } from "../calls/effects.ts";
import { summaryOf } from "../calls/summaries.ts";
import { isDisposalCode } from "../disposal-code.ts";
import { windsDown } from "../severity/winding-down.ts";
import { accessPathOf } from "../tracking/holders.ts";
import { keepsDuty, type ObjectState, STATICS } from "../tracking/state.ts";
import { type Trace, traceFromEntry } from "../tracking/trace.ts";
import { isDirect, mayDispose, NO_FLAGS, Weight } from "../vocabulary.ts";
import { comesAfterAny, mayLeadTo } from "./callers.ts";
import { asksIfDisposed } from "./disposed-flags.ts";
import { isConstruction, usesOfField, usesOfMethod } from "./member-uses.ts";
import { type CreatedMember, createdThroughout, isHeldDirectly, resourceOf, startsAsPlaceholder } from "./members.ts";
import { assignsOwnMember, expectsOldValue } from "./old-values.ts";
import { recurs, repeatsSetUp } from "./recurrence.ts";
import { releasesOf } from "./releases.ts";

export interface Overwrite {
  readonly assignment: Instruction;
  readonly field: FieldSymbol;
  readonly old: CreatedMember;
  /** Whether an old value is known to be there: construction made one, the method has just used it, or it recurs. */
  readonly isCertain: boolean;
  /** Whether the body goes on to use the old value, which it has kept in a local. */
  readonly isUsedLater: boolean;
  /** Whether the body has just stopped the old value, after which it holds next to nothing. */
  readonly isStopped: boolean;
}

export function overwritesIn(program: Program, graph: Graph): Overwrite[] {
  const fields = new Set(graph.instructions.filter(assignsOwnMember).map(({ field }) => field));
  return [...fields].flatMap((field) => overwritesOf(program, graph, field));
}

function overwritesOf(program: Program, graph: Graph, field: FieldSymbol): Overwrite[] {
  const { method } = graph.body;
  const root = field.isStatic ? STATICS : graph.thisVariable;
  if (!root || method.methodKind === "initializer" || isDisposalCode(program, method)) return [];
  const created = createdThroughout(program, field.isStatic ? field.containingType : method.containingType)
    .filter(isHeldDirectly)
    .filter(({ fields, weight }) => fields.length === 1 && fields[0] === field && weight !== Weight.none);
  const constructed = created.find(
    (other) =>
      other.method.isStatic === field.isStatic &&
      runsBefore(other.method, graph) &&
      // What a constructor's lambda makes is there only once that has run.
      resourceOf(program, other) !== undefined &&
      !isStoredBy(program, other, method) &&
      !servesOtherConstructors(program, method, other.method),
  );
  const old = constructed ?? (runsOncePerObject(method) ? undefined : created[0]);
  if (!old) return [];

  const trace = traceFromEntry(program, graph, root, [field], NO_FLAGS);
  if (trace.gaveUp || trace.releases.some(({ fate }) => fate !== "disposed")) return [];
  const lost = trace.exits.filter(
    (exit) =>
      exit.status === "open" &&
      !exit.holdings.some((holding) => keepsDuty(graph, holding)) &&
      !isReleaseCutShort(trace, exit),
  );
  const assignments = new Set(lost.flatMap(({ overwrittenBy }) => overwrittenBy ?? exchangeOf(graph, field) ?? []));
  for (const assignment of assignments)
    if (
      followsDisposedTest(program, graph, assignment, field) ||
      isSuccession(trace, assignment) ||
      isReleasedIndirectly(program, graph, assignment, field)
    )
      assignments.delete(assignment);
  if (assignments.size === 0) return [];
  const isReplaced = [...assignments].every((assignment) => expectsOldValue(program, graph, trace, assignment, field));
  const isAlwaysFilled = constructed !== undefined && fillsEveryInstance(program, constructed);
  if (!isAlwaysFilled && !isReplaced && testsOwnState(graph)) return [];
  // What other methods do with the member comes too late for a value that this one has just used and then drops.
  const isKnownFull = constructed !== undefined || (isReplaced && !releasesOf(program, field).isThroughCopy);
  if (isSeenToElsewhere(program, graph, field, isKnownFull)) return [];
  // `_form = null` usually follows a release out of our sight, and a setter may be what construction called.
  const isFirstCallLoss =
    constructed !== undefined &&
    method.methodKind !== "setter" &&
    !isEverCleared(program, field) &&
    !startsAsPlaceholder(program, old);
  // A release under a test that we cannot follow, as of a member that is filled together with this one, may cover all.
  const isReleasedFirst = trace.releases.some(({ instruction }) =>
    [...assignments].every(({ start }) => instruction.end <= start),
  );
  const runsAgain = (assignment: Instruction): boolean =>
    recurs(program, graph, assignment) ||
    (repeatsSetUp(program, graph, assignment, field) && !isEverCleared(program, field));
  return [...assignments].map((assignment) => {
    const hasOldValue = isReplaced || isFirstCallLoss || (old.method === method && runsAgain(assignment));
    const isUsedLater = trace.uses.some(
      ({ instruction, operand }) => instruction.start >= assignment.end && operand.variable?.kind === "local",
    );
    const isStopped = trace.uses.some(
      (use) => use.instruction.end <= assignment.start && (stopsTimer(use.instruction) || windsDown(program, use)),
    );
    const isCertain = hasOldValue && !old.isReturned && !isReleasedFirst;
    return { assignment, field, old, isCertain, isUsedLater, isStopped };
  });
}

/** No earlier call can have left a value. */
function runsOncePerObject(method: MethodSymbol): boolean {
  return isConstruction(method) || isEntryPoint(method);
}

/** `var old = Interlocked.Exchange(ref _timer, next);` assigns the member, although a local has the old value for a while. */
function exchangeOf({ calls }: Graph, field: FieldSymbol): Instruction | undefined {
  return calls.find(
    ({ method, arguments: [place, ...rest] }) =>
      hasRole(method, "exchanges") && rest.length === 1 && accessPathOf(place?.value.variable).path[0] === field,
  );
}

/** `try { Flush(); _file.Dispose(); } catch { } _file = null;` does its best, and skips the release only by an exception. */
function isReleaseCutShort({ releases }: Trace, { thrownBy, overwrittenBy }: ObjectState): boolean {
  if (!thrownBy || !overwrittenBy) return false;
  return releases.some(({ instruction }) => instruction.end >= thrownBy.end && instruction.end <= overwrittenBy.start);
}

/** `_store = new ShardedStore(_store)` makes a successor, which may take over all that the old value holds. */
function isSuccession({ uses }: Trace, assignment: Instruction): boolean {
  const value = assignment.kind === "store" ? assignment.value.variable : undefined;
  const made = definitionOf(value);
  if (made?.kind !== "call" || !made.creates || made.method?.containingType.origin !== "source") return false;
  return uses.some(({ instruction, link }) => instruction === made && isDirect(link));
}

/** `Invoke(() => _file.Dispose());`, `this.DisposeQuietly();` and an own event release the old value by way of the whole object. */
function isReleasedIndirectly(program: Program, graph: Graph, assignment: Instruction, field: FieldSymbol): boolean {
  const { method } = graph.body;
  const methods = releasesOf(program, field).methods;
  if (methods.length === 0) return false;
  const others = methods.filter((other) => other !== method && !isConstruction(other));
  const makesReleasingDelegate = (helper: MethodSymbol): boolean =>
    reachFrom(program, method.containingType, [helper])
      .flatMap((reached) => program.graphOf(reached.method)?.instructions ?? [])
      .some((made) => made.kind === "closure" && methods.includes(made.method));
  return graph.instructions.some((step) => {
    if (step.end > assignment.start) return false;
    // A call of the releasing method itself has been followed, with its flags.
    const isFollowed = step.kind === "call" && isThis(step.receiver) && others.some((other) => other === step.method);
    if (!isFollowed && others.some((other) => mayLeadTo(program, step, other))) return true;
    if (!step.operands.some(isThis)) return false;
    if (step.kind === "closure") return mayDispose(summaryOf(program, step.method, "receiver", [field], NO_FLAGS));
    if (step.kind === "call" && step.method && isThis(step.receiver) && makesReleasingDelegate(step.method))
      return true;
    const given = step.kind === "call" ? step.arguments.find(({ value }) => isThis(value))?.parameter : undefined;
    return step.kind === "call" && !!given && mayDispose(effectOf(program, graph, step, given.ordinal));
  });
}

/** `Initialize(new Reader())` in a constructor makes the first value, which is no old one to `Initialize` itself. */
function isStoredBy(program: Program, created: CreatedMember, helper: MethodSymbol): boolean {
  const isCall = (step: Instruction): boolean => step.kind === "call" && step.method === helper;
  const stores = isConstruction(helper) ? [] : (resourceOf(program, created)?.trace.stores ?? []);
  if (!stores.some(({ instruction }) => isCall(instruction))) return false;
  return usesOfMethod(program, helper).every(
    ({ graph }) => isConstruction(graph.body.method) && graph.calls.filter(isCall).length === 1,
  );
}

/** A private `Initialize` that only the other constructors call never meets what this one has made. */
function servesOtherConstructors(program: Program, helper: MethodSymbol, maker: MethodSymbol): boolean {
  if (maker.methodKind !== "constructor" || helper.methodKind !== "ordinary" || helper.accessibility !== "private")
    return false;
  const isApart = ({ body: { method }, calls }: Graph): boolean =>
    method.methodKind === "constructor" &&
    method !== maker &&
    !calls.some((call) => isChainedCall(call) && call.method?.containingType === maker.containingType);
  const uses = usesOfMethod(program, helper);
  return uses.length > 0 && uses.every(({ graph, instruction }) => instruction.kind === "call" && isApart(graph));
}

/** Where one of several constructors fills a member, or one branch does, other code may fill it on demand. */
function fillsEveryInstance(program: Program, created: CreatedMember): boolean {
  const { method } = created;
  if (method.methodKind === "initializer") return true;
  const [graph, made] = [program.graphOf(method), resourceOf(program, created)];
  const isOnlyOne = method.containingType.membersNamed(method.name).length === 1;
  return isOnlyOne && !!graph && !!made && isOnEveryPath(graph, made.creation);
}

/** Whether a creation in `earlier` has always run by the time that the body does. */
function runsBefore(earlier: MethodSymbol, graph: Graph): boolean {
  const { method } = graph.body;
  if (!isConstruction(earlier) || earlier === method) return false;
  if (!isConstruction(method) || earlier.methodKind === "initializer") return true;
  return graph.instructions.some((call) => call.kind === "call" && !call.creates && call.method === earlier);
}

function isSeenToElsewhere(program: Program, graph: Graph, field: FieldSymbol, isKnownFull: boolean): boolean {
  const { method } = graph.body;
  const releases = releasesOf(program, field);
  if (releases.isUnknown || releases.isHandedOn) return true;
  const others = releases.methods.filter(
    (other) => other !== method && !isConstruction(other) && !isDisposalCode(program, other),
  );
  const callers = method.containingMethod ? [] : usesOfMethod(program, method);
  // `Reopen() { Close(); Open(); }` releases the old value before it calls the method that assigns.
  const isReleasedAround = (caller: Graph): boolean =>
    releases.methods.includes(caller.body.method) ||
    caller.instructions.some(
      (call) =>
        call.kind === "call" &&
        call.method !== undefined &&
        call.method !== method &&
        releases.methods.includes(call.method),
    );
  if (callers.some(({ graph: caller }) => isReleasedAround(caller)) || (field.isStatic && isReleasedAround(graph)))
    return true;
  if (comesAfterAny(program, method, releases.methods)) return true;
  // `Disconnect() { _client.Dispose(); Disconnected(); }` does so before it calls a handler that assigns.
  const raises = (step: Instruction): boolean => step.kind === "invoke" && mayLeadTo(program, step, method);
  if (others.some((other) => program.graphOf(other)?.instructions.some(raises))) return true;
  if (isKnownFull) return false;

  const isPartOfConstruction =
    callers.length > 0 &&
    callers.every(
      ({ graph: caller, instruction }) => instruction.kind === "call" && isConstruction(caller.body.method),
    );
  return others.length > 0 || isPartOfConstruction || isSetUp(method) || isMarkedAsTest(method);
}

/** `if (_client.IsDisposed) _client = new Client();` replaces what someone else has disposed. */
function followsDisposedTest(program: Program, graph: Graph, assignment: Instruction, field: FieldSymbol): boolean {
  return graph.instructions.some(
    (read) =>
      "receiver" in read &&
      read.end <= assignment.start &&
      accessPathOf(read.receiver?.variable).path[0] === field &&
      asksIfDisposed(program, read),
  );
}

function isSetUp(method: MethodSymbol): boolean {
  return hasRole(method, "setsUp") || method.attributes.some(({ name }) => SET_UP_ATTRIBUTES.has(name));
}

/** `if (_isStarted) return;` keeps the assignment from running twice. */
function testsOwnState(graph: Graph): boolean {
  return graph.blocks.some(({ edges }) => {
    const tested = edges[0]?.assumption?.variable;
    const { root, path } = accessPathOf(tested);
    const read = tested?.definition;
    if (read?.kind === "call" && read.method?.methodKind === "getter" && isThis(read.receiver)) return true;
    return tested !== undefined && path.length === 1 && (root.kind === "this" || root === STATICS);
  });
}

function isEverCleared(program: Program, field: FieldSymbol): boolean {
  return usesOfField(program, field).some(
    ({ graph, instruction }) =>
      instruction.kind === "store" &&
      instruction.value.constant === null &&
      !isConstruction(graph.body.method) &&
      !isDisposalCode(program, graph.body.method),
  );
}
