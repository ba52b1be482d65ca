import { suppressFinalizeFixes } from "../../fixes/index.ts";
import { type Instruction, isThis } from "../../flow/graph.ts";
import {
  finalizersOf,
  isFinalizable,
  releasedFields,
  suppressesOwnFinalizer,
} from "../../lifetime/collection/finalizer-facts.ts";
import { declaredMethods } from "../../lifetime/finalization/pattern.ts";
import { type Run, runOf } from "../../lifetime/finalization/run.ts";
import { dependsOnBuild } from "../../lifetime/finalization/work.ts";
import { hasRole } from "../../lifetime/library/table.ts";
import { isCloseMethod, isDisposable, isDisposeMethod } from "../../lifetime/ownership/disposability.ts";
import { rootsItself } from "../../lifetime/rooting/self-handles.ts";
import type { MethodSymbol } from "../../semantics/symbols.ts";
import { defineRule, type TypeContext } from "../rule.ts";
import { methodName, nameAt } from "./wording.ts";

export const missingSuppressFinalize = defineRule({
  code: "DL302",
  name: "missing-suppress-finalize",
  severity: "warning",
  peers: ["CA1816", "IDISP018", "IDISP019"],
  summary: "`Dispose()` does not call `GC.SuppressFinalize(this)`.",
  why: `A disposed object is still finalized: it survives one more collection, with all that it holds, and its clean-up
runs a second time. The call also keeps the object alive until \`Dispose\` is done.

In an unsealed type without a finalizer the finding is a hint, because only a subclass that adds one would pay. It is not
reported when the finalizer releases something that \`Dispose\` leaves alone.`,
  bad: `using System.Runtime.InteropServices;

sealed class Block : IDisposable
{
    private IntPtr _memory = Marshal.AllocHGlobal(64);

    ~Block() => Free();

    public void Dispose() => Free();

    private void Free() => Marshal.FreeHGlobal(Interlocked.Exchange(ref _memory, IntPtr.Zero));
}`,
  good: `using System.Runtime.InteropServices;

sealed class Block : IDisposable
{
    private IntPtr _memory = Marshal.AllocHGlobal(64);

    ~Block() => Free();

    public void Dispose()
    {
        Free();
        GC.SuppressFinalize(this);
    }

    private void Free() => Marshal.FreeHGlobal(Interlocked.Exchange(ref _memory, IntPtr.Zero));
}`,
  fix: "Adds the call at the end of the method.",
  *checkType(context) {
    const { program, type } = context;
    if (type.typeKind !== "class" || !isDisposable(type.selfType)) return;
    const finalizer = isFinalizable(program, type) ? finalizersOf(type)[0] : undefined;
    if (!finalizer && (type.isSealed || type.accessibility === "private")) return;
    for (const method of ["Dispose", "DisposeAsync"].flatMap((name) => declaredMethods(type, name))) {
      if (!isDisposeMethod(method) || method.isAbstract || !method.declaration) continue;
      // The base implementation makes the call, and DL304 reports an override that skips it.
      if (method.overridden?.isAbstract === false && !type.finalizer) continue;
      const run = runOf(program, type, method);
      if (!run.isComplete || run.ownSteps.some(({ instruction }) => maySuppress(context, method, instruction)))
        continue;
      if (finalizer && leavesWorkToFinalizer(context, run)) continue;
      yield {
        at: nameAt(method.declaration),
        message: finalizer
          ? `${methodName(method)} does not call 'GC.SuppressFinalize(this)', so a disposed '${type.name}' is still finalized.`
          : `${methodName(method)} does not call 'GC.SuppressFinalize(this)', which a subclass with a finalizer would need.`,
        related: finalizer?.declaration
          ? [{ at: nameAt(finalizer.declaration), message: "This runs after disposal too." }]
          : [],
        severity: !finalizer ? "hint" : dependsOnBuild(finalizer) || rootsItself(program, type) ? "info" : "warning",
        fixes: () => suppressFinalizeFixes(context, method),
      };
    }
  },
});

function maySuppress({ program, type }: TypeContext, dispose: MethodSymbol, instruction: Instruction): boolean {
  if (suppressesOwnFinalizer(instruction)) return true;
  if (instruction.kind === "opaque" || instruction.kind === "closure") return instruction.operands.some(isThis);
  if (instruction.kind !== "call" || !instruction.method) return false;
  const { method } = instruction;
  if (!isThis(instruction.receiver)) {
    const helper = instruction.operands.some(isThis) ? program.graphOf(method) : undefined;
    return (
      helper?.instructions.some((call) => call.kind === "call" && hasRole(call.method, "suppressesFinalizer")) ?? false
    );
  }
  if (hasRole(method, "endsFinalization")) return true;
  if (method === dispose || !(isDisposeMethod(method) || isCloseMethod(method))) return false;
  // The other method gets the finding, unless it is in a base that knows of no finalizer.
  const isReportedThere = isDisposeMethod(method) && (method.containingType === type || !type.finalizer);
  return isReportedThere || method.containingType.origin !== "source";
}

/** Suppressing such a finalizer would turn a late release into a leak. */
function leavesWorkToFinalizer({ program, type }: TypeContext, run: Run): boolean {
  const read = new Set(
    run.steps.flatMap(({ instruction }) => (instruction.kind === "load" ? [instruction.field] : [])),
  );
  return [...releasedFields(program, type).keys()].some((field) => !read.has(field));
}
