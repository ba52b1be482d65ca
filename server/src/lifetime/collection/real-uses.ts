// Which reads survive optimization. One that does not keeps nothing alive.
import type { Graph, Instruction, Operand, Variable } from "../../flow/graph.ts";
import type { MethodSymbol, Type } from "../../semantics/symbols.ts";
import { findMembers, symbolOf } from "../../semantics/types.ts";
import type { Program } from "../program.ts";
import { defineQuery, type Query } from "../query.ts";
import { positionsIn } from "./positions.ts";

export function isRealUse(program: Program, graph: Graph, instruction: Instruction, operand: Operand): boolean {
  if (isPure(instruction)) return !instruction.target || neededVariables(program, graph).has(instruction.target);
  if (instruction.kind === "dispose") return instruction.isAwait || !hasEmptyDispose(program, operand.type);
  return instruction.kind !== "call" || !instruction.method || !isEmpty(program, instruction.method);
}

export function hasEmptyDispose(program: Program, type: Type): boolean {
  const symbol = symbolOf(type);
  const members = symbol?.origin === "source" ? findMembers(symbol, "Dispose") : [];
  const dispose = members.find((member) => member.kind === "method" && member.parameters.length === 0);
  return dispose?.kind === "method" && isEmpty(program, dispose);
}

function isPure({ kind }: Instruction): boolean {
  return kind === "copy" || kind === "load" || kind === "compute";
}

/** The variables whose value reaches an instruction that has an effect. */
export const neededVariables: Query<Graph, ReadonlySet<Variable>> = defineQuery(
  (program, graph: Graph): ReadonlySet<Variable> => {
    const positions = positionsIn(program, graph);
    const isSeenOutside = ({ isOuter, isCaptured, isAddressTaken, symbol }: Variable): boolean =>
      isOuter || isCaptured || isAddressTaken || (symbol?.kind === "parameter" && symbol.refKind !== "none");
    const needed = new Set(graph.variables.filter(isSeenOutside));
    const addOperands = ({ operands }: Instruction): void => {
      for (const { variable } of operands) if (variable) needed.add(variable);
    };
    for (const instruction of graph.instructions)
      if (!isPure(instruction) || !instruction.target) addOperands(instruction);
    for (const variable of needed) {
      for (const { instruction } of positions.definitionsOf(variable)) if (instruction) addOperands(instruction);
    }
    return needed;
  },
);

/** A call of it is inlined to nothing, unless an attribute forbids that. */
const isEmpty = defineQuery((program, method: MethodSymbol): boolean => {
  if (method.isOverridable || method.returnType.kind !== "void" || method.methodKind !== "ordinary") return false;
  if (method.attributes.some(({ name }) => name === "MethodImpl")) return false;
  return program.bodyOf(method)?.block.statements.length === 0;
});
