// The members that only one of a type's two ways of disposal releases.
import { definitionOf, isThis } from "../../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol, Type, TypeSymbol } from "../../../semantics/symbols.ts";
import { reachFrom } from "../../collection/reach.ts";
import type { Program } from "../../program.ts";
import { isDisposable, isDisposeMethod, isSyncDisposable } from "../disposability.ts";
import { disposalEntriesOf } from "../disposal-code.ts";
import { disposedOperandOf } from "../disposals.ts";
import { weightOfDeclared } from "../severity/listed-weight.ts";
import { Weight } from "../vocabulary.ts";
import { createdMembersOf, isHeldDirectly } from "./members.ts";
import { releasesOf } from "./releases.ts";

export interface DisposalGap {
  readonly field: FieldSymbol;
  readonly type: Type;
  readonly weight: Weight;
  readonly releasedBy: MethodSymbol;
  readonly missedBy: MethodSymbol;
}

type Member = Pick<DisposalGap, "field" | "type" | "weight"> & { readonly isMadeHere: boolean };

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
  for (const member of disposableMembersOf(program, type)) {
    const { field } = member;
    if (field.containingType !== type || field.isStatic || member.weight === Weight.none) continue;
    const { methods, isHandedOn, isUnknown } = releasesOf(program, field);
    const releasing = ways.find(({ code }) => methods.every((method) => code.includes(method)));
    const missing = ways.find(({ code }) => !methods.some((method) => code.includes(method)));
    if (isHandedOn || isUnknown || methods.length === 0 || !releasing || !missing) continue;
    if (missing.entry === synchronous && !isSyncDisposable(member.type)) continue;
    if (!member.isMadeHere && releasesOthers(program, missing.code, releasing.code)) continue;
    if (!missing.code.some((method) => mayGoFurther(program, method)))
      gaps.set(field, { ...member, releasedBy: releasing.entry, missedBy: missing.entry });
  }
  return [...gaps.values()];
}

/** That one way releases a member shows that the type owns it, even where it was passed in. */
function disposableMembersOf(program: Program, owner: TypeSymbol): Member[] {
  const created = createdMembersOf(program, owner);
  const made = created
    .filter(isHeldDirectly)
    .flatMap(({ fields: [field, ...others], type, weight }) =>
      field && others.length === 0 ? { field, type, weight, isMadeHere: true } : [],
    );
  const taken = owner.members
    .flatMap((member) => (member.kind === "property" ? (member.backingField ?? []) : member))
    .filter((member) => member.kind === "field")
    .filter((field) => isDisposable(field.type) && !created.some(({ fields }) => fields.includes(field)))
    .map((field) => ({ field, type: field.type, weight: weightOfDeclared(field.type), isMadeHere: false }));
  return [...made, ...taken];
}

/** What only this way disposes may be the same object in another member, or a wrapper of it. */
function releasesOthers(program: Program, way: readonly MethodSymbol[], otherWay: readonly MethodSymbol[]): boolean {
  const disposedIn = (code: readonly MethodSymbol[]): (FieldSymbol | undefined)[] =>
    code
      .flatMap((method) => program.graphOf(method)?.instructions ?? [])
      .flatMap((instruction) => disposedOperandOf(instruction) ?? [])
      .filter((operand) => !isThis(operand))
      .map(({ variable }) => definitionOf(variable))
      .map((read) => (read?.kind === "load" ? read.field : undefined));
  const shared = disposedIn(otherWay);
  return disposedIn(way).some((field) => !shared.includes(field));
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
