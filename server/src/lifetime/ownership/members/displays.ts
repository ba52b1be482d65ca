// A control shows the image or the font that it is given, and never disposes it. For a local that is the end of the
// matter, but a form that keeps one in a member has a place to dispose it.

import { type Call, type Graph, type Instruction, sourceOf } from "../../../flow/graph.ts";
import type { TypeSymbol } from "../../../semantics/symbols.ts";
import { hasRole, hasTrait } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { defineQuery } from "../../query.ts";
import { isDisposable } from "../disposability.ts";
import { disposalCodeOf } from "../disposal-code.ts";
import { disposedOperandOf } from "../disposals.ts";
import { type Resource, resourcesIn } from "../resources.ts";
import { accessPathOf } from "../tracking/holders.ts";
import type { Release } from "../tracking/trace.ts";
import { isDirect } from "../vocabulary.ts";
import { methodsOf } from "./member-uses.ts";
import { recurs } from "./recurrence.ts";

/** Whether the owner only has the object shown by itself or by one of its members, which end when it does. */
export function isOnlyShown(program: Program, owner: TypeSymbol, { instruction: call, operand }: Release): boolean {
  if (call.kind !== "call" || !hasRole(call.method, "showsValue") || !operand || !hasTrait(operand.type, "displayed"))
    return false;
  const isOwnControl = accessPathOf(call.receiver?.variable).root.kind === "this";
  return isOwnControl && isDisposable(owner.selfType) && !disposesWhatIsShown(program, owner);
}

/** `_picture.Image?.Dispose()` gets at the object by way of the control. */
const disposesWhatIsShown = defineQuery((program, owner: TypeSymbol): boolean =>
  [...methodsOf(program, owner), ...disposalCodeOf(program, owner)]
    .flatMap((method) => program.graphsIn(method))
    .some(({ instructions }) =>
      instructions.some((step) => {
        const disposed = disposedOperandOf(step)?.variable;
        const source = disposed && hasTrait(disposed.type, "displayed") ? sourceOf(disposed) : undefined;
        const read = source?.definition;
        return source && (!read || (read.kind === "call" && read.method?.methodKind === "getter"));
      }),
    ),
);

/** A new image, and the assignment that gives it to a control. */
export interface Picture {
  readonly resource: Resource;
  readonly assignment: Call;
}

/** The images that a type makes again and again for one of its controls, each of which pushes the last one out. */
export function replacedPicturesIn(program: Program, graph: Graph): Picture[] {
  return picturesIn(program, graph).filter(
    ({ resource: { trace }, assignment }) =>
      trace.releases.length === 1 &&
      trace.stores.length === 0 &&
      isOnOneControl(assignment) &&
      recurs(program, graph, assignment) &&
      !disposesWhatIsShown(program, graph.body.method.containingType),
  );
}

/** The images that a `using` disposes while a control that outlives the body still has them. */
export function disposedPicturesIn(program: Program, graph: Graph): (Picture & { readonly disposal: Instruction })[] {
  return picturesIn(program, graph).flatMap(({ resource, assignment }) => {
    const disposal = resource.trace.releases.find(({ instruction }) => instruction.kind === "dispose")?.instruction;
    const { root } = accessPathOf(assignment.receiver?.variable);
    if (!disposal || (root.kind !== "this" && root.kind !== "parameter")) return [];
    // The body may take the image off again, or be done with the window before the `using` ends.
    const mayEndShowing = ({ method, start }: Call): boolean =>
      start > assignment.end &&
      (method === assignment.method || hasRole(method, "showsModally") || method?.containingType.origin === "source");
    return graph.calls.some(mayEndShowing) ? [] : { resource, assignment, disposal };
  });
}

function picturesIn(program: Program, graph: Graph): Picture[] {
  const assignments = graph.calls.filter(({ method }) => hasRole(method, "paintsValue"));
  return assignments.flatMap((assignment) =>
    resourcesIn(program, graph)
      .filter(({ trace }) =>
        trace.releases.some(({ instruction, link }) => instruction === assignment && isDirect(link)),
      )
      .map((resource) => ({ resource, assignment })),
  );
}

function isOnOneControl({ receiver }: Call): boolean {
  const { root, path } = accessPathOf(receiver?.variable);
  return root.kind === "this" && !path.includes("element");
}
