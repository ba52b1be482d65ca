// `await Task.WhenAny(opening, timeout) == timeout` only asks which task ended first. The values stay in their tasks.
import type { Call, Graph, Invoke } from "../../../flow/graph.ts";
import { returnsAlias } from "../../library/table.ts";

/** Whether nothing reads the task that the call picks, other than to compare it. */
export function isWinnerOnlyCompared({ instructions }: Graph, race: Call | Invoke): boolean {
  const carriers = new Set(race.target ? [race.target] : []);
  for (const carrier of carriers) {
    if (carrier.isCaptured || carrier.isOuter || carrier.kind === "parameter") return false;
    for (const step of instructions) {
      if (step.kind === "compute" || !step.operands.some(({ variable }) => variable === carrier)) continue;
      const passesOn =
        step.kind === "copy" || step.kind === "await" || (step.kind === "call" && returnsAlias(step.method));
      if (!passesOn) return false;
      if (step.target) carriers.add(step.target);
    }
  }
  return true;
}
