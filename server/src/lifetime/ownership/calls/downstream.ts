// A method is read without the projects that build on its own. Where it calls a virtual method, its caller may see an
// override that it does not.

import { type Call, comesFrom, type Graph, isThis, type Operand } from "../../../flow/graph.ts";
import type { Compilation } from "../../../semantics/compilation.ts";
import type { FieldSymbol, MethodSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { baseTypesOf, inheritsFrom, symbolOf } from "../../../semantics/types.ts";
import type { Program } from "../../program.ts";
import { definePairQuery } from "../../query.ts";
import { disposalCodeOf } from "../disposal-code.ts";
import { callBehind, sourcesOf } from "../sources.ts";
import { carriesDuty, NO_FLAGS, NO_PATH } from "../vocabulary.ts";
import { areRelated, exactTypeOf, implementationsInView, MAX_IMPLEMENTATIONS, targetsOf } from "./callees.ts";
import { summaryOf } from "./summaries.ts";

/** An argument that goes through more methods than this has hardly anything to do with the caller's own classes. */
const MAX_FORWARDINGS = 32;

interface Forwarding {
  readonly method: MethodSymbol;
  readonly ordinal: number;
}

/** Whether an override in the caller's view may take over an argument that `callee`, read alone, only borrows. */
export function mayBeTakenDownstream(program: Program, graph: Graph, callee: MethodSymbol, ordinal: number): boolean {
  const caller = graph.body.method.containingType.compilation;
  const home = callee.containingType.compilation;
  if (!home || home === caller) return false;
  return virtualCallsWith(program, callee, ordinal).some(({ method, ordinal: place }) => {
    const unseen = unseenOverridesOf(program, method, home, caller);
    const takes = (override: MethodSymbol): boolean => {
      const { fate, holders } = summaryOf(program, override, place, NO_PATH, NO_FLAGS);
      return fate !== "borrowed" || holders.some(({ link }) => carriesDuty(link));
    };
    return unseen.length > MAX_IMPLEMENTATIONS || unseen.some(takes);
  });
}

const virtualCallsWith = definePairQuery((program, callee: MethodSymbol, ordinal: number): readonly Forwarding[] => {
  const reached: Forwarding[] = [{ method: callee, ordinal }];
  const virtualCalls: Forwarding[] = [];
  for (const { method, ordinal: place } of reached) {
    const body = program.graphOf(method);
    for (const call of body?.calls ?? []) {
      const next = call.arguments.find(({ value }) => comesFrom(value, body?.parameters[place]))?.parameter?.ordinal;
      if (!body || next === undefined || call.method?.containingType.origin !== "source") continue;
      if (call.method.isOverridable && !call.isBaseCall) virtualCalls.push({ method: call.method, ordinal: next });
      for (const target of targetsOf(program, body, call)) {
        const isNew = !reached.some((known) => known.method === target && known.ordinal === next);
        if (isNew && reached.length < MAX_FORWARDINGS) reached.push({ method: target, ordinal: next });
      }
    }
  }
  return virtualCalls;
});

/** The overrides in the caller's view whose result `helper` may return, as `Create() => CreateCore()` does. */
export function overridesBehind(program: Program, graph: Graph, call: Call, helper: MethodSymbol): MethodSymbol[] {
  const caller = graph.body.method.containingType.compilation;
  const home = helper.containingType.compilation;
  if (caller === home) return [];
  // Each method, and whether it runs on the receiver of the call.
  const forwarded = new Map([[helper, call.receiver !== undefined]]);
  for (const [method, isOnReceiver] of forwarded) {
    const body = program.graphOf(method);
    for (const source of body ? sourcesOf(body, body.result) : []) {
      const made = callBehind(source);
      if (made?.kind === "call" && made.method && !made.isBaseCall && !forwarded.has(made.method))
        forwarded.set(made.method, isOnReceiver && isThis(made.receiver));
    }
  }
  return [...forwarded]
    .filter(([method]) => method !== helper && method.isOverridable && method.containingType.origin === "source")
    .flatMap(([method, isOnReceiver]) =>
      unseenOverridesOf(program, method, home, caller).filter(
        (override) => !isOnReceiver || mayRunOn(call.receiver, override),
      ),
    );
}

/** The overrides that disposal runs on an object of this type, in a project that builds on that of its member. */
export function disposalOverridesOf(program: Program, type: TypeSymbol, member: FieldSymbol): MethodSymbol[] {
  const home = member.containingType.compilation;
  if (type.compilation === home) return [];
  return [...disposalCodeOf(program, type)].filter(
    ({ isOverride, containingType }) =>
      isOverride && containingType.compilation !== home && baseTypesOf(type).includes(containingType),
  );
}

function unseenOverridesOf(
  program: Program,
  method: MethodSymbol,
  home: Compilation | undefined,
  caller: Compilation | undefined,
): MethodSymbol[] {
  const seen = implementationsInView(program, method, home);
  return implementationsInView(program, method, caller).filter((override) => !seen.includes(override));
}

function mayRunOn(receiver: Operand | undefined, { containingType: owner }: MethodSymbol): boolean {
  const [exact, declared] = [exactTypeOf(receiver), symbolOf(receiver?.type)];
  return exact ? inheritsFrom(exact.selfType, owner.fullName) : !declared || areRelated(owner, declared);
}
