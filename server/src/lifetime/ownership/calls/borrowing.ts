// Most code only reads an object and calls methods that borrow it, which one pass shows without solving anything.

import type { Call, Graph, Instruction, Operand, Variable } from "../../../flow/graph.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { isDisposable } from "../disposability.ts";
import { isField, type Path, type Slot } from "../vocabulary.ts";
import { effectOf } from "./effects.ts";

/** With `partsMatter`, reading one of its disposable members is more than borrowing. */
export function isOnlyBorrowed(
  program: Program,
  graph: Graph,
  variable: Variable,
  path: Path,
  partsMatter: boolean,
): boolean {
  const isBorrowedBy = (call: Call, slot: Slot | undefined): boolean => {
    if (slot === undefined || call.method?.methodKind === "localFunction") return false;
    const { fate, holders, flushes, isTakenOut, isUsedLater } = effectOf(program, graph, call, slot, path);
    const isPlain = holders.length === 0 && !flushes && !isTakenOut && !isUsedLater;
    // An object that shows itself keeps its duties, but its own method may pass a member on.
    const isOnlyShown = fate === "unknown" && variable.kind === "this" && (slot !== "receiver" || path.length === 0);
    return isPlain && (fate === "borrowed" || isOnlyShown);
  };
  const isHarmless = (instruction: Instruction, operand: Operand): boolean => {
    // `socket.GetStream()` gives out a part, which ends with the object.
    if (instruction.kind === "load" && partsMatter && isDisposable(instruction.field.type)) return false;
    if (instruction.kind === "load" || instruction.kind === "store") {
      return (
        instruction.receiver === operand && (path.length === 0 || (isField(path[0]) && path[0] !== instruction.field))
      );
    }
    if (instruction.kind !== "call") return instruction.kind === "compute";
    if (partsMatter && hasRole(instruction.method, "givesOwnHandle")) return false;
    if (instruction.receiver === operand) return isBorrowedBy(instruction, "receiver");
    const parameter = instruction.arguments.find(({ value }) => value === operand)?.parameter;
    return !parameter?.isParams && isBorrowedBy(instruction, parameter?.ordinal);
  };
  for (const instruction of graph.instructions) {
    for (const operand of instruction.operands)
      if (operand.variable === variable && !isHarmless(instruction, operand)) return false;
  }
  return true;
}
