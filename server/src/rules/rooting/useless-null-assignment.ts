import { removeStatementFixes } from "../../fixes/index.ts";
import type { Instruction, Variable } from "../../flow/graph.ts";
import { positionsIn } from "../../lifetime/collection/positions.ts";
import { isReference } from "../../lifetime/collection/raw-types.ts";
import { variableLiveness } from "../../lifetime/collection/variable-liveness.ts";
import { type BodyContext, defineRule } from "../rule.ts";

export const uselessNullAssignment = defineRule({
  code: "DL503",
  name: "useless-null-assignment",
  severity: "hint",
  peers: [],
  summary: "`x = null` on a local that is already dead in optimized code.",
  why: `Optimized code stops holding an object after the local's last use, so the assignment frees nothing sooner, and it
disposes nothing. It can help in a Debug build and in a method's first calls.

It does matter for a local that is captured, passed by reference or used across an \`await\` or a \`yield\`, and those
are not reported.`,
  bad: `static class Report
{
    public static void Print(string path)
    {
        var lines = File.ReadAllLines(path);
        Console.WriteLine(lines.Length);
        lines = null;
    }
}`,
  good: `static class Report
{
    public static void Print(string path)
    {
        var lines = File.ReadAllLines(path);
        Console.WriteLine(lines.Length);
    }
}`,
  fix: "Removes the assignment.",
  *checkBody(context) {
    for (const instruction of context.graph.instructions) {
      const local = clearedLocalOf(instruction);
      if (!local || !isPlain(local) || !isUseless(context, instruction, local)) continue;
      yield {
        at: instruction,
        message: `'${local.symbol?.name}' is not used again, so optimized code has let go of its object without this.`,
        subjects: [instruction],
        fixes: () => removeStatementFixes(context, { at: instruction, title: "Remove the assignment" }),
      };
    }
  },
});

export function clearedLocalOf(instruction: Instruction): Variable | undefined {
  if (instruction.kind !== "copy" || instruction.value.constant !== null) return undefined;
  const { node, target } = instruction;
  const isWritten = node.kind === "assignment" && node.operator === "=" && node.target.kind === "variable";
  return isWritten && target?.kind === "local" && isReference(target.type) ? target : undefined;
}

function isPlain({ isCaptured, isOuter, isAddressTaken, symbol }: Variable): boolean {
  return !isCaptured && !isOuter && !isAddressTaken && symbol?.kind === "local" && !symbol.isRef;
}

function isUseless({ program, graph }: BodyContext, assignment: Instruction, local: Variable): boolean {
  const liveness = variableLiveness(program, graph);
  // The code of a `finally` is in the graph once for each way out.
  const copies = graph.instructions.filter(({ node, target }) => node === assignment.node && target === local);
  if (copies.some((copy) => liveness.isLiveAfter(copy, local)) || liveness.isLiveAcrossSuspension(local)) return false;
  const positions = positionsIn(program, graph);
  return positions
    .definitionsAt(local, positions.before(assignment))
    .some(({ instruction }) => instruction && !(instruction.kind === "copy" && !instruction.value.variable));
}
