// Reasons to think that an object is still needed after its body has returned, where nothing proves it. An archive's
// entry needs the archive, and a registry's subkey does not need its key; no signature tells them apart. A fix that
// meets such a doubt is still offered, but as unsafe.
import {
  type Argument,
  argumentFor,
  type Call,
  comesFrom,
  type Instruction,
  isMadeHere,
  type Operand,
  sourceOf,
  type Variable,
} from "../../../flow/graph.ts";
import { disposalRunOf } from "../../../lifetime/finalization/run.ts";
import { hasRole, hasTrait } from "../../../lifetime/library/table.ts";
import { leavesWorkRunning } from "../../../lifetime/ownership/calls/background-work.ts";
import { effectOf } from "../../../lifetime/ownership/calls/effects.ts";
import { isDisposalInterface, isTask } from "../../../lifetime/ownership/disposability.ts";
import type { Program } from "../../../lifetime/program.ts";
import { defineQuery } from "../../../lifetime/query.ts";
import type { FieldSymbol, MethodSymbol, Type, TypeSymbol } from "../../../semantics/symbols.ts";
import { isNamed, isReferenceType, symbolOf } from "../../../semantics/types.ts";
import type { Span } from "../../../syntax/span.ts";
import type { BodySite } from "../../site.ts";
import { sameSpan } from "../../text/layout.ts";
import { isSelfContained } from "./region.ts";

/** A method and its helper. Further down, nearly everything reaches some call that we cannot follow. */
const MAX_CALLEE_DEPTH = 2;

export interface Doubts {
  readonly mayBeNeededLater: boolean;
  /** The uses in the body of what the object gave, and of all that is made from that. */
  readonly usesOfParts: readonly Span[];
}

/** `objects` are the variables that have the object, or something that is known to go with it. */
export function doubtsAbout(site: BodySite, creation: Span, objects: ReadonlySet<Variable | undefined>): Doubts {
  const { program, graph } = site;
  const isObject = (operand: Operand | undefined): boolean => !!operand?.variable && objects.has(operand.variable);
  const accesses = graph.instructions.filter((each) => isObject(subjectOf(each)));
  const givers = graph.instructions.filter((step) =>
    accesses.includes(step) ? mayGivePart(program, step) : step.operands.some(isObject) && mayCarry(step, isObject),
  );
  const parts = new Set(givers.flatMap(({ target }) => target ?? []));
  const mayBeNeededLater =
    (accesses.length === 0 && graph.instructions.some((made) => sameSpan(made, creation) && isStanding(made))) ||
    accesses.some((call) => call.kind === "call" && (leavesWorkRunning(program, call) || lendsToWindow(call))) ||
    escapes(site, parts) ||
    calleeKeepsPart(site, isObject, MAX_CALLEE_DEPTH);
  const usesOfParts = graph.instructions
    .filter(({ kind, start }) => kind !== "dispose" && start >= creation.end)
    .flatMap(({ operands }) => operands.filter(({ variable }) => variable && parts.has(variable)));
  return { mayBeNeededLater, usesOfParts };
}

/** The receiver, or what stands for it in an extension. */
function subjectOf(access: Instruction): Operand | undefined {
  if (access.kind === "call" && access.method?.isExtension) return argumentFor(access, 0)?.value;
  return "receiver" in access ? access.receiver : undefined;
}

/** A window that is sent the handle of an icon, a cursor or a font goes on showing it. */
function lendsToWindow({ method, receiver }: Call): boolean {
  return receiver !== undefined && hasTrait(receiver.type, "displayed") && hasRole(method, "givesHandle");
}

/** A subscription, or a lock on a name, is made for what it does until the process ends. */
function isStanding(made: Instruction): boolean {
  if (made.kind !== "call" || !made.target) return false;
  const isListener = ({ type }: Operand): boolean => /^(interface|delegate)$/.test(symbolOf(type)?.typeKind ?? "");
  const isSubscription = isDisposalInterface(made.target.type) && made.arguments.some(({ value }) => isListener(value));
  return isSubscription || hasTrait(made.target.type, "worksOnlyWhileAlive");
}

/**
 * `Register(loader)` only borrows the loader, and keeps what it has loaded. Of a library's object we follow only the raw
 * handle, since most of what such objects give stands alone.
 */
function calleeKeepsPart(site: BodySite, isObject: (operand: Operand | undefined) => boolean, depth: number): boolean {
  const { program } = site;
  return site.graph.calls.some(({ method, arguments: given }) =>
    given.some(({ value, parameter }) => {
      const graph = isObject(value) && method && depth > 0 ? program.graphOf(method) : undefined;
      const variable = parameter && graph?.parameters[parameter.ordinal];
      if (!graph || !variable) return false;
      const isParameter = (operand: Operand | undefined): boolean => comesFrom(operand, variable);
      const isOwnType = symbolOf(value.type)?.origin === "source";
      const givesPart = (access: Instruction): boolean =>
        isOwnType ? mayGivePart(program, access) : access.kind === "call" && hasRole(access.method, "givesHandle");
      const givers = graph.instructions.filter((each) => isParameter(subjectOf(each)) && givesPart(each));
      const callee = { ...site, graph };
      return (
        escapes(callee, new Set(givers.flatMap(({ target }) => target ?? []))) ||
        calleeKeepsPart(callee, isParameter, depth - 1)
      );
    }),
  );
}

/** A lambda has what it captures. What is made from an object in source may have a part of it, as from a factory. */
function mayCarry(step: Instruction, isObject: (operand: Operand) => boolean): boolean {
  if (step.kind !== "call") return step.kind === "closure";
  const isGiven = ({ value }: Argument): boolean => isObject(value) && symbolOf(value.type)?.origin === "source";
  return step.creates && step.arguments.some(isGiven);
}

function mayGivePart(program: Program, access: Instruction): boolean {
  if ((access.kind !== "load" && access.kind !== "call") || !access.target) return false;
  if (mayDepend(access.target.type)) return true;
  // Even text can end with its object, as the path of a temporary file does.
  const owner = symbolOf(subjectOf(access)?.type);
  if (owner?.origin !== "source" || !isReferenceType(access.target.type)) return false;
  const given = access.kind === "load" ? [access.field] : fieldsReadBy(program, access.method);
  return given.some((field) => fieldsReadByDisposal(program, owner).has(field));
}

const fieldsReadByDisposal = defineQuery((program, type: TypeSymbol): ReadonlySet<FieldSymbol> => {
  const { ownSteps } = disposalRunOf(program, type);
  return new Set(ownSteps.flatMap(({ instruction }) => (instruction.kind === "load" ? instruction.field : [])));
});

function fieldsReadBy(program: Program, getter: MethodSymbol | undefined): FieldSymbol[] {
  const instructions = getter?.methodKind === "getter" ? (program.graphOf(getter)?.instructions ?? []) : [];
  return instructions.flatMap((read) => (read.kind === "load" && isSelfContained(read.field.type) ? read.field : []));
}

/** A bare `object` is what a database or the registry gives for a value. */
function mayDepend(type: Type): boolean {
  if (type.kind === "void" || isSelfContained(type) || isNamed(type, "System.Object")) return false;
  const isContainer = type.kind === "named" && (isTask(type) || isNamed(type, "System.Collections.Generic.List`1"));
  return isContainer ? type.arguments.some(mayDepend) : true;
}

/** A path in a temporary folder ends with it. */
function composesText(step: Instruction, isPart: (operand: Operand) => boolean): boolean {
  const isText = (value: { readonly type: Type } | undefined): boolean =>
    !!value && isNamed(value.type, "System.String");
  return isText(step.target) && step.operands.some((operand) => isPart(operand) && isText(operand));
}

/** Whether one of the parts, or anything that is made from one, may outlive the body. It adds those to `parts`. */
function escapes({ program, graph }: BodySite, parts: Set<Variable>): boolean {
  const isPart = (operand: Operand | undefined): boolean => !!operand?.variable && parts.has(operand.variable);
  const putInto = (holder: Operand | undefined): boolean => {
    const source = holder?.variable && sourceOf(holder.variable);
    if (!holder?.variable || !source || !isMadeHere(source)) return true;
    parts.add(source).add(holder.variable);
    return false;
  };
  const isKeptBy = (call: Call): boolean =>
    hasRole(call.method, "listens") ||
    call.arguments.some(({ value, parameter }) => {
      if (!isPart(value)) return false;
      if (!parameter) return true;
      const { fate, holders, isUsedLater } = effectOf(program, graph, call, parameter.ordinal);
      if (fate === "handedOn" || fate === "unknown" || isUsedLater) return true;
      return holders.some(({ slot }) => slot !== "result" && (slot !== "receiver" || putInto(call.receiver)));
    });
  const letsOut = (step: Instruction): boolean => {
    if (!step.operands.some(isPart)) return false;
    const { target } = step;
    if (target && (step.kind === "copy" || mayDepend(target.type) || isTask(target.type))) parts.add(target);
    if (target && composesText(step, isPart)) parts.add(target);
    switch (step.kind) {
      case "copy":
        return (
          !!target && (target.isOuter || (target.symbol?.kind === "parameter" && target.symbol.refKind !== "none"))
        );
      case "store":
      case "storeElement":
        return isPart(step.value) && putInto(step.receiver);
      case "call":
        return isKeptBy(step);
      default:
        return step.kind === "return" || step.kind === "yield" || step.kind === "invoke" || step.kind === "opaque";
    }
  };
  for (let known = 0; known < parts.size; ) {
    known = parts.size;
    if (graph.instructions.some(letsOut)) return true;
  }
  return false;
}
