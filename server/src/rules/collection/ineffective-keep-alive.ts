import { removeStatementFixes } from "../../fixes/index.ts";
import { isHandleType } from "../../flow/handles.ts";
import { type IdleKeepAlive, idleKeepAlivesIn } from "../../lifetime/collection/keep-alive-calls.ts";
import { nameOf } from "../../lifetime/collection/names.ts";
import { isPlainData } from "../../lifetime/collection/raw-types.ts";
import { displayType } from "../../semantics/types.ts";
import { type BodyContext, defineRule } from "../rule.ts";
import { calleeName, fixFor, handleName } from "./keep-alive.ts";

export const ineffectiveKeepAlive = defineRule({
  code: "DL105",
  name: "ineffective-keep-alive",
  severity: "warning",
  peers: [],
  summary: "A `GC.KeepAlive` protects nothing.",
  why: `\`GC.KeepAlive(x)\` does nothing but count as a use of \`x\`, so it protects the code that runs *before* it. It is
useless before the call that needs the object, under a condition that the optimizer knows to be false, and on a value
that refers to no object, such as an \`IntPtr\`: that only boxes the number. A struct that holds the owner, as a
\`HandleRef\` does, works.

A call on a plain value that is no handle, such as a count, hides no danger, and is reported as info. One that only gives
an expression a statement to stand in, as in \`() => GC.KeepAlive(list[-1])\`, is not reported.`,
  bad: `using System.Runtime.InteropServices;

sealed class Model
{
    public IntPtr Handle { get; } = lp_create();

    ~Model() => lp_free(Handle);

    public static void Solve(Model model)
    {
        IntPtr raw = model.Handle;
        GC.KeepAlive(model);
        lp_solve(raw);
    }

    [DllImport("lp")] static extern IntPtr lp_create();
    [DllImport("lp")] static extern void lp_solve(IntPtr model);
    [DllImport("lp")] static extern void lp_free(IntPtr model);
}
`,
  good: `using System.Runtime.InteropServices;

sealed class Model
{
    public IntPtr Handle { get; } = lp_create();

    ~Model() => lp_free(Handle);

    public static void Solve(Model model)
    {
        IntPtr raw = model.Handle;
        lp_solve(raw);
        GC.KeepAlive(model);
    }

    [DllImport("lp")] static extern IntPtr lp_create();
    [DllImport("lp")] static extern void lp_solve(IntPtr model);
    [DllImport("lp")] static extern void lp_free(IntPtr model);
}
`,
  fix: "Moves the call after the last use of the handle and gives it the owner, or removes a call that has nothing to protect.",
  *checkBody(context) {
    for (const idle of idleKeepAlivesIn(context.program, context.graph)) {
      const { call, hazard } = idle;
      if (isHarmless(idle) && idle.argument.variable?.definition?.kind === "call") continue;
      const use = hazard?.uses[0];
      yield {
        at: call,
        message: messageFor(context, idle),
        related: use
          ? [
              {
                at: use.instruction,
                message: "The handle is in use here, and nothing keeps its owner alive.",
              },
            ]
          : [],
        severity: isHarmless(idle) ? "info" : "warning",
        subjects: hazard ? [hazard.root] : [],
        fixes: () => {
          if (hazard) return fixFor(context, hazard, call);
          return isHarmless(idle) && idle.argument.variable?.kind === "parameter"
            ? removeStatementFixes(context, { at: call, title: "Remove the GC.KeepAlive call" })
            : [];
        },
      };
    }
  },
});

/** Generated bindings keep every parameter alive, whatever its type, and a benchmark keeps its result from being dropped. */
function isHarmless({ cause, argument, hazard }: IdleKeepAlive): boolean {
  const inputs = argument.variable?.definition?.operands ?? [];
  if (cause !== "holdsNothing" || hazard || [argument, ...inputs].some(({ type }) => isHandleType(type))) return false;
  return argument.variable?.kind === "parameter" || isPlainData(argument.type);
}

function messageFor({ program, graph }: BodyContext, { cause, argument, hazard }: IdleKeepAlive): string {
  const use = hazard?.uses[0];
  const consequence = use
    ? `'${nameOf(program, graph, use.handle.owner)}' can be finalized while ${calleeName(use.instruction)} uses ${handleName(use.handle)}`
    : "it keeps nothing alive";
  const reason = {
    neverRuns: "This 'GC.KeepAlive' never runs and is optimized away",
    holdsNothing: `${argument.constant === null ? "'null'" : `A value of type '${displayType(argument.type)}'`} refers to no object`,
    tooEarly: "'GC.KeepAlive' protects only the code before it",
  }[cause];
  return `${reason}, so ${consequence}.`;
}
