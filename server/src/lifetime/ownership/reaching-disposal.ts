// Whether the `Dispose` of a class in source releases an object that the class neither made nor was given, but fetched
// from a static member or from inside an argument.

import type { Graph, Instruction } from "../../flow/graph.ts";
import type { MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { symbolOf } from "../../semantics/types.ts";
import { disposalRunOf } from "../finalization/run.ts";
import type { Program } from "../program.ts";
import { effectOfDisposal } from "./calls/effects.ts";
import { mayBeDisposable } from "./disposability.ts";
import { disposedOperandOf } from "./disposals.ts";
import { assignedValuesOf, isOnlyPassedIn } from "./members/member-sources.ts";
import type { Resource } from "./resources.ts";
import { holdsNullObject } from "./results/null-objects.ts";
import { provenanceOf } from "./results/results.ts";
import { accessPathOf } from "./tracking/holders.ts";
import { STATICS } from "./tracking/state.ts";
import { traceFrom } from "./tracking/trace.ts";
import { carriesDuty, isField, NO_PATH } from "./vocabulary.ts";

export function reachesOthersObject(program: Program, { creation, type }: Resource): boolean {
  const symbol = symbolOf(type);
  if (symbol?.origin !== "source") return false;
  const maker = creation.kind === "call" && creation.creates ? creation.method : undefined;
  return disposesFetchedObject(program, symbol) || (!!maker && passesFetchedObjectOn(program, maker));
}

function disposesFetchedObject(program: Program, type: TypeSymbol): boolean {
  return disposalRunOf(program, type).ownSteps.some(({ instruction }) => {
    const disposed = disposedOperandOf(instruction)?.variable;
    const {
      root,
      path: [member, inner],
    } = accessPathOf(disposed);
    if (!isField(member)) return false;
    if (root === STATICS) return true;
    if (root.kind !== "this") return false;
    return isField(inner)
      ? isOnlyPassedIn(program, member)
      : assignedValuesOf(program, member).some(({ graph, source }) => fetches(program, graph, source.definition));
  });
}

/** After `: base(window.Surface)`, the member seems to have been given its object. */
function passesFetchedObjectOn(program: Program, maker: MethodSymbol): boolean {
  const graph = program.graphOf(maker);
  return !!graph?.instructions.some((read) => {
    if (!read.target || !mayBeDisposable(read.target.type) || !fetches(program, graph, read)) return false;
    const { stores } = traceFrom(program, graph, {
      instruction: read,
      variable: read.target,
      path: NO_PATH,
      isNew: false,
    });
    return stores.some(
      ({ root, link }) =>
        root.kind === "this" &&
        carriesDuty(link) &&
        effectOfDisposal(program, maker.containingType, link.path).fate !== "borrowed",
    );
  });
}

function fetches(program: Program, graph: Graph, read: Instruction | undefined): boolean {
  if (read?.kind !== "load" && (read?.kind !== "call" || read.creates)) return false;
  const { root } = accessPathOf(read.receiver?.variable);
  if (root !== STATICS && root.kind !== "parameter") return false;
  if (read.kind === "load") return !holdsNullObject(program, read.field);
  const { kind, isNullObject } = provenanceOf(program, graph, read, "result");
  return kind === "shared" ? !isNullObject : kind === "unknown" && read.method?.methodKind === "getter";
}
