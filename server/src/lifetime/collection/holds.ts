// Which object comes to hold which in one body, and which leave it. The order of instructions is left to the reader.

import type { Call, Closure, Graph, Instruction, Invoke, Operand } from "../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol } from "../../semantics/symbols.ts";
import { append } from "../../syntax/collections.ts";
import { hasRole, rowOf } from "../library/table.ts";
import { effectOf } from "../ownership/calls/effects.ts";
import { isTask } from "../ownership/disposability.ts";
import type { Slot } from "../ownership/vocabulary.ts";
import type { Program } from "../program.ts";
import { defineQuery, type Query } from "../query.ts";
import { siblingsOf } from "./captures.ts";
import type { Place } from "./places.ts";
import { canHoldObjects, isDelegate, isRaw, isReference, isStruct, mayHoldReferences } from "./raw-types.ts";
import { neededVariables } from "./real-uses.ts";
import { operandsIn, slotOfOperand } from "./slots.ts";
import { type Values, valuesIn } from "./values.ts";

export type Escape = { readonly at: Instruction | undefined } & (
  | { readonly how: "static"; readonly member: FieldSymbol | MethodSymbol }
  /** `rooted` is by a `GCHandle`, `handedOn` by a callee that keeps it, and `shared` by the callee that returned it. */
  | { readonly how: "rooted" | "handedOn" | "shared" | "thrown" | "yielded" | "unknown" }
);

export interface Hold {
  readonly holder: Place;
  readonly held: Place;
  readonly at: Instruction;
}

export const holdsIn: Query<Graph, Holds> = defineQuery((program, graph: Graph) => new Holds(program, graph));

export class Holds {
  readonly #program: Program;
  readonly #values: Values;
  readonly #byHeld = new Map<Place, Hold[]>();
  readonly #byHolder = new Map<Place, Hold[]>();
  readonly #escapes = new Map<Place, Escape[]>();

  constructor(program: Program, graph: Graph) {
    this.#program = program;
    this.#values = valuesIn(program, graph);
    for (const instruction of graph.instructions) this.#record(instruction);
  }

  holdersOf(held: Place): readonly Hold[] {
    return this.#byHeld.get(held) ?? [];
  }

  contentsOf(holder: Place): readonly Hold[] {
    return this.#byHolder.get(holder) ?? [];
  }

  escapesOf(place: Place): readonly Escape[] {
    return this.#escapes.get(place) ?? [];
  }

  #record(at: Instruction): void {
    switch (at.kind) {
      case "store":
      case "storeElement": {
        const held = this.#objects(at, at.value);
        if (held.length === 0) return;
        if (at.kind === "store" && !at.receiver) this.#escape(held, { how: "static", member: at.field, at });
        else if (at.receiver) this.#storeInto(at, at.receiver, held);
        return;
      }
      case "aggregate":
        for (const item of at.isTuple ? [] : at.operands)
          this.#hold(at, this.#values.resultOf(at), this.#objects(at, item));
        return;
      case "closure":
        this.#hold(at, this.#values.resultOf(at), this.#captured(at));
        return;
      case "call":
      case "invoke":
        for (const operand of at.operands) this.#pass(at, operand);
        return;
      case "opaque":
      case "throw":
      case "yield": {
        const how = ({ opaque: "unknown", throw: "thrown", yield: "yielded" } as const)[at.kind];
        for (const operand of at.operands) this.#escape(this.#objects(at, operand), { how, at });
        return;
      }
      default:
    }
  }

  /** A struct in a local is the sum of its parts already, so only the object around a struct is a holder. */
  #storeInto(at: Instruction, receiver: Operand, held: readonly Place[]): void {
    const targets = this.#values.of(at, receiver);
    const holders = isStruct(receiver.type) ? targets.filter((place) => isStruct(place.type)) : targets;
    if (receiver.type.kind === "pointer") this.#escape(held, { how: "unknown", at });
    else this.#hold(at, holders, held);
  }

  /** A lambda sees every value that a variable ever has. */
  #captured(closure: Closure): Place[] {
    if (!closure.function) return closure.operands.flatMap((operand) => this.#objects(closure, operand));
    const variables = closure.operands.flatMap(({ variable }) =>
      variable ? [variable, ...siblingsOf(this.#program, this.#values.graph, variable)] : [],
    );
    return [...new Set(variables)].flatMap((variable) => this.#values.ever(variable)).filter(isObject);
  }

  #pass(call: Call | Invoke, operand: Operand): void {
    const held = this.#objects(call, operand);
    const slot = slotOfOperand(call, operand);
    const method = call.kind === "call" ? call.method : undefined;
    if (held.length === 0 || hasRole(method, "holdsWeakly") || hasRole(method, "comparesIdentity")) return;
    if (hasRole(method, "roots")) {
      if (!isWeakKind(call.arguments[1]?.value)) this.#escape(held, { how: "rooted", at: call });
      return;
    }
    if (slot === undefined) {
      // What is left is an argument without a known parameter, a delegate that is invoked, or a captured variable.
      if (call.arguments.some(({ value }) => value === operand)) this.#escape(held, { how: "unknown", at: call });
      return;
    }
    if (call.kind === "call" && call.creates && call.target && isStruct(call.target.type)) return;

    if (method?.methodKind === "adder" && slot !== "receiver" && !this.#program.bodyOf(method)) {
      if (method.isStatic) this.#escape(held, { how: "static", member: method, at: call });
      else this.#hold(call, this.#holdersIn(call, "receiver"), held);
      return;
    }

    const { fate, holders } = effectOf(this.#program, this.#values.graph, call, slot);
    const possible = fate === "unknown" && method ? possibleHolders(call, method) : undefined;
    if (fate === "handedOn" || (fate === "unknown" && !possible)) this.#escape(held, { how: fate, at: call });
    for (const holder of [...holders.map((each) => each.slot), ...(possible ?? [])]) {
      this.#hold(call, this.#holdersIn(call, holder), held);
    }
    if (holders.some(({ link }) => link.tie === "runsOn") && !this.#isWaitedFor(call)) {
      this.#escape(held, { how: "handedOn", at: call });
    }
    if (method && slot !== "receiver" && keepsDelegate(method, operand)) {
      this.#hold(call, this.#values.resultOf(call), held);
    }
  }

  /** A task that nothing here looks at again goes on with its objects after the method has returned. */
  #isWaitedFor({ target }: Call | Invoke): boolean {
    return target !== undefined && neededVariables(this.#program, this.#values.graph).has(target);
  }

  #holdersIn(call: Call | Invoke, slot: Slot): Place[] {
    if (slot === "result") return this.#values.resultOf(call);
    const output = call.arguments.find(({ parameter }) => parameter?.ordinal === slot)?.output;
    if (output) return this.#values.at(output, this.#values.positions.after(call));
    return operandsIn(call, slot).flatMap((operand) => this.#values.of(call, operand));
  }

  #objects(instruction: Instruction, operand: Operand): Place[] {
    return mayHoldReferences(operand.type) ? this.#values.of(instruction, operand).filter(isObject) : [];
  }

  #hold(at: Instruction, holders: readonly Place[], objects: readonly Place[]): void {
    for (const holder of holders) {
      for (const held of isObject(holder) && canHoldObjects(holder.type) ? objects : []) {
        // What is read out of an object does not hold that object, and neither does a second name for it.
        if (held === holder || holders.includes(held) || (at.target && holder.isWithin(held))) continue;
        append(this.#byHeld, held, { holder, held, at });
        append(this.#byHolder, holder, { holder, held, at });
      }
    }
  }

  #escape(places: readonly Place[], way: Escape): void {
    for (const place of places) append(this.#escapes, place, way);
  }
}

function isObject({ type }: Place): boolean {
  return isReference(type) || (mayHoldReferences(type) && !isRaw(type));
}

/** A lazy query keeps its delegate for as long as the query lives. */
function keepsDelegate(method: MethodSymbol, { type }: Operand): boolean {
  const { result } = rowOf(method);
  return isDelegate(type) && (typeof result === "object" || hasRole(method, "returnsCallbackResult"));
}

/**
 * Who has the duty to dispose can be unknown where it is plain who can hold the object: a framework method keeps an
 * argument in its receiver or its result, unless it starts some work or has neither.
 */
function possibleHolders(call: Call | Invoke, method: MethodSymbol): Slot[] | undefined {
  const type = call.target?.type;
  if (method.containingType.origin !== "framework" || (type && isTask(type))) return undefined;
  const slots: Slot[] = method.isStatic || method.methodKind === "constructor" ? [] : ["receiver"];
  if (type && canHoldObjects(type)) slots.push("result");
  return slots.length > 0 || (type && method.isExtension) ? slots : undefined;
}

/** Whether the operand is `GCHandleType.Weak` or `GCHandleType.WeakTrackResurrection`. */
export function isWeakKind(handleType: Operand | undefined): boolean {
  return handleType?.constant === 0 || handleType?.constant === 1;
}
