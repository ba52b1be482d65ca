import { type Instruction, isThis } from "../../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol } from "../../../semantics/symbols.ts";
import { isNamed, symbolOf } from "../../../semantics/types.ts";
import { fieldsChangedBy } from "../../finalization/guards.ts";
import { disposalRunOf } from "../../finalization/run.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";

/** Whether it reads a flag of its receiver that disposal sets, as `client.IsDisposed` does. */
export function asksIfDisposed(program: Program, read: Instruction): boolean {
  if ((read.kind !== "load" && read.kind !== "call") || !read.receiver) return false;
  const type = symbolOf(read.receiver.type);
  const isSetByDisposal = (member: FieldSymbol | MethodSymbol | undefined): boolean => {
    if (member?.kind === "field") return !!type && fieldsChangedBy(program, disposalRunOf(program, type)).has(member);
    if (hasRole(member, "tellsIfDisposed")) return true;
    const steps = member?.methodKind === "getter" ? (program.graphOf(member)?.instructions ?? []) : [];
    return steps.some((step) => step.kind === "load" && isThis(step.receiver) && isSetByDisposal(step.field));
  };
  return (
    isNamed(read.target?.type, "System.Boolean") && isSetByDisposal(read.kind === "load" ? read.field : read.method)
  );
}
