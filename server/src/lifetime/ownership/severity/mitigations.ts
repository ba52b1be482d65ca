// Leaks that are real, but of a kind that people accept or cannot mend with a `using`. They are remarks, not warnings.

import type { Call, Graph, Instruction, Variable } from "../../../flow/graph.ts";
import { guardOf, isCaught, isInLoop, testOf } from "../../../flow/structure.ts";
import { hasAttribute } from "../../../semantics/types.ts";
import { walk } from "../../../semantics/walk.ts";
import type { Span } from "../../../syntax/span.ts";
import { encloses } from "../../../syntax/span.ts";
import { positionsIn } from "../../collection/positions.ts";
import { EXPECTED_EXCEPTION_ATTRIBUTE, isTestCode } from "../../library/attributes.ts";
import { hasRole, hasTrait, isTimer } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { isEntryPoint, isStaticConstruction } from "../../start-up.ts";
import { emptiesReceiver } from "../calls/moves.ts";
import { disposedOperandOf, isTakenApart } from "../disposals.ts";
import { manualReleasesOf, type Resource } from "../resources.ts";
import type { ObjectState } from "../tracking/state.ts";
import type { Use } from "../tracking/trace.ts";
import { isDirect, isField, Weight } from "../vocabulary.ts";
import { isPlaceholder } from "./construction.ts";
import { isLeftAsEmpty } from "./empty-tokens.ts";
import { isDroppedOnPurpose } from "./ignored-results.ts";
import { givesOutSignal, isEverKept, isNeededLater, leavesOwnChildInMember } from "./outliving.ts";
import { isWoundDown } from "./winding-down.ts";

export function isMitigated(program: Program, graph: Graph, resource: Resource, lost: ObjectState): boolean {
  return (
    isNeededLater(graph, resource, lost) ||
    isSparedOnPurpose(resource, lost) ||
    isUndoneOnlyOnFailure(graph, resource) ||
    isOfUnexpectedType(resource, lost) ||
    isLeftAsEmpty(program, graph, resource, lost) ||
    isMadeOnce(graph, resource, lost) ||
    isClosedByNextRound(resource, lost) ||
    isInAbandonedTask(graph, resource, lost) ||
    isDroppedOnPurpose(program, graph, resource) ||
    isTakenApart(resource.trace) ||
    isMovedFrom(program, resource) ||
    isWoundDown(program, resource.trace) ||
    givesOutSignal(graph, resource) ||
    leavesOwnChildInMember(program, graph, resource) ||
    isReplacedUnused(program, graph, resource, lost) ||
    isLostOnlyOnce(graph, resource) ||
    endsWithProcess(graph, resource)
  );
}

/** `Assert.Throws(() => new Reader(null))`, or the same in a `try` or under `[ExpectedException]`, makes an object only to see that fail. */
export function isExpectedToThrow(graph: Graph, { creation, trace }: Resource): boolean {
  if (trace.uses.some(({ instruction, link }) => instruction.kind !== "copy" && link.path[0] !== "awaited"))
    return false;
  const { method, block } = graph.body;
  if (hasAttribute(method, EXPECTED_EXCEPTION_ATTRIBUTE) && encloses(block.statements.at(-1) ?? block, creation))
    return true;
  if (method.methodKind === "lambda" && block.statements.length === 1)
    return trace.locals.length === 0 || isTestCode(method.containingType);
  return isCaught(graph, creation) && isTestCode(method.containingType);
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

/** Whoever builds something on the object, and disposes that object in a `catch` alone, means both to live on. */
function isUndoneOnlyOnFailure({ body }: Graph, resource: Resource): boolean {
  const releases = manualReleasesOf(resource);
  const isBuiltOn = resource.trace.locals.some(({ link }) => isField(link.path[0]));
  if (releases.length === 0 || !isBuiltOn) return false;
  const handlers: Span[] = [];
  walk(body.block, (node) => node.kind !== "try" || handlers.push(...node.catches));
  return releases.every((release) => handlers.some((handler) => encloses(handler, release)));
}

/** `if (Image.FromStream(input) is Bitmap bitmap)` serves as a cast. Its author expects nothing else to come. */
function isOfUnexpectedType({ naming, trace }: Resource, { holdings, overwrittenBy }: ObjectState): boolean {
  const isNamedByPattern = naming?.variable.symbol?.kind === "local" && naming.since?.node.kind === "is";
  const hasName = overwrittenBy !== undefined || holdings.some(({ variable }) => variable.symbol);
  return isNamedByPattern && !hasName && trace.releases.length > 0;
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

function isReplacedUnused(
  program: Program,
  graph: Graph,
  { creation, trace }: Resource,
  { overwrittenBy }: ObjectState,
): boolean {
  if (!overwrittenBy) return false;
  // A `finally` disposes the placeholder when making its replacement fails.
  const uses = trace.uses.filter(
    ({ instruction }) =>
      !disposedOperandOf(instruction) && positionsIn(program, graph).precedes(instruction, overwrittenBy),
  );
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
