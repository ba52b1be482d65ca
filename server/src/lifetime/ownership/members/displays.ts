// A control shows the image or the font that it is given, and never disposes it. For a local that is the end of the
// matter, but a form that keeps one in a member has a place to dispose it.
import { sourceOf } from "../../../flow/graph.ts";
import type { TypeSymbol } from "../../../semantics/symbols.ts";
import { hasRole, hasTrait } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { defineQuery } from "../../query.ts";
import { isDisposable } from "../disposability.ts";
import { disposalCodeOf } from "../disposal-code.ts";
import { disposedOperandOf } from "../disposals.ts";
import { accessPathOf } from "../tracking/holders.ts";
import type { Release } from "../tracking/trace.ts";
import { methodsOf } from "./member-uses.ts";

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
