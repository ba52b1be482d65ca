import { removeStatementFixes } from "../../fixes/index.ts";
import type { Instruction } from "../../flow/graph.ts";
import { disposedObjectsIn, disposedOperandOf } from "../../lifetime/ownership/disposals.ts";
import { type BodyContext, defineRule } from "../rule.ts";
import { subjectOf } from "./wording.ts";

export const doubleDispose = defineRule({
  code: "DL211",
  name: "double-dispose",
  severity: "hint",
  peers: ["S3966"],
  summary: "The same reference is disposed twice.",
  why: "A second `Dispose` is meant to do nothing, so the call is noise, and it may hide that another object was meant. Disposing a wrapper and the stream in it is not reported.",
  bad: `static class Notes
{
    public static void Touch(string path)
    {
        using var file = File.Create(path);
        file.Dispose();
    }
}`,
  good: `static class Notes
{
    public static void Touch(string path)
    {
        using var file = File.Create(path);
    }
}`,
  fix: "Removes the needless call.",
  *checkBody(context) {
    for (const { trace, type, resource } of disposedObjectsIn(context.program, context.graph)) {
      const isOnItself = (release: Instruction): boolean =>
        trace.uses.some(
          ({ instruction, operand, link }) =>
            instruction === release &&
            operand === disposedOperandOf(release) &&
            link.tie === "is" &&
            link.path.length === 0,
        );
      // The end of a `using` stands once for each way out, and all of them must come too late.
      const isAlwaysSecond = (release: Instruction): boolean =>
        trace.uses.every(
          ({ instruction, after }) =>
            instruction.node !== release.node ||
            instruction.kind !== release.kind ||
            after ||
            (release.kind === "dispose" && isOnFailure(context, instruction)),
        );
      for (const { instruction, after } of trace.uses) {
        if (!after || !isOnItself(instruction) || !isOnItself(after) || !isAlwaysSecond(instruction)) continue;
        const needless = instruction.kind === "call" ? instruction : after;
        const isLast = !trace.uses.some(
          (use) => use.instruction.start > needless.end && use.instruction.kind !== "dispose",
        );
        yield {
          at: needless.kind === "call" ? needless : instruction,
          message: `${subjectOf({ holder: resource?.holder, type })} is disposed twice.`,
          related: [{ at: needless === instruction ? after : instruction, message: "It is disposed here too." }],
          fixes: () =>
            needless.kind === "call"
              ? removeStatementFixes(context, {
                  at: needless,
                  title: "Remove the needless call",
                  isUnsafe: needless !== instruction || !isLast,
                })
              : [],
        };
      }
    }
  },
});

/** Whether the instruction runs only while an exception is on its way out. */
function isOnFailure({ graph }: BodyContext, instruction: Instruction): boolean {
  const block = graph.blocks.find(({ instructions }) => instructions.includes(instruction));
  return block?.incoming.length === 0;
}
