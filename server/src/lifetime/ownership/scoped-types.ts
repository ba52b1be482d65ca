// Types whose objects nobody can forget to dispose.
import type { Call, Graph } from "../../flow/graph.ts";
import { comesFrom } from "../../flow/graph.ts";
import type { TypeSymbol } from "../../semantics/symbols.ts";
import type { Program } from "../program.ts";
import { creationsOf } from "../rooting/singletons.ts";
import { isInUsing } from "./customs.ts";
import { isVisibleOutside, usesOfMethod } from "./members/member-uses.ts";

/** Whether no other project can make one, and each that this project makes goes straight into a `using`. */
export function isAlwaysInUsing(program: Program, type: TypeSymbol): boolean {
  const creations = isVisibleOutside(type) ? [] : creationsOf(program, type);
  return (
    creations.length > 0 &&
    creations.every(({ graph, call }) => isInUsing(graph, call) || isReturnedToUsings(program, graph, call))
  );
}

function isReturnedToUsings(program: Program, graph: Graph, { target }: Call): boolean {
  const { method } = graph.body;
  const isReturned = graph.instructions.some(
    (exit) => exit.kind === "return" && exit.value !== undefined && comesFrom(exit.value, target),
  );
  const uses = isReturned && !isVisibleOutside(method) ? usesOfMethod(program, method) : [];
  return (
    uses.length > 0 && uses.every((use) => use.instruction.kind === "call" && isInUsing(use.graph, use.instruction))
  );
}
