// The things that a body comes to own, each followed through it.

import {
  type Call,
  definitionOf,
  type Graph,
  type Instruction,
  type Invoke,
  isThis,
  type Variable,
} from "../../flow/graph.ts";
import type { LocalSymbol, Type } from "../../semantics/symbols.ts";
import { isNamed, isValueType, sameType, symbolOf } from "../../semantics/types.ts";
import { hasRole, rowOf } from "../library/table.ts";
import type { Program } from "../program.ts";
import { definePairQuery, defineQuery, type Query } from "../query.ts";
import { methodOf } from "./calls/callees.ts";
import { wrapsArgument } from "./calls/wrapping.ts";
import { containedType, isDisposable, typeAt, yieldsDisposable } from "./disposability.ts";
import type { Output } from "./results/provenance.ts";
import { provenanceOf, variableAt } from "./results/results.ts";
import { elementsMadeBy } from "./results/sequences.ts";
import { startsEmpty } from "./severity/construction.ts";
import { isAlwaysDrained } from "./severity/responses.ts";
import { subscribesBriefly } from "./severity/tokens.ts";
import { weightOfWriter } from "./severity/writers.ts";
import { usageOf } from "./tracking/holders.ts";
import type { Holding } from "./tracking/state.ts";
import { type Origin, type Trace, traceFrom, type Use } from "./tracking/trace.ts";
import { mayDispose, NO_PATH, type Path, samePath, Weight } from "./vocabulary.ts";

type Making = Pick<Resource, "kind" | "type" | "weight" | "isConditional">;

/** It is followed only when someone asks, which for most harmless objects is never. */
export class Resource {
  readonly kind: "disposable" | "native" | "pooled";
  readonly creation: Call | Invoke;
  /** The variable that the call assigns. The object is at `path` from it. */
  readonly variable: Variable;
  readonly path: Path;
  readonly type: Type;
  /** Whether the call may give no object, and says so by a result that we cannot read, such as an error code. */
  readonly isConditional: boolean;
  readonly #program: Program;
  readonly #graph: Graph;
  readonly #origin: Origin;
  readonly #initialWeight: Weight;

  constructor(program: Program, graph: Graph, origin: Creation, making: Making) {
    this.kind = making.kind;
    this.creation = origin.instruction;
    this.variable = origin.variable;
    this.path = origin.path;
    this.type = making.type;
    this.isConditional = making.isConditional;
    this.#program = program;
    this.#graph = graph;
    this.#origin = origin;
    this.#initialWeight = making.weight;
  }

  get trace(): Trace {
    return traceOf(this.#program, this.#graph, this.#origin);
  }

  get weight(): Weight {
    return this.#initialWeight === Weight.none
      ? Weight.none
      : weightInUse(this.#program, this.#graph, this, this.#initialWeight);
  }

  /** The local or parameter that first has the object itself. */
  get holder(): Variable | undefined {
    return this.naming?.variable;
  }

  /** How the `holder` comes to have it. */
  get naming(): Holding | undefined {
    return this.trace.locals.find(({ link }) => link.tie === "is" && link.path.length === 0);
  }
}

const traceOf = definePairQuery(traceFrom);

type Creation = Origin & { readonly instruction: Call | Invoke };

const creationsAt = defineQuery((_program, _call: Call | Invoke): Creation[] => []);

/** A body's resources are made anew whenever a weight may have changed. With the same origin, they keep their trace. */
function interned(program: Program, origin: Creation): Creation {
  const known = creationsAt(program, origin.instruction);
  const same = known.find(({ variable, path }) => variable === origin.variable && samePath(path, origin.path));
  if (!same) known.push(origin);
  return same ?? origin;
}

export const resourcesIn: Query<Graph, readonly Resource[]> = defineQuery((program, graph: Graph) => {
  const resources: Resource[] = [];
  for (const call of graph.instructions) {
    if (call.kind !== "call" && call.kind !== "invoke") continue;
    if (call.target) resources.push(...resourcesFrom(program, graph, call, "result"));
    for (const { output, parameter } of call.arguments) {
      if (output && parameter) resources.push(...resourcesFrom(program, graph, call, parameter.ordinal));
    }
  }
  return resources;
});

/** The object, and the others that its local is given. What disposes the local disposes whichever it has by then. */
export function valuesOfHolder(program: Program, graph: Graph, resource: Resource): Resource[] {
  const { holder } = resource;
  return resourcesIn(program, graph).filter(
    (other) => other === resource || (holder && other.weight > Weight.none && other.holder === holder),
  );
}

export function localOf({ holder }: Resource): LocalSymbol | undefined {
  return holder?.symbol?.kind === "local" ? holder.symbol : undefined;
}

/** The `Dispose` and `Close` calls, or the frees, that this body makes on the object itself. */
export function manualReleasesOf({ trace }: Resource): Instruction[] {
  const isByHand = ({ instruction, fate, link }: Trace["releases"][number]): boolean =>
    instruction.kind === "call" && mayDispose({ fate }) && link.path.length === 0;
  return [...new Set(trace.releases.filter(isByHand).map(({ instruction }) => instruction))];
}

function resourcesFrom(program: Program, graph: Graph, creation: Call | Invoke, output: Output): Resource[] {
  const variable = variableAt(creation, output);
  if (!variable) return [];
  const kind = output === "result" ? rawKindOf(creation) : undefined;
  const isVisible = kind || yieldsDisposable(variable.type) || (output === "result" && fillsContainer(creation));
  const given = isVisible ? variable.type : castTypeOf(program, graph, variable);
  if (!given) return [];
  const products = kind
    ? [{ path: NO_PATH, weight: Weight.heavy }]
    : (elementsMadeBy(program, graph, creation, given) ??
      provenanceOf(program, graph, creation, output, given).products);

  const status = output === "result" ? undefined : creation.target;
  const isSuccessFlag = status && isNamed(status.type, "System.Boolean") && !givesWithFalse(program, creation, output);
  const success = isSuccessFlag ? status : undefined;
  return products.flatMap(({ path, weight }) => {
    const type = typeAt(given, path);
    if (!type || (!kind && !isDisposable(type))) return [];
    const origin = { instruction: creation, variable, path, isNew: true, isRaw: kind === "native", success };
    const isConditional = status !== undefined && !success;
    return new Resource(program, graph, interned(program, origin), {
      kind: kind ?? "disposable",
      type,
      weight,
      isConditional,
    });
  });
}

/** `IsRejected(out var file)` has an object to give when its result is false, unlike `TryOpen`. */
function givesWithFalse(program: Program, call: Call | Invoke, output: Output): boolean {
  const method = methodOf(call);
  const graph = method?.containingType.origin === "source" ? program.graphOf(method) : undefined;
  const given = typeof output === "number" ? graph?.parameters[output] : undefined;
  return !!graph?.blocks.some(({ instructions }) => {
    const [exit, assignment] = [instructions.at(-1), instructions.findLast(({ target }) => target === given)];
    const made = assignment?.kind === "copy" && definitionOf(assignment.value.variable);
    return exit?.kind === "return" && exit.value?.constant === false && !!made && made.kind === "call";
  });
}

/** `Process.GetProcesses()` and `new Lazy<Stream>(Open)` give a container of objects that they make, and source may. */
function fillsContainer(call: Call | Invoke): boolean {
  const method = methodOf(call);
  const contained = call.target && method && containedType(call.target.type);
  if (!contained || !isDisposable(contained)) return false;
  if (method.containingType.origin === "source") return method.methodKind === "ordinary" && !method.isOverridable;
  const makes =
    rowOf(method).result === "fresh" || hasRole(method, "returnsCallbackResult") || hasRole(method, "mapsElements");
  return makes && method.containingType.origin === "framework";
}

/** `(Bitmap)image.Clone()` shows that the result is disposable, although the method does not. */
function castTypeOf(program: Program, graph: Graph, result: Variable): Type | undefined {
  if (result.kind !== "temporary" || !isNamed(result.type, "System.Object")) return undefined;
  const read = usageOf(program, graph).lastReadOf(result);
  const type = read?.node.kind === "conversion" ? read.target?.type : undefined;
  return type && isDisposable(type) ? type : undefined;
}

/** What is done with an object can make its loss matter more, or less. */
function weightInUse(program: Program, graph: Graph, resource: Resource, weight: Weight): Weight {
  const { creation, type, trace } = resource;
  const { uses } = trace;
  // What a factory builds around an argument would dispose that too, which is a reason to leave it alone.
  const isBuiltAround =
    weight === Weight.moderate && creation.node.kind === "call" && symbolOf(type)?.origin === "source";
  if (isBuiltAround && wrapsArgument(program, graph, creation)) return Weight.light;
  if (isConstantProperty(program, creation)) return Weight.none;
  if (mayBeSlice(resource) || (weight > Weight.light && isAlwaysDrained(graph, resource))) return Weight.light;
  if (
    weight === Weight.moderate &&
    uses.length === 1 &&
    isOnlyAsked(program, uses[0]) &&
    startsEmpty(program, creation)
  )
    return Weight.light;
  if (
    uses.some(
      ({ instruction: call, link }) => link.isCertain && call.kind === "call" && hasRole(call.method, "acquires"),
    )
  )
    return Math.max(weight, Weight.moderate) as Weight;
  if (subscribesBriefly(program, graph, creation)) return Math.max(weight, Weight.moderate) as Weight;
  return weightOfWriter(program, resource) ?? weight;
}

/** A struct that is made from another of its kind may share what that one holds. */
export function mayBeSlice({ creation, type }: Pick<Resource, "creation" | "type">): boolean {
  return creation.kind === "call" && isValueType(type) && !!creation.receiver && sameType(creation.receiver.type, type);
}

/** `static Handle Null => new(IntPtr.Zero, false);` is new each time, and stands for no resource at all. */
function isConstantProperty(program: Program, read: Call | Invoke): boolean {
  const getter = methodOf(read);
  const [made, other] = (getter?.methodKind === "getter" && getter.isStatic && program.graphOf(getter)?.calls) || [];
  if (!made?.creates || other || made.method?.containingType !== getter?.containingType) return false;
  return made.arguments.length > 0 && made.arguments.every(({ value }) => !value.variable && !value.constant);
}

/** `new Backend().Name` and `new Backend().GetLanguages()` never put the object to work. */
function isOnlyAsked(program: Program, use: Use | undefined): boolean {
  const call = use?.instruction;
  if (call?.kind !== "call" || !call.method) return false;
  if (call.method.methodKind === "getter") return true;
  if (call.receiver !== use?.operand || call.method.isOverridable) return false;
  const body = program.graphOf(call.method);
  return body !== undefined && !body.instructions.some(({ operands }) => operands.some(isThis));
}

function rawKindOf(call: Call | Invoke): "native" | "pooled" | undefined {
  const method = methodOf(call);
  if (hasRole(method, "allocatesNative")) return "native";
  return hasRole(method, "rentsBuffer") ? "pooled" : undefined;
}
