import { callBaseFixes } from "../../fixes/index.ts";
import { isDisposalMethod, skippedBaseOf } from "../../lifetime/finalization/base-calls.ts";
import { defineRule } from "../rule.ts";
import { methodName, nameAt } from "./wording.ts";

export const missingBaseDispose = defineRule({
  code: "DL304",
  name: "missing-base-dispose",
  severity: "warning",
  peers: ["CA2215", "IDISP010"],
  summary: "An override of a disposal method skips a base implementation that does work.",
  why: `What the base class holds is never released.

A guard against a second call is fine, and so is skipping a base that does nothing, such as \`Stream\`. The finding is
info when the base only sets a flag or lies in a library that we cannot read, when the override makes the same calls
itself or leaves the work to its own \`DisposeAsync\`, and when skipping it seems meant: the override releases nothing,
has an option such as \`leaveOpen\`, returns its object to a pool or is in a test's fake, or another method calls the base.
\`base.Close()\` will do, unless it leaves a member alone that the base's \`Dispose\` releases.`,
  bad: `sealed class TracingHandler() : DelegatingHandler(new SocketsHttpHandler())
{
    private readonly StreamWriter _trace = new("http.log");

    protected override void Dispose(bool disposing)
    {
        if (disposing) _trace.Dispose();
    }
}`,
  good: `sealed class TracingHandler() : DelegatingHandler(new SocketsHttpHandler())
{
    private readonly StreamWriter _trace = new("http.log");

    protected override void Dispose(bool disposing)
    {
        if (disposing) _trace.Dispose();
        base.Dispose(disposing);
    }
}`,
  fix: "Calls the base implementation on every path.",
  *checkBody(context) {
    const { method } = context.graph.body;
    if (!method.isOverride || !isDisposalMethod(method) || !method.declaration) return;
    const [base, skipped] = [method.overridden, skippedBaseOf(context.program, method)];
    if (!base || !skipped) return;
    const when = skipped.isInFinalizer ? " when the finalizer runs it" : skipped.exit ? " on every path" : "";
    yield {
      at: method.declaration.name,
      message: `${methodName(method)} does not call its base${when}, so '${base.containingType.name}' does not clean up.`,
      related: [
        ...(skipped.exit ? [{ at: skipped.exit, message: "Control leaves here without the call." }] : []),
        ...(base.declaration ? [{ at: nameAt(base.declaration), message: "This is skipped." }] : []),
      ],
      severity: skipped.work === "real" && !skipped.isDeliberate ? "warning" : "info",
      fixes: () => callBaseFixes({ ...context, type: method.containingType }, method, skipped.isDeliberate),
    };
  },
});
