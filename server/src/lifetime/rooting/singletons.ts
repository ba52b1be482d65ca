// Types whose objects are meant to stay until the process ends, so that keeping them alive loses nothing.

import {
  type Call,
  comesFrom,
  definitionOf,
  type Graph,
  type Instruction,
  isThis,
  type Operand,
} from "../../flow/graph.ts";
import { guardOf } from "../../flow/structure.ts";
import { memberOf } from "../../semantics/members.ts";
import type { FieldSymbol, MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { symbolOf } from "../../semantics/types.ts";
import { encloses } from "../../syntax/span.ts";
import { familyOf } from "../collection/dispatch.ts";
import { positionsIn } from "../collection/positions.ts";
import { isSharedExport } from "../library/attributes.ts";
import { hasRole, hasTrait } from "../library/table.ts";
import {
  graphsUsing,
  hasUnreadUse,
  isConstruction,
  methodsOf,
  usesOfMethod,
} from "../ownership/members/member-uses.ts";
import type { Program } from "../program.ts";
import { defineQuery, type Query } from "../query.ts";
import { isEntryPoint, isStaticConstruction } from "../start-up.ts";

export const livesAsLongAsProcess: Query<TypeSymbol, boolean> = defineQuery(
  (program, type: TypeSymbol): boolean => {
    if (hasTrait(type, "livesAsLongAsProcess")) return true;
    if (isSharedExport(type) || inheritsInstance(program, type)) return true;
    const graphs = graphsNaming(program, type);
    if (graphs.some(({ instructions }) => instructions.some((each) => makesSingleton(program, each, type))))
      return true;
    const creations = creationsOf(program, type);
    return creations.length > 0 && creations.every(({ graph, call }) => isMadeToStay(program, graph, call));
  },
  { initial: false, unknown: false, equals: (left, right) => left === right },
);

/**
 * Whether each object that the project makes is made as it starts, is kept for reuse (`_page ??= new Page()`), or
 * belongs to such a one. There are then no more of them than of their keepers, which are mostly few and lasting.
 */
export const hasFewInstances: Query<TypeSymbol, boolean> = defineQuery(
  (program, type: TypeSymbol): boolean => {
    const creations = familyOf(type).flatMap((each) => creationsOf(program, each));
    return (
      creations.length > 0 &&
      creations.every(({ graph, call }) => {
        const member = memberOf(graph.body.method);
        if (positionsIn(program, graph).isInLoop(call)) return false;
        if (member === graph.body.method && isStartUpHelper(program, member)) return true;
        return isConstruction(member) ? hasFewInstances(program, member.containingType) : fillsEmptyField(graph, call);
      })
    );
  },
  { initial: false, unknown: false, equals: (left, right) => left === right },
);

/** Whether the method has one call, which the entry point reaches once. */
const isStartUpHelper: Query<MethodSymbol, boolean> = defineQuery(
  (program, method: MethodSymbol): boolean => {
    if (method.isOverridable || method.overridden || method.implemented.length > 0) return false;
    const [use, ...others] = usesOfMethod(program, method);
    if (use?.instruction.kind !== "call" || others.length > 0 || hasUnreadUse(program, method)) return false;
    const caller = use.graph.body.method;
    if (caller.containingMethod || positionsIn(program, use.graph).isInLoop(use.instruction)) return false;
    return isEntryPoint(caller) || isStartUpHelper(program, caller);
  },
  { initial: false, unknown: false, equals: (left, right) => left === right },
);

function fillsEmptyField(graph: Graph, creation: Call): boolean {
  const guard = guardOf(graph, creation);
  const tested = definitionOf(guard);
  if (tested?.kind !== "load") return false;
  return graph.instructions.some(
    (store) => store.kind === "store" && store.field === tested.field && encloses(store.node, creation),
  );
}

function graphsNaming(program: Program, type: TypeSymbol): Graph[] {
  const constructors = type.membersNamed(".ctor").filter((member) => member.kind === "method");
  return [...new Set(constructors.flatMap((each) => graphsUsing(program, each)))];
}

export function creationsOf(program: Program, type: TypeSymbol): { readonly graph: Graph; readonly call: Call }[] {
  return graphsNaming(program, type).flatMap((graph) =>
    graph.calls
      .filter(({ creates, method }) => creates && method?.containingType === type)
      .map((call) => ({ graph, call })),
  );
}

/** Whether its instances last until the process ends, without a container that would dispose them then. */
export function isOwnerlessSingleton(program: Program, type: TypeSymbol): boolean {
  const isRegistered = (graph: Graph): boolean =>
    graph.instructions.some((each) => registersSingleton(program, each, type));
  return livesAsLongAsProcess(program, type) && !graphsNaming(program, type).some(isRegistered);
}

/** `services.AddSingleton<T>()`, or `Instance = this`. */
function makesSingleton(program: Program, instruction: Instruction, type: TypeSymbol): boolean {
  if (instruction.kind === "store") {
    return instruction.field.isStatic && isThis(instruction.value) && symbolOf(instruction.value.type) === type;
  }
  return registersSingleton(program, instruction, type);
}

/** The call may be of the project's own generic helper around the container's method. */
function registersSingleton(program: Program, { node }: Instruction, type: TypeSymbol): boolean {
  if (node.kind !== "call" || !node.typeArguments.some((argument) => symbolOf(argument) === type)) return false;
  const helped = program.graphOf(node.method)?.calls.map(({ method }) => method) ?? [];
  return [node.method, ...helped].some((method) => hasRole(method, "registersSingleton"));
}

/** `class App : Singleton<App>`, whose base keeps `this` in a static `T`. */
function inheritsInstance(program: Program, type: TypeSymbol): boolean {
  const base = type.baseType;
  if (base?.kind !== "named" || !base.arguments.some((argument) => symbolOf(argument) === type)) return false;
  const keepsThis = (store: Instruction): boolean =>
    store.kind === "store" && store.field.isStatic && store.field.type.kind === "typeParameter";
  return methodsOf(program, base.symbol).some(
    (method) => method.methodKind === "constructor" && program.graphOf(method)?.instructions.some(keepsThis),
  );
}

function isMadeToStay(program: Program, graph: Graph, creation: Call): boolean {
  const member = memberOf(graph.body.method);
  const isCreated = (operand: Operand): boolean => comesFrom(operand, creation.target);
  const uses = graph.instructions.filter(({ operands }) => operands.some(isCreated));
  if (uses.some((use) => use.kind === "call" && hasRole(use.method, "runsUntilExit"))) return true;
  const stores = uses.flatMap((use) => (use.kind === "store" && isCreated(use.value) ? [use] : []));
  // `s_instance ??= new Cache()` makes one, whereas `Current = new Session()` replaces one with the next.
  const isFilledOnce = (field: FieldSymbol): boolean =>
    graph.instructions.some((each) => each.kind === "load" && each.field === field);
  if (stores.some(({ field }) => field.isStatic && isFilledOnce(field))) return true;
  if (positionsIn(program, graph).isInLoop(creation)) return false;
  if (runsOnce(member) || makesOwnProgram(member, creation)) return !isMeantToGo(graph, uses);
  return (stores.length > 0 || isConstruction(member)) && livesAsLongAsProcess(program, member.containingType);
}

/** Its local is assigned again, as in `window = null`, or the code forces a collection to be rid of it. */
function isMeantToGo({ instructions }: Graph, uses: readonly Instruction[]): boolean {
  return (
    uses.some((use) => use.kind === "copy" && use.target?.kind === "local" && !use.target.definition) ||
    instructions.some((call) => call.kind === "call" && hasRole(call.method, "forcesCollection"))
  );
}

/** `new Program().Run()`, in a static helper of `Main`. */
function makesOwnProgram({ isStatic, containingType }: MethodSymbol, { method }: Call): boolean {
  const hasEntryPoint = containingType
    .membersNamed("Main")
    .some((main) => main.kind === "method" && isEntryPoint(main));
  return isStatic && method?.containingType === containingType && hasEntryPoint;
}

function runsOnce(method: MethodSymbol): boolean {
  return isEntryPoint(method) || isStaticConstruction(method);
}
