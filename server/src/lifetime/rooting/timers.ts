// Periodic timers that keep the object whose code they call alive.

import { comesFrom, definitionOf, type Graph, type Instruction, isThis, type Operand } from "../../flow/graph.ts";
import type { FieldSymbol } from "../../semantics/symbols.ts";
import { isInfinite } from "../collection/background.ts";
import { operandsNamed } from "../collection/slots.ts";
import { hasRole, isTimer } from "../library/table.ts";
import { delegateTarget } from "../ownership/calls/callees.ts";
import { disposedOperandOf } from "../ownership/disposals.ts";
import { graphsUsing, usesOfField } from "../ownership/members/member-uses.ts";
import { releasesOf } from "../ownership/members/releases.ts";
import { usageOf } from "../ownership/tracking/holders.ts";
import type { Program } from "../program.ts";
import { holdsThis, subscriptionOf } from "./subscriptions.ts";

export interface SelfRootingTimer {
  /** Missing for a timer that only a local has. */
  readonly field: FieldSymbol | undefined;
  /** The call that gives the timer its hold on the object. */
  readonly hold: Use;
}

interface Use {
  readonly graph: Graph;
  readonly instruction: Instruction;
}

export function isTimerCreation(instruction: Instruction): boolean {
  if (instruction.kind !== "call" || !instruction.target) return false;
  const { type } = instruction.target;
  if (!instruction.creates && !hasRole(instruction.method, "switchesTimer")) return false;
  return isTimer(type);
}

export function selfRootingTimerAt(
  program: Program,
  graph: Graph,
  creation: Instruction,
): SelfRootingTimer | undefined {
  const isCreated = (operand: Operand): boolean => comesFrom(operand, creation.target);
  const local = usesIn(graph, isCreated);
  const store = local
    .map(({ instruction }) => instruction)
    .find((each) => each.kind === "store" && isCreated(each.value));
  const field = store?.kind === "store" && isThis(store.receiver) ? store.field : undefined;
  if (local.some((use) => !(field && use.instruction === store) && !staysInSight(use, isCreated))) return undefined;
  if (field ? isReleased(program, field) : needsHolder(creation)) return undefined;

  const uses = [{ graph, instruction: creation }, ...local, ...(field ? usesThrough(program, field) : [])];
  const instructions = uses.map(({ instruction }) => instruction);
  if (
    !instructions.some((each) => startsRepeating(program, each)) ||
    instructions.some((each) => each !== creation && stops(each))
  )
    return undefined;
  if (instructions.some((each) => mayStopThroughSender(program, each))) return undefined;
  const hold = uses.find(({ instruction }) => givesThis(program, instruction));
  return hold && { field, hold };
}

/** A timer that has been stopped holds nothing, and nothing holds it. */
export function isStoppedTimer(program: Program, field: FieldSymbol): boolean {
  if (!isTimer(field.type)) return false;
  return usesThrough(program, field).some(({ instruction }) => stops(instruction));
}

function usesIn(graph: Graph, isTheTimer: (operand: Operand) => boolean): Use[] {
  return graph.instructions
    .filter(({ operands }) => operands.some(isTheTimer))
    .map((instruction) => ({ graph, instruction }));
}

function usesThrough(program: Program, field: FieldSymbol): Use[] {
  const isRead = ({ variable }: Operand): boolean => {
    const read = definitionOf(variable);
    return read?.kind === "load" && read.field === field;
  };
  return graphsUsing(program, field).flatMap((graph) => usesIn(graph, isRead));
}

/** Code that is given the timer, a lambda included, may stop it. */
function staysInSight({ graph, instruction }: Use, isTheTimer: (operand: Operand) => boolean): boolean {
  if (instruction.kind === "call") return !instruction.arguments.some(({ value }) => isTheTimer(value));
  if (instruction.kind !== "copy") return instruction.kind === "compute";
  const { target } = instruction;
  return target?.definition === instruction || usesIn(graph, ({ variable }) => variable === target).length === 0;
}

function isReleased(program: Program, field: FieldSymbol): boolean {
  const { methods, isHandedOn, isUnknown } = releasesOf(program, field);
  return methods.length > 0 || isHandedOn || isUnknown;
}

/** Such a timer is collected when nothing holds it, and its hold on the object ends with it. */
function needsHolder(creation: Instruction): boolean {
  return creation.kind === "call" && hasRole(creation.method, "createsBackgroundWork");
}

function startsRepeating(program: Program, call: Instruction): boolean {
  if (call.kind !== "call" || !hasRole(call.method, "switchesTimer") || stops(call)) return false;
  const [period] = operandsNamed(call, "period");
  return period ? !valuesOf(program, period).some((value) => isInfinite(value) || isZero(value)) : !call.creates;
}

/** The operand, or what a static field is set to, since a `TimeSpan` cannot be a constant. */
function valuesOf(program: Program, operand: Operand): Operand[] {
  const read = definitionOf(operand.variable);
  if (read?.kind !== "load" || !read.field.isStatic || read.field.containingType.origin !== "source") return [operand];
  return usesOfField(program, read.field).flatMap(({ instruction }) =>
    instruction.kind === "store" ? instruction.value : [],
  );
}

/** A handler gets the timer as its sender. */
function mayStopThroughSender(program: Program, instruction: Instruction): boolean {
  const subscription = subscriptionOf(instruction);
  const handler = subscription && delegateTarget(subscription.handler);
  const graph = handler && program.graphOf(handler);
  const sender = graph?.parameters[0];
  return !!graph && !!sender && usageOf(program, graph).lastReadOf(sender) !== undefined;
}

/** A method in source that is given the timer may stop it. */
function isGivenToHelper(call: Instruction): boolean {
  return (
    call.kind === "call" &&
    call.method?.containingType.origin === "source" &&
    call.arguments.some(({ value }) => isTimer(value.type))
  );
}

function stops(call: Instruction): boolean {
  if (disposedOperandOf(call) || subscriptionOf(call)?.adds === false) return true;
  return call.kind === "opaque" || stopsTimer(call) || isGivenToHelper(call);
}

export function stopsTimer(call: Instruction): boolean {
  if (call.kind !== "call") return false;
  if (hasRole(call.method, "stopsTimer")) return true;
  if (!hasRole(call.method, "switchesTimer") && !hasRole(call.method, "setsRepetition")) return false;
  return (
    operandsNamed(call, "value").some(({ constant }) => constant !== true) ||
    operandsNamed(call, "dueTime").some(isInfinite)
  );
}

export function isZero({ constant, variable }: Operand): boolean {
  const read = variable?.definition;
  if (read?.kind === "call" && read.method?.containingType.fullName === "System.TimeSpan")
    return !read.receiver && read.arguments.every(({ value }) => isZero(value));
  const isZeroSpan =
    read?.kind === "load" && read.field.name === "Zero" && read.field.containingType.fullName === "System.TimeSpan";
  return constant === 0 || constant === 0n || isZeroSpan;
}

function givesThis(program: Program, call: Instruction): boolean {
  if (call.kind !== "call" || !(isTimerCreation(call) || subscriptionOf(call)?.adds)) return false;
  return call.arguments.some(({ value }) => isThis(value) || holdsThis(program, value));
}
