import { replaceExpressionFixes } from "../../fixes/index.ts";
import { reachedInstructions } from "../../lifetime/collection/reach.ts";
import { type CoreCall, coreCallOf, managedFlagOf } from "../../lifetime/finalization/pattern.ts";
import { withFlag } from "../../lifetime/finalization/run.ts";
import { isDisposeMethod } from "../../lifetime/ownership/disposability.ts";
import { disposedOperandOf } from "../../lifetime/ownership/disposals.ts";
import { usesOfMethod } from "../../lifetime/ownership/members/member-uses.ts";
import { usageOf } from "../../lifetime/ownership/tracking/holders.ts";
import type { Program } from "../../lifetime/program.ts";
import type { MethodSymbol } from "../../semantics/symbols.ts";
import { type BodyContext, defineRule } from "../rule.ts";

export const wrongDisposingArgument = defineRule({
  code: "DL303",
  name: "wrong-disposing-argument",
  severity: "warning",
  peers: ["CA1063", "IDISP021", "IDISP022"],
  summary: "`Dispose()` calls `Dispose(false)`, or a finalizer calls `Dispose(true)`.",
  why: `With \`false\`, \`Dispose()\` leaves the managed members open. With \`true\`, a finalizer uses members that may
have been finalized before it.

\`DisposeAsync\` rightly passes \`false\`. A flag that plainly means something else is not reported, and one that nothing
can read is info.`,
  bad: `public class Journal : IDisposable
{
    private readonly FileStream _file = File.Create("journal.bin");

    public void Dispose()
    {
        Dispose(false);
        GC.SuppressFinalize(this);
    }

    protected virtual void Dispose(bool disposing)
    {
        if (disposing) _file.Dispose();
    }
}`,
  good: `public class Journal : IDisposable
{
    private readonly FileStream _file = File.Create("journal.bin");

    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    protected virtual void Dispose(bool disposing)
    {
        if (disposing) _file.Dispose();
    }
}`,
  fix: "Passes the other value.",
  *checkBody(context) {
    const { method } = context.graph.body;
    const isFinalizer = method.methodKind === "finalizer";
    if (!isFinalizer && !(method.name === "Dispose" && isDisposeMethod(method))) return;
    const calls = context.graph.instructions.flatMap((instruction) => coreCallOf(instruction) ?? []);
    if (calls.some(({ disposing }) => disposing !== isFinalizer)) return;
    for (const wrong of calls) {
      const argument = wrong.call.arguments[0]?.value;
      if (!argument || meansSomethingElse(context, wrong)) continue;
      const text = String(!wrong.disposing);
      yield {
        at: wrong.call,
        message: isFinalizer
          ? `The finalizer of '${method.containingType.name}' calls 'Dispose(true)', which may use members that are already finalized.`
          : `'Dispose()' calls 'Dispose(false)', so the managed members of '${method.containingType.name}' are not disposed.`,
        severity: ignoresFlag(context.program, wrong.core) ? "info" : "warning",
        subjects: isFinalizer ? [] : [method.containingType],
        fixes: () => replaceExpressionFixes(context, { at: argument, text, title: `Pass '${text}'` }),
      };
    }
  },
});

/** Either value then does the same, and no subclass can come to depend on it. */
function ignoresFlag(program: Program, core: MethodSymbol): boolean {
  const graph = core.isOverridable ? undefined : program.graphOf(core);
  const flag = graph?.parameters[0];
  return !!graph && !!flag && !flag.isCaptured && !usageOf(program, graph).lastReadOf(flag);
}

/** `Dispose(bool finalizing)`, `Dispose(bool isAsync)` or `Dispose(bool deleteFiles)`. */
function meansSomethingElse({ program, graph }: BodyContext, { core, disposing }: CoreCall): boolean {
  const { method } = graph.body;
  const managedFlag = managedFlagOf(program, method.containingType, core);
  if (managedFlag === false) return true;
  const disposesAnyway = reachedInstructions(program, withFlag(core, false)).some(disposedOperandOf);
  if (!disposing && managedFlag === undefined && disposesAnyway) return true;
  const opposites = usesOfMethod(program, core)
    .filter(({ instruction }) => coreCallOf(instruction)?.disposing === !disposing)
    .map((use) => use.graph.body.method)
    .filter((caller) => caller.containingType === method.containingType);
  // Here both callers disagree with the convention, and nothing in the body sides with it.
  if (disposing) return managedFlag === undefined && opposites.some((caller) => caller.name === "Dispose");
  return opposites.some((caller) => caller.methodKind !== "finalizer" || managedFlag === undefined);
}
