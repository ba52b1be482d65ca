import type { BoundBody, BoundExpression, BoundFunction, BoundStatement } from "../semantics/bound.ts";
import type { MethodSymbol, Type, VariableSymbol } from "../semantics/symbols.ts";
import { UNKNOWN } from "../semantics/types.ts";
import { encloses, type Span } from "../syntax/span.ts";
import {
  type Assumption,
  type Call,
  type Dispose,
  type Edge,
  forEachAssigned,
  type Graph,
  type Instruction,
  mayThrow,
  type Operand,
  type Variable,
} from "./graph.ts";

/** What the graph cannot know by itself. */
export interface CalleeFacts {
  neverReturns(method: MethodSymbol): boolean;
  /** Whether all that is known of one of these overloads holds for the others. */
  areAlike(overloads: readonly MethodSymbol[]): boolean;
  functionOf(localFunction: MethodSymbol): BoundFunction | undefined;
}

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };
type Node = BoundExpression | BoundStatement;
type Details<Each = Instruction> = Each extends Instruction ? Omit<Each, "node" | "start" | "end"> : never;

type OpenEdge = Edge & { readonly to: OpenBlock };

export class OpenBlock {
  id = -1;
  instructions: Instruction[] = [];
  edges: OpenEdge[] = [];
  incoming: Edge[] = [];
  handler: OpenBlock = this;
  choosesCatch = false;
  isReachable = false;
  /** Whether an instruction may throw to this block. */
  receivesExceptions = false;
  throws = false;
  /** How far the search for reachable blocks has come. */
  followedEdges = 0;
}

/** The graph of one body while it is being written. */
export class Emitter {
  readonly body: BoundBody;
  readonly callees: CalleeFacts;
  readonly functions = new Set<BoundFunction>();
  readonly exit: OpenBlock = new OpenBlock();
  readonly result: Variable;
  /** What a placeholder in the bound tree stands for. */
  placeholder: Operand | undefined;
  size = 0;

  readonly #failure = new OpenBlock();
  readonly #entry = new OpenBlock();
  readonly #blocks: OpenBlock[] = [];
  readonly #variables: Writable<Variable>[] = [];
  readonly #bySymbol = new Map<VariableSymbol, Writable<Variable>>();
  readonly #assignments: number[] = [];
  #this: Variable | undefined;
  #handler = this.#failure;
  /** Missing after a jump: code that follows gets an unreachable block. */
  #current: OpenBlock | undefined;

  constructor(body: BoundBody, callees: CalleeFacts) {
    this.body = body;
    this.callees = callees;
    const { method } = body;
    if (!method.isStatic && !method.containingMethod) this.thisVariable();
    for (const parameter of method.parameters) this.variable(parameter);
    this.result = this.temporary(method.returnType);
    this.start(this.#entry);
  }

  get handler(): OpenBlock {
    return this.#handler;
  }

  /** Takes effect in the next block that is started. */
  set handler(block: OpenBlock) {
    this.#handler = block;
  }

  get isReached(): boolean {
    return this.#current !== undefined;
  }

  temporary(type: Type): Variable {
    return this.#newVariable("temporary", type, undefined, false);
  }

  variable(symbol: VariableSymbol): Writable<Variable> {
    let variable = this.#bySymbol.get(symbol);
    if (!variable) {
      const { method, block } = this.body;
      const isOwn = symbol.kind === "local" ? encloses(block, symbol.nameSpan) : method.parameters.includes(symbol);
      variable = this.#newVariable(symbol.kind, symbol.type, symbol, method.containingMethod !== undefined && !isOwn);
      this.#bySymbol.set(symbol, variable);
    }
    return variable;
  }

  thisVariable(): Variable {
    const { containingType, containingMethod } = this.body.method;
    this.#this ??= this.#newVariable("this", containingType.selfType, undefined, containingMethod !== undefined);
    return this.#this;
  }

  emit(node: Node, details: Details, at: Span = node): void {
    const instruction = details as Writable<Instruction>;
    instruction.node = node;
    instruction.start = at.start;
    instruction.end = at.end;
    const block = this.#block();
    block.instructions.push(instruction);
    if (mayThrow(instruction)) block.throws = block.handler.receivesExceptions = true;
    forEachAssigned(instruction, this.#noteAssignment);
    this.size++;
  }

  copy(node: Node, target: Variable, value: Operand, at: Span = node): void {
    this.emit(node, { kind: "copy", target, operands: [value], value }, at);
  }

  throw(node: Node, operands: readonly Operand[], isImplicit: boolean, at: Span = node): void {
    this.emit(node, { kind: "throw", target: undefined, operands, isImplicit }, at);
    this.#current = undefined;
  }

  /** Goes on in `block`, falling into it if control reaches this point. */
  start(block: OpenBlock): void {
    this.jump(block);
    block.handler = this.#handler;
    this.#blocks.push(block);
    this.#current = block;
  }

  link(from: OpenBlock, to: OpenBlock, assumption?: Assumption): void {
    from.edges.push({ from, to, assumption });
  }

  jump(to: OpenBlock): void {
    if (this.#current) this.link(this.#current, to);
    this.#current = undefined;
  }

  /** Ends the block with a choice that nothing is known about. */
  fork(targets: readonly OpenBlock[]): void {
    const from = this.#block();
    for (const target of targets) this.link(from, target);
    this.#current = undefined;
  }

  /** Ends the block with a choice: the assumption holds on the way to `whenTrue`, and its opposite on the other. */
  branch(assumption: Assumption, whenTrue: OpenBlock, whenFalse: OpenBlock): void {
    const from = this.#block();
    this.link(from, whenTrue, assumption);
    this.link(from, whenFalse, { ...assumption, holds: !assumption.holds });
    this.#current = undefined;
  }

  finish(): Graph {
    this.start(this.exit);
    this.#blocks.push(this.#failure);
    const reachable = reversePostorder(this.#entry);
    const blocks = reachable.concat(this.#blocks.filter((block) => !block.isReachable));
    blocks.forEach((block, id) => {
      block.id = id;
    });
    const instructions: Instruction[] = [];
    let hasLoops = false;
    for (const block of reachable) {
      hasLoops ||= block.throws && block.handler.id <= block.id;
      for (const edge of block.edges) {
        edge.to.incoming.push(edge);
        hasLoops ||= edge.to.id <= block.id;
      }
      for (const instruction of block.instructions) instructions.push(instruction);
    }
    for (const block of blocks) {
      block.instructions = trimmed(block.instructions);
      block.edges = trimmed(block.edges);
      block.incoming = trimmed(block.incoming);
    }
    return {
      body: this.body,
      blocks,
      entry: this.#entry,
      exit: this.exit,
      failure: this.#failure,
      hasLoops,
      variables: trimmed(this.#variables),
      parameters: this.body.method.parameters.map((parameter) => this.variable(parameter)),
      thisVariable: this.#this,
      result: this.result,
      instructions: trimmed(instructions),
      calls: trimmed(instructions.filter(isCall)),
      usingEnds: trimmed(instructions.filter(isUsingEnd)),
      functions: Array.from(this.functions),
      variableOf: lookupIn(this.#bySymbol),
    };
  }

  /** A nested function assigns it, any number of times, so no one instruction defines it. */
  noteAssignedElsewhere(variable: Writable<Variable>): void {
    this.#assignments[variable.id] = Number.POSITIVE_INFINITY;
    variable.isAssignedElsewhere = true;
    variable.definition = undefined;
  }

  readonly #noteAssignment = (variable: Variable, instruction: Instruction): void => {
    const count = (this.#assignments[variable.id] ?? 0) + 1;
    this.#assignments[variable.id] = count;
    (variable as Writable<Variable>).definition = count === 1 ? instruction : undefined;
  };

  #block(): OpenBlock {
    if (this.#current) return this.#current;
    const unreachable = new OpenBlock();
    this.start(unreachable);
    return unreachable;
  }

  #newVariable(
    kind: Variable["kind"],
    type: Type,
    symbol: VariableSymbol | undefined,
    isOuter: boolean,
  ): Writable<Variable> {
    const id = this.#variables.length;
    const variable = {
      id,
      kind,
      type,
      symbol,
      isOuter,
      isCaptured: false,
      isAssignedElsewhere: false,
      isAddressTaken: false,
      definition: undefined,
    };
    this.#variables.push(variable);
    // A value that comes from outside is an assignment that no instruction shows.
    this.#assignments.push(kind === "parameter" || kind === "this" || isOuter ? 1 : 0);
    return variable;
  }
}

/** A list that grew by `push` has room for sixteen more items, which would be a third of a graph's memory. */
export function trimmed<Item>(list: Item[]): Item[] {
  return list.length === 0 ? list : list.slice();
}

function isCall(instruction: Instruction): instruction is Call {
  return instruction.kind === "call";
}

function isUsingEnd(instruction: Instruction): instruction is Dispose {
  return instruction.kind === "dispose";
}

/** A closure made in the emitter would keep all of it alive. */
function lookupIn(variables: ReadonlyMap<VariableSymbol, Variable>): Graph["variableOf"] {
  return (symbol) => variables.get(symbol);
}

export function operandOf(variable: Variable | undefined, at: Span, type: Type = variable?.type ?? UNKNOWN): Operand {
  return { start: at.start, end: at.end, type, variable, constant: undefined };
}

export function constantOf(constant: Operand["constant"], at: Span, type: Type): Operand {
  return { start: at.start, end: at.end, type, variable: undefined, constant };
}

/** The closing brace of a block, or the semicolon of a statement. */
export function lastCharacterOf(span: Span): Span {
  return { start: Math.max(span.start, span.end - 1), end: span.end };
}

/** Marks the blocks that it returns as reachable. */
function reversePostorder(entry: OpenBlock): OpenBlock[] {
  const order: OpenBlock[] = [];
  const stack = [entry];
  entry.isReachable = true;
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    // Handlers are visited first and edges last to first, which keeps the order close to that of the source.
    let next = top.throws && !top.handler.isReachable ? top.handler : undefined;
    for (; !next && top.followedEdges < top.edges.length; top.followedEdges++) {
      const to = top.edges[top.edges.length - 1 - top.followedEdges]?.to;
      if (!to?.isReachable) next = to;
    }
    if (next) {
      next.isReachable = true;
      stack.push(next);
    } else {
      order.push(top);
      stack.pop();
    }
  }
  return order.reverse();
}
