// A body as blocks of instructions over variables. Every intermediate value has a temporary of its own, so an
// analysis follows objects without knowing the shape of any expression.
import type { BoundBody, BoundExpression, BoundFunction, BoundStatement } from "../semantics/bound.ts";
import type {
  ConstantValue,
  FieldSymbol,
  MethodSymbol,
  ParameterSymbol,
  RefKind,
  Type,
  VariableSymbol,
} from "../semantics/symbols.ts";
import type { Span } from "../syntax/span.ts";

export interface Graph {
  readonly body: BoundBody;
  /** The reachable blocks in reverse postorder, then the unreachable ones. A block's `id` is its index. */
  readonly blocks: readonly Block[];
  readonly entry: Block;
  /** Where every normal path ends. It has no instructions. */
  readonly exit: Block;
  /** Where an exception that nothing catches ends. It has no instructions. */
  readonly failure: Block;
  /** Whether any path leads back to a block, so that a solver may pass it twice. */
  readonly hasLoops: boolean;
  /** A variable's `id` is its index. */
  readonly variables: readonly Variable[];
  readonly parameters: readonly Variable[];
  readonly thisVariable: Variable | undefined;
  /** Holds the returned value from the `return` to the exit, while `finally` blocks run. */
  readonly result: Variable;
  /** The reachable instructions, in the order of `blocks`. Those of a `finally` are there once for each way out. */
  readonly instructions: readonly Instruction[];
  /** Those of them that are calls, which are all that many rules look at. */
  readonly calls: readonly Call[];
  readonly usingEnds: readonly Dispose[];
  /** The lambdas and local functions that are written directly in this body. */
  readonly functions: readonly BoundFunction[];
  variableOf(symbol: VariableSymbol): Variable | undefined;
}

export interface Block {
  readonly id: number;
  readonly instructions: readonly Instruction[];
  /** The normal successors. A block that ends in a `throw` has none. */
  readonly edges: readonly Edge[];
  readonly incoming: readonly Edge[];
  /** Where control goes when one of the instructions throws. */
  readonly handler: Block;
  /** Whether it is the handler of a `try` block, which leads on to the `catch` clauses. */
  readonly choosesCatch: boolean;
  /** False after a jump, and under a condition that is constantly false. */
  readonly isReachable: boolean;
}

export interface Edge {
  readonly from: Block;
  readonly to: Block;
  readonly assumption: Assumption | undefined;
}

/**
 * What is known on an edge. With `holds` false, the opposite is known. A plain condition `equals` true. A zero
 * handle or pointer counts as `null`.
 */
export type Assumption = { readonly variable: Variable; readonly holds: boolean } & (
  | { readonly kind: "equals"; readonly value: ConstantValue }
  | { readonly kind: "hasType"; readonly type: Type }
  | { readonly kind: "sameAs"; readonly other: Variable }
);

export interface Variable {
  readonly id: number;
  readonly kind: "local" | "parameter" | "this" | "temporary";
  readonly type: Type;
  readonly symbol: VariableSymbol | undefined;
  /** Declared by the code around this lambda or local function, so it has a value on entry and keeps it on exit. */
  readonly isOuter: boolean;
  /** Used by a lambda or a local function in this body, which may read and write it whenever it runs. */
  readonly isCaptured: boolean;
  /** One of those may assign it, so that any call may give it another value. */
  readonly isAssignedElsewhere: boolean;
  /** Passed by `ref`, `out` or `in`, or the operand of `&`. */
  readonly isAddressTaken: boolean;
  /** The instruction that assigns it, when there is exactly one. */
  readonly definition: Instruction | undefined;
}

/** A value that an instruction reads, with the span of the expression that gave it. */
export interface Operand extends Span {
  readonly type: Type;
  /** Missing for a constant, and for a value that depends on no object. */
  readonly variable: Variable | undefined;
  readonly constant: ConstantValue | undefined;
}

export interface Argument {
  readonly value: Operand;
  readonly parameter: ParameterSymbol | undefined;
  readonly refKind: RefKind;
  /** What the call assigns through `ref` or `out`. For a field or an element, a write-back follows the call. */
  readonly output: Variable | undefined;
}

type Step<Kind extends string, Fields = unknown> = Readonly<Fields> &
  Span & {
    readonly kind: Kind;
    /** The expression or statement that it was lowered from. */
    readonly node: BoundExpression | BoundStatement;
    readonly target: Variable | undefined;
    /** Everything that it reads, whichever of its other fields names it too. */
    readonly operands: readonly Operand[];
  };

/** The same object or number under another name: an assignment, a cast, a branch of `?:`, a pattern's variable. */
export type Copy = Step<"copy", { value: Operand }>;
/** A built-in operator. Branches read what they test through the operator "test", which has no target. */
export type Compute = Step<"compute", { operator: string }>;
/** Auto-properties that cannot be overridden are read and written as their backing fields. */
export type Load = Step<"load", { receiver: Operand | undefined; field: FieldSymbol }>;
export type Store = Step<
  "store",
  { receiver: Operand | undefined; field: FieldSymbol; value: Operand; isWriteBack: boolean }
>;
/** Reads from an array or a pointer, takes the next item of a `foreach`, or the part at `position` of a deconstruction. */
export type LoadElement = Step<
  "loadElement",
  { receiver: Operand; isIteration: boolean; position: number | undefined }
>;
export type StoreElement = Step<"storeElement", { receiver: Operand; value: Operand }>;
/**
 * Calls a method, an accessor or a constructor. With `creates`, it is a `new` and `target` is the object. A local
 * function's `operands` include the variables that it captures. `method` is missing only for a `new`.
 */
export type Call = Step<
  "call",
  {
    method: MethodSymbol | undefined;
    receiver: Operand | undefined;
    arguments: readonly Argument[];
    creates: boolean;
    /** A call on `base`, which is never dispatched. */
    isBaseCall: boolean;
  }
>;
/** Calls a delegate or a function pointer. */
export type Invoke = Step<"invoke", { callee: Operand; arguments: readonly Argument[] }>;
/** Code that could not be resolved. `overloads` are the methods of a known type of which it calls one. */
export type Opaque = Step<
  "opaque",
  { outputs: readonly Variable[]; overloads?: { methods: readonly MethodSymbol[]; receiver: Operand | undefined } }
>;
/** Makes an array, a collection, a tuple or an anonymous object, or copies a record by `with`. */
export type Aggregate = Step<"aggregate", { items: readonly Operand[]; spreads: readonly Operand[]; isTuple: boolean }>;
/** Makes a delegate. It holds its `operands`: the receiver of a method group, or the variables that are captured. */
export type Closure = Step<"closure", { method: MethodSymbol; function: BoundFunction | undefined }>;
export type Await = Step<"await", { value: Operand }>;
export type Yield = Step<"yield", { value: Operand }>;
/** The end of a `using`. Its span is the closing brace, and `node` the statement. */
export type Dispose = Step<"dispose", { value: Operand; isAwait: boolean }>;
/** The start and the end of a `lock`, and the end of a `fixed`: uses that keep the object alive. */
export type Hold = Step<"lock" | "unlock" | "unpin", { value: Operand }>;
/** Assigns the graph's `result`. Falling off the end is a `return` at the closing brace. */
export type Return = Step<"return", { value: Operand | undefined }>;
/** `isImplicit` is an exception going on after a `finally` or past the last `catch`, or a call that never returns. */
export type Throw = Step<"throw", { isImplicit: boolean }>;

export type Instruction =
  | Copy
  | Compute
  | Load
  | Store
  | LoadElement
  | StoreElement
  | Call
  | Invoke
  | Opaque
  | Aggregate
  | Closure
  | Await
  | Yield
  | Dispose
  | Hold
  | Return
  | Throw;

/** A null receiver or a bad index can throw too, but that is a bug of its own and not a path to plan for. */
export function mayThrow(instruction: Instruction): boolean {
  switch (instruction.kind) {
    case "call":
    case "invoke":
    case "opaque":
    case "await":
    case "dispose":
    case "throw":
    // An iterator that is abandoned at a `yield` runs its `finally` blocks and nothing else.
    case "yield":
      return true;
    case "loadElement":
      return instruction.isIteration;
    default:
      return false;
  }
}

/** Calls `visit` for the target and for each variable that is assigned through `ref` or `out`. */
export function forEachAssigned(
  instruction: Instruction,
  visit: (variable: Variable, instruction: Instruction) => void,
): void {
  if (instruction.kind === "call" || instruction.kind === "invoke") {
    for (const { output } of instruction.arguments) if (output) visit(output, instruction);
  } else if (instruction.kind === "opaque") {
    for (const output of instruction.outputs) visit(output, instruction);
  }
  if (instruction.target) visit(instruction.target, instruction);
}

/** The `new` that gave the variable its value, also through copies. */
export function creationBehind(variable: Variable | undefined): Call | undefined {
  const made = definitionOf(variable);
  return made?.kind === "call" && made.creates ? made : undefined;
}

/** Whether a `new` or a literal of this body makes it. */
export function isMadeHere(variable: Variable | undefined): boolean {
  const made = variable?.definition;
  return made?.kind === "aggregate" || (made?.kind === "call" && made.creates);
}

/** Code that does not compile can assign two locals to each other. Fewer would cut real chains of copies short. */
const MAX_COPIES = 1000;

/** Looks through casts and through locals that are assigned once, to the variable that first had the value. */
export function sourceOf(variable: Variable): Variable {
  let source = variable;
  for (let copies = 0; copies < MAX_COPIES; copies++) {
    const { definition } = source;
    if (definition?.kind !== "copy" || !definition.value.variable) break;
    source = definition.value.variable;
  }
  return source;
}

/** Whether the operand has the value that `source` was the first to have. */
export function comesFrom(operand: Operand | undefined, source: Variable | undefined): boolean {
  return operand?.variable !== undefined && sourceOf(operand.variable) === source;
}

/** The instruction that gave a variable's value to its source. */
export function definitionOf(variable: Variable | undefined): Instruction | undefined {
  return variable && sourceOf(variable).definition;
}

/** The first argument that a call gives to the parameter with this ordinal. */
export function argumentFor(call: Call | Invoke, ordinal: number): Argument | undefined {
  return call.arguments.find(({ parameter }) => parameter?.ordinal === ordinal);
}

export function isThis(operand: Operand | undefined): boolean {
  return operand?.variable !== undefined && sourceOf(operand.variable).kind === "this";
}
