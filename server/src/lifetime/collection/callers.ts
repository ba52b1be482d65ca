// A method's input is in no danger when whoever calls the method always keeps it alive.

import type { Graph, Instruction } from "../../flow/graph.ts";
import { isOnEveryPath } from "../../flow/structure.ts";
import { memberOf } from "../../semantics/members.ts";
import type { Accessibility, MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { baseTypesOf, findMembers, symbolOf, UNKNOWN } from "../../semantics/types.ts";
import { holdsTests } from "../library/attributes.ts";
import { type MemberUse, methodsOf, usesOfMethod } from "../ownership/members/member-uses.ts";
import type { Program } from "../program.ts";
import { definePairQuery, defineQuery } from "../query.ts";
import { familyOf } from "./dispatch.ts";
import { finalizerReach } from "./finalizer-facts.ts";
import type { Escape } from "./keepers.ts";
import { isPlainlyLiveAfter, lifeOf } from "./object-life.ts";
import type { Place } from "./places.ts";
import { reachFrom } from "./reach.ts";
import { operandsIn, type Slot, slotOfPlace } from "./slots.ts";
import { valuesIn } from "./values.ts";

export function isKeptByEveryCaller(program: Program, graph: Graph, root: Place): boolean {
  const { method } = graph.body;
  if (root.isThis && method.containingMethod) return usesOf(program, method).every((use) => keepsThis(program, use));
  const slot = slotOfPlace(root);
  return slot !== undefined && isInputKept(program, method, slot);
}

const isInputKept: (program: Program, method: MethodSymbol, slot: Slot) => boolean = definePairQuery(
  (program, method: MethodSymbol, slot: Slot) => {
    const type = method.containingType;
    if (slot === "receiver" && releaseCodeOf(program, type).has(method)) return true;
    // The runner holds a test class's object until it has torn it down.
    if (slot === "receiver" && holdsTests(type)) return true;
    const input = slot === "receiver" ? type : symbolOf(method.parameters[slot]?.type ?? UNKNOWN);
    if (input && isAlwaysRooted(program, input)) return true;
    // The delegate's caller is out of sight, and usually holds what it passes.
    if (method.methodKind === "lambda") return true;
    if (isCallableFromOutside(method)) return false;
    // Constructors are called without their name, so only a private one's calls can all be found.
    if (method.methodKind === "constructor" && method.accessibility !== "private") return false;
    const uses = usesOf(program, method);
    return uses.length > 0 && uses.every((use) => keepsInput(program, use, slot));
  },
  { initial: true, unknown: true, equals: (left, right) => left === right },
);

/** Code in other projects may call it, directly or through what it overrides. */
function isCallableFromOutside(method: MethodSymbol): boolean {
  if (method.containingMethod) return false;
  if ([method.overridden ?? [], method.implemented].flat().some(isCallableFromOutside)) return true;
  for (let scope: MethodSymbol | TypeSymbol | undefined = method; scope; scope = scope.containingType) {
    if (HIDDEN.has(scope.accessibility)) return false;
  }
  return true;
}

const HIDDEN: ReadonlySet<Accessibility> = new Set(["private", "privateProtected", "internal"]);

function usesOf(program: Program, method: MethodSymbol): MemberUse<"call" | "closure">[] {
  if (!method.containingMethod && method.methodKind !== "constructor") return usesOfMethod(program, method);
  const users = method.containingMethod ? [memberOf(method)] : methodsOf(program, method.containingType);
  return users
    .flatMap((user) => program.graphsIn(user))
    .flatMap((graph) =>
      graph.instructions.flatMap((instruction) =>
        (instruction.kind === "call" || instruction.kind === "closure") && instruction.method === method
          ? [{ graph, instruction }]
          : [],
      ),
    );
}

function keepsInput(program: Program, { graph, instruction }: MemberUse<"call" | "closure">, slot: Slot): boolean {
  if (instruction.kind === "closure") return true;
  const values = valuesIn(program, graph);
  return operandsIn(instruction, slot)
    .flatMap((operand) => values.of(instruction, operand))
    .every(
      (place) =>
        isPlainlyLiveAfter(program, graph, place, instruction) ||
        lifeOf(program, graph, place).isSafeDuring(instruction, "proven") ||
        isKeptByEveryCaller(program, graph, place),
    );
}

/** A local function needs `this` kept by its callers, and a lambda by the method that it is handed to or by its own. */
function keepsThis(program: Program, { graph, instruction }: MemberUse<"call" | "closure">): boolean {
  const values = valuesIn(program, graph);
  if (!graph.thisVariable || graph.body.method.containingMethod) return true;
  const self = values.entryOf(graph.thisVariable);
  const runners =
    instruction.kind === "call"
      ? [instruction]
      : graph.instructions.filter((call) => runsOnce(program, call, instruction));
  return (
    isKeptByEveryCaller(program, graph, self) ||
    runners.every((call) => lifeOf(program, graph, self).isSafeDuring(call))
  );
}

/** Whether a call is given the lambda, and lets go of it as it invokes it. */
function runsOnce(program: Program, call: Instruction, lambda: Instruction): boolean {
  if (call.kind !== "call" || !call.method) return false;
  const ordinal = call.arguments.find(({ value }) => value.variable?.definition === lambda)?.parameter?.ordinal;
  const callee = ordinal === undefined ? undefined : program.graphOf(call.method);
  const parameter = callee?.parameters[ordinal ?? 0];
  if (!callee || !parameter) return false;
  const life = lifeOf(program, callee, valuesIn(program, callee).entryOf(parameter));
  return callee.instructions.some(
    (each) => each.kind === "invoke" && each.callee.variable === parameter && !life.isSafeDuring(each),
  );
}

/** What the finalizer runs, and the helpers and overrides through which `Dispose` does its work. */
const releaseCodeOf = defineQuery((program, type: TypeSymbol): ReadonlySet<MethodSymbol> => {
  const methods = new Set<MethodSymbol>();
  for (const member of familyOf(type)) {
    const finalizing = finalizerReach(program, member);
    for (const { method, isOnThis } of finalizing) if (isOnThis) methods.add(method);
    const disposals = findMembers(member, "Dispose").filter((each) => each.kind === "method");
    for (const { method, isOnThis } of reachFrom(program, member, disposals)) {
      if (isOnThis && (method.name === "Dispose" || method.accessibility !== "public")) methods.add(method);
    }
  }
  return methods;
});

/** An abstract class goes by its subclasses, and each class by its own constructors or those of a base. */
function isAlwaysRooted(program: Program, type: TypeSymbol): boolean {
  const isRooted = (made: TypeSymbol): boolean =>
    baseTypesOf(made).some((owner) => owner.origin === "source" && isRootedWhenMade(program, owner));
  const concrete =
    type.isAbstract && type.typeKind === "class" ? familyOf(type).filter(({ isAbstract }) => !isAbstract) : [];
  return isRooted(type) || (concrete.length > 0 && concrete.every(isRooted));
}

/** The lambda in `static readonly Lazy<Engine> s_instance = new(() => new Engine());`. */
function isStaticFactory(method: MethodSymbol): boolean {
  const member = memberOf(method);
  return method.methodKind === "lambda" && member.isStatic && member.methodKind === "initializer";
}

/** A singleton, or an object that each constructor registers with a static member or a strong `GCHandle`. */
const isRootedWhenMade = defineQuery((program, type: TypeSymbol): boolean => {
  const constructors = type.membersNamed(".ctor").filter((member) => member.kind === "method");
  const isRoot = ({ how }: Escape): boolean => how === "static" || how === "rooted";
  // A constructor that registers the object only under some condition, or in a callee, proves nothing.
  const rootsItself = (method: MethodSymbol): boolean => {
    const graph = program.graphOf(method);
    if (!graph?.thisVariable) return false;
    const { escapes } = lifeOf(program, graph, valuesIn(program, graph).entryOf(graph.thisVariable));
    const isPlain = (at: Instruction | undefined): boolean =>
      !!at && isOnEveryPath(graph, at) && (at.kind !== "call" || at.method?.containingType.origin === "framework");
    return escapes.some((way) => isRoot(way) && isPlain(way.at));
  };
  const isRootedByCreators = (method: MethodSymbol): boolean => {
    const uses = method.accessibility === "private" ? usesOf(program, method) : [];
    const isKept = ({ graph, instruction }: MemberUse<"call" | "closure">): boolean =>
      isStaticFactory(graph.body.method) ||
      valuesIn(program, graph)
        .resultOf(instruction)
        .some((place) => lifeOf(program, graph, place).escapes.some(isRoot));
    return uses.length > 0 && uses.every(isKept);
  };
  return constructors.length > 0 && constructors.every((each) => rootsItself(each) || isRootedByCreators(each));
});
