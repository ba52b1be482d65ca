import { disposeMembersFixes } from "../../fixes/index.ts";
import { locationOf } from "../../lifetime/finalization/run.ts";
import { livesAsLongAsProcess } from "../../lifetime/rooting/singletons.ts";
import { isTimerCreation, selfRootingTimerAt } from "../../lifetime/rooting/timers.ts";
import { defineRule } from "../rule.ts";

export const selfRootingTimer = defineRule({
  code: "DL502",
  name: "self-rooting-timer",
  severity: "warning",
  peers: [],
  summary: "A periodic timer whose callback holds `this` is never stopped.",
  why: `The runtime holds the callback of a running timer, and the callback holds the object. The object is never collected,
its finalizer never runs, and the timer goes on firing after everyone has forgotten it.

A \`System.Threading.Timer\` does this when the object holds it in turn; a started \`System.Timers.Timer\` always does.
The finding is info for an object that stays until the process ends anyway.`,
  bad: `sealed class Heartbeat
{
    private readonly Timer _timer;

    public Heartbeat() => _timer = new Timer(_ => Beats++, null, 0, 1000);

    public int Beats { get; private set; }
}`,
  good: `sealed class Heartbeat : IDisposable
{
    private readonly Timer _timer;

    public Heartbeat() => _timer = new Timer(_ => Beats++, null, 0, 1000);

    public int Beats { get; private set; }

    public void Dispose() => _timer.Dispose();
}`,
  fix: "Implements `IDisposable` and disposes the timer.",
  *checkBody(context) {
    const { program, graph } = context;
    const type = context.member.containingType;
    if (!graph.thisVariable || type.hasUnseenPart) return;
    for (const creation of graph.calls) {
      const timer = isTimerCreation(creation) ? selfRootingTimerAt(program, graph, creation) : undefined;
      if (!timer) continue;
      const { field, hold } = timer;
      yield {
        at: creation,
        message: `Nothing stops ${field ? `'${field.name}'` : "this timer"}, and its callback holds 'this', so the '${type.name}' is never collected.`,
        related: hold.instruction === creation ? [] : [{ at: locationOf(hold), message: "This handler holds 'this'." }],
        severity: livesAsLongAsProcess(program, type) ? "info" : "warning",
        subjects: [field ?? creation],
        fixes: () => (field ? disposeMembersFixes({ ...context, type }, { members: [field] }) : []),
      };
    }
  },
});
