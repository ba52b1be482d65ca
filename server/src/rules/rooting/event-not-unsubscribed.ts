import { unsubscribeFixes } from "../../fixes/index.ts";
import { isTestCode, SET_UP_ATTRIBUTES } from "../../lifetime/library/attributes.ts";
import { hasRole } from "../../lifetime/library/table.ts";
import { isConstruction } from "../../lifetime/ownership/members/member-uses.ts";
import { hasFewInstances, livesAsLongAsProcess } from "../../lifetime/rooting/singletons.ts";
import {
  holdsThis,
  isEverRemoved,
  isFreshLambda,
  mayHoldWeakly,
  publisherLifeOf,
  type Subscription,
  subscriptionOf,
} from "../../lifetime/rooting/subscriptions.ts";
import type { MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import type { Span } from "../../syntax/span.ts";
import { type BodyContext, defineRule, type Report } from "../rule.ts";

export const eventNotUnsubscribed = defineRule({
  code: "DL501",
  name: "event-not-unsubscribed",
  severity: "warning",
  peers: ["S3244"],
  summary:
    "An object subscribes to a static or injected publisher and never unsubscribes, or `-=` is given a fresh lambda.",
  why: `An event holds its handlers, and a handler holds its object. The subscriber stays in memory, and goes on being called,
for as long as the publisher lives. Two lambdas are never equal, so \`-=\` with a new one removes nothing.

The finding is a warning for a publisher that lives as long as the process, and info for one that is passed in, when
each subscriber is made at start-up or kept for reuse, or when a method other than a constructor installs a handler for
unhandled exceptions, for Ctrl+C or for the end of the process.
A subscriber that stays until the process ends anyway, such as a singleton, a MEF export or a hosted service, is not reported.
Nor is one to an event that is cleared as it is raised, or whose handlers are removed from a list.`,
  bad: `sealed class Banner
{
    public Banner() => Console.CancelKeyPress += OnCancel;

    private void OnCancel(object? sender, ConsoleCancelEventArgs e) => e.Cancel = true;
}`,
  good: `sealed class Banner : IDisposable
{
    public Banner() => Console.CancelKeyPress += OnCancel;

    public void Dispose() => Console.CancelKeyPress -= OnCancel;

    private void OnCancel(object? sender, ConsoleCancelEventArgs e) => e.Cancel = true;
}`,
  fix: "Unsubscribes in `Dispose`, and makes the type disposable if it is not.",
  *checkBody(context) {
    for (const instruction of context.graph.instructions) {
      const subscription = subscriptionOf(instruction);
      const report = subscription && (subscription.adds ? reportOnAdding : reportOnRemoving)(context, subscription);
      if (report) yield { ...report, fixes: () => unsubscribeFixes(context, instruction) };
    }
  },
});

function reportOnAdding({ program, graph, member }: BodyContext, subscription: Subscription): Report<Span> | undefined {
  const { instruction, event, handler } = subscription;
  const type = member.containingType;
  if (type.hasUnseenPart || !holdsThis(program, handler) || mayHoldWeakly(subscription)) return undefined;
  const life = publisherLifeOf(program, graph, subscription);
  if (!life || isEverRemoved(program, type, subscription) || livesAsLongAsProcess(program, type)) return undefined;
  const until = life === "process" ? "until the process ends" : "for as long as the publisher does";
  const isStartUp =
    instruction.kind === "call" && hasRole(instruction.method, "watchesProcess") && !isConstruction(member);
  const isSerious = life === "process" && !isStartUp && !isFixture(type, member) && !hasFewInstances(program, type);
  return {
    at: instruction,
    message: `'${type.name}' never unsubscribes from '${event.name}', so each one stays alive ${until}.`,
    related: [{ at: handler, message: "This handler holds 'this'." }],
    severity: isSerious ? "warning" : "info",
  };
}

function reportOnRemoving({ program, graph }: BodyContext, subscription: Subscription): Report<Span> | undefined {
  if (!isFreshLambda(subscription)) return undefined;
  return {
    at: subscription.instruction,
    message: `This lambda is a new delegate, so nothing is removed from '${subscription.event.name}' and the old handler stays.`,
    severity: publisherLifeOf(program, graph, subscription) === "process" ? "warning" : "info",
  };
}

/** A test runner makes few of them, in a process that soon ends. */
function isFixture(type: TypeSymbol, member: MethodSymbol): boolean {
  return isTestCode(type) || member.attributes.some(({ name }) => SET_UP_ATTRIBUTES.has(name));
}
