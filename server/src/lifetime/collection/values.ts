// Which places each variable of a body may refer to. Values are worked out on demand, because following one through
// a call means reading the callee.
import { type Graph, type Instruction, type Operand, sourceOf, type Variable } from "../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol, Type } from "../../semantics/symbols.ts";
import { append, NONE } from "../../syntax/collections.ts";
import { rowOf } from "../library/table.ts";
import type { Sequel } from "../premises.ts";
import type { Program } from "../program.ts";
import { defineQuery, type Query } from "../query.ts";
import { evaluate, type Reader } from "./evaluation.ts";
import { type Origin, Place } from "./places.ts";
import { type Definition, type Point, type Positions, positionsIn } from "./positions.ts";
import { isRawOrInteger, isStruct } from "./raw-types.ts";

/** A variable that may be more things than this is followed no further. A higher limit slows down generated code. */
const MAX_VALUES = 48;

export const valuesIn: Query<Graph, Values> = defineQuery((program, graph: Graph) => new Values(program, graph));

interface Cell {
  readonly definition: Definition;
  readonly places: Set<Place>;
  /** The cells that must be evaluated again when this one grows. Emptied once it is solved. */
  readonly readers: Set<Cell>;
}

interface Stored {
  readonly instruction: Instruction;
  readonly value: Operand;
}

/**
 * A struct is the sum of what was put into it. A local array, list or object also carries the raw values that were
 * put into it, while the objects in it are a matter for `holds.ts`.
 */
export class Values {
  readonly graph: Graph;
  readonly positions: Positions;
  readonly #program: Program;
  readonly #sequel: Sequel;
  readonly #cells = new Map<Definition, Cell>();
  readonly #roots = new Map<object, Place>();
  #stored: Map<Variable, Stored[]> | undefined;

  constructor(program: Program, graph: Graph) {
    this.#program = program;
    this.#sequel = program.queries.sequel();
    this.graph = graph;
    this.positions = positionsIn(program, graph);
  }

  /** What an instruction reads through one of its operands. */
  of(instruction: Instruction, { variable }: Operand): Place[] {
    return variable ? this.at(variable, this.positions.before(instruction)) : [];
  }

  at(variable: Variable, point: Point): Place[] {
    return this.#read(variable, point, (definition) => this.ofDefinition(definition));
  }

  /** What an instruction assigns to its target. */
  resultOf(instruction: Instruction): Place[] {
    return instruction.target ? this.at(instruction.target, this.positions.after(instruction)) : [];
  }

  /** All that a variable refers to at any time. */
  ever(variable: Variable): Place[] {
    const assigned = this.positions.definitionsOf(variable).flatMap((definition) => [...this.ofDefinition(definition)]);
    const stored = this.#storedInto(variable).flatMap(({ instruction, value }) => this.of(instruction, value));
    return [...new Set([...assigned, ...stored])];
  }

  entryOf(variable: Variable): Place {
    return this.#root(variable, { kind: "entry", variable }, variable.type);
  }

  ofDefinition(definition: Definition): ReadonlySet<Place> {
    return this.#cells.get(definition)?.places ?? this.#sequel(() => this.#solve(definition));
  }

  /** A worklist instead of recursion, as a chain of calls can be thousands of definitions long. */
  #solve(definition: Definition): ReadonlySet<Place> {
    const opened: Cell[] = [];
    const pending: Cell[] = [];
    const cellOf = (needed: Definition): Cell => {
      let cell = this.#cells.get(needed);
      if (!cell) {
        cell = { definition: needed, places: new Set(), readers: new Set() };
        this.#cells.set(needed, cell);
        opened.push(cell);
        pending.push(cell);
      }
      return cell;
    };
    const { places } = cellOf(definition);
    for (let cell = pending.pop(); cell; cell = pending.pop()) {
      const size = cell.places.size;
      for (const place of this.#evaluate(cell, cellOf)) if (cell.places.size < MAX_VALUES) cell.places.add(place);
      if (cell.places.size > size) pending.push(...cell.readers);
    }
    for (const cell of opened) cell.readers.clear();
    return places;
  }

  #evaluate(cell: Cell, cellOf: (definition: Definition) => Cell): readonly Place[] {
    const { variable, instruction } = cell.definition;
    if (!instruction) return [this.entryOf(variable)];
    const lookUp = (definition: Definition): ReadonlySet<Place> => {
      const needed = cellOf(definition);
      needed.readers.add(cell);
      return needed.places;
    };
    const reader: Reader = {
      program: this.#program,
      read: (operand) =>
        operand.variable ? this.#read(operand.variable, this.positions.before(instruction), lookUp) : [],
      own: () => this.#root(cell.definition, { kind: "instruction", instruction }, variable.type),
      shared: (member: FieldSymbol | MethodSymbol) => this.#root(member, { kind: "static", member }, variable.type),
    };
    return evaluate(reader, instruction, variable);
  }

  #read(variable: Variable, point: Point, lookUp: (definition: Definition) => ReadonlySet<Place>): Place[] {
    const definitions = this.positions.definitionsAt(variable, point);
    if (definitions.length === 1 && this.#storedInto(variable).length === 0)
      return [...lookUp(definitions[0] as Definition)];
    const places = new Set<Place>();
    const reads = [{ variable, point }];
    const seen = new Set<Stored>();
    for (const read of reads) {
      for (const definition of this.positions.definitionsAt(read.variable, read.point)) {
        for (const place of lookUp(definition)) places.add(place);
      }
      for (const stored of this.#storedInto(read.variable)) {
        if (seen.has(stored) || !stored.value.variable) continue;
        seen.add(stored);
        reads.push({ variable: stored.value.variable, point: this.positions.before(stored.instruction) });
      }
    }
    return [...places];
  }

  #storedInto(variable: Variable): readonly Stored[] {
    this.#stored ??= indexStores(this.graph);
    return this.#stored.get(variable) ?? NONE;
  }

  #root(key: object, origin: Origin, type: Type): Place {
    const root = this.#roots.get(key) ?? new Place(origin, type);
    this.#roots.set(key, root);
    return root;
  }
}

function indexStores(graph: Graph): Map<Variable, Stored[]> {
  const index = new Map<Variable, Stored[]>();
  const add = (instruction: Instruction, receiver: Operand | undefined, value: Operand): void => {
    if (!receiver?.variable || !value.variable) return;
    const isCarried = isStruct(receiver.type) || (isRawOrInteger(value.type) && isBuffer(receiver.variable));
    const container = isCarried ? containerOf(receiver.variable) : undefined;
    if (container && container.kind !== "this") append(index, container, { instruction, value });
  };
  for (const instruction of graph.instructions) {
    if (instruction.kind === "store" || instruction.kind === "storeElement") {
      add(instruction, instruction.receiver, instruction.value);
    } else if (instruction.kind === "call" && instruction.method && instruction.receiver) {
      const effects = rowOf(instruction.method).parameters;
      for (const { value, parameter } of effects ? instruction.arguments : []) {
        const effect = parameter && (effects?.[parameter.name] ?? effects?.["*"]);
        if (typeof effect === "object" && "storedIn" in effect) add(instruction, instruction.receiver, value);
      }
    }
  }
  return index;
}

/** A container that this body made. A dictionary's key or a wrapper's own handle field is no such thing. */
function isBuffer(variable: Variable): boolean {
  const { definition, type } = sourceOf(variable);
  if (definition?.kind === "aggregate") return true;
  return definition?.kind === "call" && definition.creates && type.kind === "named" && !type.symbol.finalizer;
}

/** For `s.Inner.Field = x` that is `s`. */
function containerOf(receiver: Variable): Variable {
  let container = isStruct(receiver.type) ? receiver : sourceOf(receiver);
  for (let load = container.definition; container.kind === "temporary"; load = container.definition) {
    if (load?.kind !== "load" || !load.receiver?.variable || !isStruct(load.receiver.type)) break;
    container = load.receiver.variable;
  }
  return container;
}
