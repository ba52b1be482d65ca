// The members that a `Dispose` means to release, but behind a condition that does not hold.
import { isThis } from "../../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { isNamed } from "../../../semantics/types.ts";
import { reachFrom } from "../../collection/reach.ts";
import type { Program } from "../../program.ts";
import { effectOfDisposal } from "../calls/effects.ts";
import { disposalCodeOf } from "../disposal-code.ts";
import { type Flags, NO_FLAGS, Weight } from "../vocabulary.ts";
import { isConstruction, methodsOf, usesOfField } from "./member-uses.ts";
import { type CreatedMember, createdMembersOf, isHeldDirectly } from "./members.ts";
import { releasesOf } from "./releases.ts";

export interface SkippedRelease {
  readonly field: FieldSymbol;
  readonly created: CreatedMember;
  /** The method with the release that is not reached. */
  readonly method: MethodSymbol;
  /** The flag that another method must have set first. Without one, no disposal ever reaches the release. */
  readonly flag: FieldSymbol | undefined;
}

export function skippedReleasesOf(program: Program, type: TypeSymbol): SkippedRelease[] {
  const skipped = new Map<FieldSymbol, SkippedRelease>();
  for (const created of createdMembersOf(program, type)) {
    const [field, other] = created.fields;
    if (field?.containingType !== type || other || field.isStatic) continue;
    if (!isHeldDirectly(created) || created.weight === Weight.none) continue;
    const { methods, isHandedOn, isUnknown } = releasesOf(program, field);
    const [method] = methods;
    if (!method || isHandedOn || isUnknown || !methods.every((each) => disposalCodeOf(program, type).has(each)))
      continue;
    const isSkipped = (flags: Flags): boolean => effectOfDisposal(program, type, [field], flags).fate === "borrowed";
    if (isSkipped(NO_FLAGS)) {
      skipped.set(field, { field, created, method, flag: undefined });
      continue;
    }
    const flag = flagsTestedIn(program, method).find(
      (each) => isSkipped(new Map([[each, false]])) && startsUnset(program, each),
    );
    if (flag && isSetOnlyByDisposal(program, flag)) skipped.set(field, { field, created, method, flag: undefined });
    else if (flag && isConstruction(created.method)) skipped.set(field, { field, created, method, flag });
  }
  return [...skipped.values()];
}

function flagsTestedIn(program: Program, method: MethodSymbol): FieldSymbol[] {
  return (program.graphOf(method)?.instructions ?? []).flatMap((read) =>
    read.kind === "load" && isThis(read.receiver) && isNamed(read.field.type, "System.Boolean") ? read.field : [],
  );
}

/** Whether it is false when construction ends. */
function startsUnset(program: Program, flag: FieldSymbol): boolean {
  const { containingType: owner, associated } = flag;
  const setter = associated?.kind === "property" ? associated.setter : flag;
  if (setter?.accessibility !== "private") return false;
  const construction = reachFrom(program, owner, methodsOf(program, owner).filter(isConstruction));
  return settersOf(program, flag).every(
    (setting) => !setting.containingMethod && !construction.some(({ method }) => method === setting),
  );
}

/** `if (!_isDisposed) return;` is a guard that has been turned round. */
function isSetOnlyByDisposal(program: Program, flag: FieldSymbol): boolean {
  const setters = settersOf(program, flag);
  return setters.length > 0 && setters.every((setting) => disposalCodeOf(program, flag.containingType).has(setting));
}

function settersOf(program: Program, flag: FieldSymbol): MethodSymbol[] {
  return usesOfField(program, flag).flatMap(({ graph, instruction }) =>
    instruction.kind === "store" && instruction.value.constant !== false ? graph.body.method : [],
  );
}
