// The code that runs when a method is called on an object of one exact type.

import {
  argumentFor,
  type Call,
  type Edge,
  type Graph,
  type Instruction,
  isThis,
  mayThrow,
  type Operand,
  sourceOf,
  type Variable,
} from "../../flow/graph.ts";
import type {
  ConstantValue,
  FieldSymbol,
  Location,
  MethodSymbol,
  TypeSymbol,
  VariableSymbol,
} from "../../semantics/symbols.ts";
import { dispatch, findMembers, isNamed, symbolOf } from "../../semantics/types.ts";
import { implicitBaseOf } from "../constructors.ts";
import { hasRole } from "../library/table.ts";
import type { Program } from "../program.ts";

/** The `bool` and enum parameters whose value is known, such as `disposing`, and the fields of `this` whose value is. */
export type Flags = ReadonlyMap<VariableSymbol | FieldSymbol, ConstantValue>;

/** The variables to which all the branches that can run give one constant, as for `disposing && !_done`. */
type Choices = ReadonlyMap<Variable, ConstantValue | undefined>;

export interface Entry {
  readonly method: MethodSymbol;
  readonly flags: Flags;
}

export interface ReachedMethod extends Entry {
  /** Whether its `this` is the object that the walk began with. */
  readonly isOnThis: boolean;
  /** The first call that was found to lead here. Missing for a root. */
  readonly caller: { readonly method: MethodSymbol; readonly at: Location } | undefined;
}

/** Clean-up code is a handful of methods. A walk that is longer has strayed into logging or the like, and costs time. */
const MAX_METHODS = 120;

/** Conditions on a flag are short. A longer one would only cost stack. */
const MAX_OPERATORS = 4;

export const NO_FLAGS: Flags = new Map();

/** The methods in source, nearest first. One that is called with different flags is listed once for each. */
export function reachFrom(
  program: Program,
  type: TypeSymbol,
  roots: readonly (MethodSymbol | Entry)[],
): ReachedMethod[] {
  const reached: ReachedMethod[] = [];
  const add = (next: ReachedMethod): void => {
    if (next.method.containingType.origin !== "source" || next.method.isExtern || next.method.isAbstract) return;
    if (reached.length < MAX_METHODS && !reached.some((known) => isSameVisit(known, next))) reached.push(next);
  };
  for (const root of roots) {
    const { method, flags } = "flags" in root ? root : { method: root, flags: NO_FLAGS };
    add({ method, flags, isOnThis: true, caller: undefined });
  }

  for (const current of reached) {
    const base = implicitBaseOf(program, current.method);
    if (base) add({ ...current, method: base, flags: NO_FLAGS });
    const graph = program.graphOf(current.method);
    if (!graph) continue;
    const { file } = graph.body;
    const { instructions, choices } = codeUnder(graph, current.flags);
    for (const call of instructions) {
      if (call.kind !== "call" || !call.method) continue;
      const isLocal = call.method.methodKind === "localFunction";
      const isOnThis = current.isOnThis && (isLocal || isThis(call.receiver));
      const method = (isOnThis && !call.isBaseCall && dispatch(type, call.method)) || call.method;
      const caller = { method: current.method, at: { file, span: { start: call.start, end: call.end } } };
      const entry = (isOnThis && compiledDisposal(type, method)) || {
        method,
        flags: flagsOf(call, method, current.flags, choices),
      };
      add({ method: entry.method, flags: entry.flags, isOnThis, caller });
    }
  }
  return reached;
}

/** The instructions of a method that can run, given its flags. */
export function reachedInstructions(program: Program, { method, flags }: Entry): readonly Instruction[] {
  const graph = program.graphOf(method);
  return graph ? codeUnder(graph, flags).instructions : [];
}

/** The method of a call, with the flags that the call gives as constants, or passes on from its caller's `known` ones. */
export function entryOf(call: Call, known: Flags = NO_FLAGS): Entry | undefined {
  return call.method && { method: call.method, flags: flagsOf(call, call.method, known, undefined) };
}

export function constantIn({ flags }: Entry, operand: Operand): ConstantValue | undefined {
  return flagValue(operand, flags);
}

/** The `Dispose(bool)` that runs for this type, to which a compiled `Dispose()` or finalizer is taken to forward. */
export function disposeCore(type: TypeSymbol, disposing: boolean): Entry | undefined {
  for (const member of findMembers(type, "Dispose")) {
    if (member.kind !== "method" || !member.isOverride) continue;
    const [flag, ...rest] = member.parameters;
    if (flag && rest.length === 0 && isNamed(flag.type, "System.Boolean")) {
      return { method: member, flags: new Map([[flag, disposing]]) };
    }
  }
  return undefined;
}

function compiledDisposal(type: TypeSymbol, method: MethodSymbol): Entry | undefined {
  const isDisposal = method.parameters.length === 0 && (method.name === "Dispose" || method.name === "Close");
  return isDisposal && method.containingType.origin !== "source" ? disposeCore(type, true) : undefined;
}

function codeUnder(graph: Graph, flags: Flags): { instructions: readonly Instruction[]; choices?: Choices } {
  if (flags.size === 0) return { instructions: graph.instructions };
  const blocks = new Set([graph.entry]);
  const choices = new Map<Variable, ConstantValue | undefined>();
  // In this order every branch of a choice comes before its test. A loop may need another sweep.
  for (let known = 0; known < blocks.size; ) {
    known = graph.hasLoops ? blocks.size : Number.POSITIVE_INFINITY;
    for (const block of graph.blocks) {
      if (!blocks.has(block)) continue;
      for (const step of block.instructions) {
        if (!step.target || !isChosen(graph, step.target)) continue;
        const value = step.kind === "copy" ? flagValue(step.value, flags, choices) : undefined;
        choices.set(step.target, choices.has(step.target) && choices.get(step.target) !== value ? undefined : value);
      }
      for (const edge of block.edges) if (isTaken(edge, flags, choices)) blocks.add(edge.to);
      if (block.instructions.some(mayThrow)) blocks.add(block.handler);
    }
  }
  return { instructions: graph.blocks.flatMap((block) => (blocks.has(block) ? block.instructions : [])), choices };
}

/** Whether only the branches before a test assign it. */
function isChosen({ hasLoops }: Graph, { kind, definition, isCaptured, isAddressTaken, isOuter }: Variable): boolean {
  const isPlainLocal = kind === "local" && !hasLoops && !isCaptured && !isAddressTaken && !isOuter;
  return !definition && (kind === "temporary" || isPlainLocal);
}

export function isTaken({ assumption }: Edge, flags: Flags, choices?: Choices): boolean {
  if (assumption?.kind !== "equals") return true;
  const value = flagValue({ variable: assumption.variable, constant: undefined }, flags, choices);
  return value === undefined || (value === assumption.value) === assumption.holds;
}

function flagsOf(call: Call, callee: MethodSymbol, known: Flags, choices: Choices | undefined): Flags {
  const flags = new Map(callee.methodKind === "localFunction" ? known : NO_FLAGS);
  if (isThis(call.receiver)) for (const [flag, value] of known) if (flag.kind === "field") flags.set(flag, value);
  for (const parameter of callee.parameters) {
    const argument = argumentFor(call, parameter.ordinal);
    const value = argument ? flagValue(argument.value, known, choices) : parameter.defaultValue;
    const isFlag = typeof value === "boolean" || symbolOf(parameter.type)?.typeKind === "enum";
    if (isFlag && value !== undefined) flags.set(parameter, value);
  }
  return flags;
}

function flagValue(
  { variable, constant }: Pick<Operand, "variable" | "constant">,
  flags: Flags,
  choices?: Choices,
  depth = 0,
): ConstantValue | undefined {
  if (!variable) return constant;
  const source = sourceOf(variable);
  const { symbol, definition } = source;
  if (definition?.kind === "load") return isThis(definition.receiver) ? flags.get(definition.field) : undefined;
  const tested = definition && handleTestedBy(definition);
  if (tested) return flagValue(tested, flags, choices, depth) === null ? false : undefined;
  if (definition?.kind !== "compute" || definition.operator !== "&" || depth === MAX_OPERATORS)
    return symbol?.kind === "parameter" ? flags.get(symbol) : choices?.get(source);
  const values = definition.operands.map((operand) => flagValue(operand, flags, choices, depth + 1));
  return values.includes(false) ? false : undefined;
}

/** The receiver of `IsAllocated`, which is false for a handle that was never filled. */
export function handleTestedBy(test: Instruction): Operand | undefined {
  return test.kind === "call" && hasRole(test.method, "tellsIfAllocated") ? test.receiver : undefined;
}

function isSameVisit(left: ReachedMethod, right: ReachedMethod): boolean {
  if (left.method !== right.method || left.isOnThis !== right.isOnThis) return false;
  for (const [flag, value] of left.flags) if (right.flags.get(flag) !== value) return false;
  return left.flags.size === right.flags.size;
}
