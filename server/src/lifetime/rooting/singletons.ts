// Types whose objects are meant to stay until the process ends, so that keeping them alive loses nothing.
import { type Call, type Graph, type Instruction, isThis, sourceOf } from "../../flow/graph.ts";
import type { MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { symbolOf } from "../../semantics/types.ts";
import { hasRole, hasTrait } from "../library/table.ts";
import { graphsUsing, isConstruction } from "../ownership/member-uses.ts";
import type { Program } from "../program.ts";
import { defineQuery, type Query } from "../query.ts";

export const livesAsLongAsProcess: Query<TypeSymbol, boolean> = defineQuery(
  (program, type: TypeSymbol): boolean => {
    if (hasTrait(type, "livesAsLongAsProcess")) return true;
    const constructors = type.membersNamed(".ctor").filter((member) => member.kind === "method");
    const graphs = [...new Set(constructors.flatMap((each) => graphsUsing(program, each)))];
    if (graphs.some(({ instructions }) => instructions.some((each) => makesSingleton(each, type)))) return true;
    const creations = graphs.flatMap((graph) =>
      graph.instructions.flatMap((call) =>
        call.kind === "call" && call.creates && call.method?.containingType === type ? [{ graph, call }] : [],
      ),
    );
    return creations.length > 0 && creations.every(({ graph, call }) => isMadeToStay(program, graph, call));
  },
  { initial: false, unknown: false, equals: (left, right) => left === right },
);

/** `services.AddSingleton<T>()`, or `Instance = this`. */
function makesSingleton(instruction: Instruction, type: TypeSymbol): boolean {
  if (instruction.kind === "store") {
    return instruction.field.isStatic && isThis(instruction.value) && symbolOf(instruction.value.type) === type;
  }
  const { node } = instruction;
  if (node.kind !== "call" || !hasRole(node.method, "registersSingleton")) return false;
  return node.typeArguments.some((argument) => symbolOf(argument) === type);
}

function isMadeToStay(program: Program, graph: Graph, creation: Call): boolean {
  let member = graph.body.method;
  while (member.containingMethod) member = member.containingMethod;
  const store = graph.instructions.find(
    (each) =>
      each.kind === "store" && each.value.variable !== undefined && sourceOf(each.value.variable) === creation.target,
  );
  if (runsOnce(member) || (store?.kind === "store" && store.field.isStatic)) return true;
  return (store !== undefined || isConstruction(member)) && livesAsLongAsProcess(program, member.containingType);
}

function runsOnce(method: MethodSymbol): boolean {
  return method.methodKind === "topLevel" || (method.isStatic && (isConstruction(method) || method.name === "Main"));
}
