// The members that only one of a type's two ways of disposal releases.
import type { FieldSymbol, MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { reachFrom } from "../collection/reach.ts";
import type { Program } from "../program.ts";
import { isDisposeMethod, isSyncDisposable } from "./disposability.ts";
import { disposalEntriesOf } from "./disposal-code.ts";
import { type CreatedMember, createdMembersOf, releasesOf } from "./members.ts";
import { Weight } from "./vocabulary.ts";

export interface DisposalGap {
  readonly field: FieldSymbol;
  readonly created: CreatedMember;
  readonly releasedBy: MethodSymbol;
  readonly missedBy: MethodSymbol;
}

/** Callers use either `Dispose` or `DisposeAsync`, never both, so each has to release everything. */
export function disposalGapsOf(program: Program, type: TypeSymbol): DisposalGap[] {
  const entries = disposalEntriesOf(program, type).map(({ method }) => method);
  const synchronous = entries.find(({ name }) => name === "Dispose");
  const asynchronous = entries.find(({ name }) => name.startsWith("DisposeAsync"));
  if (!synchronous || !asynchronous) return [];
  const ways = [synchronous, asynchronous].map((entry) => ({
    entry,
    code: reachFrom(program, type, [entry]).map(({ method }) => method),
  }));

  const gaps = new Map<FieldSymbol, DisposalGap>();
  for (const created of createdMembersOf(program, type)) {
    const [field, ...others] = created.fields;
    if (field?.containingType !== type || field.isStatic || others.length > 0) continue;
    if (created.isElement || created.weight === Weight.none) continue;
    const { methods, isHandedOn, isUnknown } = releasesOf(program, field, false);
    const releasing = ways.find(({ code }) => methods.every((method) => code.includes(method)));
    const missing = ways.find(({ code }) => !methods.some((method) => code.includes(method)));
    if (isHandedOn || isUnknown || methods.length === 0 || !releasing || !missing) continue;
    if (missing.entry === synchronous && !isSyncDisposable(created.type)) continue;
    if (!missing.code.some((method) => mayGoFurther(program, method)))
      gaps.set(field, { field, created, releasedBy: releasing.entry, missedBy: missing.entry });
  }
  return [...gaps.values()];
}

/** Whether it may reach the other way of disposal out of sight, as `Task.Run(Dispose)` does, or refuses to be used. */
function mayGoFurther(program: Program, method: MethodSymbol): boolean {
  const graph = program.graphOf(method);
  if (!graph?.exit.isReachable) return true;
  return graph.instructions.some((step) =>
    step.kind === "call"
      ? step.isBaseCall && step.method !== undefined && isCompiledDisposal(step.method)
      : step.kind === "closure" || step.kind === "opaque" || step.kind === "invoke",
  );
}

function isCompiledDisposal(method: MethodSymbol): boolean {
  return method.containingType.origin !== "source" && (isDisposeMethod(method) || method.name === "DisposeAsyncCore");
}
