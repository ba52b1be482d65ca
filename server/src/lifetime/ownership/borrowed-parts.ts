// Whether disposing an object would also dispose one that its body did not make.

import {
  type Argument,
  type Call,
  definitionOf,
  type Graph,
  type Invoke,
  isThis,
  type Operand,
} from "../../flow/graph.ts";
import { isHandleType } from "../../flow/handles.ts";
import { isInLoop } from "../../flow/structure.ts";
import { CONSTRUCTOR } from "../../semantics/members.ts";
import type { Type } from "../../semantics/symbols.ts";
import { symbolOf } from "../../semantics/types.ts";
import { finalizersOf } from "../collection/finalizer-facts.ts";
import { hasRole, hasTrait } from "../library/table.ts";
import type { Program } from "../program.ts";
import { effectOf } from "./calls/effects.ts";
import { containedType, isDisposable, mayBeDisposable, typeGivenAs } from "./disposability.ts";
import { reachesOthersObject } from "./reaching-disposal.ts";
import { type Resource, resourcesIn } from "./resources.ts";
import { sourcesOf } from "./sources.ts";
import type { Use } from "./tracking/trace.ts";
import { carriesDuty, ELEMENTS, NO_PATH, type Path } from "./vocabulary.ts";

/** It may have wrapped that one when it was made, or taken it since, as by `panel.Controls.Add(_button)`. */
export function holdsBorrowed(
  program: Program,
  graph: Graph,
  resource: Resource,
  asked = new Set<Resource>(),
): boolean {
  if (asked.has(resource)) return false;
  asked.add(resource);
  const isOwned = (value: Operand): boolean =>
    !mayBeGiven(graph, value) &&
    resourcesIn(program, graph).some(
      (other) =>
        other.trace.uses.some(({ operand }) => operand === value) &&
        !isOnlyLent(graph, other, value) &&
        !holdsBorrowed(program, graph, other, asked),
    );
  const takesBorrowed = (call: Call | Invoke): boolean =>
    call.arguments.some((argument) => {
      const { value, parameter } = argument;
      const type = typeGivenAs(argument);
      const path = value.variable && pathToDisposable(type);
      if (!path || isOwned(value)) return false;
      if (!parameter) return mayWrapByOverload(resource);
      const { fate, holders } = effectOf(program, graph, call, parameter.ordinal, path);
      if (holders.some(({ link }) => link.tie === "wraps")) return true;
      if (type.kind === "unknown") return false;
      if (call !== resource.creation)
        return fate === "handedOn" || holders.some(({ slot, link }) => slot === "receiver" && carriesDuty(link));
      // A constructor in source that we lose track of has most likely kept it.
      return isMadeBySourceConstructor(resource) && fate !== "borrowed";
    });
  // `new Frame { Image = shown }`. A type that we cannot resolve may well be disposable.
  const storesBorrowed = ({ instruction: store, operand }: Use): boolean =>
    store.kind === "store" &&
    store.receiver === operand &&
    store.value.variable !== undefined &&
    (isDisposable(store.value.type) || store.field.type.kind === "unknown") &&
    !isOwned(store.value);
  // Closing `client.GetStream()` closes the client.
  const wrapsBorrowedReceiver = (call: Call | Invoke): boolean =>
    call.kind === "call" &&
    call.receiver !== undefined &&
    call.method?.containingType.origin !== "source" &&
    effectOf(program, graph, call, "receiver").holders.some(({ link }) => link.tie === "wraps") &&
    !isOwned(call.receiver);
  return (
    wrapsBorrowedReceiver(resource.creation) ||
    resource.trace.uses.some(storesBorrowed) ||
    [resource.creation, ...callsOn(graph, resource)].some(takesBorrowed) ||
    adoptsLentHandle(resource) ||
    adoptsUnknownHandle(resource) ||
    isMadeAroundMember(program, resource) ||
    reachesOthersObject(program, resource)
  );
}

/** `given ?? File.Create(path)` is the body's own on one path only. */
function mayBeGiven(graph: Graph, { variable }: Operand): boolean {
  return !!variable && sourcesOf(graph, variable).some(({ symbol }) => symbol?.kind === "parameter");
}

function pathToDisposable(type: Type): Path | undefined {
  if (mayBeDisposable(type)) return NO_PATH;
  const element = containedType(type);
  return element && isDisposable(element) ? ELEMENTS : undefined;
}

/** Its constructor could not be chosen, and one of them takes a disposable. */
function mayWrapByOverload({ type }: Resource): boolean {
  const constructors = symbolOf(type)?.membersNamed(CONSTRUCTOR) ?? [];
  return constructors.some((one) => one.kind === "method" && one.parameters.some((each) => mayBeDisposable(each.type)));
}

function isMadeBySourceConstructor({ creation }: Resource): boolean {
  return creation.kind === "call" && creation.creates && creation.method?.containingType.origin === "source";
}

/** `new Image(handle)` may only be a look at another's native object. A finalizer would release that in any case. */
function adoptsUnknownHandle(resource: Resource): boolean {
  const type = symbolOf(resource.type);
  if (!type || !isMadeBySourceConstructor(resource) || finalizersOf(type).length > 0) return false;
  return resource.creation.arguments.some(({ value }) => value.variable && isHandleType(value.type));
}

/** `new SafeAccessTokenHandle(other.DangerousGetHandle())` would close the handle under the other object. */
function adoptsLentHandle({ type, creation }: Resource): boolean {
  const isLent = ({ value: { variable } }: Argument): boolean => {
    const read = definitionOf(variable);
    return read?.kind === "call" && hasRole(read.method, "givesHandle");
  };
  return hasTrait(type, "finalizedLast") && creation.arguments.some(isLent);
}

/** `session.OpenReader()` gives a new object, but one that is built on the session's own stream. */
function isMadeAroundMember(program: Program, { creation }: Resource): boolean {
  const maker = creation.kind === "call" && !creation.creates ? creation.method : undefined;
  const graph = maker && program.graphOf(maker);
  if (!graph) return false;
  const isMember = ({ variable }: Operand): boolean => {
    const read = definitionOf(variable);
    if (read?.kind === "call") return read.method?.methodKind === "getter" && isThis(read.receiver);
    return read?.kind === "load" && isThis(read.receiver);
  };
  return graph.calls.some(
    (call) =>
      call.creates &&
      call.target &&
      isDisposable(call.target.type) &&
      call.arguments.some(({ value, parameter }) => {
        if (!parameter || !isDisposable(value.type) || !isMember(value)) return false;
        const { fate, holders } = effectOf(program, graph, call, parameter.ordinal);
        return fate === "handedOn" || fate === "unknown" || holders.some(({ link }) => link.tie === "wraps");
      }),
  );
}

/** What has a `using` of its own, and is used again after this use or in a later round, was not given away here. */
function isOnlyLent(graph: Graph, { creation, trace }: Resource, value: Operand): boolean {
  const direct = trace.uses.filter(({ instruction, link }) => link.tie === "is" && instruction.kind !== "dispose");
  const given = direct.find(({ operand }) => operand === value)?.instruction;
  if (!given || !trace.releases.some(({ instruction }) => instruction.kind === "dispose")) return false;
  return isInLoop(graph, given, creation) || direct.some(({ instruction }) => instruction.start >= given.end);
}

/** The calls whose receiver is the object, or a member of it. */
function callsOn(graph: Graph, { trace }: Resource): Call[] {
  const uses = new Set(trace.uses.map(({ operand }) => operand));
  const isObject = (operand: Operand | undefined): boolean => operand !== undefined && uses.has(operand);
  const isMember = (operand: Operand | undefined): boolean => {
    const read = definitionOf(operand?.variable);
    return (read?.kind === "call" || read?.kind === "load") && isObject(read.receiver);
  };
  return graph.instructions.filter(
    (call): call is Call => call.kind === "call" && (isObject(call.receiver) || isMember(call.receiver)),
  );
}
