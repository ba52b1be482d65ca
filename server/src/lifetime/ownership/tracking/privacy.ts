// A container that a body has made is not always its own: it may be a front for another's, or have made itself known.

import {
  type Call,
  comesFrom,
  type Graph,
  type Instruction,
  isMadeHere,
  sourceOf,
  type Variable,
} from "../../../flow/graph.ts";
import type { FieldSymbol, MemberSymbol, Type } from "../../../semantics/symbols.ts";
import { baseTypesOf, inheritsFrom, isNamed, symbolOf } from "../../../semantics/types.ts";
import { hasTrait, parameterRowOf } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { defineQuery } from "../../query.ts";
import { publishesReceiver } from "../calls/effects.ts";
import { mayHoldObjects } from "../disposability.ts";
import { assignedValuesOf } from "../members/member-sources.ts";
import { graphsUsing } from "../members/member-uses.ts";
import { isField, type Path, type Step } from "../vocabulary.ts";
import { accessPathOf } from "./holders.ts";

/** Whether others can reach what `store` puts along `path` from a container that the body has made. */
export function isOpenToOthers(
  program: Program,
  graph: Graph,
  container: Variable,
  path: Path,
  store: Instruction,
): boolean {
  const made = container.definition;
  if (path.slice(0, -1).some((step) => !holdsOwnObject(program, graph, step))) return true;
  if (hasGivenView(graph, container, store)) return true;
  if (made?.kind !== "call") return false;
  if (made.method?.containingType.origin !== "source") return isFrontForArgument(made);
  if (path[0] === "element" && hasHooks(made.method.containingType.selfType)) return true;
  const isOnContainer = ({ receiver, start }: Call): boolean => start < store.start && comesFrom(receiver, container);
  return [made, ...graph.calls.filter(isOnContainer)].some((call) => publishesReceiver(program, graph, call));
}

/** Whether a collection in a member has hooks, or handlers, which are given the elements that it drops. */
export function isWatched(program: Program, collection: FieldSymbol): boolean {
  const subscribes = ({ method, receiver }: Call): boolean =>
    method?.methodKind === "adder" && accessPathOf(receiver?.variable).path.at(-1) === collection;
  if (hasHooks(collection.type)) return true;
  return (
    hasTrait(collection.type, "announcesChanges") &&
    graphsUsing(program, collection).some(({ calls }) => calls.some(subscribes))
  );
}

/** A subclass of a collection may do anything with an element, in `InsertItem` or `RemoveItem`. */
function hasHooks(collection: Type): boolean {
  const type = symbolOf(collection);
  const isHook = (member: MemberSymbol): boolean =>
    member.kind === "method" && member.isOverride && member.accessibility === "protected";
  return !!type && baseTypesOf(type).some(({ origin, members }) => origin === "source" && members.some(isHook));
}

/** `var values = table.Values;` shows what is added afterwards too. */
function hasGivenView({ instructions }: Graph, container: Variable, store: Instruction): boolean {
  const views = new Set<Variable | undefined>();
  for (const step of instructions) {
    if (step === store) break;
    const receiver = "receiver" in step ? step.receiver : undefined;
    if (step.operands.some((operand) => operand !== receiver && operand.variable && views.has(operand.variable)))
      return true;
    const isRead = comesFrom(receiver, container);
    if (isRead && step.target && isCollection(step.target.type) && mayHoldObjects(step.target.type))
      views.add(step.target);
  }
  return false;
}

function isCollection(type: Type): boolean {
  return (
    type.kind === "array" || (inheritsFrom(type, "System.Collections.IEnumerable") && !isNamed(type, "System.String"))
  );
}

/** `new Builder(services).Add(file)` leaves the file in `services`, by way of a member of the builder. */
function holdsOwnObject(program: Program, graph: Graph, step: Step): boolean {
  if (!isField(step) || step.containingType.origin !== "source") return false;
  const isFilledHere = graph.instructions.some(
    (store) =>
      store.kind === "store" &&
      store.field === step &&
      store.value.variable &&
      !isMadeHere(sourceOf(store.value.variable)),
  );
  return !isFilledHere && holdsOnlyNew(program, step);
}

const holdsOnlyNew = defineQuery((program, field: FieldSymbol): boolean =>
  assignedValuesOf(program, field).every(({ source }) => isMadeHere(source)),
);

/** `new Collection<T>(list)` and `new Span<T>(array)` write through, where `new List<T>(list)` copies. */
function isFrontForArgument({ method, arguments: given }: Call): boolean {
  return given.some(({ value: { type }, parameter }) => {
    const row = method && parameter && parameterRowOf(method, parameter.ordinal);
    return isCollection(type) && !(typeof row === "object" && "copiedInto" in row);
  });
}
