// Where a raw value is really used: given to native code, read or written. Comparing, storing or printing it is harmless.

import {
  type Argument,
  type Call,
  definitionOf,
  type Graph,
  type Instruction,
  type Invoke,
  type Operand,
} from "../../flow/graph.ts";
import { isHandleType } from "../../flow/handles.ts";
import type { MethodSymbol, Type } from "../../semantics/symbols.ts";
import { isNamed, symbolOf } from "../../semantics/types.ts";
import { hasRole } from "../library/table.ts";
import type { Program } from "../program.ts";
import { definePairQuery } from "../query.ts";
import { sourceTargetsOf } from "./dispatch.ts";
import { handleAt } from "./handles.ts";
import { lifeOf, type ObjectLife } from "./object-life.ts";
import type { Place } from "./places.ts";
import {
  canHoldObjects,
  isInteger,
  isRawOrInteger,
  isRawSequence,
  isReference,
  isSpan,
  isStruct,
} from "./raw-types.ts";
import { isCall, operandsIn, type Slot, slotOfOperand, variableIn } from "./slots.ts";
import { type Values, valuesIn } from "./values.ts";

export interface RawUse {
  /** `access` is a call that only reads or writes the memory, and `touch` does that once, without a call. */
  readonly kind: "native" | "access" | "touch";
  /** The inputs that the callee keeps alive for as long as it uses the value. */
  readonly keeps: "all" | readonly Slot[];
}

const NATIVE: RawUse = { kind: "native", keeps: "all" };
const ACCESS: RawUse = { kind: "access", keeps: "all" };
const TOUCH: RawUse = { kind: "touch", keeps: [] };

function mayCarryHandle(type: Type): boolean {
  return type.kind === "array" || type.kind === "typeParameter" || isRawOrInteger(type) || isRawSequence(type);
}

/** The places that an operand passes on. In `pointer->Method()` the callee works on the memory behind the pointer. */
export function passedBy(values: Values, instruction: Instruction, operand: Operand): Place[] {
  const load = pointerLoadOf(instruction, operand);
  if (load) return values.of(load, load.receiver);
  return mayCarryHandle(operand.type) ? values.of(instruction, operand) : [];
}

function pointerLoadOf(
  instruction: Instruction,
  operand: Operand,
): Extract<Instruction, { kind: "loadElement" }> | undefined {
  const load =
    instruction.kind === "call" && instruction.receiver === operand ? operand.variable?.definition : undefined;
  const isPointerLoad = load?.kind === "loadElement" && load.receiver.type.kind === "pointer";
  return isPointerLoad && symbolOf(operand.type)?.origin !== "framework" ? load : undefined;
}

export function rawUseOf(
  program: Program,
  instruction: Instruction,
  operand: Operand,
  place: Place,
): RawUse | undefined {
  switch (instruction.kind) {
    case "loadElement":
    case "storeElement": {
      // An array or a stack buffer of handles is not the memory that they stand for.
      const isMemory = isReference(operand.type) ? isReference(place.type) : !holdsHandles(operand.type, place);
      return operand === instruction.receiver && isMemory && !isStructValue(operand.type) ? TOUCH : undefined;
    }
    case "invoke":
      return invoked(instruction, operand);
    case "call":
      return pointerLoadOf(instruction, operand) ? NATIVE : called(program, instruction, operand, place);
    default:
      return undefined;
  }
}

function isStructValue(type: Type): boolean {
  return isStruct(type) && !isSpan(type);
}

function holdsHandles(container: Type, place: Place): boolean {
  const element =
    container.kind === "pointer" ? container.element : container.kind === "named" && container.arguments[0];
  return !!element && element.kind === "named" && element.symbol === symbolOf(place.type);
}

function invoked({ callee }: Invoke, operand: Operand): RawUse | undefined {
  if (operand === callee) return undefined;
  const made = definitionOf(callee.variable);
  if (made?.kind === "closure" && !made.method.isExtern) return undefined;
  if (isSpan(operand.type)) return ACCESS;
  // An `Action<int>` is no native function.
  return isInteger(operand.type) && symbolOf(callee.type)?.origin === "framework" ? undefined : NATIVE;
}

function called(program: Program, call: Call, operand: Operand, place: Place): RawUse | undefined {
  const { method } = call;
  const slot = slotOfOperand(call, operand);
  if (!method || slot === undefined) return undefined;
  const targets = sourceTargetsOf(method);
  if (targets.length > 0) return combined(targets.map((target) => useOfInput(program, target, slot)));

  const declared = (slot !== "receiver" && method.parameters[slot]?.type) || operand.type;
  const isOpaqueToCallee = isNamed(declared, "System.Object") || declared.kind === "typeParameter";
  if (method.containingType.origin === "framework") {
    return isOpaqueToCallee ? undefined : usedByFramework(call, method, declared, place);
  }
  const isWrapping =
    method.methodKind === "conversion" ||
    method.methodKind === "operator" ||
    (call.creates && method.containingType.typeKind === "struct");
  const isLogging = isOpaqueToCallee || (declared.kind === "array" && isNamed(declared.element, "System.Object"));
  return method.isExtern || !(isWrapping || isLogging || slot === "receiver") ? NATIVE : undefined;
}

function usedByFramework(call: Call, method: MethodSymbol, declared: Type, place: Place): RawUse | undefined {
  if (hasRole(method, "ignoresMemory") || isInteger(place.type)) return undefined;
  if (isSpan(declared)) {
    if (holdsHandles(call.receiver?.type ?? declared, place)) return undefined;
    return method.methodKind === "getter" ? TOUCH : ACCESS;
  }
  if (declared.kind === "pointer" || isReference(place.type)) return ACCESS;
  if (!isHandleType(declared) || call.creates) return undefined;
  return hasRole(method, "accessesMemory") ? ACCESS : NATIVE;
}

/** Whether the callee itself keeps the object alive while it uses the value, because it was given the object too. */
export function isKeptByCallee(life: ObjectLife, instruction: Instruction, { keeps }: RawUse): boolean {
  const inputs =
    keeps === "all"
      ? instruction.operands
      : instruction.kind === "call"
        ? keeps.flatMap((slot) => operandsIn(instruction, slot))
        : [];
  const isFieldByReference = ({ refKind, value }: Argument): boolean => {
    const load = refKind === "in" ? value.variable?.definition : undefined;
    return load?.kind === "load" && !!load.receiver && life.isKeptBy(load, load.receiver);
  };
  return (
    inputs.some((input) => life.isKeptBy(instruction, input)) ||
    (isCall(instruction) && instruction.arguments.some(isFieldByReference))
  );
}

/** What a wrapper does with a raw parameter. Handles that it takes out of objects are its own affair. */
const useOfInput: (program: Program, method: MethodSymbol, slot: Slot) => RawUse | undefined = definePairQuery(
  (program, method: MethodSymbol, slot: Slot) => {
    const graph = program.graphOf(method);
    const input = graph && variableIn(graph, slot);
    if (!graph || !input) return undefined;
    const values = valuesIn(program, graph);
    const entry = values.entryOf(input);
    const uses: RawUse[] = [];
    for (const instruction of graph.instructions) {
      for (const operand of instruction.operands) {
        const place = passedBy(values, instruction, operand).find(
          (each) => isPartOf(each, entry) && !handleAt(program, each),
        );
        const use = place && rawUseOf(program, instruction, operand, place);
        if (use) uses.push({ kind: use.kind, keeps: keptInputs(program, graph, instruction, use) });
      }
    }
    return combined(uses);
  },
  {
    initial: undefined,
    unknown: undefined,
    equals: (left, right) => left?.kind === right?.kind && left?.keeps.length === right?.keeps.length,
  },
);

function isPartOf(place: Place, entry: Place): boolean {
  return (
    place.root === entry && place.chain.every(({ step, type }) => !step || (step !== "derived" && !isReference(type)))
  );
}

function keptInputs(program: Program, graph: Graph, instruction: Instruction, use: RawUse): Slot[] {
  const values = valuesIn(program, graph);
  return (["receiver", ...graph.parameters.keys()] as const).filter((slot) => {
    const input = variableIn(graph, slot);
    if (!input || !canHoldObjects(input.type) || isSpan(input.type)) return false;
    const life = lifeOf(program, graph, values.entryOf(input));
    return life.isSafeDuring(instruction) || isKeptByCallee(life, instruction, use);
  });
}

function combined(candidates: readonly (RawUse | undefined)[]): RawUse | undefined {
  const uses = candidates.filter((use) => use !== undefined);
  if (uses.length === 0) return undefined;
  const keeps = uses
    .map((use) => use.keeps)
    .reduce((left, right) =>
      left === "all" ? right : right === "all" ? left : left.filter((slot) => right.includes(slot)),
    );
  return { kind: uses.some(({ kind }) => kind === "native") ? "native" : "access", keeps };
}
