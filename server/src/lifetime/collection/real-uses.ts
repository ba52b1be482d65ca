// Which reads survive optimization. One that does not keeps nothing alive.

import { type Graph, type Instruction, type Operand, sourceOf, type Variable } from "../../flow/graph.ts";
import type { MethodSymbol, Type } from "../../semantics/symbols.ts";
import { findMembers, isNamed, symbolOf } from "../../semantics/types.ts";
import { append } from "../../syntax/collections.ts";
import { hasRole } from "../library/table.ts";
import type { Program } from "../program.ts";
import { defineQuery, type Query } from "../query.ts";
import { mayHoldReferences } from "./raw-types.ts";
import { variableLiveness } from "./variable-liveness.ts";

export function isRealUse(program: Program, graph: Graph, instruction: Instruction, operand: Operand): boolean {
  if (instruction.kind === "store" && operand === instruction.receiver) return true;
  const product = productOf(program, instruction);
  if (product) return neededVariables(program, graph).has(product) && !isOverwritten(program, graph, instruction);
  if (instruction.kind === "dispose") return instruction.isAwait || !hasEmptyDispose(program, operand.type);
  return instruction.kind !== "call" || !instruction.method || !isEmpty(program, instruction.method);
}

export function hasEmptyDispose(program: Program, type: Type): boolean {
  const symbol = symbolOf(type);
  const members = symbol?.origin === "source" ? findMembers(symbol, "Dispose") : [];
  const dispose = members.find((member) => member.kind === "method" && member.parameters.length === 0);
  return dispose?.kind === "method" && isEmpty(program, dispose);
}

/** The one variable that an instruction without side effects works for. If nothing needs that, the instruction goes. */
function productOf(program: Program, instruction: Instruction): Variable | undefined {
  switch (instruction.kind) {
    case "copy":
    case "load":
    case "compute":
    case "closure":
    case "aggregate":
      return instruction.target;
    case "store": {
      const object = instruction.receiver?.variable && sourceOf(instruction.receiver.variable);
      const made = object?.definition;
      return made?.kind === "call" && made.creates && isBare(program, made.method) ? object : undefined;
    }
    default:
      return undefined;
  }
}

/** `GC.KeepAlive(x.Handle)` is removed together with the read of the field. */
function keepsNothingAlive(call: Instruction): boolean {
  return (
    call.kind === "call" &&
    hasRole(call.method, "keepsAlive") &&
    !call.operands.some(({ type }) => mayHoldReferences(type))
  );
}

/** An assignment to a local that is assigned again before anything reads it. */
function isOverwritten(program: Program, graph: Graph, instruction: Instruction): boolean {
  const { target } = instruction;
  if (!target?.symbol || target.definition || target.isCaptured || target.isAddressTaken) return false;
  return !variableLiveness(program, graph).isLiveAfter(instruction, target);
}

/** An object without a constructor or a finalizer can have been given to nobody. */
function isBare(program: Program, constructorMethod: MethodSymbol | undefined): boolean {
  const type = constructorMethod?.containingType;
  return (
    type?.origin === "source" &&
    !type.finalizer &&
    isNamed(type.baseType, "System.Object") &&
    !!constructorMethod &&
    !program.bind(constructorMethod)
  );
}

/** The variables whose value reaches an instruction that has an effect. */
export const neededVariables: Query<Graph, ReadonlySet<Variable>> = defineQuery((program, graph: Graph) => {
  const isSeenOutside = ({ isOuter, isAddressTaken, symbol }: Variable): boolean =>
    isOuter || isAddressTaken || (symbol?.kind === "parameter" && symbol.refKind !== "none");
  const needed = new Set(graph.variables.filter(isSeenOutside));
  const producers = new Map<Variable, Instruction[]>();
  const addOperands = ({ operands }: Instruction): void => {
    for (const { variable } of operands) if (variable) needed.add(variable);
  };
  for (const instruction of graph.instructions) {
    const product = productOf(program, instruction);
    if (keepsNothingAlive(instruction)) continue;
    if (!product) addOperands(instruction);
    else if (!isOverwritten(program, graph, instruction)) append(producers, product, instruction);
  }
  for (const variable of needed) producers.get(variable)?.forEach(addOperands);
  return needed;
});

/** A call of it is inlined to nothing, unless an attribute forbids that. */
const isEmpty = defineQuery((program, method: MethodSymbol): boolean => {
  if (method.isOverridable || method.returnType.kind !== "void" || method.methodKind !== "ordinary") return false;
  if (method.attributes.some(({ name }) => name === "MethodImpl")) return false;
  return program.bodyOf(method)?.block.statements.length === 0;
});
