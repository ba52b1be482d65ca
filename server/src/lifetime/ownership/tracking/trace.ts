// Follows one object through one body. Paths stay apart only where they treat that object differently, so the cost
// grows with the number of objects and not with the number of paths.

import type { Block, Edge, Graph, Instruction, Operand, Variable } from "../../../flow/graph.ts";
import { isHandleType } from "../../../flow/handles.ts";
import { type Dataflow, replayForward, solveForward } from "../../../flow/solver.ts";
import type { Program } from "../../program.ts";
import { typeAt } from "../disposability.ts";
import { type Fate, type Flags, isDirect, type Link, linkTo, type Path } from "../vocabulary.ts";
import { assume } from "./assumptions.ts";
import { isPastLastValue } from "./exhaustion.ts";
import { forgetVolatile, type Terms, termsOf } from "./facts.ts";
import { usageOf } from "./holders.ts";
import { mentionsIn } from "./mentions.ts";
import { type Offer, offerIn } from "./refusals.ts";
import {
  ABSENT,
  changed,
  copyOf,
  type Holding,
  isRunningTask,
  joinStates,
  keepsDuty,
  linksFrom,
  type ObjectState,
  STATICS,
  withFacts,
  withoutHoldings,
  withoutRepeats,
} from "./state.ts";
import { alwaysThrows, isPlainAccess } from "./throwers.ts";
import { concerns, transfer } from "./transfer.ts";
import { type Observer, type Scene, Transition } from "./transition.ts";

/** Real methods need a handful of states at any point. More cost time; fewer would silence rules on tangled code. */
const MAX_STATES = 48;
/** Indexing a shorter block costs more than walking it. A longer one is walked whole for each of its objects. */
const MIN_LEAPING_LENGTH = 48;

export interface Release {
  readonly instruction: Instruction;
  readonly fate: Fate;
  readonly link: Link;
  readonly operand: Operand | undefined;
  readonly before: ObjectState;
}

export interface Use {
  readonly instruction: Instruction;
  readonly operand: Operand;
  readonly link: Link;
  /** What disposed the object, when it is disposed on every path to this use. */
  readonly after: Instruction | undefined;
}

export interface Trace {
  /** The object took too many different paths, and nothing else here can be relied on. */
  readonly gaveUp: boolean;
  readonly exits: readonly ObjectState[];
  /** The states in which an exception leaves the body. */
  readonly failures: readonly ObjectState[];
  /** Where the last holder of the open object let go of it, with the state just after. */
  readonly losses: readonly { readonly instruction: Instruction; readonly state: ObjectState }[];
  readonly releases: readonly Release[];
  /** Where it is stored so that it outlives the call. */
  readonly stores: readonly { readonly instruction: Instruction; readonly root: Variable; readonly link: Link }[];
  /** The reads of the object and of all that holds it or depends on it. */
  readonly uses: readonly Use[];
  /** The locals that come to hold it or to depend on it, first to last. */
  readonly locals: readonly Holding[];
  readonly isFlushed: boolean;
  readonly isAwaitedInUse: boolean;
  readonly hasAbandonedTask: boolean;
  readonly hasEscapedDependent: boolean;
}

/** An object that an instruction gives to a variable. */
export interface Origin {
  readonly instruction: Instruction;
  readonly variable: Variable;
  readonly path: Path;
  /** Whether nothing else can have the object yet. */
  readonly isNew: boolean;
  readonly isRaw?: boolean;
  /** The `bool` result without which there is no object, as for `TryOpen(out stream)`. */
  readonly success?: Variable | undefined;
}

type States = readonly ObjectState[];

export function traceFrom(program: Program, graph: Graph, origin: Origin): Trace {
  return new Tracer(program, graph, origin, origin.isRaw === true).run(ABSENT);
}

/** Follows the object that `variable` has on entry, or that is reached from it along `path`. */
export function traceFromEntry(program: Program, graph: Graph, variable: Variable, path: Path, flags: Flags): Trace {
  const holdings = [{ variable, link: linkTo(path), since: undefined }];
  const facts = termsOf(program, graph).onEntry(flags);
  return new Tracer(program, graph, undefined, isHandleType(variable.type)).run(
    changed(ABSENT, { status: "open", holdings, facts }),
  );
}

type Recording = { -readonly [Key in keyof Trace]: Trace[Key] extends readonly (infer Item)[] ? Item[] : Trace[Key] };

function newRecording(): Recording {
  return {
    gaveUp: false,
    exits: [],
    failures: [],
    losses: [],
    releases: [],
    stores: [],
    uses: [],
    locals: [],
    isFlushed: false,
    isAwaitedInUse: false,
    hasAbandonedTask: false,
    hasEscapedDependent: false,
  };
}

class Tracer implements Dataflow<States>, Observer {
  readonly #scene: Scene;
  /** For asking what an instruction would do, which must leave no record. */
  readonly #unobserved: Scene;
  readonly #origin: Origin | undefined;
  readonly #trace = newRecording();

  constructor(program: Program, graph: Graph, origin: Origin | undefined, isRaw: boolean) {
    const [terms, usage] = [termsOf(program, graph), usageOf(program, graph)];
    const isNew = origin?.isNew === true;
    const type = origin && typeAt(origin.variable.type, origin.path);
    this.#scene = { program, graph, terms, usage, isRaw, isNew, type, observer: undefined };
    this.#unobserved = { program, graph, terms, usage, isRaw, isNew, type, observer: undefined };
    this.#origin = origin;
  }

  run(initial: ObjectState): Trace {
    const [{ graph }, trace] = [this.#scene, this.#trace];
    // Without loops the solver passes each instruction once, with its final states.
    if (!graph.hasLoops) this.#scene.observer = this;
    const solution = solveForward(graph, this, [initial]);
    if (trace.gaveUp) return { ...newRecording(), gaveUp: true };
    this.#scene.observer = this;
    if (graph.hasLoops) replayForward(graph, this, solution);
    const present = (states: States | undefined): ObjectState[] =>
      (states ?? []).filter(({ status }) => status !== "absent");
    trace.exits = present(solution[graph.exit.id]);
    trace.failures = present(solution[graph.failure.id]);
    return trace;
  }

  join(known: States, arriving: States): States {
    const joined = this.#trace.gaveUp ? known : joinStates(known, arriving);
    if (joined.length > MAX_STATES) this.#trace.gaveUp = true;
    return joined;
  }

  transfer(states: States, instruction: Instruction): States | undefined {
    const isConcerned = isAnyConcerned(states, instruction);
    if (isConcerned && this.#scene.observer) this.#recordUses(instruction, states);
    if (instruction === this.#origin?.instruction) return this.#create(this.#origin, states);
    if (this.#scene.isNew && alwaysThrows(this.#scene.program, instruction, states)) return undefined;
    const check = this.#scene.terms.checkedBy(instruction);
    if (check) return mapStates(states, (state) => assume(this.#scene, state, check));
    const offer = isConcerned && this.#scene.isNew && offerIn(this.#scene.graph, instruction);
    if (offer) return this.#offer(states, instruction, offer);
    return isConcerned || affectsEveryState(states, instruction, this.#scene.terms)
      ? this.#advanceAll(states, instruction)
      : states;
  }

  follow(states: States, edge: Edge): States | undefined {
    const { from, to, assumption } = edge;
    if (assumption && this.#scene.isNew && isPastLastValue(edge)) return undefined;
    const taken = assumption ? mapStates(states, (state) => assume(this.#scene, state, assumption)) : states;
    if (!taken || to.id > from.id) return taken;
    return mapStates(taken, (state) => withFacts(state, forgetVolatile(state.facts)));
  }

  raise(states: States, instruction: Instruction, handler: Block): States | undefined {
    // Only a body's own objects can be lost by an exception that leaves it.
    if (handler === this.#scene.graph.failure && !this.#scene.isNew) return undefined;
    if (!states.some(isAtStake)) return states;
    const isPlain = isPlainAccess(instruction);
    const raised = mapStates(states, (state) => {
      if (state.status !== "open") return state.pendingTask ? changed(state, { pendingTask: undefined }) : state;
      if (isPlain) return undefined;
      // A call that fails while it disposes the object or takes it over is not to blame on its caller.
      const { status, holdings } = concerns(state, instruction)
        ? transfer(this.#unobserved, state, instruction)
        : state;
      const isTaken = holdings.some(
        (holding) => holding.since === instruction && keepsDuty(this.#scene.graph, holding),
      );
      // A task that fails has made no object.
      const isUnborn = state.holdings.length > 0 && state.holdings.every(({ link }) => link.path[0] === "awaited");
      if (status !== "open" || isTaken || isUnborn) {
        const isHandedOn = status === "handedOn" || (status === "open" && isTaken);
        return changed(state, { status: isHandedOn ? "handedOn" : "maybeDisposed", pendingTask: undefined });
      }
      if (state.thrownBy && !state.pendingTask) return state;
      // A task that throws where it is awaited has ended.
      const thrown = copyOf(instruction.kind === "await" ? withoutHoldings(state, isRunningTask) : state);
      thrown.thrownBy ??= instruction;
      thrown.pendingTask = undefined;
      return thrown;
    });
    // A path that throws here becomes like one that threw earlier, and each handler would add another such copy.
    return raised && raised !== states && raised.length > 1 ? withoutRepeats(raised) : raised;
  }

  leap(states: States, block: Block, position: number): number {
    if (block.instructions.length < MIN_LEAPING_LENGTH) return position + 1;
    // Once one call that leaves the object alone has thrown, those after it bring the same states to the handler.
    const last = block.instructions[position];
    if (last?.kind !== "call" || (states.some(isAtStake) && isPlainAccess(last))) return position + 1;
    if (isAnyConcerned(states, last)) return position + 1;
    const mentions = mentionsIn(this.#scene.program, this.#scene.graph, block.id);
    let next = mentions.nextTurningPoint(position);
    if (this.#origin) next = Math.min(next, mentions.nextMention(this.#origin.variable, position));
    for (const { holdings, facts } of states) {
      if (facts.size > 0) return position + 1;
      for (const holding of holdings) next = Math.min(next, mentions.nextContact(holding, position));
    }
    return next;
  }

  released(instruction: Instruction, fate: Fate, link: Link, operand: Operand | undefined, before: ObjectState): void {
    this.#trace.releases.push({ instruction, fate, link, operand, before });
  }

  stored(instruction: Instruction, root: Variable, link: Link): void {
    this.#trace.stores.push({ instruction, root, link });
  }

  flushed(): void {
    this.#trace.isFlushed = true;
  }

  awaitedInUse(): void {
    this.#trace.isAwaitedInUse = true;
  }

  taskAbandoned(): void {
    this.#trace.hasAbandonedTask = true;
  }

  dependentEscaped(): void {
    this.#trace.hasEscapedDependent = true;
  }

  /** Apart from `transfer`, which would otherwise pay for the closure at every instruction. */
  #advanceAll(states: States, instruction: Instruction): States | undefined {
    return mapStates(states, (state) => this.#advance(state, instruction));
  }

  /** A call that may refuse the object parts each path in two, which the test of its result then tells apart. */
  #offer(states: States, call: Instruction, { offered, result, acceptance }: Offer): States {
    const knowing = (state: ObjectState, holds: boolean): ObjectState =>
      withFacts(state, this.#scene.terms.withValue(state.facts, result, acceptance, holds));
    return states.flatMap((state) => {
      const advanced = this.#advance(state, call);
      const isOffered = state.status === "open" && linksFrom(state, offered).some(isDirect);
      return isOffered ? [knowing(advanced, true), knowing(state, false)] : advanced;
    });
  }

  #advance(state: ObjectState, instruction: Instruction): ObjectState {
    return this.#review(state, transfer(this.#scene, state, instruction), instruction);
  }

  /** Records what has come to hold the object, and closes its account when nothing does. */
  #review(before: ObjectState, after: ObjectState, instruction: Instruction): ObjectState {
    if (after.holdings === before.holdings) return after;
    if (this.#scene.observer) {
      this.#trace.locals.push(
        ...after.holdings.filter(({ variable, since }) => since === instruction && variable.symbol),
      );
    }
    if (after.status !== "open" || !this.#origin || after.holdings.length > 0) return after;
    if (this.#scene.observer) this.#trace.losses.push({ instruction, state: after });
    return changed(after, { status: "maybeDisposed" });
  }

  /** In a loop, an object from an earlier turn that is still open goes on beside the new one. */
  #create({ instruction, variable, path, success }: Origin, states: States): States {
    let created: States = [];
    for (const state of states) {
      const advanced = this.#advance(state, instruction);
      const facts = success ? this.#scene.terms.withValue(advanced.facts, success, true) : advanced.facts;
      const blank = changed(ABSENT, { status: "open", facts });
      const birth = new Transition(this.#scene, instruction, blank);
      birth.assign(variable, linkTo(path));
      const born = this.#review(ABSENT, birth.finish(), instruction);
      created = joinStates(created, advanced.status === "open" ? [born, changed(advanced, { isOlder: true })] : [born]);
    }
    return created;
  }

  #recordUses(instruction: Instruction, states: States): void {
    for (const operand of instruction.operands) {
      const link = closestLink(states, operand.variable);
      if (!link || operand.variable === STATICS) continue;
      const current = states.filter(({ isOlder }) => !isOlder);
      const isDisposed = (state: ObjectState): boolean =>
        state.status === "disposed" && linksFrom(state, operand.variable).some(({ isCertain }) => isCertain);
      const isLate = current.every(isDisposed) && !operand.variable?.isAssignedElsewhere;
      const after = isLate ? current[0]?.disposedBy : undefined;
      this.#trace.uses.push({ instruction, operand, link, after });
    }
  }
}

/** The first link by which the variable is the object or its wrapper, or else the first of any kind. */
function closestLink(states: States, variable: Variable | undefined): Link | undefined {
  let first: Link | undefined;
  for (const { holdings } of states) {
    for (const holding of holdings) {
      if (holding.variable !== variable) continue;
      if (isDirect(holding.link)) return holding.link;
      first ??= holding.link;
    }
  }
  return first;
}

/** Whether an exception changes anything for the object. */
function isAtStake({ status, pendingTask }: ObjectState): boolean {
  return status === "open" || pendingTask !== undefined;
}

function isAnyConcerned(states: States, instruction: Instruction): boolean {
  for (const state of states) if (concerns(state, instruction)) return true;
  return false;
}

/** Whether an instruction that leaves the object alone can still change what a path knows. */
function affectsEveryState(states: States, instruction: Instruction, terms: Terms): boolean {
  if (instruction.kind === "return") return true;
  if ((instruction.kind === "copy" || instruction.kind === "store") && instruction.value.constant !== undefined)
    return true;
  for (const { facts } of states) if (facts.size > 0) return terms.mayChangeAt(instruction);
  return false;
}

function mapStates(states: States, map: (state: ObjectState) => ObjectState | undefined): States | undefined {
  let mapped: ObjectState[] | undefined;
  for (let index = 0; index < states.length; index++) {
    const state = states[index];
    const next = state && map(state);
    if (next !== state) mapped ??= states.slice(0, index);
    if (next) mapped?.push(next);
  }
  return mapped?.length === 0 ? undefined : (mapped ?? states);
}
