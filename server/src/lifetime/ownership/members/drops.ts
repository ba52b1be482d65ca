// The places where a type lets go of the elements that it made for one of its private collections.

import {
  type Block,
  type Call,
  creationBehind,
  definitionOf,
  type Graph,
  type Instruction,
  isThis,
} from "../../../flow/graph.ts";
import { isOnEveryPath } from "../../../flow/structure.ts";
import { memberOf } from "../../../semantics/members.ts";
import type { FieldSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { isValueType } from "../../../semantics/types.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { isDisposable, showsDisposable } from "../disposability.ts";
import { disposalCodeOf } from "../disposal-code.ts";
import { disposedOperandOf } from "../disposals.ts";
import { manualReleasesOf } from "../resources.ts";
import { accessPathOf } from "../tracking/holders.ts";
import { traceFrom } from "../tracking/trace.ts";
import { carriesDuty, type Path, samePath, Weight } from "../vocabulary.ts";
import { comesAfterAny, mayLeadTo } from "./callers.ts";
import { asksIfDisposed } from "./disposed-flags.ts";
import { givesUpControl } from "./interference.ts";
import { graphsUsing, isConstruction, usesOfField, usesOfMethod } from "./member-uses.ts";
import { type CreatedMember, createdMembersOf, isElement, resourceOf } from "./members.ts";
import { isGivenOut, isReleasedByDisposalOf, releasesOf } from "./releases.ts";
import { replacementsIn } from "./replacements.ts";

export interface Drop {
  readonly field: FieldSymbol;
  readonly created: CreatedMember;
  readonly graph: Graph;
  readonly instruction: Instruction;
  /** False for an assignment to a key that may be new. */
  readonly isCertain: boolean;
  /** Whether a method other than `Dispose` releases the elements and leaves them in place, so that they may be spent. */
  readonly mayBeSpent: boolean;
  /** Whether code that we cannot see can get at the elements, and so may be using one or have taken it over. */
  readonly isExposed: boolean;
}

export function isDrop(instruction: Instruction): boolean {
  return (
    instruction.kind === "call" &&
    (hasRole(instruction.method, "clearsElements") || hasRole(instruction.method, "removesElement"))
  );
}

export function dropsOf(program: Program, type: TypeSymbol): Drop[] {
  const elements = createdMembersOf(program, type).filter(isElement);
  return [...new Set(elements.map(({ fields }) => fields[0]))].flatMap((field) => {
    if (field?.containingType !== type) return [];
    const all = elements.filter(({ fields }) => fields[0] === field);
    const [created] = all.toSorted((a, b) => b.weight - a.weight);
    // An element that something else has too is not lost with the collection.
    if (
      !created ||
      created.weight === Weight.none ||
      all.some(({ fields, isForCaller }) => isForCaller || fields.length > 1)
    )
      return [];
    const { isUnknown, isHandedOn, isExposed, methods } = releasesOf(program, field, created.within);
    // Those who can get at an element do not own it, if it is the type that disposes what is left at the end.
    const mayBeOthers = isExposed && !isReleasedByDisposalOf(program, type, field, created.within);
    if (isUnknown || isHandedOn || mayBeOthers) return [];
    if (all.every((element) => isTakenBack(program, field, element))) return [];
    const mayBeSpent = methods.some(
      (method) =>
        !disposalCodeOf(program, type).has(memberOf(method)) &&
        !program.graphsIn(memberOf(method)).some(({ calls }) => calls.some(isDrop)),
    );
    return graphsUsing(program, field).flatMap((graph) =>
      dropsIn(program, graph, field, created.within).map((drop) => ({
        ...drop,
        field,
        created,
        graph,
        mayBeSpent: mayBeSpent && (isClearing(drop.instruction) || followsWait(graph, drop.instruction)),
        isExposed,
      })),
    );
  });
}

function dropsIn(
  program: Program,
  graph: Graph,
  field: FieldSymbol,
  within: Path,
): Pick<Drop, "instruction" | "isCertain">[] {
  if (isConstruction(graph.body.method)) return [];
  const drops = [
    ...graph.calls
      .filter((call) => dropsFrom(field, call) || dropsMatches(program, field, call))
      .map((instruction) => ({ instruction, isCertain: true })),
    ...replacementsIn(program, graph, field),
    ...renewalsIn(program, graph, field).map((instruction) => ({ instruction, isCertain: true })),
  ];
  const [first] = drops;
  if (first && clearsTooEarly(program, graph, field, within, first.instruction)) return [first];
  const isSeenTo =
    drops.length === 0 || keepsTaken(program, graph, field, within) || mayRelease(program, graph, field, within);
  return isSeenTo ? [] : drops;
}

function isClearing(instruction: Instruction): boolean {
  return instruction.kind === "call" && hasRole(instruction.method, "clearsElements");
}

function followsWait({ instructions }: Graph, drop: Instruction): boolean {
  return instructions.some((step) => step.end <= drop.start && givesUpControl(step));
}

/** `_files.Clear(); foreach (var file in _files) file.Dispose();` finds nothing left to dispose. */
function clearsTooEarly(program: Program, graph: Graph, field: FieldSymbol, within: Path, drop: Instruction): boolean {
  const { method } = graph.body;
  const { methods } = releasesOf(program, field, within);
  if (!isClearing(drop) || methods.length !== 1 || methods[0] !== method) return false;
  const reads = graph.instructions.filter((read) => read.kind === "load" && read.field === field);
  const isFilledAgain = createdMembersOf(program, field.containingType).some((made) => made.method === method);
  return !isFilledAgain && isOnEveryPath(graph, drop) && reads.every(({ start }) => start >= drop.start);
}

/** `_files = new List<Stream>();` is a `Clear`, where the constructor has made the first list and other code fills it. */
function renewalsIn(program: Program, graph: Graph, field: FieldSymbol): Instruction[] {
  const renewals = graph.instructions.filter(
    (step) =>
      step.kind === "store" &&
      step.field === field &&
      isThis(step.receiver) &&
      creationBehind(step.value.variable)?.arguments.every(({ value }) => isValueType(value.type)),
  );
  if (renewals.length === 0) return [];
  // A body that reads the old collection may have passed it on, or found it to be empty.
  const readsOld = graph.instructions.some(
    (read) => read.kind === "load" && read.field === field && renewals.some(({ end }) => read.start < end),
  );
  if (readsOld) return [];
  const isFilledBefore = createdMembersOf(program, field.containingType).some(
    ({ fields, method }) => fields[0] === field && method !== graph.body.method,
  );
  const startsFilled = usesOfField(program, field).some(
    (use) =>
      isConstruction(use.graph.body.method) && use.instruction.kind === "store" && use.instruction.value.variable,
  );
  const callers = usesOfMethod(program, graph.body.method);
  const isSetUp = callers.length > 0 && callers.every((use) => isConstruction(use.graph.body.method));
  return isFilledBefore && startsFilled && !isSetUp ? renewals : [];
}

/** A registry of running work only lends its elements: the method that enters one removes and disposes it at its end. */
function isTakenBack(program: Program, field: FieldSymbol, element: CreatedMember): boolean {
  const made = resourceOf(program, element);
  if (!made || manualReleasesOf(made).length === 0) return false;
  const instructions = program.graphOf(element.method)?.instructions ?? [];
  return instructions.some((each) => each.start > made.creation.end && dropsFrom(field, each));
}

function dropsFrom(field: FieldSymbol, instruction: Instruction): boolean {
  if (instruction.kind !== "call" || !isDrop(instruction) || !instruction.receiver) return false;
  // Whoever passes the element itself to `Remove`, or its node or its pair, still has it.
  if (instruction.arguments.some(({ value, refKind }) => refKind !== "out" && showsDisposable(value.type)))
    return false;
  const { path } = accessPathOf(instruction.receiver.variable);
  return path.length === 1 && path[0] === field;
}

/** `_clients.RemoveAll(client => client.IsIdle)`, unless it picks what is gone already, or an object that its caller has. */
function dropsMatches(program: Program, field: FieldSymbol, call: Call): boolean {
  if (!hasRole(call.method, "removesMatches") || !samePath(accessPathOf(call.receiver?.variable).path, [field]))
    return false;
  const callback = definitionOf(call.arguments[0]?.value.variable);
  if (callback?.kind !== "closure") return false;
  if (callback.operands.some((captured) => !isThis(captured) && showsDisposable(captured.type))) return false;
  const asksIfGone = ({ instructions, edges }: Block): boolean =>
    instructions.some((step) => asksIfDisposed(program, step)) ||
    edges.some(({ assumption }) => assumption?.kind === "equals" && assumption.value === null);
  return program.graphOf(callback.method)?.blocks.some(asksIfGone) === false;
}

/**
 * `_open[to] = _open[from];`, sorting and renting from a pool take elements out only to put them back, or to return them.
 */
function keepsTaken(program: Program, graph: Graph, field: FieldSymbol, within: Path): boolean {
  return graph.instructions.some((instruction) => {
    const variable = instruction.kind === "load" && instruction.field === field ? instruction.target : undefined;
    if (!variable) return false;
    const { stores, exits } = traceFrom(program, graph, { instruction, variable, path: within, isNew: false });
    return (
      stores.some(({ link }) => carriesDuty(link) && link.path[0] === field) ||
      exits.some(({ holdings }) => holdings.some((holding) => isGivenOut(graph, holding)))
    );
  });
}

/** Whether the body, a helper that it calls or a caller of it disposes something that may be the element. */
function mayRelease(program: Program, graph: Graph, field: FieldSymbol, within: Path): boolean {
  const { method } = graph.body;
  const { methods } = releasesOf(program, field, within);
  const releases = (body: Graph): boolean =>
    methods.includes(body.body.method) ||
    body.functions.some((nested) => methods.includes(nested.method)) ||
    body.instructions.some(
      (each) =>
        (each.kind === "call" && each.method !== undefined && methods.includes(each.method)) ||
        disposesOtherThanMember(each),
    );
  if (method.containingMethod || releases(graph)) return true;
  if (methods.some((other) => graph.instructions.some((step) => mayLeadTo(program, step, other)))) return true;
  if (comesAfterAny(program, method, methods)) return true;
  return usesOfMethod(program, method).some(
    (caller) =>
      caller.instruction.kind === "closure" || releases(caller.graph) || isElementsOwnCode(caller.graph, graph),
  );
}

function disposesOtherThanMember(instruction: Instruction): boolean {
  const operand = disposedOperandOf(instruction);
  return operand !== undefined && accessPathOf(operand.variable).path.length === 0 && operand.variable?.kind !== "this";
}

/** An element that takes itself off its owner's list, as it does while it is being disposed. */
function isElementsOwnCode(caller: Graph, dropper: Graph): boolean {
  const { containingType } = caller.body.method;
  return containingType !== dropper.body.method.containingType && isDisposable(containingType.selfType);
}
