// Event handlers that keep their targets alive.
import { type Graph, type Instruction, isThis, type Operand, sourceOf, type Variable } from "../../flow/graph.ts";
import type { EventSymbol, FieldSymbol, MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { baseTypesOf } from "../../semantics/types.ts";
import { familyOf } from "../collection/dispatch.ts";
import { isDelegate } from "../collection/raw-types.ts";
import { hasRole, hasTrait } from "../library/table.ts";
import { assignedValuesOf } from "../ownership/member-sources.ts";
import { methodsOf } from "../ownership/member-uses.ts";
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
  const event = field.associated?.kind === "event" ? field.associated : field;
  return { instruction, event, publisher, handler, adds: node.operator === "+=" };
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

export function publisherLifeOf(
  program: Program,
  graph: Graph,
  { publisher }: Subscription,
): PublisherLife | undefined {
  return publisher ? lifeOf(program, graph.body.method, publisher.variable, 0) : "process";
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
  if (!read.receiver) return read.kind === "load" || isLasting(read.method) ? "process" : undefined;
  if (!isThis(read.receiver)) return lifeOf(program, method, read.receiver.variable, hops + 1);
  if (read.kind !== "load") return undefined;
  const lives = assignedValuesOf(program, read.field).map((value) =>
    lifeOf(program, value.graph.body.method, value.source, hops + 1),
  );
  if (lives.length === 0 || lives.includes(undefined)) return undefined;
  return lives.includes("injected") ? "injected" : "process";
}

/** A compiled static property, such as `HttpContext.Current`, may give the object of one request or thread. */
function isLasting(getter: MethodSymbol | undefined): boolean {
  return getter?.containingType.origin === "source";
}

/** Whether the type, a base, a subclass or a nested type has a `-=` on the event. */
export function isEverRemoved(program: Program, type: TypeSymbol, event: Subscription["event"]): boolean {
  const relatives = [...baseTypesOf(type), ...familyOf(type), ...(type.containingType ? [type.containingType] : [])];
  return relatives.some((relative) => removalsIn(program, relative)?.has(event) ?? true);
}

/** Missing when a body cannot be read. Assigning the delegate anew removes its handlers too. */
const removalsIn = defineQuery((program, type: TypeSymbol): ReadonlySet<Subscription["event"]> | undefined => {
  const removed = new Set<Subscription["event"]>();
  for (const method of methodsOf(program, type)) {
    const graphs = program.graphsIn(method);
    if (graphs.length === 0) return undefined;
    for (const instruction of graphs.flatMap(({ instructions }) => instructions)) {
      const subscription = subscriptionOf(instruction);
      if (subscription && !subscription.adds) removed.add(subscription.event);
      else if (!subscription && instruction.kind === "store" && !instruction.value.variable) {
        const { field } = instruction;
        removed.add(field.associated?.kind === "event" ? field.associated : field);
      }
    }
  }
  return removed;
});
