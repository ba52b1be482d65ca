import { isDisposalMethod } from "../../lifetime/finalization/base-calls.ts";
import { isCaughtAt, thrownTypeOf } from "../../lifetime/finalization/exceptions.ts";
import { isDisposable } from "../../lifetime/ownership/disposability.ts";
import { defineRule } from "../rule.ts";
import { methodName } from "./wording.ts";

export const throwInDispose = defineRule({
  code: "DL308",
  name: "throw-in-dispose",
  severity: "info",
  peers: ["CA1065", "S3877"],
  summary: "`Dispose` throws explicitly.",
  why: `\`Dispose\` mostly runs in a \`finally\`. An exception from it replaces the one that was on its way out, and the
clean-up after it is skipped. A \`throw\` that the method catches itself, and a bare \`throw;\`, are not reported.`,
  bad: `sealed class Batch : IDisposable
{
    public int Pending { get; set; }

    public void Dispose()
    {
        if (Pending > 0) throw new InvalidOperationException("Items are pending.");
    }
}`,
  good: `sealed class Batch : IDisposable
{
    public int Pending { get; set; }

    public void Dispose() => Pending = 0;
}`,
  *checkBody({ graph }) {
    const { method } = graph.body;
    if (!isDisposalMethod(method) || !isDisposable(method.containingType.selfType)) return;
    for (const instruction of graph.instructions) {
      const exception = thrownTypeOf(instruction);
      if (!exception || isCaughtAt(graph, instruction, exception)) continue;
      yield {
        at: instruction,
        message: `${methodName(method)} throws, which hides any exception that is already leaving the 'using' around the '${method.containingType.name}'.`,
      };
    }
  },
});
