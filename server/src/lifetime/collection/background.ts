// Timers, watchers and the like, which work only while something holds them.

import type { Call, Graph, Instruction, Operand } from "../../flow/graph.ts";
import { hasRole, hasTrait, isRootedWhileWorking } from "../library/table.ts";
import { effectOf } from "../ownership/calls/effects.ts";
import type { Program } from "../program.ts";
import { lifeOf } from "./object-life.ts";
import type { Place } from "./places.ts";
import { slotOfOperand } from "./slots.ts";
import { valuesIn } from "./values.ts";

export interface UnrootedObject {
  readonly object: Place;
  readonly creation: Call;
  /** The last instruction that uses it, which may be the creation. */
  readonly lastUse: Instruction;
}

/** `Timeout.Infinite`, as each of the integer overloads takes it. */
const NEVER: readonly unknown[] = [-1, -1n, 0xffff_ffff];

export function unrootedObjectsIn(program: Program, graph: Graph): UnrootedObject[] {
  return graph.calls.filter(createsBackgroundWork).flatMap((creation) => {
    const object = valuesIn(program, graph)
      .resultOf(creation)
      .find(({ origin }) => origin.kind === "instruction" && origin.instruction === creation);
    const lastUse = object && lastUseIfUnrooted(program, graph, object, creation);
    return object && lastUse ? [{ object, creation, lastUse }] : [];
  });
}

function createsBackgroundWork(call: Call): boolean {
  return (
    call.target !== undefined &&
    hasRole(call.method, "createsBackgroundWork") &&
    !isRootedWhileWorking(call.target.type)
  );
}

function lastUseIfUnrooted(program: Program, graph: Graph, object: Place, creation: Call): Instruction | undefined {
  const values = valuesIn(program, graph);
  const life = lifeOf(program, graph, object);
  const keepers = life.keepers.places;
  if (life.escapes.length > 0 || life.lingering.length > 0 || life.isLiveOnEntry(graph.exit)) return undefined;
  if ([...keepers.keys()].some(({ origin }) => origin.kind === "entry")) return undefined;
  const isHeldByItsCallback =
    hasTrait(object.type, "rootsItsCallback") &&
    creation.operands.some((operand) => values.of(creation, operand).some((place) => keepers.has(place)));
  if (isHeldByItsCallback) return undefined;

  const uses = graph.instructions.filter((each) => each !== creation && life.useIn(each));
  const switches = [creation, ...uses].filter(
    (each) => each.kind === "call" && hasRole(each.method, "startsBackgroundWork"),
  );
  const lastSwitch = switches.at(-1);
  if (lastSwitch?.kind !== "call" || !turnsOn(lastSwitch)) return undefined;
  const isManaged = (use: Instruction): boolean => {
    // An endless loop that uses it keeps it for as long as the program runs.
    if (use.kind === "dispose" || (values.positions.isInLoop(use) && !values.positions.isInLoop(creation))) return true;
    if (use.kind === "invoke") return true;
    if (use.kind !== "call") return false;
    if (hasRole(use.method, "keepsAlive") || hasRole(use.method, "usesInForeground")) return true;
    const operand = life.useIn(use);
    const slot = operand && slotOfOperand(use, operand);
    const isOwnMember =
      use.method?.containingType.origin === "framework" && operand && values.of(use, operand).includes(object);
    return !isOwnMember || slot === undefined || effectOf(program, graph, use, slot).fate !== "borrowed";
  };
  return uses.some(isManaged) ? undefined : (uses.at(-1) ?? creation);
}

function turnsOn(call: Call): boolean {
  return call.arguments.every(({ parameter, value }) => {
    switch (parameter?.name) {
      case "dueTime":
        return !isInfinite(value);
      case "value":
        return value.constant !== false;
      case "name":
        return value.constant !== null;
      // A mutex keeps its name for as long as a live thread owns it.
      case "initiallyOwned":
        return value.constant === false;
      default:
        return true;
    }
  });
}

export function isInfinite({ constant, variable }: Operand): boolean {
  const read = variable?.definition;
  // `TimeSpan.FromMilliseconds(-1)` is what `Timeout.InfiniteTimeSpan` stands for.
  if (read?.kind === "call" && read.method?.containingType.fullName === "System.TimeSpan")
    return read.arguments.some(({ value }) => value.constant === -1 || value.constant === -1n);
  return (
    NEVER.includes(constant) ||
    (read?.kind === "load" && read.field.containingType.fullName === "System.Threading.Timeout")
  );
}
