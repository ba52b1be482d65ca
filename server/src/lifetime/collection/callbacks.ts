// Delegates that native code may call after the collector has taken them.

import {
  argumentFor,
  type Call,
  definitionOf,
  type Graph,
  type Instruction,
  type Invoke,
  type Operand,
} from "../../flow/graph.ts";
import { isHandleType } from "../../flow/handles.ts";
import type { MethodSymbol, Type } from "../../semantics/symbols.ts";
import { hasAttribute, symbolOf } from "../../semantics/types.ts";
import { hasStatedLayout } from "../library/attributes.ts";
import { hasRole } from "../library/table.ts";
import { isVisibleOutside, usesOfMethod } from "../ownership/members/member-uses.ts";
import type { Program } from "../program.ts";
import { definePairQuery } from "../query.ts";
import { sourceTargetsOf } from "./dispatch.ts";
import { holdsIn } from "./holds.ts";
import { retainsByName, visitsByName } from "./native-names.ts";
import { lifeOf } from "./object-life.ts";
import type { Place } from "./places.ts";
import { isDelegate, isReference, isStruct } from "./raw-types.ts";
import { rawUseOf } from "./raw-uses.ts";
import { isCall, type Slot, slotOfOperand, slotOfPlace } from "./slots.ts";
import { type Values, valuesIn } from "./values.ts";

export interface LostCallback {
  readonly delegate: Place;
  readonly instruction: Instruction;
  readonly operand: Operand;
  /** Whether the pointer outlives the instruction. If not, the delegate is lost while the call still runs. */
  readonly isRetained: boolean;
}

export function lostCallbacksIn(program: Program, graph: Graph): LostCallback[] {
  const lost = new Map<Place, LostCallback>();
  for (const handover of unheldHandovers(program, graph)) {
    if (!lost.has(handover.delegate) && isThisBodysDuty(program, graph, handover))
      lost.set(handover.delegate, handover);
  }
  return [...lost.values()];
}

/** The runtime cannot marshal a generic delegate, which rules out nearly every delegate of ordinary code. */
function isMarshallable(type: Type): boolean {
  return isDelegate(type) && type.kind === "named" && type.arguments.length === 0;
}

function unheldHandovers(program: Program, graph: Graph): LostCallback[] {
  if (!graph.variables.some(({ type }) => isMarshallable(type))) return [];
  const values = valuesIn(program, graph);
  const found: LostCallback[] = [];
  for (const instruction of graph.instructions) {
    const { kind } = instruction;
    if (!isCall(instruction) && kind !== "store" && kind !== "storeElement" && kind !== "return") continue;
    for (const operand of instruction.operands) {
      for (const place of callbacksIn(program, values, instruction, operand)) {
        const isPointer = place.step === "functionPointer";
        const delegate = (isPointer && place.parent) || place;
        const isRetained = isCall(instruction)
          ? retains(program, graph, instruction, operand)
          : isPointer && outlivesBody(values, instruction, operand);
        const isUsed = isRetained || (isPointer && rawUseOf(program, instruction, operand, place)?.kind === "native");
        if (isUsed && !isHeld(program, graph, delegate, instruction))
          found.push({ delegate, instruction, operand, isRetained });
      }
    }
  }
  return found;
}

/** The delegates and function pointers that an operand is, or has in its fields. */
function callbacksIn(program: Program, values: Values, instruction: Instruction, operand: Operand): Place[] {
  const { type } = operand;
  if (!isMarshallable(type) && !isHandleType(type) && symbolOf(type)?.origin !== "source" && type.kind !== "array")
    return [];
  const places = values.of(instruction, operand);
  const isMarshalledClass = isReference(type) && hasStatedLayout(symbolOf(type));
  if (isMarshalledClass)
    places.push(
      ...places.flatMap((place) =>
        holdsIn(program, values.graph)
          .contentsOf(place)
          .map(({ held }) => held),
      ),
    );
  return places.filter((place) => place.step === "functionPointer" || isMarshallable(place.type));
}

function outlivesBody(values: Values, instruction: Instruction, operand: Operand): boolean {
  if (instruction.kind === "return") return true;
  if ((instruction.kind !== "store" && instruction.kind !== "storeElement") || instruction.value !== operand)
    return false;
  const { receiver } = instruction;
  if (!receiver || receiver.type.kind === "pointer" || receiver.variable?.definition?.kind === "loadElement")
    return true;
  return (
    !isStruct(receiver.type) && values.of(instruction, receiver).some(({ origin }) => origin.kind !== "instruction")
  );
}

function retains(program: Program, graph: Graph, call: Call | Invoke, operand: Operand): boolean {
  const slot = slotOfOperand(call, operand);
  if (!call.arguments.some(({ value }) => value === operand)) return false;
  const method = call.kind === "call" ? call.method : undefined;
  if (method && program.settingsOf(graph.body.file).retainsCallback(method)) return true;
  if (hasRole(method, "publishesToNative")) return true;
  const targets = sourceTargetsOf(method);
  if (targets.length > 0) return slot !== undefined && targets.some((target) => passesOn(program, target, slot));
  return isNative(call, operand) && retainsByName(call);
}

/** An abstract method or a delegate is taken to be native only when its signature shows it. */
function isNative(call: Call | Invoke, { type }: Operand): boolean {
  if (call.kind === "invoke" && call.callee.type.kind === "functionPointer") return call.callee.type.isUnmanaged;
  if (call.kind === "call") {
    if (!call.method || call.method.containingType.origin === "framework") return false;
    if (call.method.isExtern) return true;
    // A library that takes the delegate itself can hold it.
    if (call.method.containingType.origin === "library") return isHandleType(type);
  }
  const isUnmanaged = (each: Type): boolean =>
    each.kind === "named" && hasAttribute(each.symbol, "UnmanagedFunctionPointer");
  return [...call.operands].some((each) => isHandleType(each.type) || isUnmanaged(each.type));
}

/** Whether a wrapper gives its parameter to native code for good, and leaves it to its caller to hold the delegate. */
const passesOn: (program: Program, method: MethodSymbol, slot: Slot) => boolean = definePairQuery(
  (program, method: MethodSymbol, slot: Slot) => {
    const graph = program.graphOf(method);
    const input = graph && typeof slot === "number" ? graph.parameters[slot] : undefined;
    if (!graph || !input) return false;
    if (isMarshallable(input.type)) {
      return unheldHandovers(program, graph).some(
        (each) =>
          each.isRetained &&
          each.instruction.kind !== "return" &&
          slotOfPlace(each.delegate) === slot &&
          !isThisBodysDuty(program, graph, each),
      );
    }
    const values = valuesIn(program, graph);
    const isGiven = (call: Call | Invoke, operand: Operand): boolean =>
      operand.type.kind === input.type.kind &&
      values.of(call, operand).includes(values.entryOf(input)) &&
      retains(program, graph, call, operand);
    return graph.instructions.some((call) => isCall(call) && call.operands.some((operand) => isGiven(call, operand)));
  },
  { initial: false, unknown: false, equals: (left, right) => left === right },
);

function isHeld(program: Program, graph: Graph, delegate: Place, at: Instruction): boolean {
  if (delegate.parent) return true;
  const life = lifeOf(program, graph, delegate);
  // To the ownership analysis, the native call itself is code that may keep its argument.
  if (life.escapes.some((way) => way.how !== "unknown" || way.at !== at)) return true;
  if ([...life.keepers.places.keys()].some((keeper) => keeper !== delegate && keeper.origin.kind === "entry"))
    return true;
  return life.isLiveDuring(at) || life.lingering.some(({ because }) => because === "captured");
}

function isThisBodysDuty(program: Program, graph: Graph, { delegate, instruction, isRetained }: LostCallback): boolean {
  const { origin } = delegate;
  if (origin.kind === "instruction") return !isCached(graph, origin.instruction);
  if (origin.kind !== "entry" || instruction.kind === "return") return false;
  if (isFacade(graph.body.method)) return true;
  if (isRetained) return false;
  // A function whose name does not tell may keep the pointer, and then the callers are right to hold the delegate.
  return (
    (isCall(instruction) && visitsByName(instruction)) || isGivenNewDelegate(program, graph, slotOfPlace(delegate))
  );
}

function isGivenNewDelegate(program: Program, { body }: Graph, slot: Slot | undefined): boolean {
  return usesOfMethod(program, body.method).some(({ graph, instruction: call }) => {
    const given = call.kind === "call" && typeof slot === "number" ? argumentFor(call, slot) : undefined;
    const made = definitionOf(given?.value.variable);
    return made?.kind === "closure" && !isCached(graph, made);
  });
}

/**
 * The public face of a binding, whose callers pass lambdas and know nothing of function pointers. A class that
 * exposes its native functions is a thin layer, and its callers are expected to hold their delegates.
 */
function isFacade(method: MethodSymbol): boolean {
  const { containingType: type, accessibility } = method;
  if (accessibility !== "public" || type.accessibility !== "public" || !isVisibleOutside(type)) return false;
  const isExposed = (member: (typeof type.members)[number]): boolean =>
    member.kind === "method" &&
    member.accessibility === "public" &&
    (member.isExtern || member.isAbstract) &&
    member.parameters.some((each) => isHandleType(each.type));
  return !type.members.some(isExposed) && !method.parameters.some((each) => isHandleType(each.type));
}

/** The compiler keeps a delegate that needs no state in a hidden static field, except in code that runs only once. */
function isCached({ body: { method } }: Graph, creation: Instruction): boolean {
  if (creation.kind !== "closure") return false;
  const runsOnce =
    method.methodKind === "staticConstructor" || (method.methodKind === "initializer" && method.isStatic);
  if (runsOnce || creation.operands.length > 0) return false;
  if (creation.node.kind !== "methodDelegate") return true;
  const version = method.containingType.compilation?.languageVersion ?? 0;
  return !creation.node.isExplicitNew && creation.method.isStatic && version >= FIRST_VERSION_TO_CACHE_METHOD_GROUPS;
}

const FIRST_VERSION_TO_CACHE_METHOD_GROUPS = 11;
