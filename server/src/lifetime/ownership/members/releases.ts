// Whether anything releases what a member holds, found by following each read of it.

import { type Graph, type Instruction, sourceOf, type Variable } from "../../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { getOrAdd } from "../../../syntax/collections.ts";
import type { Program } from "../../program.ts";
import { definePairQuery } from "../../query.ts";
import { takesOwnership } from "../annotations.ts";
import { isOnlyBorrowed } from "../calls/borrowing.ts";
import { isDisposable } from "../disposability.ts";
import { disposalCodeOf } from "../disposal-code.ts";
import { disposedOperandOf, isTakenApart } from "../disposals.ts";
import { variableAt } from "../results/results.ts";
import { type Holding, keepsDuty, STATICS } from "../tracking/state.ts";
import { type Release, type Trace, traceFrom } from "../tracking/trace.ts";
import { carriesDuty, ELEMENTS, isField, type Link, mayDispose, NO_PATH, type Path, samePath } from "../vocabulary.ts";
import { isOnlyShown } from "./displays.ts";
import {
  graphsUsing,
  hasUnreadUse,
  isCalledWithoutName,
  isVisibleOutside,
  methodsOf,
  usesOfField,
  usesOfMethod,
} from "./member-uses.ts";
import { unresolvedNameOf, writtenNameOf } from "./namesakes.ts";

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

/** What becomes of the value of a member, or of the objects that are `within` that value. */
export function releasesOf(program: Program, field: FieldSymbol, within: Path = NO_PATH): MemberReleases {
  return releasesWithin(program, field, within.length === 0 ? NO_PATH : interned(field, within));
}

export function isReleasedByDisposalOf(
  program: Program,
  type: TypeSymbol,
  field: FieldSymbol,
  within: Path = NO_PATH,
): boolean {
  return releasesOf(program, field, within).methods.some((method) => disposalCodeOf(program, type).has(method));
}

const pathsByField = new WeakMap<FieldSymbol, Path[]>();

/** A query knows its key by identity. */
function interned(field: FieldSymbol, path: Path): Path {
  const known = getOrAdd(pathsByField, field, () => []);
  const same = known.find((other) => samePath(other, path));
  if (!same) known.push(path);
  return same ?? path;
}

const releasesWithin: (program: Program, field: FieldSymbol, within: Path) => MemberReleases = definePairQuery(
  (program, field: FieldSymbol, within: Path): MemberReleases => {
    // An entry may be known elsewhere too, so whatever releases its member in any entry counts.
    const last = within.at(-1);
    const ofEntries = isField(last) ? releasesOf(program, last) : NO_RELEASES;
    const methods = new Set(ofEntries.methods);
    let { isHandedOn } = ofEntries;
    let isThroughCopy = false;
    let isPartReleased = false;
    let isExposed = isVisibleOutside(field);
    const follow = (
      graph: Graph,
      instruction: Instruction,
      target: Variable | undefined,
      path: Path,
      depth: number,
    ): void => {
      const { method } = graph.body;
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
        given.some(
          ({ variable }) => variable !== given[0]?.variable || !isOutput(graph, variable) || method.containingMethod,
        ) ||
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
      isPartReleased ||= isTakenApart(trace) || isPartReleasedByCaller(program, graph, trace);
      if (handsOn || releases.length > 0) methods.add(method);
      else if (given[0]) {
        isExposed ||= isVisibleOutside(method);
        const returned: Path = method.isAsync ? ["awaited", ...given[0].link.path] : given[0].link.path;
        const { symbol } = given[0].variable;
        const output = symbol?.kind === "parameter" ? symbol.ordinal : "result";
        for (const { graph, instruction } of usesOfMethod(program, method)) {
          // Whoever gets a delegate of the accessor can call it.
          if (instruction.kind === "closure") isHandedOn = true;
          else follow(graph, instruction, variableAt(instruction, output), returned, depth + 1);
        }
      }
    };
    for (const { graph, instruction } of usesOfField(program, field))
      follow(graph, instruction, instruction.target, within, 0);
    return {
      methods: [...methods],
      isHandedOn,
      isThroughCopy,
      isTakenApart: isPartReleased,
      isUnknown:
        ofEntries.isUnknown ||
        takesOwnership(field) ||
        mayBeUsedByGenerator(field) ||
        hasUnreadUse(program, field) ||
        mayBeDisposedUnresolved(program, field),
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

function isOutput(graph: Graph, variable: Variable): boolean {
  return variable === graph.result || (variable.symbol?.kind === "parameter" && variable.symbol.refKind === "out");
}

/** `Stream Body => _reader.BaseStream;` gives out a part, which whoever reads that may release. */
function isPartReleasedByCaller(program: Program, { body: { method }, result }: Graph, { exits }: Trace): boolean {
  const isPart = ({ variable, link }: Holding): boolean => variable === result && link.tie === "needs";
  if (!isDisposable(method.returnType) || !exits.some(({ holdings }) => holdings.some(isPart))) return false;
  return (
    method.methodKind === "getter" &&
    usesOfMethod(program, method).some(({ graph, instruction }) => {
      const variable = instruction.target;
      const trace = variable && traceFrom(program, graph, { instruction, variable, path: NO_PATH, isNew: false });
      return trace?.releases.some(mayDispose);
    })
  );
}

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

/** `[ObservableProperty] Stream _file;` has a source generator write code for it, which only a build would show. */
function mayBeUsedByGenerator({ attributes, associated, containingType }: FieldSymbol): boolean {
  return containingType.isPartial && !associated && attributes.length > 0;
}

/** `cache.Get<Session>(key).Stream.Dispose()` may mean the member, although the cache's package is absent. */
function mayBeDisposedUnresolved(program: Program, field: FieldSymbol): boolean {
  const readsName = (step: Instruction): boolean =>
    unresolvedNameOf(step) === writtenNameOf(field) && step.operands.some(({ type }) => type.kind !== "named");
  const disposesUnknown = (step: Instruction): boolean =>
    step.kind === "dispose"
      ? step.value.type.kind !== "named"
      : /^(Close|Dispose)(Async)?$/.test(unresolvedNameOf(step) ?? "");
  return graphsUsing(program, field).some(
    ({ instructions }) => instructions.some(readsName) && instructions.some(disposesUnknown),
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
  const { methods, isUnknown, isTakenApart, isExposed } = releasesOf(program, field, isElement ? ELEMENTS : NO_PATH);
  return methods.length === 0 && !isUnknown && !isTakenApart && !isExposed;
}

export function isGivenOut(graph: Graph, holding: Holding): boolean {
  return keepsDuty(graph, holding) && holding.variable.kind !== "this" && holding.variable !== STATICS;
}
