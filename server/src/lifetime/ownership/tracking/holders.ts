// Where an object ends up when it is stored into another.
import { type Graph, type Instruction, isMadeHere, sourceOf, type Variable } from "../../../flow/graph.ts";
import type { Type, TypeSymbol } from "../../../semantics/symbols.ts";
import { baseTypesOf, hasUnknownBase, inheritsFrom } from "../../../semantics/types.ts";
import { defineQuery, type Query } from "../../query.ts";
import { isField, type Path, type Step } from "../vocabulary.ts";
import { STATICS } from "./state.ts";

/** A variable whose value is named after where it came from: `this._parts`, `options.Log`, a static field, a local. */
export interface AccessPath {
  readonly root: Variable;
  readonly path: Path;
}

/** Objects nest deeper than this only in structures that we could not follow anyway. Each step multiplies summaries. */
export const MAX_PATH_LENGTH = 3;

export function accessPathOf(variable: Variable | undefined): AccessPath {
  const path: Step[] = [];
  let root = variable ? sourceOf(variable) : STATICS;
  for (let read = root.definition; path.length <= MAX_PATH_LENGTH; read = root.definition) {
    if (read?.kind !== "load" && read?.kind !== "loadElement") break;
    path.unshift(read.kind === "load" ? read.field : "element");
    root = read.receiver?.variable ? sourceOf(read.receiver.variable) : STATICS;
  }
  return { root, path };
}

/**
 * Whether a value of this type can have such a first step. An element is guessed to be the object or to have it, and
 * the guesses that types rule out would multiply with every call.
 */
export function canLeadAlong(type: Type, [step]: Path): boolean {
  if (step === undefined || type.kind !== "named") return true;
  const { symbol } = type;
  if (symbol.origin !== "source" || symbol.typeKind === "interface" || hasUnknownBase(symbol)) return true;
  // The members of an anonymous object count as its elements.
  if (symbol.declarations.length === 0) return true;
  if (!isField(step)) return inheritsFrom(type, "System.Collections.IEnumerable") || hasCompiledBase(symbol);
  const owner = step.containingType;
  return inheritsFrom(type, owner.fullName) || inheritsFrom(owner.selfType, symbol.fullName);
}

function hasCompiledBase(type: TypeSymbol): boolean {
  return baseTypesOf(type).some(({ origin, name }) => origin !== "source" && name !== "Object" && name !== "ValueType");
}

export const usageOf: Query<Graph, Usage> = defineQuery((_program, graph: Graph) => new Usage(graph));

/** How the variables of a body are read. */
export class Usage {
  readonly #graph: Graph;
  readonly #lastReads: (Instruction | undefined)[] = [];
  readonly #assignedParameters: Variable[] = [];

  constructor(graph: Graph) {
    this.#graph = graph;
    for (const instruction of graph.instructions) {
      for (const { variable } of instruction.operands) if (variable) this.#lastReads[variable.id] = instruction;
      if (instruction.target?.kind === "parameter") this.#assignedParameters.push(instruction.target);
    }
  }

  lastReadOf({ id }: Variable): Instruction | undefined {
    return this.#lastReads[id];
  }

  /** Whether a parameter stands for the caller's object throughout. After `node = node.Next` it has let go of that. */
  staysWithCaller(parameter: Variable): boolean {
    const isByValue = parameter.symbol?.kind === "parameter" && parameter.symbol.refKind === "none";
    return !isByValue || !this.#assignedParameters.includes(parameter);
  }

  /** Whether a temporary is of no more use after this instruction. Those of `foreach` and `using` are never spent. */
  isSpentAfter(variable: Variable, instruction: Instruction): boolean {
    if (variable.kind !== "temporary" || variable === STATICS || variable === this.#graph.result) return false;
    const lastRead = this.#lastReads[variable.id];
    if (!lastRead) return true;
    return (
      lastRead === instruction &&
      instruction.kind !== "dispose" &&
      !(instruction.kind === "loadElement" && instruction.isIteration)
    );
  }

  /**
   * The variables through which a container can be reached, when this body made it and has not let go of it before
   * `instruction`. Otherwise someone else may have it, and there is no answer.
   */
  namesOfPrivate(container: Variable, instruction: Instruction): Variable[] | undefined {
    if (!isMadeHere(container)) return undefined;
    const isName = (variable: Variable | undefined): boolean =>
      variable !== undefined && sourceOf(variable) === container;
    const isSpent = new Set<Variable>();
    for (const earlier of this.#graph.instructions) {
      if (earlier === instruction) break;
      const read = earlier.operands.filter(({ variable }) => isName(variable));
      if (read.length === 0) continue;
      const receiver = "receiver" in earlier ? earlier.receiver : undefined;
      const staysPrivate = earlier.kind === "compute" || (earlier.kind === "copy" && isName(earlier.target));
      if (!staysPrivate && read.some((operand) => operand !== receiver)) return undefined;
      for (const { variable } of read) if (variable && this.isSpentAfter(variable, earlier)) isSpent.add(variable);
    }
    return this.#graph.variables.filter((variable) => isName(variable) && !isSpent.has(variable));
  }
}
