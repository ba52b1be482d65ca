// An enumerator holds next to nothing, unless its sequence opens something for as long as it is walked.

import { type Call, definitionOf, type Invoke } from "../../../flow/graph.ts";
import type { MethodSymbol } from "../../../semantics/symbols.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import type { Query } from "../../query.ts";
import { defineQuery } from "../../query.ts";
import { resourcesIn } from "../resources.ts";
import { Weight } from "../vocabulary.ts";

/** The weight of what stays open when the walk that this call starts is left unfinished. */
export function weightOfWalk(program: Program, call: Call | Invoke): Weight {
  if (call.kind !== "call" || !hasRole(call.method, "enumerates")) return Weight.none;
  const sequence = definitionOf(call.receiver?.variable);
  if (sequence?.kind !== "call" || !sequence.method) return Weight.none;
  if (hasRole(sequence.method, "opensWhileWalked")) return Weight.heavy;
  return sequence.method.isOverridable ? Weight.none : weightOpenAtYield(program, sequence.method);
}

/** An iterator over a tree walks another call of itself. */
const weightOpenAtYield: Query<MethodSymbol, Weight> = defineQuery(
  (program, method: MethodSymbol): Weight => {
    const iterator = program.graphOf(method);
    if (!iterator?.body.isIterator) return Weight.none;
    const yields = iterator.instructions.filter(({ kind }) => kind === "yield");
    const open = resourcesIn(program, iterator).filter(({ creation, trace }) =>
      trace.releases.some(
        ({ instruction: end }) =>
          end.kind === "dispose" && yields.some(({ start }) => creation.end <= start && start <= end.start),
      ),
    );
    return Math.max(Weight.none, ...open.map(({ weight }) => weight)) as Weight;
  },
  { initial: Weight.none, unknown: Weight.none, equals: (left, right) => left === right },
);
