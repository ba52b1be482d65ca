import {
  type Call,
  definitionOf,
  type Graph,
  type Invoke,
  type Operand,
  sourceOf,
  type Variable,
} from "../../flow/graph.ts";
import { returnsAlias } from "../library/table.ts";

/** The variables that first had the values which copies bring to `variable`. */
export function sourcesOf(graph: Graph, variable: Variable): Variable[] {
  const reached = new Set([variable]);
  const sources = new Set<Variable>();
  for (const current of reached) {
    const hasValueOnEntry =
      current.isOuter ||
      current.kind === "this" ||
      (current.symbol?.kind === "parameter" && current.symbol.refKind !== "out");
    const isOutput = current.definition !== undefined && current.definition.target !== current;
    if (hasValueOnEntry || isOutput || current.isAddressTaken || current.isAssignedElsewhere) sources.add(current);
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

/** The ordinal of the parameter whose delegate this invokes, if the body never gives that parameter another. */
export function invokedParameterOf(graph: Graph, { callee }: Invoke): number | undefined {
  const source = callee.variable && sourceOf(callee.variable);
  return source?.symbol?.kind === "parameter" && sourcesOf(graph, source).length <= 1
    ? source.symbol.ordinal
    : undefined;
}

/** Whether the value comes from outside the body, which therefore has only borrowed it. */
export function isParameterOrMember({ variable }: Operand): boolean {
  const source = variable && sourceOf(variable);
  return source?.symbol?.kind === "parameter" || source?.definition?.kind === "load";
}

/** The call that gave a value, looking through `await` and `ConfigureAwait`. */
export function callBehind(variable: Variable | undefined): Call | Invoke | undefined {
  const made = definitionOf(variable);
  const passesThrough = made?.kind === "await" || (made?.kind === "call" && returnsAlias(made.method));
  if (passesThrough) return callBehind(made.operands[0]?.variable);
  return made?.kind === "call" || made?.kind === "invoke" ? made : undefined;
}
