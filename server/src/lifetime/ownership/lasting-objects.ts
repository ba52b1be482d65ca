// Reasons to think that disposing a lost object would end something that is meant to live on. Such a fix is unsafe.

import { definitionOf, type Graph, type Variable } from "../../flow/graph.ts";
import type { TypeSymbol } from "../../semantics/symbols.ts";
import { symbolOf } from "../../semantics/types.ts";
import { operandsNamed } from "../collection/slots.ts";
import { disposalRunOf } from "../finalization/run.ts";
import type { Role } from "../library/row.ts";
import { hasRole, hasTrait, rowOf, worksInBackground } from "../library/table.ts";
import type { Program } from "../program.ts";
import { rootsItself } from "../rooting/self-handles.ts";
import { exactTypeOf, methodOf, targetsOf } from "./calls/callees.ts";
import { givesDisposable } from "./disposability.ts";
import type { Leak } from "./leaks.ts";
import { createdThroughout } from "./members/members.ts";
import { type Resource, resourcesIn } from "./resources.ts";
import { hasFactoryName } from "./results/conventions.ts";
import { provenanceOf } from "./results/results.ts";
import { isDroppedOnPurpose } from "./severity/ignored-results.ts";
import { disposesNothing } from "./severity/weight.ts";
import { usageOf } from "./tracking/holders.ts";
import { outlivesCall } from "./tracking/state.ts";
import type { Use } from "./tracking/trace.ts";
import { carriesDuty, isDirect, Weight } from "./vocabulary.ts";

/** Factories that build on one another. Each level multiplies the bodies to read. */
const MAX_FACTORY_DEPTH = 4;

/** The implementations in view make a new object, but one in a project that we cannot see may cache it. */
export function mayBeShared({ creation }: Resource): boolean {
  const maker = creation.kind === "call" && !exactTypeOf(creation.receiver) ? creation.method : undefined;
  return !!maker?.isOverridable && maker.containingType.origin === "source" && !hasFactoryName(maker);
}

/** `OrDefault(TryOpen())` gives its argument back, or else an object that others share. */
export function mayBeSwappedForShared(program: Program, graph: Graph, { creation, trace, naming }: Resource): boolean {
  if (naming && !naming.link.isCertain && naming.since?.operands.some(({ variable }) => isGivenBySource(variable)))
    return true;
  if (creation.kind === "call" && creation.creates) return false;
  return trace.uses.some(({ instruction: call, link }) => {
    if (call.kind !== "call" || call.creates || !isDirect(link) || !givesDisposable(call)) return false;
    const { kind, isEverShared } = provenanceOf(program, graph, call, "result");
    return kind === "unknown" && isEverShared;
  });
}

function isGivenBySource(variable: Variable | undefined): boolean {
  const made = definitionOf(variable);
  return made?.kind === "call" && made.method?.containingType.origin === "source";
}

/** A type in source that has nothing of its own to release can only pass the call on, perhaps to what it was lent. */
export function mayDisposeOthers(program: Program, { resource: { type }, weight }: Leak): boolean {
  const symbol = symbolOf(type);
  return weight <= Weight.light && symbol?.origin === "source" && !disposesNothing(program, symbol);
}

/** Disposing a process leaves it running, but would end what other objects do after their maker has let go of them. */
export function mayBeMeantToLiveOn(program: Program, graph: Graph, resource: Resource): boolean {
  const { type, creation } = resource;
  if (isPublishedByName(resource) || deletesItsFile(resource) || mayServeAsLock(resource)) return true;
  if (isStillUsedByMaker(program, graph, resource)) return true;
  // A helper may have left handlers on the process's output, which disposing would cut off.
  const isPlainProcess = hasTrait(type, "runsOnItsOwn") && methodOf(creation)?.containingType.origin === "framework";
  if (isDroppedOnPurpose(program, graph, resource)) return !isPlainProcess;
  const symbol = symbolOf(type);
  if (symbol?.origin !== "source") return false;
  return rootsItself(program, symbol) || (isOnlyTold(program, graph, resource) && actsWhileOpen(program, symbol));
}

/** A factory may leave a handler or a task behind that goes on using what it returns. */
function isStillUsedByMaker(program: Program, graph: Graph, { creation }: Resource, depth = 0): boolean {
  if (depth === MAX_FACTORY_DEPTH || (creation.kind === "call" && creation.creates)) return false;
  const leavesUser = (factory: Graph, made: Resource): boolean => {
    const kept = made.trace.exits.flatMap(({ holdings }) => holdings.filter((each) => outlivesCall(factory, each)));
    if (!kept.some(({ link }) => carriesDuty(link))) return false;
    const hasUser = made.trace.hasEscapedDependent || kept.some(({ link }) => link.tie === "captures");
    return hasUser || isStillUsedByMaker(program, factory, made, depth + 1);
  };
  return targetsOf(program, graph, creation)
    .flatMap((method) => program.graphOf(method) ?? [])
    .some((factory) => resourcesIn(program, factory).some((made) => leavesUser(factory, made)));
}

/** A mutex that the body releases again has done its work. */
function isPublishedByName(resource: Resource): boolean {
  return hasRole(methodOf(resource.creation), "publishesName") && !isUsedIn(resource, "unlocks");
}

/** A file that is opened exclusively, and at most written to, may be a lock with the number of its process in it. */
function mayServeAsLock(resource: Resource): boolean {
  if (isUsedIn(resource, "locks")) return !isUsedIn(resource, "unlocks");
  const { creation } = resource;
  const method = methodOf(creation);
  const exclusion = method && rowOf(method).excludesWith;
  if (!exclusion || constantGivenTo(creation, exclusion.parameter) !== exclusion.is) return false;
  const isPassedOn = ({ instruction: step, operand }: Use): boolean =>
    step.kind !== "copy" && (step.kind !== "call" || step.receiver !== operand);
  return !isUsedIn(resource, "reads") && !resource.trace.uses.some(isPassedOn);
}

function isUsedIn({ trace }: Resource, role: Role): boolean {
  return trace.uses.some(({ instruction: call }) => call.kind === "call" && hasRole(call.method, role));
}

function constantGivenTo(creation: Resource["creation"], name: string): unknown {
  return operandsNamed(creation, name)[0]?.constant;
}

function deletesItsFile({ creation }: Resource): boolean {
  const method = methodOf(creation);
  const deletion = method && rowOf(method).deletesWith;
  if (!deletion) return false;
  const options = constantGivenTo(creation, deletion.parameter);
  return typeof options === "number" && (options & deletion.flag) !== 0;
}

/** Nothing is read from it or made with it, so it is there for its effect. */
function isOnlyTold(program: Program, graph: Graph, { trace }: Resource): boolean {
  return trace.uses.every(({ instruction: use, operand }) => {
    if (use.kind !== "call") return use.kind === "copy";
    return use.receiver === operand && !(use.target && usageOf(program, graph).lastReadOf(use.target));
  });
}

/** It has a timer or the like, or a native object, which may be a job that ends its processes when it is closed. */
function actsWhileOpen(program: Program, type: TypeSymbol): boolean {
  return (
    createdThroughout(program, type).some((part) => worksInBackground(part.type)) ||
    disposalRunOf(program, type).ownSteps.some(({ instruction: step }) => step.kind === "call" && step.method?.isExtern)
  );
}
