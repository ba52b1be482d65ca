// What is known about one object on a set of paths that treat it alike.
import type { Graph, Instruction, Variable } from "../../../flow/graph.ts";
import { UNKNOWN } from "../../../semantics/types.ts";
import { carriesDuty, type Fate, type Link, sameLink } from "../vocabulary.ts";
import { commonFacts, type Facts, NO_FACTS } from "./facts.ts";

/** Stands for the object whose fields are the static fields. */
export const STATICS: Variable = {
  id: -1,
  kind: "temporary",
  type: UNKNOWN,
  symbol: undefined,
  isOuter: false,
  isCaptured: false,
  isAssignedElsewhere: false,
  isAddressTaken: false,
  definition: undefined,
};

export interface Holding {
  readonly variable: Variable;
  readonly link: Link;
  /** What gave the variable the object. Missing when it had it on entry. */
  readonly since: Instruction | undefined;
}

export interface ObjectState {
  /** `absent` paths have not made the object yet. They are followed for what they learn about flags. */
  readonly status: "absent" | "open" | Exclude<Fate, "borrowed">;
  readonly holdings: readonly Holding[];
  /** The instruction whose exception these paths went through while the object was open. */
  readonly thrownBy: Instruction | undefined;
  /** The call that made the outermost wrapper, which has the duty now. */
  readonly wrappedBy: Instruction | undefined;
  /** A call that started a task on the object, when nothing has been waited for since. */
  readonly pendingTask: Instruction | undefined;
  /** The assignment that took the object from a local or a field. */
  readonly overwrittenBy: Instruction | undefined;
  /** Whether it was made in an earlier turn of a loop, which has made another since. */
  readonly isOlder: boolean;

  // The rest does not keep paths apart: a join keeps the first of each, and the facts that both paths have.
  readonly disposedBy: Instruction | undefined;
  readonly leftBy: Instruction | undefined;
  readonly facts: Facts;
}

const NO_LINKS: readonly Link[] = [];

export const ABSENT: ObjectState = {
  status: "absent",
  holdings: [],
  thrownBy: undefined,
  wrappedBy: undefined,
  pendingTask: undefined,
  overwrittenBy: undefined,
  isOlder: false,
  disposedBy: undefined,
  leftBy: undefined,
  facts: NO_FACTS,
};

/** A spread would do, but it gives states so many shapes in V8 that following objects takes half as long again. */
export function copyOf(state: ObjectState): { -readonly [Key in keyof ObjectState]: ObjectState[Key] } {
  return {
    status: state.status,
    holdings: state.holdings,
    thrownBy: state.thrownBy,
    wrappedBy: state.wrappedBy,
    pendingTask: state.pendingTask,
    overwrittenBy: state.overwrittenBy,
    isOlder: state.isOlder,
    disposedBy: state.disposedBy,
    leftBy: state.leftBy,
    facts: state.facts,
  };
}

export function changed(state: ObjectState, changes: Partial<ObjectState>): ObjectState {
  return Object.assign(copyOf(state), changes);
}

export function withFacts(state: ObjectState, facts: Facts): ObjectState {
  if (facts === state.facts) return state;
  const copy = copyOf(state);
  copy.facts = facts;
  return copy;
}

/** Returns `known` itself when the arriving states add nothing. */
export function joinStates(known: readonly ObjectState[], arriving: readonly ObjectState[]): readonly ObjectState[] {
  let joined = known;
  for (const state of arriving) {
    const index = indexOfAlike(joined, state);
    const alike = index < 0 ? undefined : joined[index];
    if (!alike) {
      joined = [...joined, state];
      continue;
    }
    const facts = commonFacts(alike.facts, state.facts);
    if (facts !== alike.facts) joined = joined.with(index, withFacts(alike, facts));
  }
  return joined;
}

export function withoutRepeats(states: readonly ObjectState[]): readonly ObjectState[] {
  return states.filter(
    (state, index) => states.findIndex((other) => other.facts === state.facts && treatAlike(other, state)) === index,
  );
}

/**
 * A delegate that has `this` leaves such an object alone: what a handler does with a member is found by reading the
 * member's uses, and a form has hundreds of both.
 */
export function isInOwnMember(variable: Variable, link: Link): boolean {
  return variable.kind === "this" && link.path.length > 0;
}

export function linksFrom(state: ObjectState, variable: Variable | undefined): readonly Link[] {
  let found = NO_LINKS;
  for (const holding of state.holdings)
    if (holding.variable === variable) found = found === NO_LINKS ? [holding.link] : [...found, holding.link];
  return found;
}

export function withHolding(state: ObjectState, holding: Holding): ObjectState {
  if (hasHolding(state, holding)) return state;
  const copy = copyOf(state);
  copy.holdings = [...state.holdings, holding];
  return copy;
}

export function withoutHoldings(state: ObjectState, isDropped: (holding: Holding) => boolean): ObjectState {
  if (!state.holdings.some(isDropped)) return state;
  const copy = copyOf(state);
  copy.holdings = state.holdings.filter((holding) => !isDropped(holding));
  return copy;
}

/** Whether the caller, or anyone else, can reach the object through this holding once the body has returned. */
export function outlivesCall(graph: Graph, { variable, link, since }: Holding): boolean {
  if (variable === graph.result || variable === STATICS || variable.isOuter || variable.kind === "this") return true;
  if (variable.symbol?.kind !== "parameter") return false;
  if (variable.symbol.refKind !== "none") return true;
  // Assigning a parameter changes nothing for the caller, but storing into the object that it passed does.
  return since?.target !== variable && (link.path.length > 0 || link.tie !== "is");
}

export function keepsDuty(graph: Graph, holding: Holding): boolean {
  return carriesDuty(holding.link) && outlivesCall(graph, holding);
}

// What follows runs at every join, so it has loops where a callback would be allocated.

function indexOfAlike(states: readonly ObjectState[], state: ObjectState): number {
  for (let index = 0; index < states.length; index++) if (treatAlike(states[index] as ObjectState, state)) return index;
  return -1;
}

function treatAlike(left: ObjectState, right: ObjectState): boolean {
  return (
    left === right ||
    (left.status === right.status &&
      throwKindOf(left) === throwKindOf(right) &&
      !left.pendingTask === !right.pendingTask &&
      !left.overwrittenBy === !right.overwrittenBy &&
      left.wrappedBy === right.wrappedBy &&
      left.isOlder === right.isOlder &&
      sameHoldings(left, right))
  );
}

function sameHoldings(left: ObjectState, right: ObjectState): boolean {
  if (left.holdings === right.holdings) return true;
  if (left.holdings.length !== right.holdings.length) return false;
  for (const holding of left.holdings) if (!hasHolding(right, holding)) return false;
  return true;
}

function hasHolding({ holdings }: ObjectState, { variable, link }: Holding): boolean {
  for (const other of holdings) if (other.variable === variable && sameLink(other.link, link)) return true;
  return false;
}

function throwKindOf({ thrownBy }: ObjectState): "none" | "statement" | "call" {
  if (!thrownBy) return "none";
  return thrownBy.kind === "throw" ? "statement" : "call";
}

export function isRunningTask({ link }: Holding): boolean {
  return link.tie === "runsOn";
}
