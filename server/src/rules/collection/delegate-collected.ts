import { type Fix, keepAliveFixes, storeInFieldFixes } from "../../fixes/index.ts";
import type { Instruction } from "../../flow/graph.ts";
import { type LostCallback, lostCallbacksIn } from "../../lifetime/collection/callbacks.ts";
import { variableFor } from "../../lifetime/collection/names.ts";
import { positionsIn } from "../../lifetime/collection/positions.ts";
import { displayType } from "../../semantics/types.ts";
import { type BodyContext, defineRule } from "../rule.ts";
import { calleeName, ownerToKeep } from "./keep-alive.ts";

export const delegateCollected = defineRule({
  code: "DL103",
  name: "delegate-collected",
  severity: "warning",
  peers: [],
  summary: "Native code keeps the function pointer of a delegate that nothing keeps alive.",
  why: `The marshaller holds a delegate only until the call returns, and a function pointer does not hold it at all. When
native code calls back after a collection, the runtime ends the process. Holding the delegate's target is not enough:
each \`new D(M)\`, capturing lambda and instance method group is an object of its own.

A native function is taken to keep a callback when a word of its name says so (set, register, install, add, attach,
connect, hook, subscribe), or when it takes a destroy callback, but not where it removes one. List others in \`disposal.retains_callback\`.

The compiler caches a lambda that captures nothing, and from C# 11 a static method group, so those are not reported,
except in a static constructor or a static field's initializer. Neither are callbacks for sorting and enumerating.`,
  bad: `using System.Runtime.InteropServices;

delegate void LogCallback(string message);

static class CodecLog
{
    public static void SendTo(TextWriter writer)
    {
        codec_set_log_callback(message => writer.WriteLine(message));
    }

    [DllImport("codec")] static extern void codec_set_log_callback(LogCallback callback);
}
`,
  good: `using System.Runtime.InteropServices;

delegate void LogCallback(string message);

static class CodecLog
{
    static LogCallback? _callback;

    public static void SendTo(TextWriter writer)
    {
        _callback = message => writer.WriteLine(message);
        codec_set_log_callback(_callback);
    }

    [DllImport("codec")] static extern void codec_set_log_callback(LogCallback callback);
}
`,
  fix: "Stores the delegate in a field. Where the method itself ends the callback's use, adds `GC.KeepAlive` after that.",
  *checkBody(context) {
    const { program, graph } = context;
    for (const lost of lostCallbacksIn(program, graph)) {
      const { delegate, instruction, operand, isRetained } = lost;
      const name = variableFor(program, graph, delegate)?.symbol?.name;
      const subject = name ? `the delegate '${name}'` : `this '${displayType(delegate.type)}' delegate`;
      const keeper =
        instruction.kind === "call" || instruction.kind === "invoke"
          ? calleeName(instruction, "native code")
          : "native code";
      const made = delegate.origin.kind === "instruction" ? delegate.origin.instruction : undefined;
      yield {
        at: operand,
        message: `Nothing keeps ${subject} alive while ${keeper} ${isRetained ? "holds" : "uses"} its function pointer, so a callback after a collection ends the process.`,
        related: made && made.start !== operand.start ? [{ at: made, message: "The delegate is made here." }] : [],
        fixes: () => fixesFor(context, lost),
      };
    }
  },
});

function fixesFor(context: BodyContext, lost: LostCallback): Fix[] {
  const { delegate, instruction, operand, isRetained } = lost;
  const end = isRetained ? unregistrationOf(context, lost) : instruction;
  if (end) return keepAliveFixes(context, { owners: [ownerToKeep(context, delegate, instruction)], uses: [end] });
  const { origin } = delegate;
  if (origin.kind === "instruction") return storeInFieldFixes(context, origin.instruction);
  const isDelegateItself = operand.variable?.type === delegate.type;
  return isDelegateItself ? storeInFieldFixes(context, operand) : [];
}

/** A later call of the same function with `null` in the delegate's place. */
function unregistrationOf(
  { program, graph }: BodyContext,
  { instruction, operand }: LostCallback,
): Instruction | undefined {
  if (instruction.kind !== "call") return undefined;
  const position = instruction.arguments.findIndex(({ value }) => value === operand);
  return graph.instructions.findLast(
    (later) =>
      later.kind === "call" &&
      later.method === instruction.method &&
      later.arguments[position]?.value.constant === null &&
      positionsIn(program, graph).precedes(instruction, later),
  );
}
