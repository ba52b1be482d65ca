// Between the operands of a call, the slots that summaries speak of, and the variables of the callee.
import type { Call, Graph, Instruction, Invoke, Operand, Variable } from "../../flow/graph.ts";
import type { Slot as AnySlot } from "../ownership/vocabulary.ts";
import type { Place } from "./places.ts";

export type Slot = Exclude<AnySlot, "result">;

export function variableIn(graph: Graph, slot: Slot): Variable | undefined {
  return slot === "receiver" ? graph.thisVariable : graph.parameters[slot];
}

/** The input of the body that a place starts from. */
export function slotOfPlace({ origin }: Place): Slot | undefined {
  if (origin.kind !== "entry") return undefined;
  const { kind, symbol, isOuter } = origin.variable;
  if (isOuter) return undefined;
  return kind === "this" ? "receiver" : symbol?.kind === "parameter" ? symbol.ordinal : undefined;
}

export function slotOfOperand(call: Call | Invoke, operand: Operand): Slot | undefined {
  if (call.kind === "call" && operand === call.receiver) return "receiver";
  return call.arguments.find(({ value }) => value === operand)?.parameter?.ordinal;
}

/** An expanded `params` list has several operands in one slot. */
export function operandsIn(call: Call | Invoke, slot: Slot): Operand[] {
  if (slot === "receiver") return call.kind === "call" && call.receiver ? [call.receiver] : [];
  return call.arguments.filter(({ parameter }) => parameter?.ordinal === slot).map(({ value }) => value);
}

export function isCall(instruction: Instruction): instruction is Call | Invoke {
  return instruction.kind === "call" || instruction.kind === "invoke";
}

/** The operands that a row of the library table means by "receiver" or by a parameter's name. */
export function operandsNamed(call: Call | Invoke, name: string): Operand[] {
  if (name === "receiver") return operandsIn(call, "receiver");
  return call.arguments.filter(({ parameter }) => parameter?.name === name).map(({ value }) => value);
}
