import { removeStatementFixes } from "../../fixes/index.ts";
import type { Instruction } from "../../flow/graph.ts";
import { blockOf } from "../../flow/structure.ts";
import { disposedObjectsIn, disposedOperandOf } from "../../lifetime/ownership/disposals.ts";
import { defineRule } from "../rule.ts";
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
      // The end of a `using` stands once for each way out. All must come too late, but for the way of an exception.
      const isAlwaysSecond = (release: Instruction): boolean =>
        trace.uses.every(
          ({ instruction, after }) =>
            instruction.node !== release.node ||
            instruction.kind !== release.kind ||
            after ||
            (release.kind === "dispose" && blockOf(context.graph, instruction)?.incoming.length === 0),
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
