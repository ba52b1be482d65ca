// The new objects that come as the elements of a result: from a list that a method fills, an iterator or a `Select`.
import type { Call, Graph, Invoke } from "../../../flow/graph.ts";
import type { MethodSymbol, Type } from "../../../semantics/symbols.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { defineQuery } from "../../query.ts";
import { firstCallbackOf, methodOf } from "../calls/callees.ts";
import { awaitedType, containedType, isDisposable, typeAt, yieldsDisposable } from "../disposability.ts";
import { type Resource, resourcesIn } from "../resources.ts";
import { weightOfResult } from "../severity/weight.ts";
import { keepsDuty } from "../tracking/state.ts";
import { carriesDuty, NO_PATH, type Path, samePath, Weight } from "../vocabulary.ts";
import { listedProvenance } from "./conventions.ts";
import type { Product } from "./provenance.ts";
import { provenanceInBody } from "./returned-values.ts";

const ELEMENT = ["element"] as const;

/** There is no answer for a call of another kind. */
export function elementsMadeBy(
  program: Program,
  graph: Graph,
  call: Call | Invoke,
  result: Type,
): Product[] | undefined {
  const method = methodOf(call);
  const contained = containedType(result);
  if (!method || yieldsDisposable(result) || !contained) return undefined;
  const isMapped = hasRole(method, "mapsElements");
  if (!isMapped && method.containingType.origin !== "source") return undefined;
  const inner: Path = isMapped && awaitedType(contained) ? ["awaited"] : NO_PATH;
  const weight = isMapped ? weightOfMapped(program, graph, call, inner) : weightOfElements(program, method);
  return weight === Weight.none ? [] : [{ path: [...ELEMENT, ...inner], weight }];
}

/** The weight of what the call's first callback makes, `at` this path from its result, or none if that is not a new object. */
export function weightOfMapped(program: Program, graph: Graph, call: Call | Invoke, at: Path = NO_PATH): Weight {
  const selector = firstCallbackOf(call);
  if (!selector) return Weight.none;
  if (selector.containingType.origin !== "source") {
    const made = typeAt(selector.returnType, at);
    const isFresh = made && isDisposable(made) && listedProvenance(selector, "result") === "fresh";
    return isFresh ? weightOfResult(program, graph, call, made) : Weight.none;
  }
  if (selector.isOverridable) return Weight.none;
  const { products } = provenanceInBody(program, selector, "result");
  return products.find(({ path }) => samePath(path, at))?.weight ?? Weight.none;
}

const weightOfElements = defineQuery(
  (program, method: MethodSymbol): Weight => {
    const graph = program.graphOf(method);
    if (!graph) return Weight.none;
    const given = resourcesIn(program, graph).filter(
      (resource) =>
        resource.kind === "disposable" && (graph.body.isIterator ? isYielded : isReturnedAsElement)(graph, resource),
    );
    return Math.max(Weight.none, ...given.map(({ weight }) => weight)) as Weight;
  },
  { initial: Weight.none, unknown: Weight.none, equals: (left, right) => left === right },
);

function isYielded(_graph: Graph, { trace: { releases, stores } }: Resource): boolean {
  const isYield = releases.every(({ instruction, link }) => instruction.kind === "yield" && link.path.length === 0);
  return releases.length > 0 && stores.length === 0 && isYield;
}

function isReturnedAsElement(graph: Graph, { trace: { exits, releases } }: Resource): boolean {
  const kept = exits.flatMap(({ holdings }) => holdings.filter((holding) => keepsDuty(graph, holding)));
  return (
    releases.length === 0 &&
    kept.every(({ variable }) => variable === graph.result) &&
    kept.some(({ link }) => carriesDuty(link) && samePath(link.path, ELEMENT))
  );
}
