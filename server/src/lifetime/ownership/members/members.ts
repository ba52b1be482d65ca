// What a type makes and keeps in its members.

import { type Graph, type Instruction, isThis, type Operand } from "../../../flow/graph.ts";
import { guardsOf } from "../../../flow/structure.ts";
import type {
  FieldSymbol,
  Location,
  MemberSymbol,
  MethodSymbol,
  Type,
  TypeSymbol,
} from "../../../semantics/symbols.ts";
import { baseTypesOf } from "../../../semantics/types.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { defineQuery, type Query } from "../../query.ts";
import { isLeftToWorker } from "../calls/workers.ts";
import { isDisposable, mayHoldObjects } from "../disposability.ts";
import { type Resource, resourcesIn } from "../resources.ts";
import { mappedProducts } from "../results/sequences.ts";
import { isPlaceholder } from "../severity/construction.ts";
import { sourcesOf } from "../sources.ts";
import { accessPathOf } from "../tracking/holders.ts";
import { isWatched } from "../tracking/privacy.ts";
import { type Holding, keepsDuty, type ObjectState, STATICS } from "../tracking/state.ts";
import type { Release, Trace } from "../tracking/trace.ts";
import { isLeftToCallee } from "../unprovable.ts";
import {
  ELEMENTS,
  endsWith,
  isField,
  type Link,
  NO_PATH,
  type Path,
  type Step,
  sameLink,
  samePath,
  Weight,
} from "../vocabulary.ts";
import { isOnlyShown } from "./displays.ts";
import { methodsOf } from "./member-uses.ts";

/** An object that one of a type's methods makes and leaves in its members. */
export interface CreatedMember {
  /** The members that have it or a wrapper of it. The first is the one to dispose: the wrapper, if there is one. */
  readonly fields: readonly FieldSymbol[];
  /** The way to it from the value of the first, where that is a collection, a task or a tuple. */
  readonly within: Path;
  /** Every way to it from its owner. Each begins with one of the `fields`. */
  readonly paths: readonly Path[];
  readonly type: Type;
  readonly weight: Weight;
  readonly creation: Location;
  readonly method: MethodSymbol;
  /** Whether the method also returns it, so that its caller may be the owner. */
  readonly isReturned: boolean;
  /** Whether each of those callers gets one of its own, unlike those of `_client ??= …` or of a cache. */
  readonly isForCaller: boolean;
}

export const createdMembersOf: Query<TypeSymbol, readonly CreatedMember[]> = defineQuery(
  (program, type: TypeSymbol) => {
    const canKeep = (member: MemberSymbol): boolean => member.kind === "field" && mayHoldObjects(member.type);
    if (!baseTypesOf(type).some((owner) => owner.origin === "source" && owner.members.some(canKeep))) return [];
    return methodsOf(program, type).flatMap((method) => createdBy(program, method));
  },
  {
    initial: [],
    unknown: [],
    equals: (left, right) =>
      left.length === right.length && left.every((each, index) => each.weight === right[index]?.weight),
  },
);

/** Whether the member's value is the object or its wrapper. */
export function isHeldDirectly({ within }: CreatedMember): boolean {
  return within.length === 0;
}

/** Whether the member is a collection, whose elements are such objects or have one. */
export function isElement({ within }: CreatedMember): boolean {
  return within[0] === "element";
}

/** Whether the way to it leads through a task, a tuple or an object that only carries it. */
export function isInEntry({ within }: CreatedMember): boolean {
  return within.some((step) => step !== "element");
}

/** Those of its base classes too. */
export function createdThroughout(program: Program, type: TypeSymbol): CreatedMember[] {
  return baseTypesOf(type).flatMap((owner) => createdMembersOf(program, owner));
}

const createdBy = defineQuery((program, method: MethodSymbol): readonly CreatedMember[] =>
  program
    .graphsIn(method)
    .flatMap((graph) => [...createdIn(program, graph, method), ...cachedIn(program, graph, method)]),
);

/** The object as its method follows it. There is none for one that a lambda of the method makes. */
export function resourceOf(program: Program, { method, creation: { span } }: CreatedMember): Resource | undefined {
  const graph = program.graphOf(method);
  return (
    graph &&
    resourcesIn(program, graph).find(({ creation }) => creation.start === span.start && creation.end === span.end)
  );
}

export function startsAsPlaceholder(program: Program, created: CreatedMember): boolean {
  const made = resourceOf(program, created);
  return made !== undefined && isPlaceholder(program, made.creation);
}

function createdIn(program: Program, graph: Graph, method: MethodSymbol): CreatedMember[] {
  return resourcesIn(program, graph).flatMap((resource): CreatedMember[] => {
    const { kind, type, weight, creation } = resource;
    if (kind !== "disposable" || (weight === Weight.none && !graph.instructions.some((each) => each.kind === "store")))
      return [];
    if (isLeftToCallee(graph, resource.trace)) return [];
    const kept = statesLeftBy(program, method.containingType, resource.trace)
      .flatMap(({ status, holdings }) => (status === "open" ? holdings : []))
      .filter((holding, _, all) => keepsDuty(graph, holding) && !all.some((own) => isBehindOwner(holding.link, own)));
    // A factory method leaves it in a member of the instance that it returns.
    const isInNewInstance = ({
      link: {
        path: [field],
      },
    }: Holding): boolean => isField(field) && field.containingType === method.containingType;
    const inMembers = kept.filter(
      (holding) => holding.variable.kind === "this" || holding.variable === STATICS || isInNewInstance(holding),
    );
    const links = inMembers
      .map(({ link }) => link)
      .toSorted((a, b) => Number(b.tie === "wraps") - Number(a.tie === "wraps"));
    const fields = [...new Set(links.map(({ path }) => path[0]).filter(isField))];
    if (fields.length === 0 || !links.every(endsInOwnState) || kept.some(({ variable }) => variable.symbol)) return [];
    const paths = links
      .map(({ path }) => path)
      .filter((path, at, all) => all.findIndex((one) => samePath(one, path)) === at);
    const within = paths[0]?.slice(1) ?? NO_PATH;
    if (within[0] === "element" && fields.some((field) => isWatched(program, field))) return [];
    if (within.some(isField) && isLeftToWorker(program, graph, resource.trace)) return [];
    const isOwnerGivenAway = resource.trace.releases.some(({ fate }) => fate === "handedOn" || fate === "unknown");
    if (isOwnerGivenAway && isClearedAfter(graph, creation, fields)) return [];
    const at = { file: graph.body.file, span: { start: creation.start, end: creation.end } };
    const isReturned = kept.some((holding) => !inMembers.includes(holding));
    // A hook such as `CreateContent` makes it for the base class, and only remembers it.
    if (isReturned && method.isOverride && method.methodKind === "ordinary") return [];
    const isForCaller = isReturned && !isMadeOnDemand(graph, creation, fields);
    return [{ fields, within, paths, type, weight, creation: at, method, isReturned, isForCaller }];
  });
}

/**
 * What goes into a member's own member is for that member's type to release. An entry of a collection that is not
 * disposable, as in `_open[key] = new Entry(file, expiry)`, only carries it.
 */
function endsInOwnState({ path: [, first, ...rest] }: Link): boolean {
  const isCarried = (step: Step): boolean =>
    !isField(step) || (first === "element" && !isDisposable(step.containingType.selfType));
  return !isField(first) && rest.every(isCarried);
}

/** Whether the body makes it only after it has looked for one in the member. */
function isMadeOnDemand(graph: Graph, creation: Instruction, fields: readonly FieldSymbol[]): boolean {
  const asksMember = ({ variable }: Operand): boolean =>
    !!variable &&
    sourcesOf(graph, variable).some(({ definition: read }) => {
      if (read?.kind === "load" && fields.includes(read.field)) return true;
      return !!read && read.kind !== "copy" && read.end <= creation.start && read.operands.some(asksMemberDirectly);
    });
  const asksMemberDirectly = ({ variable }: Operand): boolean =>
    fields.some((field) => accessPathOf(variable).path[0] === field);
  return (
    graph.body.method.methodKind === "getter" ||
    guardsOf(graph, creation).some(({ operands }) => operands.some(asksMember))
  );
}

/** `_opening = connection; …; _opening = null;` keeps it there only while the body runs. */
function isClearedAfter({ instructions }: Graph, creation: Instruction, fields: readonly FieldSymbol[]): boolean {
  return instructions.some(
    (store) =>
      store.kind === "store" &&
      store.value.constant === null &&
      store.start > creation.end &&
      fields.includes(store.field),
  );
}

/** The states in which a body is done with an object that it made. There are none if it may have given it away. */
function statesLeftBy(program: Program, owner: TypeSymbol, { gaveUp, releases, exits }: Trace): readonly ObjectState[] {
  if (gaveUp) return [];
  // What the owner's other methods do with a member, or those who are given the owner, is known from the member's uses.
  const isThroughOwner = ({ instruction, link, before }: Release): boolean =>
    instruction.operands.some(isThis) &&
    before.holdings.some(
      (own) =>
        own.variable.kind === "this" &&
        isField(own.link.path[0]) &&
        (sameLink(own.link, link) || isBehindOwner(link, own)),
    );
  const staysWithOwner = (release: Release): boolean => isThroughOwner(release) || isOnlyShown(program, owner, release);
  if (releases.length > 0 && releases.every(staysWithOwner)) return [...exits, ...releases.map(({ before }) => before)];
  return releases.some(({ fate }) => fate === "unknown" || fate === "handedOn") ? [] : exits;
}

/** After `Current = this;` the object is reached from elsewhere too, but only by way of its owner's member. */
function isBehindOwner({ path }: Link, { variable, link: own }: Holding): boolean {
  if (variable.kind !== "this" || !isField(own.path[0]) || path.length <= own.path.length) return false;
  return endsWith(path, own.path);
}

/** `_files.GetOrAdd(path, Open)` leaves what its callback makes in the member, which all callers then share. */
function cachedIn(program: Program, graph: Graph, method: MethodSymbol): CreatedMember[] {
  return graph.calls.flatMap((call): CreatedMember[] => {
    if (!hasRole(call.method, "storesCallbackResult") || !call.target) return [];
    const { root, path } = accessPathOf(call.receiver?.variable);
    const [field, ...rest] = path;
    if (root.kind !== "this" || !isField(field) || rest.length > 0) return [];
    const creation = { file: graph.body.file, span: { start: call.start, end: call.end } };
    return mappedProducts(program, graph, call, call.target.type).map(({ path: inner, type, weight }) => {
      const within = [...ELEMENTS, ...inner];
      const paths = [[field, ...within]];
      return { fields: [field], within, paths, type, weight, creation, method, isReturned: false, isForCaller: false };
    });
  });
}
