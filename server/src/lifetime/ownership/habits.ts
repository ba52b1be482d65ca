// Whether people would mend a small leak is a matter of taste, and a project shows its taste in the rest of its code.

import type { Call, Graph } from "../../flow/graph.ts";
import type { Compilation } from "../../semantics/compilation.ts";
import type { MethodSymbol } from "../../semantics/symbols.ts";
import { isTestCode } from "../library/attributes.ts";
import type { Program } from "../program.ts";
import { definePairQuery, defineQuery } from "../query.ts";
import { exactTypeOf, methodOf } from "./callees.ts";
import { isInUsing } from "./customs.ts";
import { yieldsDisposable } from "./disposability.ts";
import { type Leak, leaksIn } from "./leaks.ts";
import { methodsNaming } from "./member-uses.ts";
import { isExpectedToThrow } from "./mitigations.ts";
import { resourcesIn } from "./resources.ts";
import { hasFactoryName } from "./results.ts";
import { Weight } from "./vocabulary.ts";
import { disposesNothing } from "./weight.ts";

/** One disposal may be an accident. */
const MIN_DISPOSALS = 2;
/** Two leaks may be one mistake and its copy. */
const MIN_LOSSES = 3;
/** Projects dispose nearly all of a method's results or nearly none. The less is lost, the firmer the habit must be. */
const MIN_SHARE = { moderate: 2 / 3, light: 0.9 } as const;
/** So many show the habit. Reading all would make one open file of tests cost the whole project. */
const MAX_MEMBERS_READ = 100;

/** An object that a body makes and keeps to itself. */
interface Site {
  readonly maker: MethodSymbol;
  readonly isDisposed: boolean;
}

/** Whether a leak that is too small to be serious in itself is of an object that its project disposes as a rule. */
export function breaksHabit(program: Program, graph: Graph, leak: Leak): boolean {
  const { resource, weight, isSerious, isExcused } = leak;
  const { compilation } = graph.body.method.containingType;
  const maker = methodOf(resource.creation);
  if (isSerious || isExcused || !compilation || !maker || maker.containingMethod) return false;
  if (weight <= Weight.light && isTestCode(graph.body.method.containingType)) return false;
  // Whoever ignores a scope outright often ends it another way, as `Pop` does after `Push`.
  if (!resource.holder && resource.trace.uses.length === 0) return false;
  if (maker.methodKind === "constructor" && disposesNothing(program, maker.containingType)) return false;
  const { disposed, lost } = tallyOf(program, maker, compilation);
  const share = weight > Weight.light ? MIN_SHARE.moderate : MIN_SHARE.light;
  return disposed >= MIN_DISPOSALS && disposed >= share * (disposed + Math.max(lost, 1));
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
const tallyOf = definePairQuery((program, maker: MethodSymbol, project: Compilation) => {
  const sites = methodsNaming(program, maker, project)
    .filter(({ containingType }) => containingType.compilation === project)
    .slice(0, MAX_MEMBERS_READ)
    .flatMap((member) => sitesIn(program, member))
    .filter((site) => site.maker.name === maker.name && site.maker.containingType === maker.containingType);
  const disposed = sites.filter(({ isDisposed }) => isDisposed).length;
  return { disposed, lost: sites.length - disposed };
});

const sitesIn = defineQuery((program, member: MethodSymbol): Site[] =>
  program.graphsIn(member).flatMap((graph) =>
    graph.instructions.flatMap((call) => {
      if (call.kind !== "call" || !call.method || call.method.containingMethod) return [];
      const isDisposed = call.target && yieldsDisposable(call.target.type) ? fateOf(program, graph, call) : undefined;
      return isDisposed === undefined ? [] : { maker: call.method, isDisposed };
    }),
  ),
);

/** Whether the result is disposed or lost. One that is handed on, or lost for a reason, shows no habit. */
function fateOf(program: Program, graph: Graph, call: Call): boolean | undefined {
  if (isInUsing(graph, call)) return true;
  const resource = resourcesIn(program, graph).find(({ creation }) => creation === call);
  if (!resource || resource.weight === Weight.none) return undefined;
  const leak = leaksIn(program, graph).find((each) => each.resource === resource && each.form !== "onException");
  if (leak) return leak.isExcused || isExpectedToThrow(graph, resource) ? undefined : false;
  return resource.trace.releases.some(({ fate }) => fate === "disposed") || undefined;
}
