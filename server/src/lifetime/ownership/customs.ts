// What a project's own habits say about a method whose body does not: a pool's `Rent`, a factory behind a delegate.
import { type Call, type Graph, type Invoke, sourceOf } from "../../flow/graph.ts";
import type { Compilation } from "../../semantics/compilation.ts";
import type { MethodSymbol } from "../../semantics/symbols.ts";
import { symbolOf } from "../../semantics/types.ts";
import type { Program } from "../program.ts";
import { definePairQuery } from "../query.ts";
import { usesOfMethod } from "./member-uses.ts";
import { takesDisposable } from "./weight.ts";

/** One `using` may be a mistake of its own. Asking for more would miss methods that are seldom called. */
const MIN_USINGS = 2;
/** Below this share of its callers, a `using` is a matter of the arguments or of taste. */
const MIN_SHARE = 2 / 3;

/** Whether the call lacks the `using` in which the rest of its project puts the same method's result. */
export function lacksCustomaryUsing(program: Program, graph: Graph, call: Call | Invoke): boolean {
  const { compilation } = graph.body.method.containingType;
  if (call.kind !== "call" || !call.method || !call.target || !compilation) return false;
  if (call.method.containingType.origin !== "source") return false;
  if (call.method.methodKind !== "ordinary" && !call.creates) return false;
  // Such a call may give back what it was given.
  const mayBeAlias =
    takesDisposable(call) || (call.receiver && symbolOf(call.receiver.type) === symbolOf(call.target.type));
  return !mayBeAlias && !isInUsing(graph, call) && isUsuallyInUsing(program, call.method, compilation);
}

const isUsuallyInUsing = definePairQuery((program, method: MethodSymbol, project: Compilation): boolean => {
  const calls = usesOfMethod(program, method, project);
  const usings = calls.filter(({ graph, instruction }) => instruction.kind === "call" && isInUsing(graph, instruction));
  return usings.length >= MIN_USINGS && usings.length >= calls.length * MIN_SHARE;
});

export function isInUsing(graph: Graph, call: Call): boolean {
  return graph.instructions.some((end) => {
    const made = end.kind === "dispose" && end.value.variable ? sourceOf(end.value.variable).definition : undefined;
    return (
      made !== undefined && made.start <= call.start && call.end <= made.end && (made === call || made.kind === "await")
    );
  });
}
