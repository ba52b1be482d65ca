// Lets a trace leap through a long block. The code that builds a form makes hundreds of objects in one, and following
// each of them through every instruction would take quadratic time.
import { type Block, forEachAssigned, type Graph, type Instruction, type Variable } from "../../../flow/graph.ts";
import type { FieldSymbol } from "../../../semantics/symbols.ts";
import { append } from "../../../syntax/collections.ts";
import { countBelow } from "../../../syntax/sorted.ts";
import type { Program } from "../../program.ts";
import { definePairQuery } from "../../query.ts";
import { isField } from "../vocabulary.ts";
import { type Terms, termsOf } from "./facts.ts";
import { type Holding, isInOwnMember, STATICS } from "./state.ts";

export const mentionsIn: (program: Program, graph: Graph, blockId: number) => Mentions = definePairQuery(
  (program, graph: Graph, blockId: number) => new Mentions(graph.blocks[blockId] as Block, termsOf(program, graph)),
);

/** Each answer is the position of the next such instruction after a given one, or the length of the block. */
export class Mentions {
  readonly #end: number;
  readonly #turningPoints: number[] = [];
  /** Without the places where it is only the receiver of a field, or the `this` of a delegate. */
  readonly #ofVariable = new Map<Variable, number[]>();
  readonly #ofReceiver = new Map<Variable, number[]>();
  readonly #delegatesOfThis: number[] = [];
  readonly #ofField = new Map<FieldSymbol, number[]>();

  constructor({ instructions }: Block, terms: Terms) {
    this.#end = instructions.length;
    instructions.forEach((instruction, position) => {
      if (isTurningPoint(instruction, terms)) this.#turningPoints.push(position);
      forEachAssigned(instruction, (variable) => append(this.#ofVariable, variable, position));
      const access = instruction.kind === "load" || instruction.kind === "store" ? instruction : undefined;
      if (access) {
        append(this.#ofReceiver, access.receiver?.variable ?? STATICS, position);
        append(this.#ofField, access.field, position);
      }
      for (const { variable } of access?.kind === "store" ? [access.value] : access ? [] : instruction.operands) {
        if (variable?.kind === "this" && instruction.kind === "closure") this.#delegatesOfThis.push(position);
        else if (variable) append(this.#ofVariable, variable, position);
      }
    });
  }

  nextTurningPoint(after: number): number {
    return this.#next(this.#turningPoints, after);
  }

  nextMention(variable: Variable, after: number): number {
    return this.#next(this.#ofVariable.get(variable), after);
  }

  /** Stops at every instruction that `concerns` the holding, and at a few more. */
  nextContact({ variable, link }: Holding, after: number): number {
    const [field] = link.path;
    const isInOneField = isField(field) && (variable.kind !== "temporary" || variable === STATICS);
    const accesses = isInOneField ? this.#ofField.get(field) : this.#ofReceiver.get(variable);
    const delegates = variable.kind === "this" && !isInOwnMember(variable, link) ? this.#delegatesOfThis : undefined;
    return Math.min(this.nextMention(variable, after), this.#next(accesses, after), this.#next(delegates, after));
  }

  #next(positions: readonly number[] | undefined, after: number): number {
    return positions?.[countBelow(positions, after + 1)] ?? this.#end;
  }
}

/** Whether it may end a path or set a flag, which matters wherever the object is. */
function isTurningPoint(instruction: Instruction, terms: Terms): boolean {
  switch (instruction.kind) {
    case "return":
    case "throw":
      return true;
    case "copy":
    case "store":
      return instruction.value.constant !== undefined && terms.flagSetBy(instruction) !== undefined;
    case "call":
      return (
        !instruction.target &&
        instruction.method?.methodKind === "ordinary" &&
        instruction.method.containingType.origin === "source"
      );
    default:
      return false;
  }
}
