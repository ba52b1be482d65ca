// Which object a cursor stands on, and which objects a method has.
import type { Graph, Variable } from "../../../flow/graph.ts";
import type { BoundBody } from "../../../semantics/bound.ts";
import type { MethodSymbol } from "../../../semantics/symbols.ts";
import { isNamed } from "../../../semantics/types.ts";
import { type BoundNode, walk } from "../../../semantics/walk.ts";
import { encloses, type Span, touches } from "../../../syntax/span.ts";
import type { Program } from "../../program.ts";
import { nameOf, variableFor } from "../names.ts";
import type { Place } from "../places.ts";
import { isReference } from "../raw-types.ts";
import { type Values, valuesIn } from "../values.ts";
import { plain } from "./course.ts";
import type { FileContext } from "./model.ts";

/** A name in the source with the objects that it may stand for. */
export interface Subject {
  readonly graph: Graph;
  readonly name: string;
  readonly at: Span;
  readonly objects: readonly Place[];
}

export function membersAt({ compilation, file }: FileContext, offset: number): MethodSymbol[] {
  const members = compilation
    .methodsIn(file)
    .filter(({ declaration }) => declaration && touches(declaration.span, offset));
  // A primary constructor's declaration is its whole type.
  const sizeOf = ({ declaration }: MethodSymbol): number =>
    declaration ? declaration.span.end - declaration.span.start : 0;
  return members.sort((a, b) => sizeOf(a) - sizeOf(b));
}

export function subjectAt(context: FileContext, offset: number): Subject | undefined {
  for (const member of membersAt(context, offset)) {
    const graphs = context.program.graphsIn(member);
    for (const graph of graphs) {
      const subject = subjectIn(context.program, graphs, graph, offset);
      if (subject) return subject.objects.length > 0 ? subject : undefined;
    }
  }
  return undefined;
}

function subjectIn(program: Program, graphs: readonly Graph[], graph: Graph, offset: number): Subject | undefined {
  const values = valuesIn(program, graph);
  const declared = graph.variables.find(
    ({ symbol, isOuter }) => !isOuter && symbol?.nameSpan && touches(symbol.nameSpan, offset),
  );
  if (declared?.symbol?.nameSpan) {
    const at = declared.symbol.nameSpan;
    return named(
      graph,
      declared,
      at,
      declared.kind === "parameter" ? [values.entryOf(declared)] : assignedAt(values, declared, at),
    );
  }

  const node = nodeAt(graph.body, offset);
  if (node?.kind === "new" || node?.kind === "aggregate") {
    const creation = graph.instructions.find((each) => each.node === node && each.target);
    const objects = creation ? values.resultOf(creation).filter((place) => isObject(place) && !place.parent) : [];
    const [first] = objects;
    return { graph, name: first ? nameOf(program, graph, first) : "", at: headOf(node), objects };
  }
  const variable = node?.kind === "variable" ? graph.variableOf(node.variable) : graph.thisVariable;
  if (!node || !variable) return undefined;
  if (variable.isOuter) return declaredOutside(program, graphs, variable, node);
  const reader = graph.instructions.find(({ operands }) =>
    operands.some(
      (operand) => operand.variable === variable && operand.start === node.start && operand.end === node.end,
    ),
  );
  const isAssigned = values.positions
    .definitionsOf(variable)
    .some(({ instruction }) => instruction?.start === node.start);
  const places =
    reader && !isAssigned ? values.at(variable, values.positions.before(reader)) : assignedAt(values, variable, node);
  return named(graph, variable, node, places);
}

/** In a lambda, a captured variable is shown as the method around it sees it. */
function declaredOutside(
  program: Program,
  graphs: readonly Graph[],
  captured: Variable,
  at: Span,
): Subject | undefined {
  for (const graph of graphs) {
    const variable = captured.symbol ? graph.variableOf(captured.symbol) : graph.thisVariable;
    if (variable && !variable.isOuter) return named(graph, variable, at, valuesIn(program, graph).ever(variable));
  }
  return undefined;
}

function assignedAt(values: Values, variable: Variable, name: Span): Place[] {
  const own = values.positions
    .definitionsOf(variable)
    .filter(({ instruction }) => instruction && encloses(instruction, name));
  const places = own.flatMap((definition) => [...values.ofDefinition(definition)]);
  // `Timer timer = null;` has no object yet, and the one that it is given later is what the reader wants.
  return places.length > 0 ? [...new Set(places)] : values.ever(variable);
}

function named(graph: Graph, variable: Variable, at: Span, places: readonly Place[]): Subject {
  return { graph, name: variable.symbol?.name ?? "this", at: plain(at), objects: places.filter(isObject) };
}

/** A value whose type was not found may be a plain number. */
function isObject({ type }: Place): boolean {
  return isReference(type) && type.kind !== "unknown";
}

function nodeAt({ block }: BoundBody, offset: number): BoundNode | undefined {
  let found: BoundNode | undefined;
  walk(block, (node) => {
    if (node.kind === "lambda" || node.kind === "localFunction") return false;
    const isName = node.kind === "variable" || (node.kind === "this" && !node.isImplicit);
    const isCreation = node.kind === "new" || (node.kind === "aggregate" && node.form !== "tuple");
    if (isName ? touches(node, offset) : isCreation && touches(headOf(node), offset)) found = node;
    return true;
  });
  return found;
}

/** The `new T` of a creation, without what is given to it. */
function headOf(creation: BoundNode): Span {
  let end = creation.end;
  walk(creation, (node) => {
    if (node !== creation && node.start > creation.start) end = Math.min(end, node.start - 1);
    return node === creation;
  });
  return { start: creation.start, end };
}

/** `this`, the parameters, and each object that has a local or is finalizable. Text is left out, as it only adds noise. */
export function subjectsIn(program: Program, graph: Graph, isWanted: (place: Place) => boolean): Subject[] {
  const values = valuesIn(program, graph);
  const places = new Set(
    graph.variables.flatMap((variable) => (isReference(variable.type) ? values.ever(variable) : [])),
  );
  const subjects = [...places].flatMap((place): Subject[] => {
    if (!isObject(place) || isNamed(place.type, "System.String") || !isWanted(place)) return [];
    const variable = variableFor(program, graph, place);
    if (variable ? variable.isOuter : place.parent || place.origin.kind !== "instruction") return [];
    return [{ graph, name: nameOf(program, graph, place), at: startOf(program, graph, place), objects: [place] }];
  });
  return subjects.sort((a, b) => a.at.start - b.at.start);
}

/** Where an object comes into a body: a parameter's name, a creation, or the assignment that reads it from a holder. */
export function startOf(program: Program, graph: Graph, place: Place): Span {
  const { origin, parent } = place;
  if (origin.kind === "instruction" && !parent) return plain(origin.instruction);
  const variable = variableFor(program, graph, place);
  return plain(variable?.symbol?.nameSpan ?? graph.body.method.declaration?.name ?? graph.body.block);
}
