// What a type makes and keeps in its members, and whether anything releases it.

import { type Graph, type Instruction, isThis, sourceOf } from "../../../flow/graph.ts";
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
import { definePairQuery, defineQuery, type Query } from "../../query.ts";
import { takesOwnership } from "../annotations.ts";
import { isOnlyBorrowed } from "../calls/borrowing.ts";
import { isDisposable, mayHoldObjects } from "../disposability.ts";
import { disposedOperandOf, isTakenApart } from "../disposals.ts";
import { type Resource, resourcesIn } from "../resources.ts";
import { weightOfMapped } from "../results/sequences.ts";
import { accessPathOf } from "../tracking/holders.ts";
import { type Holding, keepsDuty, type ObjectState, STATICS } from "../tracking/state.ts";
import { type Release, type Trace, traceFrom } from "../tracking/trace.ts";
import { carriesDuty, endsWith, isField, type Link, NO_PATH, type Path, sameLink, Weight } from "../vocabulary.ts";
import { isOnlyShown } from "./displays.ts";
import {
  hasUnreadUse,
  isCalledWithoutName,
  isVisibleOutside,
  methodsOf,
  usesOfField,
  usesOfMethod,
} from "./member-uses.ts";

/** An object that one of a type's methods makes and leaves in its members. */
export interface CreatedMember {
  /** The members that have it or a wrapper of it. The first is the one to dispose: the wrapper, if there is one. */
  readonly fields: readonly FieldSymbol[];
  /** Whether the first of them is a collection that has it as an element. */
  readonly isElement: boolean;
  readonly type: Type;
  readonly weight: Weight;
  readonly creation: Location;
  readonly method: MethodSymbol;
  /** Whether the method also returns it, so that its caller may be the owner. */
  readonly isReturned: boolean;
}

export interface MemberReleases {
  /** The methods that dispose the member's value or hand it on. */
  readonly methods: readonly MethodSymbol[];
  /** Whether one of them gives the duty to something else, rather than disposing the value. */
  readonly isHandedOn: boolean;
  /** Whether one of them copies the value first, and so can release it after the member has been assigned again. */
  readonly isThroughCopy: boolean;
  /** Whether a use could not be read, or an attribute says that it is seen to. */
  readonly isUnknown: boolean;
  /** Whether something releases a part of the value, which may be all that it holds. */
  readonly isTakenApart: boolean;
  /** Whether code outside the project can get at the value. */
  readonly isExposed: boolean;
}

const NO_RELEASES: MemberReleases = {
  methods: [],
  isHandedOn: false,
  isThroughCopy: false,
  isUnknown: false,
  isTakenApart: false,
  isExposed: false,
};

/** An accessor of an accessor of a member is as far as real code goes. Each level searches the project. */
const MAX_ACCESSOR_DEPTH = 2;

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

/** Those of its base classes too. */
export function createdThroughout(program: Program, type: TypeSymbol): CreatedMember[] {
  return baseTypesOf(type).flatMap((owner) => createdMembersOf(program, owner));
}

const createdBy = defineQuery((program, method: MethodSymbol): readonly CreatedMember[] =>
  program
    .graphsIn(method)
    .flatMap((graph) => [...createdIn(program, graph, method), ...cachedIn(program, graph, method)]),
);

/** What becomes of the value of a member, or with `isElement` of the elements of that value. */
export const releasesOf: (program: Program, field: FieldSymbol, isElement: boolean) => MemberReleases = definePairQuery(
  (program, field: FieldSymbol, isElement: boolean): MemberReleases => {
    const methods = new Set<MethodSymbol>();
    let isHandedOn = false;
    let isThroughCopy = false;
    let isPartReleased = false;
    let isExposed = isVisibleOutside(field);
    const follow = (graph: Graph, instruction: Instruction, path: Path, depth: number): void => {
      const { method } = graph.body;
      const { target } = instruction;
      if (!target || isHandedOn) return;
      if (path.length === 0 && target.kind === "temporary" && isOnlyBorrowed(program, graph, target, path, true))
        return;
      const trace = traceFrom(program, graph, { instruction, variable: target, path, isNew: false });
      const moves = trace.stores.filter(({ link }) => carriesDuty(link) && link.path[0] !== field);
      const isMoved = !moves.every(({ root, link }) => root.kind === "this" && isDeadEnd(program, link));
      // `_stream = new BufferedStream(_stream)` leaves the duty where it was.
      const isPutBack = trace.stores.some(({ link }) => link.tie === "wraps" && link.path[0] === field);
      const ends = [...trace.exits, ...trace.losses.map(({ state }) => state)];
      const isWrapped = !isPutBack && moves.length === 0 && ends.some(({ wrappedBy }) => wrappedBy);
      const given = trace.exits.flatMap(({ holdings }) => holdings).filter((holding) => isGivenOut(graph, holding));
      // A base class in another project may dispose what an override gives it.
      const isCalledElsewhere =
        given.length > 0 &&
        method.overridden !== undefined &&
        method.overridden.containingType.compilation !== method.containingType.compilation;
      const isOpaque =
        isCalledElsewhere ||
        (given.length > 0 && mayBeDisposedUnnamed(program, method)) ||
        given.some(({ variable }) => variable !== graph.result || method.containingMethod) ||
        (given.length > 0 && depth === MAX_ACCESSOR_DEPTH);
      const releases = trace.releases.filter((release) => !isOnlyShown(program, field.containingType, release));
      const isGivenAway = releases.some(({ fate }) => fate === "handedOn" || fate === "unknown");
      // `var taken = _file; _file = null; return taken;` gives it up.
      const isDetached =
        given.length > 0 &&
        graph.instructions.some(
          (store) => store.kind === "store" && store.field === field && store.value.constant === null,
        );
      const handsOn = trace.gaveUp || isDetached || isGivenAway || isMoved || isWrapped || isOpaque;
      isHandedOn ||= handsOn;
      isThroughCopy ||= releases.length > 0 && (trace.locals.length > 0 || !releases.every(isDisposeCall));
      isPartReleased ||= isTakenApart(trace);
      if (handsOn || releases.length > 0) methods.add(method);
      else if (given[0]) {
        isExposed ||= isVisibleOutside(method);
        const returned: Path = method.isAsync ? ["awaited", ...given[0].link.path] : given[0].link.path;
        for (const use of usesOfMethod(program, method)) {
          // Whoever gets a delegate of the accessor can call it.
          if (use.instruction.kind === "closure") isHandedOn = true;
          else follow(use.graph, use.instruction, returned, depth + 1);
        }
      }
    };
    for (const { graph, instruction } of usesOfField(program, field))
      follow(graph, instruction, isElement ? ["element"] : NO_PATH, 0);
    return {
      methods: [...methods],
      isHandedOn,
      isThroughCopy,
      isTakenApart: isPartReleased,
      isUnknown: takesOwnership(field) || hasUnreadUse(program, field),
      isExposed,
    };
  },
  {
    // Whether a constructor takes an argument over is read from the releases of the field that it is kept in.
    initial: NO_RELEASES,
    unknown: { ...NO_RELEASES, isUnknown: true },
    equals: (left, right) =>
      left.methods.length === right.methods.length &&
      left.isHandedOn === right.isHandedOn &&
      left.isThroughCopy === right.isThroughCopy &&
      left.isUnknown === right.isUnknown &&
      left.isTakenApart === right.isTakenApart &&
      left.isExposed === right.isExposed,
  },
);

/**
 * `this[0]` and `foreach (var part in this)` do not name the accessor that they call, so its uses cannot be searched
 * for. Whatever its type disposes, other than a member, may have come from it.
 */
function mayBeDisposedUnnamed(program: Program, accessor: MethodSymbol): boolean {
  return (
    isCalledWithoutName(accessor) &&
    methodsOf(program, accessor.containingType)
      .flatMap((method) => program.graphsIn(method))
      .some(({ instructions }) => instructions.some(disposesOtherThanField))
  );
}

function disposesOtherThanField(instruction: Instruction): boolean {
  const disposed = disposedOperandOf(instruction)?.variable;
  return !!disposed && disposed.kind !== "this" && sourceOf(disposed).definition?.kind !== "load";
}

function isDisposeCall({ instruction }: Release): boolean {
  return instruction.kind === "call" && disposedOperandOf(instruction) !== undefined;
}

/** `_current = _first;` gives the duty to nobody, if nothing releases `_current` either. */
export function isDeadEnd(program: Program, { path }: Link): boolean {
  const isElement = path.at(-1) === "element";
  const field = path.at(isElement ? -2 : -1);
  if (!isField(field) || field.containingType.origin !== "source") return false;
  if (isElement && isDisposable(field.type)) return false;
  const { methods, isUnknown, isTakenApart, isExposed } = releasesOf(program, field, isElement);
  return methods.length === 0 && !isUnknown && !isTakenApart && !isExposed;
}

/** The object as its method follows it. There is none for one that a lambda of the method makes. */
export function resourceOf(program: Program, { method, creation: { span } }: CreatedMember): Resource | undefined {
  const graph = program.graphOf(method);
  return (
    graph &&
    resourcesIn(program, graph).find(({ creation }) => creation.start === span.start && creation.end === span.end)
  );
}

function createdIn(program: Program, graph: Graph, method: MethodSymbol): CreatedMember[] {
  return resourcesIn(program, graph).flatMap((resource): CreatedMember[] => {
    const { kind, type, weight, creation } = resource;
    if (kind !== "disposable" || (weight === Weight.none && !graph.instructions.some((each) => each.kind === "store")))
      return [];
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
    // What goes deeper, into a member's own member, is for that member's type to release.
    const isPlain = ({ link: { path } }: Holding): boolean =>
      path.length === 1 || (path.length === 2 && path[1] === "element");
    const links = inMembers
      .map(({ link }) => link)
      .toSorted((a, b) => Number(b.tie === "wraps") - Number(a.tie === "wraps"));
    const fields = [...new Set(links.map(({ path }) => path[0]).filter(isField))];
    if (fields.length === 0 || !inMembers.every(isPlain) || kept.some(({ variable }) => variable.symbol)) return [];
    const isOwnerGivenAway = resource.trace.releases.some(({ fate }) => fate === "handedOn" || fate === "unknown");
    if (isOwnerGivenAway && isClearedAfter(graph, creation, fields)) return [];
    const at = { file: graph.body.file, span: { start: creation.start, end: creation.end } };
    const isReturned = kept.some((holding) => !inMembers.includes(holding));
    // A hook such as `CreateContent` makes it for the base class, and only remembers it.
    if (isReturned && method.isOverride && method.methodKind === "ordinary") return [];
    return [{ fields, isElement: links[0]?.path.length === 2, type, weight, creation: at, method, isReturned }];
  });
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
    if (!hasRole(call.method, "storesCallbackResult") || !call.target || !isDisposable(call.target.type)) return [];
    const { root, path } = accessPathOf(call.receiver?.variable);
    const [field, ...rest] = path;
    if (root.kind !== "this" || !isField(field) || rest.length > 0) return [];
    const weight = weightOfMapped(program, graph, call);
    if (weight === Weight.none) return [];
    const creation = { file: graph.body.file, span: { start: call.start, end: call.end } };
    return [{ fields: [field], isElement: true, type: call.target.type, weight, creation, method, isReturned: false }];
  });
}

function isGivenOut(graph: Graph, holding: Holding): boolean {
  return keepsDuty(graph, holding) && holding.variable.kind !== "this" && holding.variable !== STATICS;
}
