// Whether people would mend a small leak is a matter of taste, and a project shows its taste in the rest of its code.

import type { Call, Graph } from "../../../flow/graph.ts";
import type { Compilation } from "../../../semantics/compilation.ts";
import type { MethodSymbol, Type, TypeSymbol } from "../../../semantics/symbols.ts";
import { symbolOf } from "../../../semantics/types.ts";
import { isTestCode } from "../../library/attributes.ts";
import { hasRole, hasTrait } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { definePairQuery, defineQuery } from "../../query.ts";
import { exactTypeOf, methodOf } from "../calls/callees.ts";
import { holdersOfArgument } from "../calls/effects.ts";
import { isInUsing } from "../customs.ts";
import { awaitedType, givesDisposable } from "../disposability.ts";
import { type Leak, leaksIn } from "../leaks.ts";
import { isConstruction, methodsNaming, methodsOf } from "../members/member-uses.ts";
import { mayBeSlice, type Resource, resourcesIn } from "../resources.ts";
import { hasFactoryName } from "../results/conventions.ts";
import { isParameterOrMember } from "../sources.ts";
import { Weight } from "../vocabulary.ts";
import { heaviestPartOf } from "./contents.ts";
import { isLeftToCollector } from "./ignored-results.ts";
import { isExpectedToThrow } from "./mitigations.ts";
import { mustOutliveBody, survivingLinksOf } from "./outliving.ts";
import { disposesNothing } from "./weight.ts";
import { isWoundDown } from "./winding-down.ts";

/** One disposal may be an accident. */
const MIN_DISPOSALS = 2;
/** Two leaks may be one mistake and its copy. */
const MIN_LOSSES = 3;
/**
 * The less is lost, the firmer a habit must be: the share of a method's results that the project disposes, or how often
 * a class with no other loss disposes the type. Lower figures warn mostly about objects that people drop knowingly.
 */
const FIRM_HABITS = {
  moderate: { shareInProject: 2 / 3, disposalsInClass: 1 },
  light: { shareInProject: 3 / 4, disposalsInClass: 3 },
  /** A light object without a name, and a leak that seems to have a reason. */
  slight: { shareInProject: 0.9, disposalsInClass: 6 },
} as const;
/** Tests that dispose fewer of a method's results than this have fakes behind them, or do not care. */
const DROPPED_BY_TESTS = { minLosses: MIN_LOSSES, maxShare: 1 / 5 } as const;
/** Outside tests it takes so many losses, and so few disposals, to show that such objects are meant to be dropped. */
const DROPPED_BY_DESIGN = { minLosses: 8, maxShare: 1 / 10 } as const;
/** So many show the habit. Reading all would make one open file of tests cost the whole project. */
const MAX_MEMBERS_READ = 100;

/** An object that a body makes and keeps to itself. */
interface Site {
  readonly maker: MethodSymbol;
  readonly type: TypeSymbol | undefined;
  readonly isDisposed: boolean;
}

export interface Tally {
  readonly disposed: number;
  readonly lost: number;
}

/** Whether a leak that is too small to be serious in itself is of an object that its project disposes as a rule. */
export function breaksHabit(program: Program, graph: Graph, leak: Leak): boolean {
  const { resource, form, weight, isSerious, isExcused } = leak;
  const { containingType } = graph.body.method;
  const { compilation } = containingType;
  const maker = methodOf(resource.creation);
  if (isSerious || !compilation || !maker || maker.containingMethod) return false;
  // No habit settles whether an overwrite happens, or whether what a constructor takes from an object needs it.
  if (isExcused && (!resource.holder || form === "overwritten" || isConstruction(graph.body.method))) return false;
  if (isExcused && (mustOutliveBody(graph, resource) || isLeftToCollector(program, graph))) return false;
  // Whoever ignores a scope outright often ends it another way, as `Pop` does after `Push`.
  if (!resource.holder && resource.trace.uses.length === 0) return false;
  if (maker.methodKind === "constructor" && disposesNothing(program, maker.containingType)) return false;
  if (isTestCode(containingType) && isLeftByTests(program, graph, resource)) return false;
  // Whether a response still has its connection depends on one argument, so many teams dispose them all.
  const isLight = weight <= Weight.light && (!isAnswer(maker) || isTestCode(containingType));
  // Nobody changes a wrapper so that it disposes what holds next to nothing.
  if (isLight && survivingLinksOf(graph, resource.trace).some(({ tie }) => tie === "declines")) return false;
  // Disposing a mere wrapper of another's object would close that, and gain nothing.
  if (isLight && wrapsLoan(program, graph, resource)) return false;
  const firm = FIRM_HABITS[isExcused || (isLight && !resource.holder) ? "slight" : isLight ? "light" : "moderate"];
  const { disposed, lost } = sumOf(makersLike(maker).map((each) => tallyOf(program, each, compilation)));
  const isHabit = disposed >= MIN_DISPOSALS && disposed >= firm.shareInProject * (disposed + Math.max(lost, 1));
  // In tests, a loss of next to nothing that recurs is one that nobody minds.
  const mustBeAlone = isLight && isTestCode(containingType);
  if (isHabit && !mustBeAlone) return true;
  // That a class disposes its whole buffers says nothing of their slices.
  const type = mayBeSlice(resource) ? undefined : symbolOf(resource.type);
  const nearby = type && tallyInClass(program, containingType, type);
  if (isHabit && lost <= 1 && (nearby?.lost ?? 0) <= 1) return true;
  return nearby !== undefined && nearby.lost <= 1 && nearby.disposed >= firm.disposalsInClass;
}

function wrapsLoan(program: Program, graph: Graph, { creation }: Resource): boolean {
  return creation.arguments.some(
    ({ value }) =>
      isParameterOrMember(value) &&
      holdersOfArgument(program, graph, creation, value).some(({ link }) => link.tie === "wraps" && link.isCertain),
  );
}

/** A class of tests that loses most such objects does not mind them, nor does `Assert.Throws(() => Open().Read())`. */
function isLeftByTests(program: Program, { body: { method, block } }: Graph, { holder, type }: Resource): boolean {
  if (!holder && method.methodKind === "lambda" && block.statements.length === 1) return true;
  const symbol = symbolOf(type);
  const nearby = symbol && tallyInClass(program, method.containingType, symbol);
  return nearby !== undefined && nearby.lost >= MIN_LOSSES && nearby.lost > nearby.disposed;
}

function isAnswer({ methodKind, returnType }: MethodSymbol): boolean {
  return methodKind === "ordinary" && hasTrait(awaitedType(returnType) ?? returnType, "singleUse");
}

/** A client's `Get` and `Post` are one habit. Gives one overload of each. */
function makersLike(maker: MethodSymbol): MethodSymbol[] {
  if (!isAnswer(maker) || maker.containingType.origin === "source") return [maker];
  const siblings = maker.containingType.members.filter((member) => member.kind === "method").filter(isAnswer);
  return [...new Map(siblings.map((sibling) => [sibling.name, sibling])).values()];
}

function sumOf(tallies: readonly Tally[]): Tally {
  return tallies.reduce((sum, { disposed, lost }) => ({ disposed: sum.disposed + disposed, lost: sum.lost + lost }), {
    disposed: 0,
    lost: 0,
  });
}

/** Whether the project drops what this method of its own gives as a rule. Its authors know what their objects hold. */
export function isUsualLoss(program: Program, graph: Graph, { resource, weight }: Leak): boolean {
  const { containingType } = graph.body.method;
  const maker = methodOf(resource.creation);
  if (!containingType.compilation || maker?.containingType.origin !== "source" || maker.containingMethod) return false;
  const isTest = isTestCode(containingType);
  if (!isTest && (weight === Weight.heavy || opensHeavyPart(program, resource.type) || isShownModally(resource)))
    return false;
  const { minLosses, maxShare } = isTest ? DROPPED_BY_TESTS : DROPPED_BY_DESIGN;
  const { disposed, lost } = tallyOf(program, maker, containingType.compilation);
  return lost >= minLosses && disposed <= maxShare * (disposed + lost);
}

function isShownModally({ trace }: Resource): boolean {
  return trace.uses.some(({ instruction: call }) => call.kind === "call" && hasRole(call.method, "showsModally"));
}

/** A class that opens a file or a socket when it is made is no lighter than that. */
function opensHeavyPart(program: Program, type: Type): boolean {
  const part = heaviestPartOf(program, type);
  return part?.weight === Weight.heavy && isConstruction(part.method);
}

/**
 * Whether a project treats the results of an overridable method as lent. The implementations in view make new objects,
 * but one in a project that we cannot see from here may well cache them.
 */
export function isTreatedAsShared(program: Program, graph: Graph, { resource }: Leak): boolean {
  const { creation } = resource;
  const { compilation } = graph.body.method.containingType;
  const maker = creation.kind === "call" && !exactTypeOf(creation.receiver) ? creation.method : undefined;
  if (!compilation || !maker?.isOverridable || maker.containingType.origin !== "source") return false;
  if (maker.containingType.accessibility !== "public" || hasFactoryName(maker)) return false;
  const { disposed, lost } = tallyOf(program, maker, compilation);
  return disposed === 0 && lost >= MIN_LOSSES;
}

/** Overloads count together. */
const tallyOf = definePairQuery((program, maker: MethodSymbol, project: Compilation): Tally => {
  // Every other class has a `Create`, and a static one is called by the name of its type.
  const owner = maker.isStatic && !maker.isExtension ? maker.containingType.name : "";
  const sites = methodsNaming(program, maker, project)
    .filter((member) => member.containingType.compilation === project && member.declaration?.file.text.includes(owner))
    .slice(0, MAX_MEMBERS_READ)
    .flatMap((member) => sitesIn(program, member))
    .filter((site) => site.maker.name === maker.name && site.maker.containingType === maker.containingType);
  return tally(sites);
});

const tallyInClass = definePairQuery((program, user: TypeSymbol, type: TypeSymbol): Tally => {
  const sites = methodsOf(program, user).flatMap((member) => sitesIn(program, member));
  return tally(sites.filter((site) => site.type === type));
});

function tally(sites: readonly Site[]): Tally {
  const disposed = sites.filter(({ isDisposed }) => isDisposed).length;
  return { disposed, lost: sites.length - disposed };
}

const sitesIn = defineQuery((program, member: MethodSymbol): Site[] =>
  program.graphsIn(member).flatMap((graph) =>
    graph.calls.filter(givesDisposable).flatMap((call) => {
      if (!call.method || call.method.containingMethod || !call.target) return [];
      const isDisposed = fateOf(program, graph, call);
      const type = symbolOf(awaitedType(call.target.type) ?? call.target.type);
      return isDisposed === undefined ? [] : { maker: call.method, type, isDisposed };
    }),
  ),
);

/** Whether the result is disposed or lost. One that is handed on, or lost for a reason, shows no habit. */
function fateOf(program: Program, graph: Graph, call: Call): boolean | undefined {
  if (isInUsing(graph, call)) return true;
  const resource = resourcesIn(program, graph).find(({ creation }) => creation === call);
  if (!resource || resource.weight === Weight.none) return undefined;
  const leak = leaksIn(program, graph).find((each) => each.resource === resource && each.form !== "onException");
  // Whoever stops an object in place of disposing it has not taken up the habit.
  if (leak && isWoundDown(program, resource.trace)) return false;
  if (leak) return leak.isExcused || isExpectedToThrow(graph, resource) ? undefined : false;
  return resource.trace.releases.some(({ fate }) => fate === "disposed") || undefined;
}
