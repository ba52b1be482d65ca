import { type Fix, keepAliveFixes, storeInFieldFixes, usingFixes } from "../../fixes/index.ts";
import { type UnrootedObject, unrootedObjectsIn } from "../../lifetime/collection/background.ts";
import { variableFor } from "../../lifetime/collection/names.ts";
import { positionsIn } from "../../lifetime/collection/positions.ts";
import { displayType } from "../../semantics/types.ts";
import { encloses } from "../../syntax/span.ts";
import { type BodyContext, defineRule } from "../rule.ts";

export const unrootedBackgroundObject = defineRule({
  code: "DL104",
  name: "unrooted-background-object",
  severity: "warning",
  peers: [],
  summary: "An object that works only while it lives is started, and nothing holds it.",
  why: `A \`System.Threading.Timer\`, a \`FileSystemWatcher\`, a \`PosixSignalRegistration\` and a named \`Mutex\` that no
thread owns all stop when they are collected. A local does not hold one after its last use, even while the method is
still running, so the work ends silently at some collection.

A timer or a registration that its own callback or state refers to is held by the runtime, and is not reported. That
does not hold for a watcher, except on .NET Framework, which holds every watcher that raises events. A started \`System.Timers.Timer\` keeps itself alive.`,
  bad: `static class Heartbeat
{
    public static void Run()
    {
        var timer = new Timer(_ => Console.WriteLine("alive"), null, 0, 1000);
        Console.ReadLine();
    }
}
`,
  good: `static class Heartbeat
{
    public static void Run()
    {
        using var timer = new Timer(_ => Console.WriteLine("alive"), null, 0, 1000);
        Console.ReadLine();
    }
}
`,
  fix: "Stores the object in a field. If the method goes on working after it, also offers a `using` or `GC.KeepAlive`.",
  *checkBody(context) {
    const { program, graph } = context;
    for (const unrooted of unrootedObjectsIn(program, graph)) {
      const { object, creation, lastUse } = unrooted;
      const name = variableFor(program, graph, object)?.symbol?.name;
      const type = displayType(object.type);
      yield {
        at: creation,
        message: `Nothing holds ${name ? `'${name}'` : `this '${type}'`}, so it stops working whenever it is collected.`,
        related:
          lastUse.start > creation.end ? [{ at: lastUse, message: "It can be collected after this last use." }] : [],
        subjects: [creation],
        fixes: () => fixesFor(context, unrooted),
      };
    }
  },
});

/** A `using` in a method that returns at once would stop the work at once. */
function fixesFor(context: BodyContext, { object, creation, lastUse }: UnrootedObject): Fix[] {
  const { program, graph } = context;
  const symbol = variableFor(program, graph, object)?.symbol;
  const local = symbol?.kind === "local" ? symbol : undefined;
  const later = graph.instructions.filter(
    (each) =>
      (each.kind === "call" || each.kind === "invoke" || each.kind === "await") &&
      encloses(local?.scope ?? graph.body.block, each) &&
      positionsIn(program, graph).precedes(lastUse, each),
  );
  const inField = storeInFieldFixes(context, creation);
  if (later.length === 0 || graph.body.method.methodKind === "constructor") return inField;
  // Across an `await`, the method's own state can be collected together with the object.
  const keepsAlive = later.some(({ kind }) => kind === "await")
    ? []
    : keepAliveFixes(context, { owners: [local ?? creation], uses: later, isUnsafe: true });
  return [...usingFixes(context, { creation, local, isUnsafe: true }), ...inField, ...keepsAlive];
}
