// What a project's `using`s say about who owns what, where a method's body does not: a pool's `Rent`, a factory behind
// a delegate, a library's `Load(stream)`. How much a leak matters is for habits.ts, which needs these answers first.
import { type Call, type Graph, type Invoke, sourceOf } from "../../flow/graph.ts";
import type { Compilation } from "../../semantics/compilation.ts";
import type { MethodSymbol } from "../../semantics/symbols.ts";
import { symbolOf } from "../../semantics/types.ts";
import type { Program } from "../program.ts";
import { definePairQuery } from "../query.ts";
import { isDisposable, yieldsDisposable } from "./disposability.ts";
import { type MemberUse, usesOfMethod } from "./member-uses.ts";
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

const isUsuallyInUsing = definePairQuery((program, method: MethodSymbol, project: Compilation): boolean =>
  isUsual(
    usesOfMethod(program, method, project).filter((use) => !isKeptOrReturned(use)),
    isInUsing,
  ),
);

/** Such a call says nothing about who disposes the result. */
function isKeptOrReturned({ graph, instruction: { target } }: MemberUse<"call" | "closure">): boolean {
  return graph.instructions.some(
    (exit) =>
      (exit.kind === "store" || exit.kind === "return") &&
      exit.value?.variable &&
      sourceOf(exit.value.variable) === target,
  );
}

/**
 * Whether a method that we cannot see through only borrows an argument: the project's other callers go on to dispose
 * what they give it, and only this one does not.
 */
export function isLentByCustom(program: Program, graph: Graph, call: Call, ordinal: number): boolean {
  const { compilation } = graph.body.method.containingType;
  const { method, target } = call;
  if (!compilation || method?.methodKind !== "ordinary" || method.containingType.origin === "framework") return false;
  // A result that is disposable may wrap the argument, and disposing both does no harm.
  if ((target && yieldsDisposable(target.type)) || givesFromUsing(graph, call, ordinal)) return false;
  return lentOrdinalsOf(program, method, compilation).includes(ordinal);
}

const lentOrdinalsOf = definePairQuery((program, method: MethodSymbol, project: Compilation): readonly number[] => {
  const calls = usesOfMethod(program, method, project);
  return method.parameters
    .filter(({ type, refKind }) => refKind === "none" && isDisposable(type))
    .map(({ ordinal }) => ordinal)
    .filter((ordinal) => isUsual(calls, (graph, call) => givesFromUsing(graph, call, ordinal)));
});

function isUsual(
  calls: readonly MemberUse<"call" | "closure">[],
  test: (graph: Graph, call: Call) => boolean,
): boolean {
  const usings = calls.filter(({ graph, instruction }) => instruction.kind === "call" && test(graph, instruction));
  return usings.length >= MIN_USINGS && usings.length >= calls.length * MIN_SHARE;
}

function givesFromUsing(graph: Graph, call: Call, ordinal: number): boolean {
  const given = call.arguments.find(({ parameter }) => parameter?.ordinal === ordinal)?.value.variable;
  const source = given && sourceOf(given);
  return graph.instructions.some(
    (end) => end.kind === "dispose" && end.value.variable !== undefined && sourceOf(end.value.variable) === source,
  );
}

export function isInUsing(graph: Graph, call: Call): boolean {
  return graph.instructions.some((end) => {
    const made = end.kind === "dispose" && end.value.variable ? sourceOf(end.value.variable).definition : undefined;
    return (
      made !== undefined && made.start <= call.start && call.end <= made.end && (made === call || made.kind === "await")
    );
  });
}
