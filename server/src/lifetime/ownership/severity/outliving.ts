// What lives on after a body and still needs one of its objects: a view, a delegate, a child, a token.

import { type Call, comesFrom, type Graph, type Instruction, sourceOf, type Variable } from "../../../flow/graph.ts";
import { isHandleType } from "../../../flow/handles.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { givesDisposable, isDisposable, isTask } from "../disposability.ts";
import type { Resource } from "../resources.ts";
import { provenanceOf } from "../results/results.ts";
import { type Holding, type ObjectState, outlivesCall } from "../tracking/state.ts";
import type { Trace, Use } from "../tracking/trace.ts";
import { carriesDuty, isDirect, type Link } from "../vocabulary.ts";
import { isWaitedFor } from "./waits.ts";

export function hasSurvivingDependent(graph: Graph, trace: Pick<Trace, "stores" | "exits">): boolean {
  return survivingLinksOf(graph, trace).some(({ tie }) => tie === "needs" || tie === "captures");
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

/** A view or a delegate that lives on needs the object, and the collector takes them together. */
export function isNeededLater(graph: Graph, { trace }: Resource, lost: ObjectState): boolean {
  // An early `return null` loses the object, whatever another exit returns.
  const isEarlyExit = trace.exits.includes(lost) && givesNothing(lost.leftBy);
  const exits = isEarlyExit ? [lost] : trace.exits;
  return (
    (trace.hasEscapedDependent && !isWaitedFor(graph, trace)) ||
    hasSurvivingDependent(graph, { stores: trace.stores, exits })
  );
}

function givesNothing(exit: Instruction | undefined): boolean {
  return exit?.kind === "return" && exit.value?.constant !== undefined;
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
export function leavesOwnChildInMember(program: Program, graph: Graph, parent: Resource): boolean {
  return childrenLeftInMembers(graph, parent).some(
    (call) =>
      call.method?.containingType.origin === "source" && provenanceOf(program, graph, call, "result").kind !== "fresh",
  );
}

/** A token, or the task that the object completes when its work is done. */
function readsSignal({ instruction: read, link }: Use): boolean {
  if (read.kind === "call" && hasRole(read.method, "givesSignal")) return true;
  const isMember = read.kind === "load" || (read.kind === "call" && read.method?.methodKind === "getter");
  return isMember && isDirect(link) && !!read.target && isTask(read.target.type);
}

/** `return source.Token;` needs the source to live on, and its callers have no way to dispose it. */
export function givesOutSignal({ instructions }: Graph, { trace }: Resource): boolean {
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
