import { awaitTaskFixes, removeUsingFixes } from "../../fixes/index.ts";
import { type Graph, type Instruction, sourceOf } from "../../flow/graph.ts";
import { blockOf, isInLoop } from "../../flow/structure.ts";
import { isMarkedAsTest, isTestCode } from "../../lifetime/library/attributes.ts";
import { hasRole, hasTrait } from "../../lifetime/library/table.ts";
import { viewLinkOf } from "../../lifetime/ownership/calls/views.ts";
import { type DisposedObject, disposedObjectsIn } from "../../lifetime/ownership/disposals.ts";
import { disposedPicturesIn } from "../../lifetime/ownership/members/displays.ts";
import { mayBeTakenBack } from "../../lifetime/ownership/members/interference.ts";
import { countsReferences, worksAfterDisposal } from "../../lifetime/ownership/survival.ts";
import { type Holding, isRunningTask, outlivesCall } from "../../lifetime/ownership/tracking/state.ts";
import type { Use } from "../../lifetime/ownership/tracking/trace.ts";
import { carriesDuty, isField, Weight } from "../../lifetime/ownership/vocabulary.ts";
import type { Program } from "../../lifetime/program.ts";
import { symbolOf } from "../../semantics/types.ts";
import { encloses, type Span } from "../../syntax/span.ts";
import { type BodyContext, defineRule, type Report } from "../rule.ts";
import { calleeName, typeName } from "./wording.ts";

const ONLY_MOVES: ReadonlySet<Instruction["kind"]> = new Set(["copy", "return", "dispose"]);

export const escapesUsing = defineRule({
  code: "DL210",
  name: "escapes-using",
  severity: "warning",
  peers: ["IDISP011", "IDISP013", "CA2025", "S2997"],
  summary:
    "An object, or a view into it, outlives its `using`: it is returned, stored, or still needed by a task, a delegate or a lazy sequence.",
  why: `The \`using\` disposes the object as the method returns, and whoever gets it finds it closed. With a task that is not
awaited, this is a race that tests often win. A control that is left with a disposed \`Image\` fails when it is painted.

The finding is info when the object may well go on working, when a benchmark returns it, when the task has been
cancelled, or when the member that is left with it is never read again.

Nothing is said of an object that counts its references and may have been given another, of a task or a sequence that
uses nothing which \`Dispose\` touches, or of a logger or another of the host's singletons that came from a scope.`,
  bad: `static class Notes
{
    public static Task<string> ReadAsync(string path)
    {
        using var reader = File.OpenText(path);
        return reader.ReadToEndAsync();
    }
}`,
  good: `static class Notes
{
    public static async Task<string> ReadAsync(string path)
    {
        using var reader = File.OpenText(path);
        return await reader.ReadToEndAsync();
    }
}`,
  fix: "Awaits the task, or removes the `using` so that the new owner can dispose the object.",
  *checkBody(context) {
    const reports = new Map<number, Report<Span>>();
    for (const object of disposedObjectsIn(context.program, context.graph)) {
      if (object.type.kind === "unknown") continue;
      for (const report of [...outlivingHolders(context, object), ...unawaitedTasks(context.graph, object)]) {
        if (reports.get(report.at.start)?.severity !== "warning") reports.set(report.at.start, report);
      }
    }
    yield* reports.values();
    for (const { resource, assignment, disposal } of disposedPicturesIn(context.program, context.graph)) {
      yield {
        at: assignment,
        message: `The control keeps this ${typeName(resource.type)}, but this method disposes it, so the next paint fails.`,
        related: [{ at: disposal, message: "It is disposed here." }],
        fixes: () => removeUsingFixes(context, disposal.node),
      };
    }
  },
});

function* outlivingHolders(context: BodyContext, object: DisposedObject): Iterable<Report<Span>> {
  const { program, graph } = context;
  for (const { status, holdings, disposedBy, thrownBy } of object.trace.exits) {
    if (status !== "disposed" || !disposedBy || thrownBy) continue;
    for (const holding of holdings) {
      const { since, link } = holding;
      if (!since || !isEscape(graph, object, holding, disposedBy) || survives(program, object, holding)) continue;
      if (isSingletonOfScope(object, since)) continue;
      if (holding.variable !== graph.result && mayBeTakenBack(program, graph, since, link.path)) continue;
      const at = since.kind === "return" ? (since.value ?? since) : since;
      yield {
        at,
        message: messageFor(object, holding, since.kind === "return" ? "returned" : "stored"),
        related: [{ at: disposedBy, message: "It is disposed here." }],
        severity: isSureToFail(graph, object, holding, disposedBy) ? "warning" : "info",
        fixes: () => {
          if (link.tie === "runsOn") return awaitTaskFixes(context, at);
          return carriesDuty(link) && disposedBy.kind === "dispose" ? removeUsingFixes(context, disposedBy.node) : [];
        },
      };
    }
  }
}

function isEscape(graph: Graph, { resource }: DisposedObject, holding: Holding, disposedBy: Instruction): boolean {
  const { variable, link, since } = holding;
  if (!link.isCertain || !outlivesCall(graph, holding)) return false;
  if (since && disposedBy.start > since.end && isUnderOtherTest(graph, disposedBy)) return false;
  // A loop of attempts disposes each result but the last, by a count that we do not follow.
  if (disposedBy.kind === "call" && isInLoop(graph, disposedBy)) return false;
  // A method that closes a member or an argument and returns it, as a fluent one does, means just that.
  if (variable === graph.result) return resource !== undefined || (disposedBy.kind === "dispose" && link.tie !== "is");
  // What a callee keeps is its own scratch state, which the next call replaces.
  const isOwnDoing =
    since?.kind === "store" ||
    since?.kind === "copy" ||
    (since?.kind === "call" && since.method?.containingType.origin === "framework");
  return resource !== undefined && disposedBy.kind === "dispose" && isOwnDoing && carriesDuty(link);
}

/** The body may have taken another reference, and a task or a sequence may need nothing that is disposed. */
function survives(program: Program, { type, trace }: DisposedObject, { link }: Holding): boolean {
  const symbol = symbolOf(type);
  const calls = trace.uses.filter(({ instruction }) => !ONLY_MOVES.has(instruction.kind));
  if (symbol?.origin !== "source" || calls.length === 0) return false;
  if (carriesDuty(link)) return countsReferences(program, symbol);
  return calls.every(
    ({ instruction: call, operand, link: used }) =>
      call.kind === "call" &&
      call.receiver === operand &&
      used.tie === "is" &&
      call.method !== undefined &&
      !viewLinkOf(program, call.method, "receiver")?.isCertain &&
      worksAfterDisposal(program, symbol, call.method),
  );
}

function isSingletonOfScope({ type }: DisposedObject, exit: Instruction): boolean {
  const value = exit.kind === "return" || exit.kind === "store" ? exit.value : undefined;
  return (
    !!value?.variable && hasTrait(sourceOf(value.variable).type, "singletonService") && hasTrait(type, "serviceScope")
  );
}

/** `finally { if (id == null) transaction.Dispose(); }` is for the other ways out, by a test that we cannot follow. */
function isUnderOtherTest(graph: Graph, disposal: Instruction): boolean {
  const disposed = disposal.kind === "call" ? disposal.receiver?.variable : undefined;
  const tested = disposed && blockOf(graph, disposal)?.incoming[0]?.assumption?.variable;
  return !!disposed && !!tested && sourceOf(tested) !== sourceOf(disposed);
}

function isSureToFail(
  graph: Graph,
  object: DisposedObject,
  { variable, link, since }: Holding,
  disposedBy: Instruction,
): boolean {
  if (!breaksWhenDisposed(object) || (link.tie === "runsOn" && (isInMemory(object) || isCalledOff(graph, object))))
    return false;
  // A test's helper may mean to give a disposed object, or a finished one whose members can still be read.
  const isMeant = disposedBy.kind !== "dispose" || !hasTrait(object.type, "throwsAfterDispose");
  // So may it give what a container has built, and needs no more.
  const isBuilt = link.tie === "needs" && object.resource?.weight === Weight.light;
  if ((isBuilt || (isMeant && link.tie === "is")) && isTestCode(graph.body.method.containingType)) return false;
  // A benchmark returns an object only so that the work is not optimized away.
  if (variable === graph.result && link.tie !== "runsOn" && isMarkedAsTest(graph.body.method)) return false;
  if (variable === graph.result) return !link.path.some(isField) && !isMadeToBeDisposed(object, disposedBy);
  // A member that is set for the length of a `using`, so that helpers or callbacks can reach the object, is only stale.
  const isUsedMeanwhile = object.trace.uses.some(
    ({ instruction, operand }) =>
      since && instruction.start > since.end && instruction.kind !== "dispose" && operand.variable !== undefined,
  );
  const waits = graph.instructions.some(
    ({ kind, start }) => kind === "await" && since !== undefined && start > since.end,
  );
  const { node } = disposedBy;
  const isSetByUsing = since && node.kind === "using" && node.resource && encloses(node.resource, since);
  return !isUsedMeanwhile && !waits && !isSetByUsing;
}

/** `var idle = new Tracer(); idle.Dispose(); return idle;` is a way to make an object that does nothing. */
function isMadeToBeDisposed({ type, trace }: DisposedObject, disposedBy: Instruction): boolean {
  const isUse = ({ instruction }: Use): boolean =>
    instruction !== disposedBy && instruction.kind !== "copy" && instruction.kind !== "return";
  return disposedBy.kind === "call" && !hasTrait(type, "throwsAfterDispose") && !trace.uses.some(isUse);
}

/** `var serving = server.RunAsync(token); …; source.Cancel(); return serving;` returns a task that is only winding up. */
function isCalledOff({ calls }: Graph, { trace }: DisposedObject): boolean {
  const start = trace.locals.find(isRunningTask)?.since;
  return start !== undefined && calls.some((call) => hasRole(call.method, "cancels") && call.start > start.end);
}

/** Such an object completes its tasks at once. */
function isInMemory({ resource }: DisposedObject): boolean {
  return resource?.weight === Weight.none;
}

function breaksWhenDisposed({ type, resource }: DisposedObject): boolean {
  if (hasTrait(type, "readableAfterDispose")) return false;
  return hasTrait(type, "throwsAfterDispose") || (resource !== undefined && resource.weight > Weight.light);
}

function* unawaitedTasks(graph: Graph, object: DisposedObject): Iterable<Report<Span>> {
  for (const { instruction, before, fate } of object.trace.releases) {
    const { pendingTask, holdings, thrownBy } = before;
    if (!pendingTask || thrownBy || fate !== "disposed" || instruction.kind !== "dispose") continue;
    // A returned task is reported where it is returned.
    if (holdings.some(({ since, link }) => link.tie === "runsOn" && since?.kind === "return")) continue;
    if (isInMemory(object) || isAwaitedInLoop(graph, pendingTask)) continue;
    yield {
      at: pendingTask,
      message: `The task of ${calleeName(pendingTask)} is not awaited, so it may still be using the ${typeName(object.type)} when that is disposed.`,
      related: [{ at: instruction, message: "It is disposed here." }],
      severity: hasTrait(object.type, "throwsAfterDispose") ? "warning" : "info",
    };
  }
}

/** The tasks that one loop starts and another awaits are all awaited, although the second might not run. */
function isAwaitedInLoop(graph: Graph, task: Instruction): boolean {
  return graph.instructions.some((wait) => {
    const waits = wait.kind === "await" || (wait.kind === "call" && hasRole(wait.method, "waitsForTask"));
    return waits && wait.start > task.end && isInLoop(graph, wait, task);
  });
}

function messageFor({ type }: DisposedObject, { link }: Holding, how: "returned" | "stored"): string {
  const name = typeName(type);
  if (link.tie === "runsOn")
    return `The task is ${how} without being awaited, so the ${name} is disposed while the task still uses it.`;
  if (link.tie === "is" && link.path.length <= 1)
    return `The ${name} is ${how} here, but this method disposes it, so it cannot be used afterwards.`;
  return `What is ${how} here still needs the ${name}, which this method disposes.`;
}
