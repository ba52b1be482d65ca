import { removeStatementFixes, removeUsingFixes } from "../../fixes/index.ts";
import { definitionOf, type Instruction, sourceOf, type Variable } from "../../flow/graph.ts";
import { isDisposalCode } from "../../lifetime/ownership/disposal-code.ts";
import { disposedOperandOf } from "../../lifetime/ownership/disposals.ts";
import { loanOf } from "../../lifetime/ownership/members/member-sources.ts";
import { accessPathOf } from "../../lifetime/ownership/tracking/holders.ts";
import { isField } from "../../lifetime/ownership/vocabulary.ts";
import { type BodyContext, defineRule } from "../rule.ts";

export const disposesBorrowed = defineRule({
  code: "DL207",
  name: "disposes-borrowed",
  severity: "info",
  peers: ["IDISP007"],
  summary:
    "Code disposes what it does not own: an injected or cached instance, or a static member from an instance's `Dispose`.",
  why: `Others may still be using the object, and their next call fails with \`ObjectDisposedException\`.

An argument is not reported when a caller in the project passes an object of its own. Code that is meant to take an argument over can say so with a flag such as \`leaveOpen\`, or with \`[TakesOwnership]\`.`,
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
  fix: "Removes the call or the `using`, except on a parameter, which the method may be meant to use up.",
  *checkBody(context) {
    for (const instruction of context.graph.instructions) {
      const operand = disposedOperandOf(instruction);
      const reason = operand?.variable && whyNotOwned(context, instruction, operand.variable);
      if (!operand || !reason) continue;
      const isUsing = instruction.kind === "dispose";
      yield {
        at: isUsing ? operand : instruction,
        message: `${reason}, so others may still need it after it is disposed here.`,
        fixes: () => {
          // A method may be meant to use its argument up, and then its callers would leak it.
          if (operand.variable && sourceOf(operand.variable).kind === "parameter") return [];
          if (isUsing) return removeUsingFixes(context, instruction.node);
          return removeStatementFixes(context, {
            at: instruction,
            title: "Leave it to its owner to dispose",
            isUnsafe: true,
          });
        },
      };
    }
  },
});

function whyNotOwned({ program, graph }: BodyContext, release: Instruction, disposed: Variable): string | undefined {
  const { method } = graph.body;
  const { root, path } = accessPathOf(disposed);
  const field = path.findLast(isField);
  const name = field?.name ?? root.symbol?.name;
  const subject = name === undefined ? "This object" : `'${name}'`;
  const [outermost] = path;
  if (isField(outermost) && outermost.isStatic) {
    // Static code may end what it shares, and so may code that puts a new object in its place.
    const isReplaced = graph.instructions.some(
      (store) => store.kind === "store" && store.field === outermost && store.value.variable,
    );
    const isByInstance =
      !method.isStatic && !isReplaced && (release.kind === "dispose" || isDisposalCode(program, method));
    return isByInstance ? `${subject} is shared by all instances` : undefined;
  }
  // A member of an object that this body made holds what the body put there, and that of a result may be meant for it.
  const made = root.definition;
  const isResult = made?.kind === "await" || (made?.kind === "call" && made.method?.methodKind !== "getter");
  if ((made?.kind === "call" && made.creates) || (isResult && field)) return undefined;
  // An operator gives a part of what it converts, whoever owns that.
  const source = definitionOf(disposed);
  if (source?.kind === "call" && source.method?.methodKind === "conversion") return undefined;
  const loan = loanOf(program, graph, disposed);
  return loan && `${subject} ${loan === "shared" ? "is shared" : "was passed in"}`;
}
