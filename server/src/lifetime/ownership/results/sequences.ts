// The new objects that come as the elements of a result: from a list that a method fills, an iterator or a `Select`.

import type { Call, Graph, Invoke } from "../../../flow/graph.ts";
import type { MethodSymbol, Type } from "../../../semantics/symbols.ts";
import { operandsNamed } from "../../collection/slots.ts";
import { hasRole, rowOf } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { defineQuery } from "../../query.ts";
import { delegateTarget, firstCallbackOf, methodOf } from "../calls/callees.ts";
import { awaitedType, containedType, isDisposable, typeAt, yieldsDisposable } from "../disposability.ts";
import { type Resource, resourcesIn } from "../resources.ts";
import { weightOfResult } from "../severity/weight.ts";
import { keepsDuty } from "../tracking/state.ts";
import { carriesDuty, ELEMENTS, NO_PATH, type Path, samePath, Weight } from "../vocabulary.ts";
import { listedProvenance } from "./conventions.ts";
import type { Product } from "./provenance.ts";
import { provenanceInBody } from "./returned-values.ts";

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
  if (hasRole(method, "mapsElements")) {
    const products = mappedProducts(program, graph, call, contained);
    return products.map(({ path, weight }) => ({ path: [...ELEMENTS, ...path], weight }));
  }
  if (method.containingType.origin !== "source") return undefined;
  const weight = weightOfElements(program, method);
  return weight === Weight.none ? [] : [{ path: ELEMENTS, weight }];
}

/** The new object that the call's callback gives for an element of this type, by itself, in a task or in a `Lazy<T>`. */
export function mappedProducts(
  program: Program,
  graph: Graph,
  call: Call | Invoke,
  element: Type,
): (Product & { readonly type: Type })[] {
  const selector = selectorOf(call);
  const path: Path = awaitedType(element) ? ["awaited"] : isDisposable(element) ? NO_PATH : ELEMENTS;
  const type = typeAt(element, path);
  if (!selector || !type || !isDisposable(type)) return [];
  const weight = weightOfMapped(program, graph, call, selector, path);
  return weight === Weight.none ? [] : [{ path, type, weight }];
}

function selectorOf(call: Call | Invoke): MethodSymbol | undefined {
  const method = methodOf(call);
  const name = method && rowOf(method).selector;
  const [named] = name ? operandsNamed(call, name) : [];
  return named ? delegateTarget(named) : firstCallbackOf(call);
}

/** The weight of what the selector makes, `at` this path from its result, or none if that is not a new object. */
function weightOfMapped(program: Program, graph: Graph, call: Call | Invoke, selector: MethodSymbol, at: Path): Weight {
  if (at[0] === "element") return selector.isOverridable ? Weight.none : weightOfElements(program, selector);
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
    kept.some(({ link }) => carriesDuty(link) && samePath(link.path, ELEMENTS))
  );
}
