// The members in which a type keeps what it made, and which nothing releases.

import { isThis, sourceOf } from "../../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { baseTypesOf, hasUnknownBase, symbolOf } from "../../../semantics/types.ts";
import { disposalRunOf, fieldsBehind, runOf, type Step } from "../../finalization/run.ts";
import { hasRole, hasTrait } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { defineQuery, type Query } from "../../query.ts";
import { methodOf } from "../calls/callees.ts";
import { emptiesReceiver } from "../calls/moves.ts";
import { isDisposable } from "../disposability.ts";
import { disposalCodeOf, disposalEntriesOf, repeatsDisposal } from "../disposal-code.ts";
import { mayFlush } from "../severity/writers.ts";
import { usageOf } from "../tracking/holders.ts";
import { traceFrom } from "../tracking/trace.ts";
import { isField, NO_PATH, type Path, Weight } from "../vocabulary.ts";
import { mayBeFilledByOthers } from "./foreign-values.ts";
import { loansOf } from "./member-sources.ts";
import { isConstruction, methodsOf, usesOfField, usesOfMethod } from "./member-uses.ts";
import { type CreatedMember, createdMembersOf, isHeldDirectly, resourceOf, startsAsPlaceholder } from "./members.ts";
import { releasesOf } from "./releases.ts";

export interface UnreleasedMember {
  readonly field: FieldSymbol;
  /** The heaviest object that is put there. */
  readonly created: CreatedMember;
  /** Whether code that we cannot see can get at it, and may be meant to dispose it. */
  readonly isExposed: boolean;
  /** Whether it also holds others' objects, so that simply disposing it would be wrong too. */
  readonly isMixed: boolean;
  /** Whether a method that `Dispose` does not call releases it, or something releases what it holds. */
  readonly isReleasedElsewhere: boolean;
}

export const unreleasedMembersOf: Query<TypeSymbol, readonly UnreleasedMember[]> = defineQuery(
  (program, type: TypeSymbol) => {
    const heaviest = new Map<FieldSymbol, CreatedMember>();
    const releasedElsewhere = new Set<FieldSymbol>();
    for (const created of createdMembersOf(program, type).map((each) => asUsed(program, each))) {
      const [field] = created.fields;
      if (!field || field.isStatic || !answersFor(program, type, field)) continue;
      if (created.weight <= (heaviest.get(field)?.weight ?? Weight.none)) continue;
      // What a method both keeps and returns may be its caller's: a registry of the objects that it has given out.
      if (created.isForCaller && !isHeldDirectly(created)) continue;
      const care = created.paths.map(
        ([holder, ...within]) => isField(holder) && careOf(program, created, holder, within),
      );
      if (care.includes("released")) continue;
      heaviest.set(field, created);
      if (care.includes("releasedElsewhere")) releasedElsewhere.add(field);
    }
    if (heaviest.size > 0 && (disposesByReflection(program, type) || leavesDisposalToGenerator(program, type)))
      return [];
    return [...heaviest].map(([field, created]) => ({
      field,
      created,
      isExposed: releasesOf(program, field, created.within).isExposed,
      isReleasedElsewhere: releasedElsewhere.has(field),
      isMixed: loansOf(program, field).length > 0,
    }));
  },
);

/** A writer over another's stream has only its buffer to lose, which any of its owner's methods may flush. */
function asUsed(program: Program, created: CreatedMember): CreatedMember {
  const [field] = created.fields;
  if (!field || created.weight !== Weight.moderate || !hasTrait(created.type, "writer")) return created;
  const mayBeFlushed = usesOfField(program, field).some(({ graph, instruction }) => {
    const variable = instruction.kind === "load" ? instruction.target : undefined;
    const trace = variable && traceFrom(program, graph, { instruction, variable, path: NO_PATH, isNew: false });
    return trace && (trace.isFlushed || trace.stores.length > 0 || trace.uses.some((use) => mayFlush(program, use)));
  });
  return mayBeFlushed ? { ...created, weight: Weight.light } : created;
}

/** Whether a type may be disposable through a base or an interface that was not found. */
export function mayInheritDisposal(type: TypeSymbol): boolean {
  return hasUnknownBase(type) || type.interfaces.some(({ kind }) => kind === "unknown");
}

/** The only reason to keep a subscription's token is to dispose it, and until then its callback goes on running. */
export function isForgottenSubscription(program: Program, { field, created }: UnreleasedMember): boolean {
  const made = resourceOf(program, created);
  const isSubscription = hasRole(made && methodOf(made.creation), "subscribes");
  return isSubscription && usesOfField(program, field).every(({ instruction }) => instruction.kind === "store");
}

/** `services.GetService<Sink>() ?? new NullSink()` fills a gap, in a member that as a rule has another's object. */
export function isStandIn(program: Program, { field, created }: UnreleasedMember): boolean {
  return startsAsPlaceholder(program, created) && mayBeFilledByOthers(program, field);
}

/** Cancelling a token source runs its callbacks and lets go of them, which is all that disposing a plain one would do. */
export function isCancelledByDisposal(program: Program, { field }: UnreleasedMember): boolean {
  return disposalRunOf(program, field.containingType).ownSteps.some((step) => {
    const { instruction: call } = step;
    const source = call.kind === "call" && hasRole(call.method, "cancels") ? call.receiver : undefined;
    return source !== undefined && fieldsBehind(program, step, source).includes(field);
  });
}

/** `Dispose` may go through all the members, or through those that a constructor has had a base class collect. */
function disposesByReflection(program: Program, type: TypeSymbol): boolean {
  const readsMembers = ({ instruction: call }: Step): boolean =>
    call.kind === "call" && hasRole(call.method, "readsAnyMember");
  if (disposalRunOf(program, type).steps.some(readsMembers)) return true;
  if (!isDisposable(type.selfType) || symbolOf(type.baseType)?.origin !== "source") return false;
  return methodsOf(program, type)
    .filter(({ methodKind }) => methodKind === "constructor")
    .flatMap((each) => runOf(program, type, each).ownSteps)
    .some((step) => readsMembers(step) && step.instruction.operands.some(isThis));
}

/** A partial type may lack its `Dispose`, or a method that this calls, until a source generator has run. */
function leavesDisposalToGenerator(program: Program, type: TypeSymbol): boolean {
  if (!type.isPartial || !isDisposable(type.selfType)) return false;
  const lacksBody = (method: MethodSymbol | undefined): boolean =>
    method?.containingType === type &&
    method.methodKind === "ordinary" &&
    !method.isAbstract &&
    !method.isExtern &&
    !program.bind(method);
  const entries = disposalEntriesOf(program, type);
  if (entries.length === 0)
    return baseTypesOf(type).every(({ origin, keyword }) => origin === "source" || keyword === "object");
  const callsMissing = ({ graph, instruction: step }: Step): boolean => {
    if (!step.operands.some(isThis) || (step.target && usageOf(program, graph).lastReadOf(step.target))) return false;
    return step.kind === "opaque"
      ? !hasUnknownBase(type) && entries.some(({ method }) => method === graph.body.method)
      : step.kind === "call" && lacksBody(step.method);
  };
  return entries.some(({ method }) => lacksBody(method)) || disposalRunOf(program, type).ownSteps.some(callsMissing);
}

/** A type answers for its own members, and for an inherited one that its base leaves to it to fill. */
function answersFor(program: Program, type: TypeSymbol, field: FieldSymbol): boolean {
  const owner = field.containingType;
  if (owner === type) return true;
  if (owner.compilation !== type.compilation || !baseTypesOf(type).includes(owner)) return false;
  return !createdMembersOf(program, owner).some(({ fields }) => fields.includes(field));
}

function careOf(
  program: Program,
  created: CreatedMember,
  field: FieldSymbol,
  within: Path,
): "released" | "releasedElsewhere" | "none" {
  const { methods, isUnknown, isHandedOn, isTakenApart } = releasesOf(program, field, within);
  const type = field.containingType;
  if (isUnknown || isHandedOn) return "released";
  if (methods.length === 0)
    return isTakenApart || (isHeldDirectly(created) && isEverWoundDown(program, field)) ? "releasedElsewhere" : "none";
  // Another type, or a handler such as that of `Disposed`, may well run as part of the disposal.
  const isByDisposal = (method: MethodSymbol): boolean =>
    method.containingType !== type ||
    method.containingMethod !== undefined ||
    disposalCodeOf(program, type).has(method) ||
    usesOfMethod(program, method).some(({ instruction }) => instruction.kind === "closure");
  if (!isDisposable(type.selfType) || methods.some(isByDisposal)) return "released";

  // Disposing the old value before making the next leaves the last one for `Dispose`.
  const refills = (method: MethodSymbol): boolean =>
    createdMembersOf(program, type).some((other) => other.method === method && other.fields.includes(field)) ||
    (isHeldDirectly(created) && onlyReplaces(program, method, field));
  if (methods.every(refills) || isClearedByDisposal(program, field)) return "none";
  // `Stop` answers for what `Start` made, but what every instance has from the beginning is for `Dispose`.
  return isConstruction(created.method) && isHeldDirectly(created) ? "releasedElsewhere" : "released";
}

/** Whether the method assigns the member, and never `null`. A parameter may be that. */
function onlyReplaces(program: Program, method: MethodSymbol, field: FieldSymbol): boolean {
  const values = usesOfField(program, field).flatMap(({ graph, instruction }) =>
    graph.body.method === method && instruction.kind === "store" ? instruction.value.variable : [],
  );
  return values.length > 0 && values.every((value) => value && sourceOf(value).kind !== "parameter");
}

/** A `Dispose` that sets the member to `null` expects that `Stop` may not have run. */
function isClearedByDisposal(program: Program, field: FieldSymbol): boolean {
  const disposal = disposalCodeOf(program, field.containingType);
  return usesOfField(program, field).some(
    ({ graph, instruction }) =>
      instruction.kind === "store" && instruction.value.constant === null && disposal.has(graph.body.method),
  );
}

/** A listener lets go of its port when it is stopped, a bag of subscriptions when it is cleared, a buffer when it is detached. */
function isEverWoundDown(program: Program, field: FieldSymbol): boolean {
  const empties = (method: MethodSymbol): boolean =>
    hasRole(method, "clearsElements") ||
    hasRole(method, "windsDown") ||
    emptiesReceiver(program, method) ||
    (method.parameters.length === 0 && repeatsDisposal(program, method));
  return usesOfField(program, field).some(({ graph, instruction: { target } }) =>
    graph.calls.some(({ method, receiver }) => target && receiver?.variable === target && method && empties(method)),
  );
}
