// Which variables will still be read. This knows nothing about objects: see `object-life.ts` for that.
import {
  type Block,
  forEachAssigned,
  type Graph,
  type Instruction,
  type Operand,
  type Variable,
} from "../../flow/graph.ts";
import { type Dataflow, replayBackward, type Solution, solveBackward } from "../../flow/solver.ts";
import { defineQuery, type Query } from "../query.ts";

export type LiveSet = ReadonlySet<Variable>;

const NOTHING: LiveSet = new Set();

/** Plain liveness of the locals, the parameters and `this`: any read counts. */
export const variableLiveness: Query<Graph, VariableLiveness> = defineQuery(
  (_program, graph: Graph) => new VariableLiveness(graph, (variable) => variable.kind !== "temporary"),
);

export class VariableLiveness {
  readonly #graph: Graph;
  readonly #solution: Solution<LiveSet>;
  readonly #around = new Map<Instruction, { readonly before: LiveSet; readonly after: LiveSet }>();

  /** `isRead` can rule out a read that the optimizer removes. */
  constructor(
    graph: Graph,
    isTracked: (variable: Variable) => boolean,
    isRead: (instruction: Instruction, operand: Operand) => boolean = () => true,
  ) {
    const flow: Dataflow<LiveSet> = {
      join: (known, arriving) => withAll(known, arriving),
      transfer(after, instruction) {
        let live = after;
        forEachAssigned(instruction, (variable) => {
          if (live.has(variable)) live = new Set([...live].filter((other) => other !== variable));
        });
        const read: Variable[] = [];
        for (const operand of instruction.operands) {
          const { variable } = operand;
          if (variable && isTracked(variable) && isRead(instruction, operand)) read.push(variable);
        }
        return withAll(live, read);
      },
    };
    const outlivesCall = ({ isOuter, symbol }: Variable): boolean =>
      (isOuter && symbol !== undefined) || (symbol?.kind === "parameter" && symbol.refKind !== "none");
    const atExit = graph.variables.filter(
      (variable) => (variable === graph.result || outlivesCall(variable)) && isTracked(variable),
    );
    this.#graph = graph;
    this.#solution = solveBackward(graph, flow, new Set(atExit), NOTHING);
    replayBackward(graph, flow, this.#solution, NOTHING, (instruction, before, after) => {
      if (before.size + after.size > 0) this.#around.set(instruction, { before, after });
    });
  }

  liveBefore(instruction: Instruction): LiveSet {
    return this.#around.get(instruction)?.before ?? NOTHING;
  }

  /** On the normal path. */
  liveAfter(instruction: Instruction): LiveSet {
    return this.#around.get(instruction)?.after ?? NOTHING;
  }

  liveOnEntry(block: Block): LiveSet {
    return this.#solution[block.id] ?? NOTHING;
  }

  isLiveAfter(instruction: Instruction, variable: Variable): boolean {
    return this.liveAfter(instruction).has(variable);
  }

  /** Such a variable is a field of the state machine that the compiler makes. */
  isLiveAcrossSuspension(variable: Variable): boolean {
    return this.#graph.instructions.some(
      (instruction) =>
        suspends(instruction) && instruction.target !== variable && this.isLiveAfter(instruction, variable),
    );
  }
}

function suspends(instruction: Instruction): boolean {
  if (instruction.kind === "dispose") return instruction.isAwait;
  if (instruction.kind === "loadElement") return instruction.node.kind === "foreach" && instruction.node.isAwait;
  return instruction.kind === "await" || instruction.kind === "yield";
}

function withAll(known: LiveSet, arriving: Iterable<Variable>): LiveSet {
  let larger: Set<Variable> | undefined;
  for (const variable of arriving) {
    if (known.has(variable)) continue;
    larger ??= new Set(known);
    larger.add(variable);
  }
  return larger ?? known;
}
