// An object that a body puts in a member, and takes out again, is not lost if something releases it during its stay.

import type { Graph, Instruction } from "../../../flow/graph.ts";
import type { Program } from "../../program.ts";
import { isDisposalCode } from "../disposal-code.ts";
import { isWatched } from "../tracking/privacy.ts";
import type { Trace } from "../tracking/trace.ts";
import { carriesDuty, isField } from "../vocabulary.ts";
import { isDrop } from "./drops.ts";
import { givesUpControl, mayLetRun, stepsBetween } from "./interference.ts";
import { isConstruction } from "./member-uses.ts";
import { releasesOf } from "./releases.ts";

/** `end` is where the body loses the object. */
export function mayBeReleasedDuringStay(
  program: Program,
  graph: Graph,
  { stores }: Trace,
  end: Instruction | undefined,
): boolean {
  return stores.some(({ instruction, root, link }) => {
    if (!carriesDuty(link)) return false;
    const steps = stepsBetween(program, graph, instruction, end);
    const takesOut = (step: Instruction): boolean =>
      step.kind === "store" ? link.path.includes(step.field) : isDrop(step);
    // Otherwise it is lost on a path that does not store it.
    if (!steps.some(takesOut) && !(end && takesOut(end))) return false;
    const place = link.path.findLastIndex(isField);
    const field = link.path[place];
    if (!isField(field) || field.containingType.origin !== "source") return steps.some(givesUpControl);
    const within = link.path.slice(place + 1);
    if (within[0] === "element" && isWatched(program, field)) return true;
    // An object's `Dispose` comes after its other methods, whereas another's may be called at any time.
    const isOwn = root.kind === "this" && place === 0;
    const { methods, isUnknown } = releasesOf(program, field, within);
    const others = methods.filter(
      (method) =>
        method !== graph.body.method && !isConstruction(method) && !(isOwn && isDisposalCode(program, method)),
    );
    return isUnknown || others.some((method) => steps.some((step) => mayLetRun(program, step, method)));
  });
}
