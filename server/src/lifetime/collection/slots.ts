// A method's inputs are numbered, so that a summary can speak of them: its parameters from 0, and its receiver.
import type { Call, Graph, Instruction, Operand, Variable } from "../../flow/graph.ts";
import type { Place } from "./places.ts";

export type Slot = number;

export const RECEIVER: Slot = -1;

export function variableIn(graph: Graph, slot: Slot): Variable | undefined {
  return slot === RECEIVER ? graph.thisVariable : graph.parameters[slot];
}

/** The input of the body that a place starts from. */
export function slotOfPlace({ origin }: Place): Slot | undefined {
  if (origin.kind !== "entry") return undefined;
  const { kind, symbol, isOuter } = origin.variable;
  if (isOuter) return undefined;
  return kind === "this" ? RECEIVER : symbol?.kind === "parameter" ? symbol.ordinal : undefined;
}

export function slotOfOperand(call: Call, operand: Operand): Slot | undefined {
  if (operand === call.receiver) return RECEIVER;
  return call.arguments.find(({ value }) => value === operand)?.parameter?.ordinal;
}

/** An expanded `params` list has several operands in one slot. */
export function operandsIn(call: Call, slot: Slot): Operand[] {
  if (slot === RECEIVER) return call.receiver ? [call.receiver] : [];
  return call.arguments.filter(({ parameter }) => parameter?.ordinal === slot).map(({ value }) => value);
}

export function isCall(instruction: Instruction): instruction is Extract<Instruction, { kind: "call" | "invoke" }> {
  return instruction.kind === "call" || instruction.kind === "invoke";
}

/** The operands that a row of the library table means by "receiver" or by a parameter's name. */
export function operandsNamed(call: Call, name: string): Operand[] {
  if (name === "receiver") return operandsIn(call, RECEIVER);
  return call.arguments.filter(({ parameter }) => parameter?.name === name).map(({ value }) => value);
}
