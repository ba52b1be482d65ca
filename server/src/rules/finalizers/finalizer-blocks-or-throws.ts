import { isCaughtAt, thrownTypeOf } from "../../lifetime/finalization/exceptions.ts";
import { repeatsCallersTest } from "../../lifetime/finalization/guards.ts";
import { finalizerRunsThrough, locationOf, type Run, type Step } from "../../lifetime/finalization/run.ts";
import { isForDebugging } from "../../lifetime/finalization/work.ts";
import { hasRole } from "../../lifetime/library/table.ts";
import { disposedOperandOf } from "../../lifetime/ownership/disposals.ts";
import type { Program } from "../../lifetime/program.ts";
import { isZero } from "../../lifetime/rooting/timers.ts";
import type { Type } from "../../semantics/symbols.ts";
import { inheritsFrom, isNamed } from "../../semantics/types.ts";
import { calleeName } from "../ownership/wording.ts";
import { callsFromFinalizer } from "../pattern/wording.ts";
import { defineRule } from "../rule.ts";

type Hazard = "waits" | "throws" | "locks";

const CONSEQUENCES: Readonly<Record<Hazard, string>> = {
  waits: "no other finalizer runs meanwhile, and the process can hang at exit",
  throws: "an exception on the finalizer thread ends the process",
  locks: "all finalizers stop for as long as another thread holds it",
};

export const finalizerBlocksOrThrows = defineRule({
  code: "DL403",
  name: "finalizer-blocks-or-throws",
  severity: "warning",
  peers: ["CA1065", "S1048"],
  summary: "Code that a finalizer reaches waits, sleeps, throws or takes a lock.",
  why: `One thread runs all finalizers. While it waits, no other object is finalized, and an exception on it ends the process.

A lock is info, and so is what happens only on some paths through another type's code. A check of arguments or of the
disposed state is not reported, nor one that repeats a test of its caller's, nor is an exception that is caught on the way.`,
  bad: `sealed class Worker : IDisposable
{
    private readonly Thread _thread = new(() => { });

    ~Worker() => Dispose(false);

    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    private void Dispose(bool disposing) => _thread.Join();
}`,
  good: `sealed class Worker : IDisposable
{
    private readonly Thread _thread = new(() => { });

    public void Dispose() => _thread.Join();
}`,
  *checkType({ program, type }) {
    for (const run of finalizerRunsThrough(program, type)) {
      const reported = new Set<Step>();
      for (const step of run.steps) {
        const hazard = hazardOf(program, run, step);
        const path = hazard ? run.pathTo(step) : [];
        const site = path.findLast(({ reached }) => reached.isOnThis || reached.method.containingType === type);
        if (!hazard || site?.reached.method.containingType !== type || reported.has(site)) continue;
        const elsewhere = path.slice(path.indexOf(site) + 1);
        const isCertain = elsewhere.every(isUnconditional);
        if (elsewhere.length > 0 && !isWorthFollowing(hazard, site, elsewhere)) continue;
        reported.add(site);
        const what = hazard === "locks" ? "takes a lock" : hazard;
        const where = site.instruction.kind === "call" ? `in ${calleeName(site.instruction)}` : "here";
        yield {
          at: locationOf(site),
          message: `The finalizer of '${type.name}' ${isCertain ? what : `calls code that ${what}`} ${where}: ${CONSEQUENCES[hazard]}.`,
          related: [
            ...callsFromFinalizer(run, step),
            ...(site === step ? [] : [{ at: locationOf(step), message: `It ${what} here.` }]),
          ],
          severity: hazard !== "locks" && isCertain && !isForDebugging(run, step) ? "warning" : "info",
        };
      }
    }
  },
});

/** Far enough down, all code locks something or can throw. Disposing a member is for DL401 to report. */
function isWorthFollowing(hazard: Hazard, site: Step, elsewhere: readonly Step[]): boolean {
  if (hazard === "locks" || disposedOperandOf(site.instruction)) return false;
  return hazard === "waits" || elsewhere.length === 1 || elsewhere.every(isUnconditional);
}

function isUnconditional({ graph, instruction }: Step): boolean {
  return graph.entry.instructions.includes(instruction);
}

function hazardOf(program: Program, run: Run, step: Step): Hazard | undefined {
  const { instruction } = step;
  if (instruction.kind === "lock") return "locks";
  if (instruction.kind === "call") {
    const { method } = instruction;
    if (hasRole(method, "takesLock")) return "locks";
    const waits = hasRole(method, "blocks") || hasRole(method, "waitsForTask");
    return waits && !instruction.arguments.some(({ value }) => isZero(value)) ? "waits" : undefined;
  }
  const exception = thrownTypeOf(instruction);
  if (!exception || isPrecondition(step, exception) || isStub(step, exception)) return undefined;
  const path = run.pathTo(step);
  if (repeatsCallersTest(program, path)) return undefined;
  return path.some((each) => isCaughtAt(each.graph, each.instruction, exception)) ? undefined : "throws";
}

/** Exceptions for a caller's mistake, or for a case that cannot arise. */
const CHECKS = [
  "ArgumentException",
  "ObjectDisposedException",
  "NotSupportedException",
  "Diagnostics.UnreachableException",
];

/** Shared helpers and accessors check what their callers have made sure of. */
function isPrecondition(step: Step, exception: Type): boolean {
  const { methodKind } = step.reached.method;
  if (methodKind === "finalizer") return false;
  return (
    methodKind === "getter" ||
    methodKind === "setter" ||
    CHECKS.some((name) => inheritsFrom(exception, `System.${name}`))
  );
}

/** A static method that only throws this has its body written after the build, by a tool. */
function isStub(step: Step, exception: Type): boolean {
  return step.reached.method.isStatic && isUnconditional(step) && isNamed(exception, "System.NotImplementedException");
}
