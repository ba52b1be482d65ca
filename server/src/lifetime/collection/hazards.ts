// The uses of raw handles in a body, and whether their owners may be finalized meanwhile.

import type { Graph, Instruction, Operand } from "../../flow/graph.ts";
import { isThis } from "../../flow/graph.ts";
import { isHandleType } from "../../flow/handles.ts";
import type { Type } from "../../semantics/symbols.ts";
import { isNamed } from "../../semantics/types.ts";
import { append, NONE } from "../../syntax/collections.ts";
import { hasRole } from "../library/table.ts";
import { isDisposeMethod } from "../ownership/disposability.ts";
import type { Program } from "../program.ts";
import { defineQuery, type Query } from "../query.ts";
import { isKeptByEveryCaller } from "./callers.ts";
import { isFinalizable } from "./finalizer-facts.ts";
import { type Handle, handleAt } from "./handles.ts";
import { isMadeAsNonOwner } from "./non-owners.ts";
import { isPlainlyLiveAfter, lifeOf } from "./object-life.ts";
import type { Place } from "./places.ts";
import { isInteger, isRaw, isSpan } from "./raw-types.ts";
import { isKeptByCallee, passedBy, type RawUse, rawUseOf } from "./raw-uses.ts";
import { clears } from "./results.ts";
import { isCall } from "./slots.ts";
import { type Values, valuesIn } from "./values.ts";

export interface HandleUse {
  readonly instruction: Instruction;
  readonly operand: Operand;
  readonly handle: Handle;
  /** `outlives` is a handle that is returned or stored, although its owner was made here and nothing holds it. */
  readonly use: RawUse | "outlives";
}

/** The unprotected uses that keeping one object alive would cure. */
export interface Hazard {
  /** The variable's or the temporary's object. The owners are that object or its members. */
  readonly root: Place;
  /** In source order. */
  readonly uses: readonly [HandleUse, ...HandleUse[]];
}

/** Most bodies have neither an address nor a finalizable object, and cost no more than this test. */
export const mayUseHandles: Query<Graph, boolean> = defineQuery((program, graph: Graph) => {
  const isTelling = (type: Type): boolean => (isRaw(type) && !isSpan(type)) || isFinalizable(program, type);
  return graph.variables.some(({ type }) => isTelling(type.kind === "array" ? type.element : type));
});

export const handleUsesIn: Query<Graph, readonly HandleUse[]> = defineQuery((program, graph: Graph) => {
  if (!mayUseHandles(program, graph)) return [];
  const values = valuesIn(program, graph);
  const found: HandleUse[] = [];
  const ownedElsewhere = new Set<Place>();
  for (const instruction of graph.instructions) {
    if (instruction.kind === "copy" || instruction.kind === "compute" || instruction.kind === "load") continue;
    for (const operand of instruction.operands) {
      for (const place of passedBy(values, instruction, operand)) {
        const handle = handleAt(program, place);
        // A pointer-sized result that is cast to a number was a number all along.
        if (!handle || (isInteger(operand.type) && (place.step === "derived" || place.step === "interior"))) continue;
        const use = outlivesBody(values, instruction, operand, handle)
          ? "outlives"
          : rawUseOf(program, instruction, operand, place);
        // A guessed pointer that goes anywhere but into a read may be freed there, so it was an allocation after all.
        if (handle.isGuess && !isOnlyRead(instruction, use)) ownedElsewhere.add(place);
        if (use) found.push({ instruction, operand, handle, use });
      }
    }
  }
  return found.filter(({ handle }) => !ownedElsewhere.has(handle.place));
});

function isOnlyRead(instruction: Instruction, use: HandleUse["use"] | undefined): boolean {
  if (typeof use === "object") return use.kind !== "native";
  return !use && instruction.kind === "call" && hasRole(instruction.method, "ignoresMemory");
}

function outlivesBody(values: Values, instruction: Instruction, operand: Operand, { owner }: Handle): boolean {
  const { origin } = owner;
  if (origin.kind !== "instruction" || origin.instruction.kind !== "call" || !origin.instruction.creates) return false;
  if (owner.parent) return false;
  if (instruction.kind === "return") return true;
  if (instruction.kind !== "store" || instruction.value !== operand || instruction.isWriteBack) return false;
  return !instruction.receiver || values.of(instruction, instruction.receiver).some((target) => target.isThis);
}

export const hazardsIn: Query<Graph, readonly Hazard[]> = defineQuery((program, graph: Graph) => {
  if (!mayUseHandles(program, graph)) return NONE;
  const byRoot = new Map<Place, HandleUse[]>();
  for (const each of handleUsesIn(program, graph)) {
    if (!isProtected(program, graph, each) && !isMadeAsNonOwner(program, graph, each.handle))
      append(byRoot, each.handle.owner.root, each);
  }
  return [...byRoot].flatMap(([root, unsorted]): Hazard[] => {
    const [first, ...rest] = unsorted.sort((a, b) => a.instruction.start - b.instruction.start);
    if (!first || !unsorted.some(isCertain) || isKeptByEveryCaller(program, graph, root)) return [];
    return [{ root, uses: [first, ...rest] }];
  });
});

/**
 * A buffer that native code gave for a handle, and that is copied and never freed, belongs to that handle. Text may
 * well be a constant, so such a read only moves the fix for another use further down.
 */
function isCertain({ handle, instruction, operand }: HandleUse): boolean {
  if (!handle.isGuess) return true;
  if (instruction.kind !== "call") return isHandleType(operand.type);
  return (
    instruction.method?.containingType.origin === "framework" && !isNamed(instruction.target?.type, "System.String")
  );
}

function isProtected(program: Program, graph: Graph, { instruction, handle, use }: HandleUse): boolean {
  if (use !== "outlives" && isPlainlyLiveAfter(program, graph, handle.owner, instruction)) return true;
  const values = valuesIn(program, graph);
  const life = lifeOf(program, graph, handle.owner);
  if (use === "outlives") {
    const isHeld = life.keepers.places.size > 1 || life.escapes.length > 0 || life.isLiveOnEntry(graph.exit);
    return isHeld || graph.usingEnds.length > 0 || graph.instructions.some((each) => disarms(values, each, handle));
  }
  if (life.isSafeDuring(instruction) || isKeptByCallee(life, instruction, use)) return true;
  if (use.kind === "touch" && (handle.owner.isThis || isImmediate(program, graph, instruction, handle))) return true;
  return disarmersIn(program, graph).some(
    (each) => disarms(values, each, handle) && values.positions.precedes(each, instruction),
  );
}

/** The collector stops a thread at a call or in a loop, so it cannot get between `x.Pointer` and `[0]`. */
function isImmediate(program: Program, graph: Graph, touch: Instruction, { owner }: Handle): boolean {
  const life = lifeOf(program, graph, owner);
  const { positions } = valuesIn(program, graph);
  return !graph.instructions.some(
    (between) =>
      (between === touch || (isCall(between) && !life.isLiveBefore(between))) && positions.precedes(between, touch),
  );
}

const disarmersIn = defineQuery((_program, graph: Graph) =>
  graph.instructions.filter((each) =>
    each.kind === "store"
      ? clears(each, each.field)
      : disposedBy(each) ||
        (each.kind === "call" &&
          (hasRole(each.method, "protectsHandle") || hasRole(each.method, "suppressesFinalizer"))),
  ),
);

/** After this instruction the finalizer does not run, or no longer finds the handle. */
function disarms(values: Values, instruction: Instruction, { owner, member }: Handle): boolean {
  const isOwner = (operand: Operand | undefined): boolean =>
    operand !== undefined && values.of(instruction, operand).includes(owner);
  if (instruction.kind === "store") return clears(instruction, member) && isOwner(instruction.receiver);
  if (isOwner(disposedBy(instruction))) return true;
  if (instruction.kind !== "call") return false;
  if (hasRole(instruction.method, "protectsHandle")) return isOwner(instruction.receiver);
  return hasRole(instruction.method, "suppressesFinalizer") && isOwner(instruction.arguments[0]?.value);
}

/** The object that a `using` or a `Dispose()` releases. A type's own code may dispose it and set it up again. */
function disposedBy(step: Instruction): Operand | undefined {
  if (step.kind === "dispose") return step.value;
  const isDisposal = step.kind === "call" && step.method && isDisposeMethod(step.method);
  return isDisposal && !isThis(step.receiver) ? step.receiver : undefined;
}

/** The last use of the owner on the way to a use of its handle, with the operand that it is made through. */
export function lastUseBefore(
  program: Program,
  graph: Graph,
  { instruction, handle }: HandleUse,
): Instruction | undefined {
  const life = lifeOf(program, graph, handle.owner);
  const { positions } = valuesIn(program, graph);
  const earlier = graph.instructions.slice(0, graph.instructions.indexOf(instruction));
  return earlier.findLast((each) => life.useIn(each) && positions.precedes(each, instruction));
}
