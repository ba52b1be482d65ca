// How much the `Dispose` of a type in source does.

import { type Call, type Instruction, isThis, type Operand, sourceOf } from "../../../flow/graph.ts";
import type { MethodSymbol, Type, TypeSymbol } from "../../../semantics/symbols.ts";
import { inheritsFrom, symbolOf } from "../../../semantics/types.ts";
import { familyOf } from "../../collection/dispatch.ts";
import { type Flags, NO_FLAGS, reachedInstructions, reachFrom } from "../../collection/reach.ts";
import { givesMemoryBack, hasRole, rowOf } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { defineQuery, type Query } from "../../query.ts";
import { isCloseMethod, isDisposable, isDisposeMethod } from "../disposability.ts";
import { disposalEntriesOf, isDisposeCore } from "../disposal-code.ts";
import { isOnlyPassedIn } from "../members/member-sources.ts";
import { createdThroughout } from "../members/members.ts";
import { accessPathOf, type Usage, usageOf } from "../tracking/holders.ts";
import { isField, Weight } from "../vocabulary.ts";

/** What the `Dispose` of a type in source does, from the least to the most. */
export const Work = {
  /** It sets flags and clears collections. */
  nothing: 0,
  /** It passes the call on to what the object was given, to something light that it made, or to a helper. */
  passesOn: 1,
  /** It calls something that may matter: a callback, a lock, another object. */
  acts: 2,
  /** It releases something that the object made or rented, and that matters. */
  releases: 3,
} as const;
export type Work = (typeof Work)[keyof typeof Work];

/**
 * What `Dispose` is for happens in it or in a helper that it calls. Deeper code is the object's everyday work, such as
 * finishing a document, and counting that would make every such object heavy.
 */
const MAX_ACTING_DEPTH = 1;

export const workOf: Query<TypeSymbol, Work> = defineQuery(
  (program, type: TypeSymbol): Work => workGiven(program, type, NO_FLAGS),
  {
    initial: Work.nothing,
    unknown: Work.nothing,
    equals: (left, right) => left === right,
  },
);

/** The same for an object whose `fields` are known to be filled or empty. */
export function workGiven(program: Program, type: TypeSymbol, fields: Flags): Work {
  const roots = disposalEntriesOf(program, type).map(({ method, flags }) => {
    const known = new Map(fields);
    for (const parameter of method.parameters) if (flags.has(parameter.ordinal)) known.set(parameter, true);
    return { method, flags: known };
  });
  const depths = new Map<MethodSymbol, number>();
  let most: Work = Work.nothing;
  for (const reached of reachFrom(program, type, roots)) {
    const { method, caller, isOnThis } = reached;
    const isDisposal = isDisposeMethod(method) || isDisposeCore(method) || isCloseMethod(method);
    // What disposing a member does is known from the member's weight, without reading its code again.
    if (caller && (!depths.has(caller.method) || (isDisposal && !isOnThis))) continue;
    const depth = (caller ? (depths.get(caller.method) ?? 0) : 0) + (isDisposal || !caller ? 0 : 1);
    if (!depths.has(method)) depths.set(method, depth);
    const graph = program.graphOf(method);
    if (!graph) return Work.acts;
    for (const instruction of reachedInstructions(program, reached)) {
      const work = workOfInstruction(program, type, instruction, usageOf(program, graph), isOnThis);
      if (work > most && (work === Work.releases || depth <= MAX_ACTING_DEPTH)) most = work;
    }
  }
  return most;
}

function workOfInstruction(
  program: Program,
  type: TypeSymbol,
  instruction: Instruction,
  usage: Usage,
  isOnThis: boolean,
): Work {
  switch (instruction.kind) {
    case "opaque": {
      // `this = default;` only clears a struct's fields.
      const { node } = instruction;
      return node.kind === "assignment" && node.target.kind === "this" ? Work.nothing : Work.acts;
    }
    case "invoke": {
      // Raising `Disposed` matters only to those who have subscribed.
      const [field] = accessPathOf(instruction.callee.variable).path;
      return isField(field) && field.associated?.kind === "event" ? Work.nothing : Work.acts;
    }
    case "store":
      // Scopes put back what they changed in another object, or in a static field.
      return isOnThis && isThis(instruction.receiver) ? Work.nothing : Work.acts;
    case "dispose":
      return isOnThis ? workOfRelease(program, type, instruction.value) : Work.acts;
    case "call": {
      const { method, receiver } = instruction;
      if (!method || instruction.creates) return Work.nothing;
      if (method.isExtern || givesMemoryBack(method)) return Work.releases;
      if (isThis(receiver) || (isOnThis && writesOwnField(instruction))) return Work.nothing;
      if (receiver && (isDisposeMethod(method) || isCloseMethod(method)))
        return isOnThis ? workOfRelease(program, type, receiver) : Work.acts;
      const isResultUsed = instruction.target !== undefined && usage.lastReadOf(instruction.target) !== undefined;
      if (!isInert(method, isResultUsed)) return Work.acts;
      return method.containingType.origin === "source" && !isResultUsed ? Work.passesOn : Work.nothing;
    }
    default:
      return Work.nothing;
  }
}

/** `Volatile.Write(ref _state, Disposed)` is an assignment like any other. */
function writesOwnField({ method, arguments: [place] }: Call): boolean {
  const { root, path } = accessPathOf(place?.value.variable);
  return hasRole(method, "exchanges") && root.kind === "this" && path.length === 1;
}

function workOfRelease(program: Program, type: TypeSymbol, released: Operand): Work {
  const { root, path } = accessPathOf(released.variable);
  const [field] = path;
  // `source is IDisposable disposable` is how a wrapper passes the call on to whatever it was given.
  const isByTypeTest = released.variable !== undefined && !isDisposable(sourceOf(released.variable).type);
  // A list that disposes its elements has nothing of its own, and may well be given borrowed ones.
  const holdsNothing = root.kind === "this" || inheritsFrom(released.type, "System.Collections.IEnumerator");
  if (isCollectionEnumerator(released.type)) return Work.nothing;
  if (!isField(field)) return holdsNothing || isByTypeTest ? Work.passesOn : Work.acts;
  const created = createdThroughout(program, type).filter(({ fields }) => fields.includes(field));
  if (created.some(({ weight }) => weight > Weight.light)) return Work.releases;
  const isSlight =
    created.length > 0 || isByTypeTest || isOnlyPassedIn(program, field) || hasNothingToRelease(program, released);
  return isSlight ? Work.passesOn : Work.acts;
}

/** The framework's collections enumerate through structs, which have a `Dispose` only because the interface has one. */
function isCollectionEnumerator(type: Type): boolean {
  const symbol = symbolOf(type);
  const isOfFramework = symbol?.origin === "framework" && symbol.typeKind === "struct";
  return isOfFramework && inheritsFrom(type, "System.Collections.IEnumerator");
}

/** Wherever it came from, it is of a class in source whose `Dispose`, like those of its subclasses, only passes on. */
function hasNothingToRelease(program: Program, { variable }: Operand): boolean {
  const type = variable && symbolOf(sourceOf(variable).type);
  if (type?.origin !== "source" || type.typeKind !== "class" || symbolOf(type.baseType)?.fullName !== "System.Object")
    return false;
  return familyOf(type).every((each) => workOf(program, each) <= Work.passesOn);
}

/** A static helper in source is inert in itself, since its body is read too. Telling another object to do something is not. */
function isInert(method: MethodSymbol, isResultUsed: boolean): boolean {
  if (method.containingType.origin === "source") return !method.isAbstract && (method.isStatic || isResultUsed);
  if (method.methodKind === "getter" || typeof rowOf(method).result === "object") return true;
  const isQuery = method.isStatic && isResultUsed;
  return isQuery || hasRole(method, "suppressesFinalizer") || hasRole(method, "clearsElements");
}
