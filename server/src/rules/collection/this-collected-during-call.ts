import { hazardsIn } from "../../lifetime/collection/hazards.ts";
import { defineRule } from "../rule.ts";
import { calleeName, finalizerVerb, fixFor, handleName, releaseSite } from "./keep-alive.ts";

export const thisCollectedDuringCall = defineRule({
  code: "DL102",
  name: "this-collected-during-call",
  severity: "warning",
  peers: ["CA2115"],
  summary: "A member gives a call something that its own finalizer releases, and does not use `this` afterwards.",
  why: `A running method does not keep its own object alive. Once it has read the handle field, nothing needs \`this\`, so
if the caller has no further use for the object either, its finalizer can free the handle in the middle of the call.

Writing a field, leaving a \`lock (this)\` and returning \`this\` are uses that keep the object. Constructors, the
finalizer and the release code that it shares with \`Dispose\` are not reported.

The lasting cure is to wrap the handle in a \`SafeHandle\` and to declare the native functions with that type: the
marshaller then keeps it alive for every call, and the class needs no finalizer.`,
  bad: `using System.Runtime.InteropServices;

sealed class Speller
{
    readonly IntPtr _engine = spell_open();

    ~Speller() => spell_close(_engine);

    public void Learn(string word)
    {
        spell_add(_engine, word);
    }

    [DllImport("spell")] static extern IntPtr spell_open();
    [DllImport("spell")] static extern void spell_add(IntPtr engine, string word);
    [DllImport("spell")] static extern void spell_close(IntPtr engine);
}
`,
  good: `using System.Runtime.InteropServices;

sealed class Speller
{
    readonly IntPtr _engine = spell_open();

    ~Speller() => spell_close(_engine);

    public void Learn(string word)
    {
        spell_add(_engine, word);
        GC.KeepAlive(this);
    }

    [DllImport("spell")] static extern IntPtr spell_open();
    [DllImport("spell")] static extern void spell_add(IntPtr engine, string word);
    [DllImport("spell")] static extern void spell_close(IntPtr engine);
}
`,
  fix: "Adds `GC.KeepAlive(this)` after the call.",
  *checkBody(context) {
    const { program, graph } = context;
    for (const hazard of hazardsIn(program, graph)) {
      const own = hazard.uses.find(({ handle }) => handle.owner.isThis);
      if (!own) continue;
      const { handle, instruction } = own;
      yield {
        at: instruction,
        message: `'this' can be collected during ${calleeName(instruction, "this call")}, and its finalizer can then ${finalizerVerb(handle)} ${handleName(handle)} while it is in use.`,
        related: releaseSite(handle),
        subjects: [hazard.root, handle.member],
        fixes: () => fixFor(context, hazard),
      };
    }
  },
});
