import { disposePatternFixes, type Fix, moveUnderDisposingFixes } from "../../fixes/index.ts";
import { type ManagedUse, managedUsesIn } from "../../lifetime/finalization/managed-uses.ts";
import { coreCallOf } from "../../lifetime/finalization/pattern.ts";
import { finalizerRunsThrough, locationOf, type Run, type Step } from "../../lifetime/finalization/run.ts";
import { isForDebugging } from "../../lifetime/finalization/work.ts";
import { isCloseMethod, isDisposeMethod } from "../../lifetime/ownership/disposability.ts";
import { isDisposeCore } from "../../lifetime/ownership/disposal-code.ts";
import { rootsItself } from "../../lifetime/rooting/self-handles.ts";
import type { MethodSymbol } from "../../semantics/symbols.ts";
import { typeName } from "../ownership/wording.ts";
import { callsFromFinalizer } from "../pattern/wording.ts";
import { defineRule, type TypeContext } from "../rule.ts";

export const managedInFinalizer = defineRule({
  code: "DL401",
  name: "managed-in-finalizer",
  severity: "warning",
  peers: ["IDISP023"],
  summary: "Code that a finalizer reaches uses a member that is, or holds, a finalizable or disposable object.",
  why: `Objects that die together are finalized in no fixed order, so the member may already have closed its file or freed
its handle. If the constructor threw, it is still \`null\`. An exception in a finalizer ends the process.

Strings, plain data and harmless types are fine. The finding is info for a \`SafeHandle\` or a \`FileStream\`, which is
still open then; for a type that holds little; for one that frees native memory and has no finalizer of its own; in a
control or another \`Component\`, which is hardly ever finalized; in a finalizer under \`#if\`, which is mostly there
to find leaks; and when the code asks the member for its state first, or catches all that it throws.`,
  bad: `sealed class AuditTrail : IDisposable
{
    private readonly StreamWriter _output = File.AppendText("audit.log");

    ~AuditTrail() => Dispose();

    public void Dispose()
    {
        _output.Dispose();
        GC.SuppressFinalize(this);
    }
}`,
  good: `sealed class AuditTrail : IDisposable
{
    private readonly StreamWriter _output = File.AppendText("audit.log");

    public void Dispose() => _output.Dispose();
}`,
  fix: "Moves the use under `if (disposing)`, and writes the pattern where the type lacks it.",
  *checkType(context) {
    const { program, type } = context;
    for (const run of finalizerRunsThrough(program, type)) {
      const steps = run.ownSteps.filter(({ reached }) => reached.method.containingType === type);
      const uses = managedUsesIn(program, run, steps).filter((use) => !followsWrongArgument(run, use));
      for (const use of oncePerCall(run, uses)) {
        yield {
          at: locationOf(use),
          message: messageFor(use),
          related: callsFromFinalizer(run, use),
          // An object that roots itself is finalized only after its clean-up has freed the handle.
          severity:
            use.risk === "finalized" && !rootsItself(program, type) && !isForDebugging(run, use) ? "warning" : "info",
          subjects: [use.field],
          fixes: () => fixesFor(context, use, uses),
        };
      }
    }
  },
});

/** One call from the clean-up may lead to many uses of a member, and one `if (disposing)` mends them all. */
function oncePerCall(run: Run, uses: readonly ManagedUse[]): ManagedUse[] {
  const calls = uses.map((use) => run.pathTo(use).findLast(({ reached }) => isCleanUp(reached.method)) ?? use);
  return uses.filter(({ field }, index) =>
    uses.every(
      (other, at) => at >= index || other.field !== field || calls[at]?.instruction !== calls[index]?.instruction,
    ),
  );
}

function isCleanUp(method: MethodSymbol): boolean {
  return method.methodKind === "finalizer" || isDisposeCore(method) || isDisposeMethod(method) || isCloseMethod(method);
}

/** `~Journal() => Dispose(true)` is one mistake, and DL303 reports it. */
function followsWrongArgument(run: Run, use: Step): boolean {
  const [first] = run.pathTo(use);
  return first?.reached.method.methodKind === "finalizer" && coreCallOf(first.instruction)?.disposing === true;
}

function messageFor({ field, type, risk }: ManagedUse): string {
  const use = `The finalizer uses the ${typeName(type)} in '${field.name}'`;
  if (risk === "stillOpen") return `${use}, which is still open then but has a finalizer of its own to close it.`;
  return risk === "slight"
    ? `${use}, although managed members are for 'Dispose' alone to clean up.`
    : `${use}, which may be finalized or broken by then; an exception here ends the process.`;
}

function fixesFor(context: TypeContext, use: ManagedUse, all: readonly ManagedUse[]): Fix[] {
  const { graph, instruction, reached } = use;
  // A finalizer that goes through `Dispose()` passes `true`, so the test would not keep it out.
  const isFlagFalse = isDisposeCore(reached.method) && [...reached.flags.values()].includes(false);
  if (isFlagFalse) return moveUnderDisposingFixes({ ...context, graph }, instruction);
  return disposePatternFixes(context, { managedUses: all.map(locationOf) });
}
