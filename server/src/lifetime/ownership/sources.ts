import type { Graph, Operand, Variable } from "../../flow/graph.ts";

/** The variables that first had the values which copies bring to `variable`. */
export function sourcesOf(graph: Graph, variable: Variable): Variable[] {
  const reached = new Set([variable]);
  const sources = new Set<Variable>();
  for (const current of reached) {
    const hasValueOnEntry =
      current.isOuter ||
      current.kind === "this" ||
      (current.symbol?.kind === "parameter" && current.symbol.refKind !== "out");
    if (hasValueOnEntry || current.isAddressTaken) sources.add(current);
    for (const instruction of current.definition ? [current.definition] : graph.instructions) {
      if (instruction.target !== current) continue;
      const value: Operand | undefined =
        instruction.kind === "copy" || instruction.kind === "return" ? instruction.value : undefined;
      if (!value) sources.add(current);
      else if (value.variable) reached.add(value.variable);
    }
  }
  return [...sources];
}
