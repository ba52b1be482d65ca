// `cache.GetOrAdd(key, new Connection())` makes an object at each call, and keeps only the first.
import type { Call, Graph } from "../../flow/graph.ts";
import { hasRole } from "../library/table.ts";
import type { Program } from "../program.ts";
import { type Resource, resourcesIn } from "./resources.ts";
import { Weight } from "./vocabulary.ts";

export interface EagerValue {
  readonly resource: Resource;
  readonly offer: Call;
}

/** A body that looks the key up first loses an object only in a race. One that names it may compare and dispose it. */
export function eagerValuesIn(program: Program, graph: Graph): EagerValue[] {
  const offers = graph.calls.filter(({ method }) => hasRole(method, "keepsOldValue"));
  if (offers.length === 0 || graph.calls.some(({ method }) => hasRole(method, "findsKey"))) return [];
  return resourcesIn(program, graph).flatMap((resource) => {
    const offer = offers.find((call) => call.arguments.at(-1)?.value.variable === resource.variable);
    return offer && resource.path.length === 0 && resource.weight > Weight.none ? { resource, offer } : [];
  });
}
