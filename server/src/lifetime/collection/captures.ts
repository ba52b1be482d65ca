// The compiler puts all the variables of one scope that any lambda captures into one object, so each keeps the others.
import type { Graph, Variable } from "../../flow/graph.ts";
import { getOrAdd } from "../../semantics/maps.ts";
import type { Program } from "../program.ts";
import { defineQuery } from "../query.ts";

const groupsIn = defineQuery((_program, graph: Graph) => {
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
  return groups;
});

/** The other variables in the same closure object. */
export function siblingsOf(program: Program, graph: Graph, variable: Variable): Variable[] {
  const group = variable.isCaptured ? groupsIn(program, graph).get(variable) : undefined;
  return group ? [...group].filter((other) => other !== variable) : [];
}
