import { removeStatementFixes, removeUsingFixes } from "../../fixes/index.ts";
import { type Instruction, type Operand, sourceOf } from "../../flow/graph.ts";
import { takesOwnership } from "../../lifetime/ownership/annotations.ts";
import { isDisposalCode } from "../../lifetime/ownership/disposal-code.ts";
import { disposedOperandOf } from "../../lifetime/ownership/disposals.ts";
import { isInjected, ownershipFlagOf } from "../../lifetime/ownership/member-sources.ts";
import { provenanceOf } from "../../lifetime/ownership/results.ts";
import { accessPathOf } from "../../lifetime/ownership/tracking/holders.ts";
import { isField } from "../../lifetime/ownership/vocabulary.ts";
import { type BodyContext, defineRule } from "../rule.ts";
import { calleeName } from "./wording.ts";

export const disposesBorrowed = defineRule({
  code: "DL207",
  name: "disposes-borrowed",
  severity: "info",
  peers: ["IDISP007"],
  summary:
    "Code disposes what it does not own: an injected or cached instance, or a static member from an instance's `Dispose`.",
  why: `Others may still be using the object, and their next call fails with \`ObjectDisposedException\`.

A type that is meant to take an argument over can say so with a flag such as \`leaveOpen\`, or with \`[TakesOwnership]\`.`,
  bad: `sealed class Session : IDisposable
{
    private static readonly TextWriter Log = File.AppendText("sessions.log");

    public void Dispose()
    {
        Log.WriteLine("ended");
        Log.Dispose();
    }
}`,
  good: `sealed class Session : IDisposable
{
    private static readonly TextWriter Log = File.AppendText("sessions.log");

    public void Dispose()
    {
        Log.WriteLine("ended");
    }
}`,
  fix: "Removes the call or the `using`.",
  *checkBody(context) {
    for (const instruction of context.graph.instructions) {
      const operand = disposedOperandOf(instruction);
      const reason = operand && whyNotOwned(context, instruction, operand);
      if (!operand || !reason) continue;
      const isUsing = instruction.kind === "dispose";
      yield {
        at: isUsing ? operand : instruction,
        message: `${reason}, so others may still need it after it is disposed here.`,
        fixes: () =>
          isUsing
            ? removeUsingFixes(context, instruction.node)
            : removeStatementFixes(context, {
                at: instruction,
                title: "Leave it to its owner to dispose",
                isUnsafe: true,
              }),
      };
    }
  },
});

function whyNotOwned({ program, graph }: BodyContext, release: Instruction, operand: Operand): string | undefined {
  if (!operand.variable) return undefined;
  const { method } = graph.body;
  const { root, path } = accessPathOf(operand.variable);
  const [field] = path;
  if (isField(field) && path.length === 1) {
    const isReplaced = graph.instructions.some(
      (store) => store.kind === "store" && store.field === field && store.value.variable,
    );
    if (field.isStatic) {
      const isByInstance =
        !method.isStatic && !isReplaced && (release.kind === "dispose" || isDisposalCode(program, method));
      return isByInstance ? `'${field.name}' is shared by all instances` : undefined;
    }
    const isPassedIn =
      root.kind === "this" && isInjected(program, field) && !takesOwnership(field) && !ownershipFlagOf(program, field);
    return isPassedIn ? `'${field.name}' was passed in` : undefined;
  }
  const made = sourceOf(operand.variable).definition;
  // `owner.Stream.Close()` reaches into an object on purpose; a `using` takes what it is given for its own.
  if (
    made?.kind !== "call" ||
    made.creates ||
    (release.kind !== "dispose" && made.method?.methodKind === "getter" && made.receiver)
  )
    return undefined;
  return provenanceOf(program, graph, made, "result").kind === "shared"
    ? `What ${calleeName(made)} gives is shared`
    : undefined;
}
