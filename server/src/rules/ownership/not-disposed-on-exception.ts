import { usingFixes } from "../../fixes/index.ts";
import type { Graph, Instruction } from "../../flow/graph.ts";
import { isCaught } from "../../flow/structure.ts";
import { connects } from "../../lifetime/ownership/calls/connections.ts";
import { disposedOperandOf } from "../../lifetime/ownership/disposals.ts";
import { type Leak, leaksIn } from "../../lifetime/ownership/leaks.ts";
import { manualReleasesOf, type Resource } from "../../lifetime/ownership/resources.ts";
import { isEverKept } from "../../lifetime/ownership/severity/outliving.ts";
import { isPlainAccess } from "../../lifetime/ownership/tracking/throwers.ts";
import { isDirect, Weight } from "../../lifetime/ownership/vocabulary.ts";
import type { Program } from "../../lifetime/program.ts";
import { encloses } from "../../syntax/span.ts";
import { defineRule } from "../rule.ts";
import { usingRequestFor } from "./using-request.ts";
import { calleeName, notesAt, subjectOf } from "./wording.ts";

export const notDisposedOnException = defineRule({
  code: "DL203",
  name: "not-disposed-on-exception",
  severity: "info",
  peers: ["CA2000", "IDISP017"],
  summary: "An object is disposed on the normal path, but not when something in between throws.",
  why: `An exception skips a \`Dispose\` or \`Close\` that is not in a \`finally\`, and the object stays open. An object
initializer runs before its \`using\` takes hold, so a setter that throws has the same effect.

An object that is meant to be returned is reported only where the method itself throws, catches, connects it, or awaits
work that uses it. A file, a socket or the like that a constructor keeps in a member is reported if the constructor has a
\`throw\`, after which no caller can dispose it.`,
  bad: `static class Notes
{
    public static void Save(string path, string text)
    {
        var writer = new StreamWriter(path);
        writer.Write(text);
        writer.Dispose();
    }
}`,
  good: `static class Notes
{
    public static void Save(string path, string text)
    {
        using var writer = new StreamWriter(path);
        writer.Write(text);
    }
}`,
  fix: "Replaces the calls with a `using`.",
  *checkBody(context) {
    const { program, graph } = context;
    for (const leak of leaksIn(program, graph)) {
      if (leak.form !== "onException" || leak.resource.kind !== "disposable") continue;
      const throwers = throwersToBlame(program, graph, leak);
      const [first] = throwers;
      if (!first) continue;
      const cause =
        first.kind === "throw"
          ? "when this method throws"
          : `if ${first.kind === "await" ? "an awaited task" : calleeName(first)} throws`;
      yield {
        at: leak.resource.creation,
        message: `${subjectOf(leak.resource)} is not disposed ${cause}.`,
        related: notesAt(throwers, () => "An exception here leaves it undisposed."),
        subjects: [leak.resource.creation],
        fixes: () => usingFixes(context, usingRequestFor(context, leak)),
      };
    }
  },
});

function throwersToBlame(program: Program, graph: Graph, { resource, losses }: Leak): Instruction[] {
  const { releases, uses, stores } = resource.trace;
  const isNeverSettled = releases.length === 0 && stores.length === 0;
  // `socket.Connect(…); return socket;` fails in everyday use, and each failure leaks a handle.
  const connection = (isNeverSettled ? uses : []).find(
    ({ instruction, link }) =>
      instruction.kind === "call" && link.tie === "is" && connects(program, instruction.method),
  );
  if (connection) return [connection.instruction];
  const wait = isNeverSettled && resource.weight > Weight.light ? firstWaitOn(graph, resource) : undefined;
  if (wait) return [wait];
  // With a release in a `finally` or a `catch`, what is left is the short way from the creation to the `try`.
  const isGuarded = releases.some(({ before }) => before.thrownBy);
  const isByHand = !isGuarded && manualReleasesOf(resource).some(disposedOperandOf);
  const isCaughtUse = (thrower: Instruction): boolean =>
    thrower.kind === "call" &&
    thrower.method?.methodKind === "ordinary" &&
    isCaught(graph, thrower) &&
    uses.some(({ instruction, link }) => instruction === thrower && isDirect(link));
  const isInUsing = releases.some(({ instruction }) => instruction.kind === "dispose");
  return losses.flatMap(({ at, state: { thrownBy } }) => {
    if (!thrownBy || thrownBy.kind === "dispose") return [];
    const isInInitializer = isInUsing && encloses(resource.creation, thrownBy);
    // The author planned for this failure, with a `throw` or a `catch`, and forgot the object.
    const isForeseen =
      at?.kind === "return" ||
      (thrownBy.kind === "throw" && !thrownBy.isImplicit) ||
      (!isGuarded && isCaughtUse(thrownBy));
    if (isInInitializer || isForeseen) return [thrownBy];
    return isByHand ? [firstWorkOn(graph, resource) ?? thrownBy] : [];
  });
}

/** Of the calls ahead of a release, one that works on the object is the likeliest to fail. */
function firstWorkOn(graph: Graph, resource: Resource): Instruction | undefined {
  const [release] = manualReleasesOf(resource);
  return resource.trace.uses.find(
    ({ instruction: call, link }) =>
      call.kind === "call" &&
      call.method?.methodKind === "ordinary" &&
      isDirect(link) &&
      !!release &&
      call.end <= release.start &&
      !isPlainAccess(call) &&
      !isCaught(graph, call),
  )?.instruction;
}

/** `await client.OpenAsync(); return client;` waits for something outside, and may be cancelled. */
function firstWaitOn(graph: Graph, { trace }: Resource): Instruction | undefined {
  if (!isEverKept(graph, trace)) return undefined;
  const calls = trace.uses.filter(({ instruction, link }) => instruction.kind === "call" && isDirect(link));
  return graph.instructions.find(
    (wait) =>
      wait.kind === "await" && calls.some(({ instruction }) => encloses(wait, instruction)) && !isCaught(graph, wait),
  );
}
