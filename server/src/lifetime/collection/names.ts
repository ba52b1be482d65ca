// How to call an object in a message, and through which variable a fix can keep it alive.
import type { Graph, Instruction, Variable } from "../../flow/graph.ts";
import { displayType } from "../../semantics/types.ts";
import type { Program } from "../program.ts";
import { variablesOf } from "./object-life.ts";
import type { Place } from "./places.ts";
import { isReference } from "./raw-types.ts";
import { valuesIn } from "./values.ts";

/** The first local or parameter that refers to the object, at an instruction if one is given. */
export function variableFor(program: Program, graph: Graph, place: Place, at?: Instruction): Variable | undefined {
  const values = valuesIn(program, graph);
  return variablesOf(program, graph, place).find(
    (variable) =>
      variable.kind !== "temporary" &&
      (isReference(variable.type) || variable.type === place.type) &&
      (!at || values.at(variable, values.positions.before(at)).includes(place)),
  );
}

/** Such as `mesh`, `this`, `options.Cache`, `tensors[…]` or `new Mesh`. */
export function nameOf(program: Program, graph: Graph, place: Place): string {
  const variable = variableFor(program, graph, place);
  if (variable) return variable.symbol?.name ?? "this";
  const { parent, step, origin } = place;
  if (parent) {
    const member = typeof step === "object" ? (step.associated ?? step).name : undefined;
    if (member && parent.isThis) return member;
    return nameOf(program, graph, parent) + (member ? `.${member}` : "[…]");
  }
  if (origin.kind === "static") return (origin.member.associated ?? origin.member).name;
  const made = origin.kind === "instruction" ? origin.instruction : undefined;
  if (made?.kind === "call" && made.method?.methodKind === "conversion") return `(${displayType(place.type)})…`;
  if (made?.kind === "call" && !made.creates && made.method && made.method.methodKind !== "operator") {
    return made.method.associated?.name ?? `${made.method.name}(…)`;
  }
  return `new ${displayType(place.type)}`;
}
