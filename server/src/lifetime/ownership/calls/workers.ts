// `new Session(socket);` may be all that a server does with a connection: the session runs by itself, and closes it.
import type { Call, Graph } from "../../../flow/graph.ts";
import type { TypeSymbol } from "../../../semantics/symbols.ts";
import type { Program } from "../../program.ts";
import { defineQuery } from "../../query.ts";
import { isDisposable } from "../disposability.ts";
import { givesOutThis } from "../members/detours.ts";
import { methodsOf } from "../members/member-uses.ts";
import { releasesOf } from "../members/releases.ts";
import type { Trace, Use } from "../tracking/trace.ts";
import { carriesDuty, ELEMENTS, isField, type Link, NO_PATH, type Step } from "../vocabulary.ts";
import { holdersOfArgument, publishesReceiver } from "./effects.ts";

/**
 * Whether the object is put in a member that its class releases, of a holder that others can call back. A disposable
 * holder is left out, since whoever makes that has the duty.
 */
export function isLeftToWorker(program: Program, graph: Graph, { uses }: Trace): boolean {
  return uses.some((use) => {
    const call = use.instruction;
    if (call.kind !== "call" || call.method?.containingType.origin !== "source") return false;
    // A property sets nothing going.
    if (call.method.associated?.kind === "property") return false;
    const isReleasedBy = (field: Step, inner: Step | undefined): boolean => {
      if (!isField(field) || field.containingType.typeKind !== "class") return false;
      if (isDisposable(field.containingType.selfType)) return false;
      const isCalledBack =
        letsItselfOut(program, field.containingType) || (call.creates && publishesReceiver(program, graph, call));
      return isCalledBack && releasesOf(program, field, inner === "element" ? ELEMENTS : NO_PATH).methods.length > 0;
    };
    const links =
      call.receiver === use.operand ? [use.link].filter(carriesDuty) : linksAfter(program, graph, call, use);
    return links.some(({ path }) => path.some((step, index) => isReleasedBy(step, path[index + 1])));
  });
}

function linksAfter(program: Program, graph: Graph, call: Call, { operand, link }: Use): Link[] {
  if (!carriesDuty(link)) return [];
  return holdersOfArgument(program, graph, call, operand, link.path)
    .filter(({ slot }) => slot === (call.creates ? "result" : "receiver"))
    .map((holder) => holder.link)
    .filter(carriesDuty);
}

const letsItselfOut = defineQuery((program, type: TypeSymbol): boolean =>
  methodsOf(program, type).some((method) => program.graphOf(method)?.instructions.some(givesOutThis)),
);
