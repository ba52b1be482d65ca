import { append } from "../syntax/collections.ts";
import { type Block, type Edge, type Graph, type Instruction, mayThrow } from "./graph.ts";

/** States are immutable. `undefined` stands for "no path gets here". */
export interface Dataflow<State> {
  /** Returns `known` itself when `arriving` adds nothing to it: that is how the solver sees that it is done. */
  join(known: State, arriving: State): State;
  transfer(state: State, instruction: Instruction): State | undefined;
  /** Crosses a normal edge. */
  follow?(state: State, edge: Edge): State | undefined;
  /**
   * Crosses from an instruction that throws to its handler; without it, the state goes as it is. Going forward it
   * is given the state before the instruction, and going backward the state at the start of the handler.
   */
  raise?(state: State, instruction: Instruction, handler: Block): State | undefined;
  /**
   * Going forward, it is asked after the instruction at `position` has left the state as it was, and says where in the
   * block to go on. What it passes over must change nothing, and bring nothing new to the handler.
   */
  leap?(state: State, block: Block, position: number): number;
}

/** The state at the start of each block, by the block's id. */
export type Solution<State> = readonly (State | undefined)[];

export function solveForward<State>(graph: Graph, flow: Dataflow<State>, initial: State): Solution<State> {
  const states = new Array<State | undefined>(graph.blocks.length).fill(undefined);
  const pending = new Worklist(graph, "forward");
  const arrive = (block: Block, state: State | undefined): void => {
    const joined = joinReached(flow, states[block.id], state);
    if (joined === states[block.id]) return;
    states[block.id] = joined;
    pending.add(block);
  };

  arrive(graph.entry, initial);
  for (let block = pending.take(); block; block = pending.take()) {
    let state = states[block.id];
    for (let position = 0; state !== undefined && position < block.instructions.length; ) {
      const instruction = block.instructions[position] as Instruction;
      if (mayThrow(instruction))
        arrive(block.handler, flow.raise ? flow.raise(state, instruction, block.handler) : state);
      const after: State | undefined = flow.transfer(state, instruction);
      position = after === state && flow.leap ? flow.leap(state, block, position) : position + 1;
      state = after;
    }
    if (state === undefined) continue;
    for (const edge of block.edges) arrive(edge.to, flow.follow ? flow.follow(state, edge) : state);
  }
  return states;
}

/** Has the flow transfer the solved states once more, through each reached instruction that it does not leap over. */
export function replayForward<State>(graph: Graph, flow: Dataflow<State>, solution: Solution<State>): void {
  for (const block of graph.blocks) {
    let state = solution[block.id];
    for (let position = 0; state !== undefined && position < block.instructions.length; ) {
      const instruction = block.instructions[position] as Instruction;
      const after: State | undefined = flow.transfer(state, instruction);
      position = after === state && flow.leap ? flow.leap(state, block, position) : position + 1;
      state = after;
    }
  }
}

/** `atExit` holds at the normal exit. `empty` holds where control stops in any other way, and in endless loops. */
export function solveBackward<State>(
  graph: Graph,
  flow: Dataflow<State>,
  atExit: State,
  empty: State,
): Solution<State> {
  const states = graph.blocks.map((block): State => (block === graph.exit ? atExit : empty));
  const throwers = blocksByHandler(graph);
  const pending = new Worklist(graph, "backward");
  for (const block of graph.blocks) if (block.isReachable && block !== graph.exit) pending.add(block);

  for (let block = pending.take(); block; block = pending.take()) {
    const known = states[block.id] ?? empty;
    const joined = flow.join(known, walkBackward(block, flow, states, empty));
    if (joined === known) continue;
    states[block.id] = joined;
    for (const edge of block.incoming) pending.add(edge.from);
    for (const thrower of throwers.get(block) ?? []) pending.add(thrower);
  }
  return states;
}

/**
 * Visits each reachable instruction with the solved states around it, last first within a block. `after` is the
 * state on the normal path; `before` includes what the handler needs.
 */
export function replayBackward<State>(
  graph: Graph,
  flow: Dataflow<State>,
  solution: Solution<State>,
  empty: State,
  visit: (instruction: Instruction, before: State, after: State, block: Block) => void,
): void {
  for (const block of graph.blocks) if (block.isReachable) walkBackward(block, flow, solution, empty, visit);
}

function walkBackward<State>(
  block: Block,
  flow: Dataflow<State>,
  states: Solution<State>,
  empty: State,
  visit?: (instruction: Instruction, before: State, after: State, block: Block) => void,
): State {
  let atEnd: State | undefined;
  for (const edge of block.edges) {
    const next = states[edge.to.id] ?? empty;
    atEnd = joinReached(flow, atEnd, flow.follow ? flow.follow(next, edge) : next);
  }
  const handled = states[block.handler.id] ?? empty;
  let after = atEnd ?? empty;
  for (const instruction of block.instructions.toReversed()) {
    let before = flow.transfer(after, instruction);
    if (mayThrow(instruction))
      before = joinReached(flow, before, flow.raise ? flow.raise(handled, instruction, block.handler) : handled);
    visit?.(instruction, before ?? empty, after, block);
    after = before ?? empty;
  }
  return after;
}

function joinReached<State>(
  flow: Dataflow<State>,
  known: State | undefined,
  arriving: State | undefined,
): State | undefined {
  if (arriving === undefined || arriving === known) return known;
  return known === undefined ? arriving : flow.join(known, arriving);
}

function blocksByHandler(graph: Graph): Map<Block, Block[]> {
  const byHandler = new Map<Block, Block[]>();
  for (const block of graph.blocks) {
    if (block.isReachable && block.instructions.some(mayThrow)) append(byHandler, block.handler, block);
  }
  return byHandler;
}

/** Hands out blocks in sweeps along the direction of flow, which settles a graph in about one sweep per loop depth. */
class Worklist {
  readonly #blocks: readonly Block[];
  readonly #isPending: Uint8Array;
  readonly #step: number;
  #position: number;
  #size = 0;

  constructor(graph: Graph, direction: "forward" | "backward") {
    this.#blocks = graph.blocks;
    this.#isPending = new Uint8Array(graph.blocks.length);
    this.#step = direction === "forward" ? 1 : graph.blocks.length - 1;
    this.#position = direction === "forward" ? 0 : graph.blocks.length - 1;
  }

  add(block: Block): void {
    if (this.#isPending[block.id] || !block.isReachable) return;
    this.#isPending[block.id] = 1;
    this.#size++;
  }

  take(): Block | undefined {
    if (this.#size === 0) return undefined;
    while (!this.#isPending[this.#position]) this.#position = (this.#position + this.#step) % this.#blocks.length;
    this.#isPending[this.#position] = 0;
    this.#size--;
    return this.#blocks[this.#position];
  }
}
