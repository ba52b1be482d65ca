// A method is read without the projects that build on its own. Where it calls a virtual method, its caller may see an
// override that it does not.
import { type Call, type Graph, isThis, type Operand } from "../../../flow/graph.ts";
import type { Compilation } from "../../../semantics/compilation.ts";
import type { FieldSymbol, MethodSymbol, Type, TypeSymbol } from "../../../semantics/symbols.ts";
import { baseTypesOf, inheritsFrom, symbolOf } from "../../../semantics/types.ts";
import type { Program } from "../../program.ts";
import { defineQuery } from "../../query.ts";
import { isDisposable } from "../disposability.ts";
import { disposalCodeOf } from "../disposal-code.ts";
import type { Output } from "../results/provenance.ts";
import { outputOf } from "../results/results.ts";
import { callBehind, sourcesOf } from "../sources.ts";
import { carriesDuty, NO_FLAGS, NO_PATH, type Path } from "../vocabulary.ts";
import { areRelated, exactTypeOf, implementationsInView, MAX_IMPLEMENTATIONS } from "./callees.ts";
import { summaryOf } from "./summaries.ts";

/** Each is a body to bind. A hook that lies further away has hardly anything to do with the caller's object. */
const MAX_METHODS = 12;

/** One value that a method gives. */
export interface Outlet {
  readonly method: MethodSymbol;
  readonly output: Output;
}

/**
 * Whether `callee` passes some disposable to a virtual method, of which the caller sees an override that takes it over.
 * Which disposable that is, is not followed.
 */
export function mayBeTakenDownstream(program: Program, { body }: Graph, callee: MethodSymbol): boolean {
  const [home, caller] = [callee.containingType.compilation, body.method.containingType.compilation];
  if (!home || home === caller) return false;
  return hooksBehind(program, callee).some((hook) => {
    const unseen = unseenOverridesOf(program, hook, home, caller);
    return unseen.length > MAX_IMPLEMENTATIONS || unseen.some((override) => takesArgument(program, override));
  });
}

/** Whether an override that disposal runs releases what lies along `path`, from a member of a class in another project. */
export function isReleasedDownstream(program: Program, type: TypeSymbol, member: FieldSymbol, path: Path): boolean {
  const home = member.containingType.compilation;
  if (type.compilation === home) return false;
  return [...disposalCodeOf(program, type)]
    .filter(
      ({ isOverride, containingType: owner }) =>
        isOverride && owner.compilation !== home && baseTypesOf(type).includes(owner),
    )
    .some(
      (override) =>
        summaryOf(program, override, "receiver", path, NO_FLAGS).fate !== "borrowed" ||
        takesArgument(program, override),
    );
}

/** The overrides in the caller's view whose values `helper` may give as its own, as `Create() => CreateCore()` does. */
export function overridesBehind(program: Program, { body }: Graph, call: Call, helper: Outlet): Outlet[] {
  const [home, caller] = [helper.method.containingType.compilation, body.method.containingType.compilation];
  if (caller === home) return [];
  const reached = [{ ...helper, isOnReceiver: call.receiver !== undefined }];
  for (const { method, output, isOnReceiver } of reached) {
    const graph = program.graphOf(method);
    const given = output === "result" ? graph?.result : graph?.parameters[output];
    for (const source of graph && given ? sourcesOf(graph, given) : []) {
      const made = callBehind(source);
      if (made?.kind !== "call" || made.method?.containingType.origin !== "source" || made.isBaseCall) continue;
      if (reached.some((known) => known.method === made.method)) continue;
      reached.push({
        method: made.method,
        output: outputOf(made, source),
        isOnReceiver: isOnReceiver && isThis(made.receiver),
      });
    }
  }
  return reached.slice(1).flatMap(({ method, output, isOnReceiver }) =>
    unseenOverridesOf(program, method, home, caller)
      .filter((override) => !isOnReceiver || mayRunOn(call.receiver, override))
      .map((override) => ({ method: override, output })),
  );
}

/** The virtual methods in source that this one gives a disposable to, itself or through the helpers that it gives one. */
const hooksBehind = defineQuery((program, callee: MethodSymbol): readonly MethodSymbol[] => {
  const reached = new Set([callee]);
  const hooks = new Set<MethodSymbol>();
  for (const current of reached) {
    for (const { method, arguments: given } of program.graphsIn(current).flatMap(({ calls }) => calls)) {
      if (method?.containingType.origin !== "source" || method.containingMethod) continue;
      if (!given.some(({ value }) => value.variable && mayBeObjectToDispose(value.type))) continue;
      if (method.isOverridable) hooks.add(method);
      if (reached.size < MAX_METHODS) reached.add(method);
    }
  }
  return [...hooks];
});

function mayBeObjectToDispose(type: Type): boolean {
  return isDisposable(type) || type.kind === "typeParameter" || symbolOf(type)?.keyword === "object";
}

function takesArgument(program: Program, method: MethodSymbol): boolean {
  return method.parameters.some(({ type, ordinal }) => {
    if (!mayBeObjectToDispose(type)) return false;
    const { fate, holders } = summaryOf(program, method, ordinal, NO_PATH, NO_FLAGS);
    return (
      (fate !== "borrowed" && fate !== "unknown") ||
      holders.some(({ slot, link }) => slot !== "result" && carriesDuty(link))
    );
  });
}

function unseenOverridesOf(
  program: Program,
  method: MethodSymbol,
  home: Compilation | undefined,
  caller: Compilation | undefined,
): MethodSymbol[] {
  if (!method.isOverridable) return [];
  const seen = implementationsInView(program, method, home);
  return implementationsInView(program, method, caller).filter((override) => !seen.includes(override));
}

function mayRunOn(receiver: Operand | undefined, { containingType: owner }: MethodSymbol): boolean {
  const [exact, declared] = [exactTypeOf(receiver), symbolOf(receiver?.type)];
  return exact ? inheritsFrom(exact.selfType, owner.fullName) : !declared || areRelated(owner, declared);
}
