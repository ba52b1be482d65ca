// The compiler puts all the variables of one scope that any lambda captures into one object, so each keeps the others.

import type { Graph, Variable } from "../../flow/graph.ts";
import { getOrAdd } from "../../syntax/collections.ts";
import type { Program } from "../program.ts";
import { defineQuery } from "../query.ts";
import { neededVariables } from "./real-uses.ts";

const groupsIn = defineQuery((program, graph: Graph) => {
  const byScope = new Map<number, Set<Variable>>();
  const groups = new Map<Variable, ReadonlySet<Variable>>();
  for (const instruction of graph.instructions) {
    if (instruction.kind !== "closure" || !instruction.function) continue;
    for (const { variable } of instruction.operands) {
      if (!variable?.symbol || variable.isOuter) continue;
      const scope = variable.symbol.kind === "local" ? variable.symbol.scope : graph.body.block;
      groups.set(variable, getOrAdd(byScope, scope.end, () => new Set<Variable>()).add(variable));
    }
  }
  // The optimizer takes apart a closure object when no delegate of it is ever used.
  const needed = neededVariables(program, graph);
  const used = graph.instructions.filter(({ kind, target }) => kind === "closure" && target && needed.has(target));
  const kept = new Set(
    used.flatMap(({ operands }) => operands.map(({ variable }) => variable && groups.get(variable))),
  );
  return new Map([...groups].filter(([, group]) => kept.has(group)));
});

/** The other variables in the same closure object. */
export function siblingsOf(program: Program, graph: Graph, variable: Variable): Variable[] {
  const group = variable.isCaptured ? groupsIn(program, graph).get(variable) : undefined;
  return group ? [...group].filter((other) => other !== variable) : [];
}
