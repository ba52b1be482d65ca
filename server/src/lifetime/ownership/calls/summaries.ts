// What a body in source does with an object that it is given, found by following the object through it.

import type { Graph, Variable } from "../../../flow/graph.ts";
import { isHandleType } from "../../../flow/handles.ts";
import type { FieldSymbol, MethodSymbol } from "../../../semantics/symbols.ts";
import { extended } from "../../../syntax/objects.ts";
import type { Program } from "../../program.ts";
import { definePairQuery, defineQuery, type Recursion } from "../../query.ts";
import { isDisposable, isTask } from "../disposability.ts";
import { isDisposalCode } from "../disposal-code.ts";
import { isOnlyPassedIn } from "../members/member-sources.ts";
import { isSetOnlyByConstructors } from "../members/member-uses.ts";
import { givesPart } from "../members/parts.ts";
import { mayBeReleasedDuringStay } from "../members/stays.ts";
import { fieldFlagsIn } from "../tracking/facts.ts";
import { type Holding, type ObjectState, outlivesCall, STATICS } from "../tracking/state.ts";
import { type Release, type Trace, traceFromEntry } from "../tracking/trace.ts";
import {
  anyOf,
  BORROWED,
  behind,
  carriesDuty,
  type Effect,
  type Flags,
  isField,
  linkTo,
  MAYBE_DISPOSED,
  NO_PATH,
  type Path,
  type Slot,
  type SlotLink,
  sameEffect,
  samePath,
  UNKNOWN_EFFECT,
} from "../vocabulary.ts";
import { isOnlyBorrowed } from "./borrowing.ts";

interface Question {
  /** A variable is one that a lambda or a local function captures. */
  readonly slot: Slot | Variable;
  readonly path: Path;
  readonly flags: Flags;
}

const RECURSION: Recursion<Effect> = { initial: BORROWED, unknown: UNKNOWN_EFFECT, equals: sameEffect };

/** A body is read once for each set of known flags, which is how an effect comes to depend on `leaveOpen`. */
export function summaryOf(
  program: Program,
  method: MethodSymbol,
  slot: Slot | Variable,
  path: Path,
  flags: Flags,
): Effect {
  const asked = questionsAbout(program, method);
  let question = asked.find(
    (other) => other.slot === slot && samePath(other.path, path) && sameFlags(other.flags, flags),
  );
  if (!question) {
    question = { slot, path, flags };
    asked.push(question);
  }
  return answerTo(program, method, question);
}

const questionsAbout = defineQuery((_program, _method: MethodSymbol): Question[] => []);

const answerTo = definePairQuery((program, method: MethodSymbol, { slot, path, flags }: Question): Effect => {
  const graph = program.graphOf(method);
  if (!graph) return slot === "receiver" && path.length === 0 ? BORROWED : UNKNOWN_EFFECT;
  const variable = variableIn(graph, slot);
  if (!variable) return BORROWED;
  if (isLeftAlone(program, graph, variable, path)) return BORROWED;
  const trace = traceFromEntry(program, graph, variable, path, flags);
  if (trace.gaveUp) return UNKNOWN_EFFECT;

  const outcomes = trace.exits.map((state) => outcomeOf(program, graph, variable, path, state));
  // A hand-over in a `catch`, or in a loop that only an exception ends, reaches no exit.
  // `catch { Close(); throw; }` is none, and leaves the caller its duty whenever the call succeeds.
  const isStray = ({ fate }: Release): boolean =>
    fate !== "disposed" &&
    (fate !== "maybeDisposed" || outcomes.length === 0) &&
    outcomes.every((other) => other.fate !== fate);
  const strays = trace.releases.filter(isStray);
  const effect = anyOf([...outcomes, ...strays.slice(0, 1).map(({ fate }): Effect => ({ fate, holders: [] }))]);
  if (
    effect.fate === "borrowed" &&
    typeof slot === "number" &&
    mayBeReleasedDuringStay(program, graph, trace, undefined)
  )
    return { ...effect, fate: "maybeDisposed" };
  // A task or a sequence that will dispose the object has not done so when the call returns, and sees to it itself.
  const {
    method: { isAsync },
    isIterator,
  } = graph.body;
  if ((isAsync || isIterator) && effect.fate === "disposed") return MAYBE_DISPOSED;
  const holders = [...effect.holders, ...deferredUse(graph, trace)];
  // A `ref` argument that only some paths replace may still have the object.
  if (
    typeof slot === "number" &&
    effect.isTakenOut &&
    isByReference(variable) &&
    outcomes.some((each) => !each.isTakenOut)
  ) {
    holders.push({ slot, link: linkTo(path, "is", false) });
  }
  // An object that gives its own methods to a timer or a thread is still for its maker to stop.
  const isUsedLater = slot !== "receiver" && leavesUserBehind(graph, trace);
  return extended(effect, { holders, flushes: trace.isFlushed, isUsedLater });
}, RECURSION);

function isLeftAlone(program: Program, graph: Graph, variable: Variable, path: Path): boolean {
  const { method, isIterator } = graph.body;
  if (method.isAsync || isIterator || variable.isCaptured || variable.isAddressTaken || isByReference(variable))
    return false;
  if (isHandleType(variable.type) || (path.length === 0 && givesPart(program, graph))) return false;
  return isOnlyBorrowed(program, graph, variable, path, path.length === 0 && isDisposable(method.returnType));
}

function variableIn(graph: Graph, slot: Slot | Variable): Variable | undefined {
  if (typeof slot === "number") return graph.parameters[slot];
  return typeof slot === "object" && slot.symbol ? graph.variableOf(slot.symbol) : graph.thisVariable;
}

function outcomeOf(program: Program, graph: Graph, given: Variable, path: Path, state: ObjectState): Effect {
  const kept = state.holdings.filter((holding) => outlivesCall(graph, holding));
  const isAsGiven = ({ variable, link }: Holding): boolean =>
    variable === given && link.tie === "is" && samePath(link.path, path);

  const isTakenOut = (path.length > 0 || isByReference(given)) && !state.holdings.some(isAsGiven);

  const holders: SlotLink[] = [];
  let fate = state.status === "open" || state.status === "absent" ? "borrowed" : state.status;
  for (const holding of kept) {
    // What an object keeps of itself, or moves from one of its fields to another, tells its caller nothing new.
    if (holding.variable === given && (isAsGiven(holding) || (path.length === 0 && !isByReference(given)))) continue;
    const slot = slotOf(graph, holding.variable);
    const link = slot === "result" && graph.body.method.isAsync ? behind("awaited", holding.link) : holding.link;
    if (slot !== undefined) holders.push({ slot, link });
    else if (fate === "borrowed" && carriesDuty(link)) fate = "handedOn";
  }
  // Whether it was dropped from its field with or without disposal is for the checks of that body to say.
  const [field] = path;
  const isDropped = fate === "borrowed" && isTakenOut && isField(field) && holders.length === 0;
  if (isDropped && !endsLoan(program, graph, field)) fate = "unknown";
  return { fate: fate as Effect["fate"], holders, isTakenOut, fieldFlags: constructedFlags(program, graph, state) };
}

/** The `Dispose` of a scope lets go of the owner that the scope was given. */
function endsLoan(program: Program, { body: { method } }: Graph, field: FieldSymbol): boolean {
  return (
    method.containingType === field.containingType && isDisposalCode(program, method) && isOnlyPassedIn(program, field)
  );
}

function isByReference({ symbol }: Variable): boolean {
  return symbol?.kind === "parameter" && (symbol.refKind === "ref" || symbol.refKind === "out");
}

function slotOf(graph: Graph, variable: Variable): Slot | undefined {
  if (variable === graph.result) return "result";
  if (variable === STATICS || variable.isOuter) return undefined;
  return variable.symbol?.kind === "parameter" ? variable.symbol.ordinal : "receiver";
}

function constructedFlags(program: Program, graph: Graph, state: ObjectState): Map<FieldSymbol, boolean> | undefined {
  if (graph.body.method.methodKind !== "constructor") return undefined;
  return new Map([...fieldFlagsIn(state.facts)].filter(([field]) => isSetOnlyByConstructors(program, field)));
}

/** An iterator runs later, and an `async` method goes on after it has returned its task. */
function deferredUse(graph: Graph, trace: Trace): SlotLink[] {
  const { method, isIterator } = graph.body;
  if (isIterator) return trace.uses.length > 0 ? [{ slot: "result", link: linkTo(NO_PATH, "needs") }] : [];
  const goesOn = isTask(method.returnType) && isUsedAfterAwait(graph, trace);
  return goesOn ? [{ slot: "result", link: linkTo(NO_PATH, "runsOn") }] : [];
}

function isUsedAfterAwait(graph: Graph, trace: Trace): boolean {
  const suspension = graph.body.method.isAsync && graph.instructions.find(({ kind }) => kind === "await");
  if (!suspension) return false;
  return trace.isAwaitedInUse || trace.uses.some(({ instruction }) => instruction.start >= suspension.end);
}

/** Whether something that the caller cannot see goes on using the object. */
function leavesUserBehind(graph: Graph, trace: Trace): boolean {
  if (trace.hasEscapedDependent || trace.hasAbandonedTask) return true;
  if (graph.body.method.returnType.kind === "void" && isUsedAfterAwait(graph, trace)) return true;
  const isUser = ({ variable, link }: Holding): boolean => variable === STATICS && !carriesDuty(link);
  return trace.exits.some(({ holdings }) => holdings.some(isUser));
}

function sameFlags(left: Flags, right: Flags): boolean {
  if (left === right) return true;
  return left.size === right.size && [...left].every(([flag, value]) => right.get(flag) === value);
}
