// Event handlers that keep their targets alive.

import {
  creationBehind,
  definitionOf,
  type Graph,
  type Instruction,
  isThis,
  type Operand,
  sourceOf,
  type Variable,
} from "../../flow/graph.ts";
import { blockOf, isOnEveryPath } from "../../flow/structure.ts";
import type { EventSymbol, FieldSymbol, MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { baseTypesOf, hasAttribute } from "../../semantics/types.ts";
import { familyOf } from "../collection/dispatch.ts";
import { isDelegate } from "../collection/raw-types.ts";
import { reachedInstructions, reachFrom } from "../collection/reach.ts";
import { THREAD_STATIC_ATTRIBUTE } from "../library/attributes.ts";
import { hasRole, hasTrait } from "../library/table.ts";
import { assignedValuesOf } from "../ownership/members/member-sources.ts";
import { graphsUsing, methodsOf } from "../ownership/members/member-uses.ts";
import { accessPathOf } from "../ownership/tracking/holders.ts";
import type { Program } from "../program.ts";
import { defineQuery } from "../query.ts";

/** A `+=` or a `-=` on an event, or on a field of a delegate type. */
export interface Subscription {
  readonly instruction: Instruction;
  readonly event: EventSymbol | FieldSymbol;
  readonly publisher: Operand | undefined;
  readonly handler: Operand;
  readonly adds: boolean;
}

/** How long a publisher lives: as long as the process, or as long as whoever passed it in sees fit. */
export type PublisherLife = "process" | "injected";

/** `Hub.Instance.Bus.Changed` is as long as real chains get. The limit only ends a circle of fields. */
const MAX_HOPS = 6;

export function subscriptionOf(instruction: Instruction): Subscription | undefined {
  const { node } = instruction;
  if (instruction.kind === "call" && node.kind === "subscription") {
    const handler = instruction.arguments[0]?.value;
    return handler && { instruction, event: node.event, publisher: instruction.receiver, handler, adds: node.adds };
  }
  if (instruction.kind !== "store" || node.kind !== "assignment" || node.operator === "=") return undefined;
  const handler = instruction.value.variable?.definition?.operands[1];
  if (!handler || node.operator === "??=" || !isDelegate(instruction.field.type)) return undefined;
  const { field, receiver: publisher } = instruction;
  return { instruction, event: eventOf(field), publisher, handler, adds: node.operator === "+=" };
}

/** Whether a delegate's target is `this`, or a closure that has it. */
export function holdsThis(program: Program, { variable }: Operand): boolean {
  const isClosureOverThis = ({ definition }: Variable): boolean =>
    definition?.kind === "closure" && definition.operands.some(isThis);
  const source = variable && sourceOf(variable);
  if (source?.definition?.kind !== "load") return source !== undefined && isClosureOverThis(source);
  const { receiver, field } = source.definition;
  return isThis(receiver) && assignedValuesOf(program, field).some((value) => isClosureOverThis(value.source));
}

/** A lambda that is written right at the `-=` equals no delegate that was ever added. */
export function isFreshLambda({ handler: { variable } }: Subscription): boolean {
  return variable?.kind === "temporary" && variable.definition?.node.kind === "lambda";
}

/** An accessor that is written by hand may keep the handler weakly, or elsewhere. */
export function mayHoldWeakly({ event }: Subscription): boolean {
  if (event.kind === "field") return false;
  const isHandWritten = event.containingType.origin === "source" && !event.backingField && !event.adder?.isAbstract;
  return isHandWritten || hasRole(event.adder, "subscribesWeakly");
}

export function publisherLifeOf(program: Program, graph: Graph, subscription: Subscription): PublisherLife | undefined {
  const { publisher } = subscription;
  if (!publisher) return "process";
  return isReplacedByEachCall(graph, subscription)
    ? undefined
    : lifeOf(program, graph.body.method, publisher.variable, 0);
}

/** `s_watcher = new(); s_watcher.Changed += …` lets go of the last publisher, and of its subscribers with it. */
function isReplacedByEachCall(graph: Graph, { instruction, publisher }: Subscription): boolean {
  const read = definitionOf(publisher?.variable);
  if (read?.kind !== "load" || !read.field.isStatic) return false;
  return graph.instructions.some((store) => {
    if (store.kind !== "store" || store.field !== read.field) return false;
    const isBeside = blockOf(graph, store) === blockOf(graph, instruction);
    return creationBehind(store.value.variable) !== undefined && (isBeside || isOnEveryPath(graph, store));
  });
}

export function isInjected(program: Program, graph: Graph, publisher: Operand): boolean {
  return lifeOf(program, graph.body.method, publisher.variable, 0) === "injected";
}

function lifeOf(
  program: Program,
  method: MethodSymbol,
  variable: Variable | undefined,
  hops: number,
): PublisherLife | undefined {
  const source = variable && sourceOf(variable);
  if (!source || source.kind === "this" || hops > MAX_HOPS) return undefined;
  if (hasTrait(source.type, "livesAsLongAsProcess")) return "process";
  if (source.kind === "parameter")
    return method.accessibility === "private" || method.containingMethod ? undefined : "injected";
  const read = source.definition;
  const isGetter = read?.kind === "call" && read.method?.methodKind === "getter" && read.arguments.length === 0;
  if (read?.kind !== "load" && !isGetter) return undefined;
  if (isPerFlow(read)) return undefined;
  if (!read.receiver) return read.kind === "load" || isLasting(program, read.method) ? "process" : undefined;
  if (!isThis(read.receiver)) return lifeOf(program, method, read.receiver.variable, hops + 1);
  if (read.kind !== "load") return undefined;
  const lives = assignedValuesOf(program, read.field).map((value) =>
    lifeOf(program, value.graph.body.method, value.source, hops + 1),
  );
  if (lives.length === 0 || lives.includes(undefined)) return undefined;
  return lives.includes("injected") ? "injected" : "process";
}

/** A compiled static property, such as `HttpContext.Current`, may give the object of one request or thread. */
function isLasting(program: Program, getter: MethodSymbol | undefined): boolean {
  if (getter?.containingType.origin !== "source") return false;
  const code = reachFrom(program, getter.containingType, [getter]);
  return !code.some((reached) => reachedInstructions(program, reached).some(isPerFlow));
}

/** Whether it reads what each thread, or each chain of awaits, has a value of its own for. */
function isPerFlow(read: Instruction): boolean {
  if (read.kind === "load") return hasAttribute(read.field, THREAD_STATIC_ATTRIBUTE);
  return read.kind === "call" && hasRole(read.method, "readsPerFlowValue");
}

/** Whether the type, a base, a subclass, the enclosing type, a helper or a user of the handler has a `-=` that may remove it. */
export function isEverRemoved(program: Program, type: TypeSymbol, added: Subscription): boolean {
  const target = targetOf(added);
  const mayMatch = (removal: Removal): boolean =>
    removal.event === added.event && (!removal.target || !target || removal.target === target);
  const relatives = [...baseTypesOf(type), ...familyOf(type), ...(type.containingType ? [type.containingType] : [])];
  if (relatives.some((relative) => removalsIn(program, relative)?.some(mayMatch) ?? true)) return true;
  if (dropsOwnHandlers(program, added.event)) return true;
  // Whoever can name the handler can remove it.
  const users =
    target && !target.containingMethod && target.accessibility !== "private" ? graphsUsing(program, target) : [];
  return users.some(({ instructions }) =>
    instructions.map(removalAt).some((removal) => removal?.event === added.event && removal.target === target),
  );
}

/** An event may be cleared as it is raised, or have handlers taken off that were looked up in a list. */
const dropsOwnHandlers = defineQuery((program, event: Subscription["event"]): boolean => {
  const field = event.kind === "field" ? event : event.backingField;
  if (field?.containingType.origin !== "source") return false;
  const isField = (operand: Operand | undefined): boolean => accessPathOf(operand?.variable).path.at(-1) === field;
  const clears = (step: Instruction): boolean =>
    step.kind === "store"
      ? step.field === field && !step.value.variable
      : step.kind === "call" && hasRole(step.method, "exchanges") && isField(step.arguments[0]?.value);
  const removesElement = (step: Instruction): boolean => {
    const removal = subscriptionOf(step);
    return removal?.event === event && !removal.adds && accessPathOf(removal.handler.variable).path.includes("element");
  };
  return graphsUsing(program, field).some(
    (graph) =>
      graph.instructions.some(removesElement) ||
      (graph.instructions.some(({ kind }) => kind === "invoke") && isReachedWithoutException(graph, clears)),
  );
});

function isReachedWithoutException(graph: Graph, isTarget: (step: Instruction) => boolean): boolean {
  const reached = new Set([graph.entry]);
  for (const { instructions, edges } of reached) {
    if (instructions.some(isTarget)) return true;
    for (const { to } of edges) reached.add(to);
  }
  return false;
}

interface Removal {
  readonly event: Subscription["event"];
  /** Missing where any handler may be meant. */
  readonly target: MethodSymbol | undefined;
}

/** Missing when a body cannot be read. */
const removalsIn = defineQuery((program, type: TypeSymbol): readonly Removal[] | undefined => {
  const graphs = methodsOf(program, type).map((method) => program.graphsIn(method));
  if (graphs.some(({ length }) => length === 0)) return undefined;
  // `Bus.Unsubscribe(OnChanged)` has the `-=` in a helper.
  const helpers = graphs
    .flat()
    .flatMap(({ calls }) => calls.filter((call) => call.arguments.some(({ value }) => isDelegate(value.type))))
    .flatMap(({ method }) => (method && program.graphOf(method)) ?? []);
  return [...graphs.flat(), ...helpers].flatMap(({ instructions }) =>
    instructions.flatMap((instruction) => removalAt(instruction) ?? []),
  );
});

function removalAt(instruction: Instruction): Removal | undefined {
  const subscription = subscriptionOf(instruction);
  if (subscription?.adds) return undefined;
  // A fresh lambda removes nothing, but it is reported itself, and one finding is enough.
  if (subscription)
    return { event: subscription.event, target: isFreshLambda(subscription) ? undefined : targetOf(subscription) };
  const isCleared = instruction.kind === "store" && !instruction.value.variable && isDelegate(instruction.field.type);
  return isCleared ? { event: eventOf(instruction.field), target: undefined } : undefined;
}

/** The method or the lambda that is written right at the `+=` or `-=`. An override counts as what it overrides. */
function targetOf({ handler: { variable } }: Subscription): MethodSymbol | undefined {
  let target = variable?.definition?.kind === "closure" ? variable.definition.method : undefined;
  while (target?.overridden) target = target.overridden;
  return target;
}

function eventOf(field: FieldSymbol): Subscription["event"] {
  return field.associated?.kind === "event" ? field.associated : field;
}
