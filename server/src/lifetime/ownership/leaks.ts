// Which resources are lost, where, and on whom that is to be blamed.

import type { Graph, Instruction, Variable } from "../../flow/graph.ts";
import { isInLoop } from "../../flow/structure.ts";
import { walk } from "../../semantics/walk.ts";
import { encloses, type Span } from "../../syntax/span.ts";
import { hasTrait } from "../library/table.ts";
import { defineQuery, type Query } from "../query.ts";
import { isEntryPoint } from "../start-up.ts";
import { mayEndWithWalk } from "./calls/walks.ts";
import { isLeftToWorker } from "./calls/workers.ts";
import {
  isKeptOrReleasedByRelatedTests,
  isReleasedByMarker,
  isReleasedUnlessLent,
  isSettledByRound,
  isSettledUnderRelatedTest,
} from "./correlation.ts";
import { isInExpressionTree } from "./expression-trees.ts";
import { mayBeReleasedDuringStay } from "./members/stays.ts";
import { type Resource, resourcesIn } from "./resources.ts";
import { isMitigated } from "./severity/mitigations.ts";
import { isEverKept, survivingLinksOf } from "./severity/outliving.ts";
import { matters } from "./severity/weight.ts";
import { isRunningTask, keepsDuty, type ObjectState } from "./tracking/state.ts";
import type { Trace } from "./tracking/trace.ts";
import { isBeyondJudgement, isTestedForEmptiness, letsNativeCodeFree, mayBeFreedThroughView } from "./unprovable.ts";
import { carriesDuty, Weight } from "./vocabulary.ts";

/** One way in which a resource is lost. */
export interface Loss {
  /** The `return`, or the instruction after which nothing holds the object. Missing when an exception leaves the body. */
  readonly at: Instruction | undefined;
  readonly state: ObjectState;
}

export interface Leak {
  /** The outermost wrapper, which has the duty for all that it wraps. */
  readonly resource: Resource;
  /** The wrapped resource that gives the leak its weight, when that is not the wrapper itself. */
  readonly wrapped: Resource | undefined;
  readonly weight: Weight;
  /** Whether much is lost, in a way that people would mend. */
  readonly isSerious: boolean;
  /** Whether it is of a kind that people accept, however much is lost. */
  readonly isExcused: boolean;
  readonly form: "unreleased" | "overwritten" | "inCollection" | "onException";
  readonly losses: readonly Loss[];
}

/** At most one leak of each form for each resource. One that is lost on a normal path has none `onException`. */
export const leaksIn: Query<Graph, readonly Leak[]> = defineQuery((program, graph: Graph) => {
  const resources = resourcesIn(program, graph);
  if (resources.length === 0 || isInExpressionTree(program, graph)) return [];
  const leaks: Leak[] = [];
  for (const resource of resources) {
    if (resource.weight === Weight.none || resource.kind === "pooled" || isBeyondJudgement(graph, resource)) continue;
    if (resource.kind === "native" && (letsNativeCodeFree(graph) || mayBeFreedThroughView(graph, resource, resources)))
      continue;
    const losses = lossesOf(graph, resource);
    const isAtRisk = losses.length > 0 && resource.kind === "disposable";
    if (isAtRisk && (isLeftToWorker(program, graph, resource.trace) || mayEndWithWalk(program, resource))) continue;
    const isInDoubt =
      losses.some(({ state }) => !state.thrownBy) &&
      (isSettledUnderRelatedTest(graph, resource) ||
        isKeptOrReleasedByRelatedTests(graph, resource) ||
        isReleasedByMarker(graph, resource) ||
        isReleasedUnlessLent(graph, resource) ||
        isSettledByRound(graph, resource) ||
        isTestedForEmptiness(program, graph, resource.trace));
    for (const loss of isInDoubt ? [] : losses) {
      const blamed = blamedFor(graph, resource, loss, resources);
      if (!blamed || mayBeReleasedDuringStay(program, graph, resource.trace, loss.at)) continue;
      const form = formOf(graph, loss, resource);
      if (form !== "onException" && isReleasedInLoop(graph, resource)) continue;
      // `if (opened.Count == 1) return opened[0];` hands on all that there is.
      if (form === "inCollection" && isEverKept(graph, resource.trace)) continue;
      const { weight } = resource;
      const isExcused = isMitigated(program, graph, resource, loss.state);
      add(leaks, {
        resource: blamed,
        wrapped: blamed === resource ? undefined : resource,
        form,
        weight,
        isSerious: !isExcused && matters(weight, graph.body.method.containingType),
        isExcused,
        losses: [loss],
      });
    }
  }
  return leaks.filter(
    ({ resource, form }) =>
      form !== "onException" || !leaks.some((other) => other.resource === resource && other.form !== form),
  );
});

function add(leaks: Leak[], leak: Leak): void {
  const index = leaks.findIndex(({ resource, form }) => resource === leak.resource && form === leak.form);
  const known = leaks[index];
  if (!known) {
    leaks.push(leak);
    return;
  }
  const isWorse = leak.isSerious === known.isSerious ? leak.weight > known.weight : leak.isSerious;
  const worst = isWorse ? leak : known;
  // An exit that has an excuse is neither shown nor mended as part of a warning.
  const shown = [known, leak].filter(({ isExcused }) => !isExcused || !worst.isSerious);
  leaks[index] = { ...worst, losses: shown.flatMap(({ losses }) => losses) };
}

/** Whether some path returns the object, stores it or hands it on, so that a `using` would dispose it too early. */
export function isEverHandedOn(graph: Graph, { trace }: Resource): boolean {
  return (
    trace.hasEscapedDependent ||
    isLeftToTask(trace) ||
    trace.releases.some(({ fate }) => fate === "handedOn" || fate === "unknown") ||
    survivingLinksOf(graph, trace).length > 0
  );
}

/** Whether a task that nobody waits for may go on using the object after the body has returned. */
export function isLeftToTask({ hasAbandonedTask, exits }: Trace): boolean {
  return hasAbandonedTask || exits.some(({ holdings, pendingTask }) => pendingTask || holdings.some(isRunningTask));
}

/** The local collection or array that has the object as an element. */
export function collectionOf({ trace }: Resource): Variable | undefined {
  return trace.locals.find(({ link }) => link.path[0] === "element" && link.isCertain && carriesDuty(link))?.variable;
}

function lossesOf(graph: Graph, { trace, kind, weight }: Resource): Loss[] {
  const isLost = ({ status, holdings }: ObjectState): boolean =>
    status === "open" && !holdings.some((holding) => keepsDuty(graph, holding));
  // A constructor that throws gives its caller nothing to dispose.
  const losesMembers =
    graph.body.method.methodKind === "constructor" && kind === "disposable" && weight === Weight.heavy;
  const isKept = ({ holdings, thrownBy }: ObjectState): boolean => {
    const losesThis = losesMembers && thrownBy?.kind === "throw" && !thrownBy.isImplicit;
    const livesOn = (variable: Variable): boolean =>
      variable !== graph.result && !(losesThis && variable.kind === "this");
    return holdings.some((holding) => livesOn(holding.variable) && keepsDuty(graph, holding));
  };
  return [
    ...trace.losses.map(({ instruction, state }) => ({ at: instruction, state })),
    ...trace.exits.filter(isLost).map((state) => ({ at: state.leftBy, state })),
    ...trace.failures
      .filter((state) => state.status === "open" && !isKept(state))
      .map((state) => ({ at: undefined, state })),
  ];
}

function blamedFor(
  graph: Graph,
  resource: Resource,
  { state }: Loss,
  resources: readonly Resource[],
): Resource | undefined {
  if (!state.wrappedBy) return resource;
  const isReleasedItself = resource.trace.releases.some(({ link }) => link.tie === "is");
  const wrapper = resources.find(({ creation }) => creation === state.wrappedBy);
  // What took the object is not disposable, or not ours, so we cannot say who should do what.
  if (!wrapper) return undefined;
  // A wrapper that is always disposed is not at fault: it has the object in a part that its `Dispose` leaves alone.
  const isLostToo = lossesOf(graph, wrapper).some((loss) => state.thrownBy || !loss.state.thrownBy);
  return isReleasedItself || !isLostToo ? resource : wrapper;
}

function formOf(graph: Graph, { state }: Loss, resource: Resource): Leak["form"] {
  if (state.thrownBy) return endsOnlyByCancellation(graph, resource) ? "unreleased" : "onException";
  if (resource.path.includes("element")) return "inCollection";
  if (collectionOf(resource) && isInCollection(resource, state)) return "inCollection";
  const hasName = state.holdings.some(({ variable, link }) => variable.symbol && carriesDuty(link));
  const { overwrittenBy } = state;
  return overwrittenBy && !hasName && !isDeclaredAnew(graph, overwrittenBy, resource) ? "overwritten" : "unreleased";
}

/** For `while (await timer.WaitForNextTickAsync(token))`, the exception is the normal way out. */
function endsOnlyByCancellation(graph: Graph, { trace, creation }: Resource): boolean {
  if (trace.releases.length > 0 || trace.stores.length > 0 || isEntryPoint(graph.body.method)) return false;
  if ([...trace.exits, ...trace.losses.map(({ state }) => state)].some(({ thrownBy }) => !thrownBy)) return false;
  return graph.calls.some(
    (call) =>
      call.arguments.some(({ value }) => value.variable && hasTrait(value.type, "stopsWork")) &&
      isInLoop(graph, call, creation),
  );
}

/** A local that is declared in a loop starts each turn empty, so its first assignment overwrites nothing. */
function isDeclaredAnew({ body }: Graph, assignment: Instruction, { creation }: Resource): boolean {
  const local = assignment.target?.symbol;
  if (local?.kind !== "local") return false;
  let innermost: Span | undefined;
  walk(body.block, (node) => {
    const isAround = encloses(node, assignment) && encloses(node, creation);
    if (isAround && (node.kind === "loop" || node.kind === "foreach")) innermost = node.body;
    return isAround || node === body.block;
  });
  return innermost !== undefined && encloses(innermost, local.nameSpan) && assignment.start <= creation.start;
}

function isInCollection({ holder }: Resource, { holdings }: ObjectState): boolean {
  return !holder || holdings.length === 0 || holdings.some(({ link }) => link.path[0] === "element");
}

/** A hand-over inside a loop is skipped when the loop does not run, which its author usually knows cannot happen. */
function isReleasedInLoop(graph: Graph, { trace, creation }: Resource): boolean {
  return [...trace.releases, ...trace.stores].some(({ instruction }) => isInLoop(graph, instruction, creation));
}
