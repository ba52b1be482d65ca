// The spans, pooled arrays and the like that a disposable in source gives of its own memory, as `writer.WrittenMemory` is.

import type { Graph, Instruction, Operand } from "../../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { symbolOf } from "../../../semantics/types.ts";
import { disposalRunOf, fieldsBehind } from "../../finalization/run.ts";
import { givesMemoryBack, hasTrait } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { defineQuery } from "../../query.ts";
import { isDisposable } from "../disposability.ts";
import { disposedOperandOf } from "../disposals.ts";
import { traceFrom } from "../tracking/trace.ts";
import { type Link, linkTo, NO_PATH, type Slot } from "../vocabulary.ts";

/** How the method's result depends on the object in `slot`. That is certain if it looks into what `Dispose` releases. */
export function viewLinkOf(program: Program, method: MethodSymbol, slot: Slot): Link | undefined {
  const { containingType: owner, returnType, methodKind, parameters } = method;
  const isView = hasTrait(returnType, "viewsMemory");
  if (!(isView || returnType.kind === "array") || !isDisposable(owner.selfType)) return undefined;
  const isConverted = methodKind === "conversion" && symbolOf(parameters[0]?.type) === owner;
  if (slot !== (isConverted ? 0 : "receiver")) return undefined;
  if (viewsReleasedMemory(program, method)) return linkTo(NO_PATH, "needs");
  // What any other method gives, as `ComputeHash` does, is mostly made for its caller.
  return isView && (isConverted || methodKind === "getter") ? linkTo(NO_PATH, "needs", false) : undefined;
}

const viewsReleasedMemory = defineQuery(
  (program, method: MethodSymbol): boolean => {
    const graph = program.graphOf(method);
    if (!graph) return false;
    // A method that assigns the member may have moved the memory out to its caller.
    const kept = releasedMemoryOf(program, method.containingType).filter(
      (field) => !graph.instructions.some((store) => store.kind === "store" && store.field === field),
    );
    return graph.instructions.some(
      (read) => read.kind === "load" && kept.includes(read.field) && isViewed(program, graph, read),
    );
  },
  { initial: false, unknown: false, equals: (left, right) => left === right },
);

function isViewed(program: Program, graph: Graph, read: Instruction): boolean {
  const trace =
    read.target && traceFrom(program, graph, { instruction: read, variable: read.target, path: NO_PATH, isNew: false });
  return !!trace?.exits.some(({ holdings }) =>
    holdings.some(({ variable, link }) => variable === graph.result && link.path.length === 0 && link.isCertain),
  );
}

function releasedMemoryOf(program: Program, type: TypeSymbol): FieldSymbol[] {
  return disposalRunOf(program, type).ownSteps.flatMap((step) => {
    const memory = releasedBy(step.instruction);
    return memory ? fieldsBehind(program, step, memory) : [];
  });
}

function releasedBy(step: Instruction): Operand | undefined {
  return step.kind === "call" && givesMemoryBack(step.method) ? step.arguments[0]?.value : disposedOperandOf(step);
}
