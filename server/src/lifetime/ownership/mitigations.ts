// Leaks that are real, but of a kind that people accept or cannot mend with a `using`. They are remarks, not warnings.

import { type Graph, sourceOf, type Variable } from "../../flow/graph.ts";
import { guardOf, isCaught, isInLoop } from "../../flow/structure.ts";
import type { MethodSymbol } from "../../semantics/symbols.ts";
import { symbolOf } from "../../semantics/types.ts";
import { walk } from "../../semantics/walk.ts";
import { encloses } from "../../syntax/span.ts";
import { isTestCode } from "../library/attributes.ts";
import { hasRole, hasTrait } from "../library/table.ts";
import type { Program } from "../program.ts";
import { methodOf } from "./callees.ts";
import { isTakenApart } from "./disposals.ts";
import { emptiesReceiver } from "./moves.ts";
import { manualReleasesOf, type Resource } from "./resources.ts";
import { type ObjectState, outlivesCall } from "./tracking/state.ts";
import { isDirect } from "./vocabulary.ts";
import { isPlaceholder } from "./weight.ts";

export function isMitigated(program: Program, graph: Graph, resource: Resource, lost: ObjectState): boolean {
  return (
    isNeededLater(graph, resource, lost) ||
    isSparedOnPurpose(resource, lost) ||
    isMadeOnce(graph, resource, lost) ||
    isInAbandonedTask(resource, lost) ||
    isLaunchedAndLeft(resource) ||
    isTakenApart(resource.trace) ||
    isMovedFrom(program, resource) ||
    givesOutSignal(graph, resource) ||
    isMadeForItsEffect(graph, resource) ||
    (lost.overwrittenBy !== undefined &&
      resource.trace.uses.length <= 1 &&
      isPlaceholder(program, resource.creation)) ||
    endsWithProcess(graph, resource)
  );
}

export function isEntryPoint({ methodKind, isStatic, name }: MethodSymbol): boolean {
  return methodKind === "topLevel" || (isStatic && name === "Main");
}

/** `Assert.Throws(() => new Reader(null))`, or the same in a `try`, makes an object only to see that fail. */
export function isExpectedToThrow(graph: Graph, { creation, trace, variable }: Resource): boolean {
  const isUsed = trace.uses.some(({ link }) => link.path[0] !== "awaited") || variable.symbol !== undefined;
  if (isUsed) return false;
  const { method, block } = graph.body;
  if (method.methodKind === "lambda" && block.statements.length === 1) return true;
  return isCaught(graph, creation) && isTestCode(method.containingType);
}

/** A view or a delegate that lives on needs the object, and the collector takes them together. */
function isNeededLater(graph: Graph, { trace }: Resource, { holdings }: ObjectState): boolean {
  const kept = [...trace.stores, ...holdings.filter((holding) => outlivesCall(graph, holding))];
  return trace.hasEscapedDependent || kept.some(({ link }) => link.tie === "needs" || link.tie === "captures");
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
  const test = guard?.definition;
  const isFirstRound =
    test?.kind === "compute" && test.operator === "==" && test.operands.some(({ constant }) => constant === 0);
  return guard?.symbol !== undefined || test?.kind === "load" || isFirstRound;
}

/** A task that is left to itself, as after a time-out, may never give an object. */
function isInAbandonedTask({ path, trace }: Resource, { holdings }: ObjectState): boolean {
  if (path[0] !== "awaited" || trace.uses.some(({ instruction }) => instruction.kind === "dispose")) return false;
  if (holdings.length > 0) return holdings.every(({ link }) => link.path[0] === "awaited");
  return !trace.uses.some(({ instruction }) => instruction.kind === "await" || instruction.kind === "call");
}

/** `Process.Start(browser);` means to leave what it started running, which disposing a wrapper might even stop. */
function isLaunchedAndLeft({ creation, trace, type }: Resource): boolean {
  if (trace.uses.length > 0) return false;
  return hasTrait(type, "runsOnItsOwn") || /^(Start|Launch)$/.test(methodOf(creation)?.name ?? "");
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

/** `return source.Token;` needs the source to live on, and its callers have no way to dispose it. */
function givesOutSignal({ instructions }: Graph, { trace }: Resource): boolean {
  const signals = trace.uses.flatMap(({ instruction }) =>
    instruction.kind === "call" && hasRole(instruction.method, "givesSignal") ? [instruction.target] : [],
  );
  const isSignal = (variable: Variable | undefined): boolean => !!variable && signals.includes(sourceOf(variable));
  return (
    signals.length > 0 &&
    instructions.some((exit) => (exit.kind === "return" || exit.kind === "store") && isSignal(exit.value?.variable))
  );
}

/** `_ = new Listener();` says that the object enlists itself somewhere, and is meant to stay there. */
function isMadeForItsEffect({ body }: Graph, { creation, type, trace }: Resource): boolean {
  if (creation.node.kind !== "new" || trace.uses.length > 0 || symbolOf(type)?.origin !== "source") return false;
  let isDiscarded = false;
  walk(body.block, (node) => {
    isDiscarded ||= node.kind === "assignment" && node.target.kind === "discard" && node.value === creation.node;
    return encloses(node, creation) || node === body.block;
  });
  return isDiscarded;
}

/** The process ends with its entry point, and takes everything with it but the text in a writer's buffer. */
function endsWithProcess(graph: Graph, resource: Resource): boolean {
  if (!isEntryPoint(graph.body.method) || hasTrait(resource.type, "writer")) return false;
  return manualReleasesOf(resource).length === 0 && !isInLoop(graph, resource.creation);
}
