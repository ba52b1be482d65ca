// What may still need an object after its own last use. Rules must be sure before they warn, so they leave out the
// ties that are only likely. A fix must be sure before it disposes, so it follows those too.
import { type Call, type Instruction, isMadeHere, type Operand, sourceOf, type Variable } from "../../../flow/graph.ts";
import { isInLoop } from "../../../flow/structure.ts";
import { hasRole, hasTrait } from "../../../lifetime/library/table.ts";
import { isDisposable, isTask } from "../../../lifetime/ownership/disposability.ts";
import { type Usage, usageOf } from "../../../lifetime/ownership/tracking/holders.ts";
import type { LocalSymbol, Type } from "../../../semantics/symbols.ts";
import { symbolOf } from "../../../semantics/types.ts";
import { encloses, type Span } from "../../../syntax/span.ts";
import type { BodySite } from "../../site.ts";
import { isRawHandle } from "../../structure/native-release.ts";
import { sameSpan } from "../../text/layout.ts";

export interface Dependents {
  /** The later uses of its aliases, of the parts taken from it, and of the locals in which any of them is put. */
  readonly uses: readonly Span[];
  /** Whether one of those is returned, or stored where the method cannot follow it. */
  readonly escapes: boolean;
  /** The variables that have the object or any of those. */
  readonly holders: ReadonlySet<Variable | undefined>;
}

/** A member of one of these types is a part of its object, and goes with it. */
function isPart(type: Type): boolean {
  return isDisposable(type) || isRawHandle(type) || symbolOf(type)?.isRefLike === true;
}

/** A value of one of these types stands for work that goes on after the call that gave it. */
function isPendingWork(type: Type): boolean {
  return isTask(type) || hasTrait(type, "asyncSequence");
}

export function dependentsOf({ program, graph }: BodySite, creation: Span, local: LocalSymbol | undefined): Dependents {
  const later = graph.instructions.filter(({ end }) => end >= creation.end);
  const made = later.filter(
    (instruction) => sameSpan(instruction, creation) && instruction.target && isDisposable(instruction.target.type),
  );
  const own = local && graph.variableOf(local);
  const ties = new Ties(usageOf(program, graph), [...made.map(({ target }) => target), own].filter(Boolean));
  ties.followAll(later);

  const isUse = (instruction: Instruction): boolean =>
    instruction.kind !== "dispose" && !encloses(instruction, creation) && instruction.start >= creation.end;
  const uses = later.filter(isUse).flatMap(({ operands }) => operands.filter((operand) => ties.has(operand)));
  // `previous = current;` carries it into the next round of a loop, where a `using` in the loop's body has ended.
  const isAlias = (operand: Operand): boolean =>
    operand.variable?.kind === "local" && operand.variable !== own && ties.has(operand);
  const isCarriedRound =
    graph.hasLoops &&
    made.some((making) => isInLoop(graph, making)) &&
    graph.instructions.some(
      (read) => read.start < creation.end && read.operands.some(isAlias) && isInLoop(graph, read),
    );
  return {
    escapes: ties.escapes || isCarriedRound,
    holders: ties.tied,
    uses: [...uses, ...errorReadsAfter(later, ties)],
  };
}

/** A `Dispose` between a native call and `Marshal.GetLastWin32Error()` may make a native call of its own. */
function errorReadsAfter(instructions: readonly Instruction[], ties: Ties): Call[] {
  const reads: Call[] = [];
  let isOwnCallLast = false;
  for (const call of instructions) {
    if (call.kind !== "call") continue;
    if (call.method?.isExtern) isOwnCallLast = call.operands.some((operand) => ties.has(operand));
    else if (isOwnCallLast && hasRole(call.method, "readsLastError")) reads.push(call);
  }
  return reads;
}

/** The variables that go with one object. */
class Ties {
  readonly tied: Set<Variable | undefined>;
  escapes = false;
  readonly #parts = new Set<Variable | undefined>();
  /** Its cancellation tokens, and the work that listens to them. */
  readonly #signals = new Set<Variable | undefined>();
  readonly #usage: Usage;

  constructor(usage: Usage, first: readonly (Variable | undefined)[]) {
    this.#usage = usage;
    this.tied = new Set(first);
  }

  has(operand: Operand | undefined): boolean {
    return this.tied.has(operand?.variable);
  }

  followAll(instructions: readonly Instruction[]): void {
    for (let known = -1; known < this.tied.size + this.#parts.size; ) {
      known = this.tied.size + this.#parts.size;
      for (const instruction of instructions) {
        this.#followSignal(instruction);
        this.#followValue(instruction);
      }
    }
  }

  #followSignal(instruction: Instruction): void {
    const { target, kind, operands } = instruction;
    if (!target) return;
    const isMade = kind === "call" && this.has(instruction.receiver) && hasRole(instruction.method, "givesSignal");
    const carriesOn =
      kind === "copy" ||
      kind === "closure" ||
      (kind === "call" && instruction.creates) ||
      (kind !== "await" && isPendingWork(target.type));
    if (!isMade && !(carriesOn && operands.some(({ variable }) => this.#signals.has(variable)))) return;
    this.#signals.add(target);
    this.tied.add(target);
    this.escapes ||= isPendingWork(target.type) && !this.#usage.lastReadOf(target);
  }

  #followValue(instruction: Instruction): void {
    const { target } = instruction;
    switch (instruction.kind) {
      case "copy":
        if (!this.has(instruction.value)) break;
        this.tied.add(target);
        if (this.#parts.has(instruction.value.variable)) this.#parts.add(target);
        this.escapes ||=
          target?.isOuter === true || (target?.symbol?.kind === "parameter" && target.symbol.refKind !== "none");
        break;
      case "store":
      case "storeElement":
        this.#put(instruction.value, instruction.receiver);
        break;
      case "return":
      case "yield":
        this.escapes ||= this.has(instruction.value);
        break;
      case "load":
        this.#takePart(instruction.receiver, target);
        break;
      case "aggregate":
        if (instruction.items.some((item) => this.has(item))) this.tied.add(target);
        break;
      case "call":
        this.#followCall(instruction);
        break;
      default:
    }
  }

  #followCall({ method, receiver, arguments: given, target, creates, operands }: Call): void {
    if (method?.methodKind === "setter") this.#put(given.at(-1)?.value, receiver);
    else if (method?.methodKind === "getter") this.#takePart(receiver, target);
    else if (creates && operands.some(({ variable }) => this.#parts.has(variable))) this.tied.add(target);
  }

  #takePart(whole: Operand | undefined, part: Variable | undefined): void {
    if (!part || !this.has(whole) || !isPart(part.type)) return;
    this.tied.add(part);
    this.#parts.add(part);
  }

  #put(value: Operand | undefined, holder: Operand | undefined): void {
    if (!this.has(value)) return;
    const variable = holder?.variable;
    const source = variable && sourceOf(variable);
    const isLocal = isMadeHere(source) || source?.kind === "local" || variable?.kind === "local";
    if (variable && !variable.isOuter && isLocal) this.tied.add(variable).add(source);
    else if (!this.has(holder)) this.escapes = true;
  }
}
