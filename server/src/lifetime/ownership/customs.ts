// What a project's `using`s say about who owns what, where a method's body does not: a pool's `Rent`, a factory behind
// a delegate, a library's `Load(stream)`. How much a leak matters is for severity/, which needs these answers first.

import {
  type Call,
  comesFrom,
  definitionOf,
  type Graph,
  type Instruction,
  type Invoke,
  type Operand,
  sourceOf,
  type Variable,
} from "../../flow/graph.ts";
import type { Compilation } from "../../semantics/compilation.ts";
import type { FieldSymbol, MethodSymbol, ParameterSymbol, Type } from "../../semantics/symbols.ts";
import { sameType, symbolOf, UNKNOWN } from "../../semantics/types.ts";
import { hasTrait } from "../library/table.ts";
import type { Program } from "../program.ts";
import { definePairQuery, defineQuery } from "../query.ts";
import { invokedMemberOf } from "./calls/delegates.ts";
import { maySpare } from "./calls/occasional-disposal.ts";
import { takesDisposable } from "./calls/wrapping.ts";
import {
  awaitedType,
  givesDisposable,
  isDisposable,
  isDisposalInterface,
  isDisposeMethod,
  isTask,
} from "./disposability.ts";
import { graphsUsing, usesOfMethod } from "./members/member-uses.ts";
import { usageOf } from "./tracking/holders.ts";
import type { Fate, Slot } from "./vocabulary.ts";

/** One `using` may be a mistake of its own. Asking for more would miss methods that are seldom called. */
const MIN_USINGS = 2;
/** Below this share of its callers, a `using` is a matter of the arguments or of taste. */
const MIN_SHARE = 2 / 3;

/** Whether the call lacks the `using` in which the rest of its project puts the same method's result. */
export function lacksCustomaryUsing(program: Program, graph: Graph, call: Call | Invoke): boolean {
  const { compilation } = graph.body.method.containingType;
  if (!call.target || !compilation || takesDisposable(call) || isResultDisposed(graph, call)) return false;
  // A pool makes up for an object that someone keeps for life, and its keeper need not become disposable for that.
  if (!isDisposable(graph.body.method.containingType.selfType) && endsIn(graph, call.target, "store")) return false;
  if (call.kind === "call") return isUsual(votesLike(program, call, compilation));
  const member = invokedMemberOf(call);
  return member !== undefined && isUsual(votesOnDelegate(program, member));
}

function votesLike(program: Program, call: Call, project: Compilation): readonly Vote[] {
  const { method, target } = call;
  if (!target || method?.containingType.origin !== "source" || mayGiveOwnReceiver(call)) return [];
  if (method.methodKind !== "ordinary" && !call.creates) return [];
  // What `Create<T>()` gives for one `T` says nothing about another.
  const isGeneric = (awaitedType(method.returnType) ?? method.returnType).kind === "typeParameter";
  const votes = votesOn(program, method, project);
  return isGeneric ? votes.filter((each) => sameType(each.type, target.type)) : votes;
}

/** A bare `IDisposable` has no other use, so whoever puts one in a local and never reads that has left out a `using`. */
export function isForgottenToken(program: Program, graph: Graph, call: Call | Invoke): boolean {
  const method = call.kind === "call" ? call.method : undefined;
  if (method?.methodKind !== "ordinary" || method.containingType.origin === "framework") return false;
  if (!isDisposalInterface(awaitedType(method.returnType) ?? method.returnType) || takesDisposable(call)) return false;
  const isUnreadToken = (local: Variable | undefined): boolean =>
    local?.kind === "local" &&
    !local.isCaptured &&
    isDisposalInterface(local.type) &&
    !usageOf(program, graph).lastReadOf(local);
  return graph.instructions.some(
    (copy) =>
      copy.kind === "copy" &&
      copy.value.variable &&
      isResultOf(call, sourceOf(copy.value.variable)) &&
      isUnreadToken(copy.target),
  );
}

/** One call that has a say in a custom. */
interface Vote {
  readonly isDisposed: boolean;
}

const votesOn = definePairQuery(
  (program, method: MethodSymbol, project: Compilation): readonly (Vote & { readonly type: Type })[] =>
    usesOfMethod(program, method, project)
      .filter(({ graph, instruction }) => !isKeptOrReturned(graph, instruction))
      .map(({ graph, instruction: call }) => ({
        type: call.target?.type ?? UNKNOWN,
        isDisposed: call.kind === "call" && !mayGiveOwnReceiver(call) && isResultDisposed(graph, call),
      })),
);

const votesOnDelegate = defineQuery((program, member: FieldSymbol): readonly Vote[] =>
  graphsUsing(program, member).flatMap((graph) =>
    graph.instructions.flatMap((instruction) =>
      instruction.kind === "invoke" && invokedMemberOf(instruction) === member && !isKeptOrReturned(graph, instruction)
        ? { isDisposed: isResultDisposed(graph, instruction) }
        : [],
    ),
  ),
);

/** A `using` on a fluent call is for the receiver. Nobody means that when the receiver is a member or a parameter. */
function mayGiveOwnReceiver({ receiver, target }: Call): boolean {
  if (!receiver || !target || symbolOf(receiver.type) !== symbolOf(target.type)) return false;
  const source = receiver.variable && sourceOf(receiver.variable);
  const read = source?.definition;
  const isMember = read?.kind === "load" || (read?.kind === "call" && read.method?.methodKind === "getter");
  return !isMember && source?.symbol?.kind !== "parameter";
}

/** Such a call says nothing about who disposes the result. */
function isKeptOrReturned(graph: Graph, { target }: Instruction): boolean {
  return endsIn(graph, target, "store") || endsIn(graph, target, "return");
}

function endsIn({ instructions }: Graph, result: Variable | undefined, kind: "store" | "return"): boolean {
  return instructions.some((end) => end.kind === kind && comesFrom(end.value, result));
}

/**
 * Whether a method that leaves an object with this fate, for all that we can see, only borrows it: the project's other
 * callers go on to dispose what they give it, and only this one does not.
 */
export function isLentByCustom(program: Program, graph: Graph, call: Call, slot: Slot, fate: Fate): boolean {
  const { compilation } = graph.body.method.containingType;
  const { method } = call;
  if (fate === "borrowed" || fate === "disposed" || !compilation) return false;
  if (method?.methodKind !== "ordinary" || method.containingType.origin === "framework") return false;
  if (slot === "receiver") {
    const source = sourceOfReceiver(call);
    if (isDisposedIn(graph, source) || !maySpare(program, graph, call, slot)) return false;
    return (
      isUsuallyDisposedAfter(program, method, compilation) ||
      (fate === "maybeDisposed" && isUsuallyInUsing(program, source, compilation))
    );
  }
  // People put a `using` on what a callee is seen to take over, too, which does no harm.
  const parameter = typeof slot === "number" && fate !== "handedOn" ? method.parameters[slot] : undefined;
  // A result that is disposable may wrap the argument.
  if (!parameter || givesDisposable(call) || disposesArgument(graph, call, parameter)) return false;
  if (fate === "maybeDisposed" && !maySpare(program, graph, call, parameter.ordinal)) return false;
  return lentOrdinalsOf(program, method, compilation).includes(parameter.ordinal);
}

function isUsuallyInUsing(program: Program, source: Variable | undefined, project: Compilation): boolean {
  const made = source?.definition;
  return made?.kind === "call" && made.creates && !!made.method && isUsual(votesOn(program, made.method, project));
}

const isUsuallyDisposedAfter = definePairQuery((program, method: MethodSymbol, project: Compilation): boolean =>
  isUsual(
    usesOfMethod(program, method, project).flatMap(({ graph, instruction: call }) => {
      const source = call.kind === "call" ? sourceOfReceiver(call) : undefined;
      const made = source?.definition;
      const isOwn = made?.kind === "await" || (made?.kind === "call" && made.method?.methodKind !== "getter");
      return isOwn ? { isDisposed: isDisposedIn(graph, source) } : [];
    }),
  ),
);

function sourceOfReceiver({ receiver }: Call): Variable | undefined {
  return receiver?.variable && sourceOf(receiver.variable);
}

const lentOrdinalsOf = definePairQuery((program, method: MethodSymbol, project: Compilation): readonly number[] => {
  const calls = overloadsOf(method).flatMap((overload) => usesOfMethod(program, overload, project));
  return method.parameters
    .filter(({ type, refKind }) => refKind === "none" && isDisposable(type))
    .filter((parameter) =>
      isUsual(
        calls.flatMap(({ graph, instruction: call }) =>
          call.kind === "call" && givesItsOwn(call, parameter)
            ? { isDisposed: disposesArgument(graph, call, parameter) }
            : [],
        ),
      ),
    )
    .map(({ ordinal }) => ordinal);
});

/** `Load` and `LoadAsync`, with all their overloads. */
function overloadsOf({ name, containingType }: MethodSymbol): MethodSymbol[] {
  const stem = name.replace(/Async$/, "");
  return [stem, `${stem}Async`]
    .flatMap((each) => containingType.membersNamed(each))
    .filter((member) => member.kind === "method");
}

/** The source of a call's argument for this parameter, or for the one of the same name and type in an overload. */
function sourceGivenTo(call: Call, { name, type }: ParameterSymbol): Variable | undefined {
  const given = call.arguments.find(({ parameter }) => parameter?.name === name && sameType(parameter.type, type));
  return given?.value.variable && sourceOf(given.value.variable);
}

/** A caller that only passes on its own parameter, or a stream in memory, has no reason for a `using` either way. */
function givesItsOwn(call: Call, parameter: ParameterSymbol): boolean {
  const source = sourceGivenTo(call, parameter);
  return source !== undefined && source.symbol?.kind !== "parameter" && !hasTrait(source.type, "harmless");
}

function isUsual(votes: readonly Vote[]): boolean {
  const usings = votes.filter((vote) => vote.isDisposed);
  return usings.length >= MIN_USINGS && usings.length >= votes.length * MIN_SHARE;
}

function disposesArgument(graph: Graph, call: Call, parameter: ParameterSymbol): boolean {
  return isDisposedIn(graph, sourceGivenTo(call, parameter));
}

function isDisposedIn(graph: Graph, source: Variable | undefined): boolean {
  return source !== undefined && disposedSourcesIn(graph).includes(source);
}

/** A `Dispose()` in a `finally` says as much as a `using`. One elsewhere may be of an object that was only looked up. */
function disposedSourcesIn({ usingEnds, calls }: Graph): Variable[] {
  const disposals = calls.filter(({ method }) => method && isDisposeMethod(method));
  // The code of a `finally` is in the graph once for each way out.
  const inFinally = disposals.filter((call) => disposals.some((copy) => copy !== call && copy.node === call.node));
  const disposed = [...usingEnds.map(({ value }) => value), ...inFinally.map(({ receiver }) => receiver)];
  return disposed.flatMap((value) => (value?.variable ? sourceOf(value.variable) : []));
}

export function isInUsing(graph: Graph, call: Call): boolean {
  return graph.usingEnds.some(({ value }) => value.variable && isResultOf(call, sourceOf(value.variable)));
}

function isResultDisposed(graph: Graph, call: Call | Invoke): boolean {
  return disposedSourcesIn(graph).some((source) => isResultOf(call, source));
}

/** Whether the variable is the first to have the result of the call, awaited or not. */
function isResultOf(call: Call | Invoke, { definition: made }: Variable): boolean {
  return made === call || (made?.kind === "await" && isTaskOf(call, made.value));
}

/** The call's own task, or one that is made from it, as by `ConfigureAwait` or `WaitAsync`. */
function isTaskOf(call: Call | Invoke, { variable, type }: Operand): boolean {
  const made = isTask(type) ? definitionOf(variable) : undefined;
  return made === call || (made?.kind === "call" && made.operands.some((operand) => isTaskOf(call, operand)));
}
