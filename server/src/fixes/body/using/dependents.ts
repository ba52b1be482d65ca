// What may still need an object after its own last use. Rules must be sure before they warn, so they leave out the
// ties that are only likely. A fix must be sure before it disposes, so it follows those too.
import { type Instruction, type Operand, sourceOf, type Variable } from "../../../flow/graph.ts";
import { hasRole, hasTrait } from "../../../lifetime/library/table.ts";
import { isDisposable, isTask } from "../../../lifetime/ownership/disposability.ts";
import { usageOf } from "../../../lifetime/ownership/tracking/holders.ts";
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
  const tied = new Set<Variable | undefined>([...made.map(({ target }) => target), own].filter(Boolean));
  const parts = new Set<Variable | undefined>();
  /** Its cancellation tokens, and the work that listens to them. */
  const signals = new Set<Variable | undefined>();
  const isTied = (operand: Operand | undefined): boolean => tied.has(operand?.variable);
  let escapes = false;

  const putInto = (holder: Operand | undefined): void => {
    const source = holder?.variable && sourceOf(holder.variable);
    const isMadeHere =
      source?.definition?.kind === "aggregate" || (source?.definition?.kind === "call" && source.definition.creates);
    if (
      holder?.variable &&
      !holder.variable.isOuter &&
      (isMadeHere || source?.kind === "local" || holder.variable.kind === "local")
    ) {
      tied.add(holder.variable).add(source);
    } else if (!isTied(holder)) {
      escapes = true;
    }
  };
  const followSignal = (instruction: Instruction): void => {
    const { target, kind, operands } = instruction;
    if (!target) return;
    const isMade =
      kind === "call" &&
      isTied(instruction.receiver) &&
      instruction.method &&
      hasRole(instruction.method, "givesSignal");
    const isPassedOn =
      operands.some(({ variable }) => signals.has(variable)) &&
      (kind === "copy" ||
        kind === "closure" ||
        (kind === "call" && instruction.creates) ||
        (kind !== "await" && isPendingWork(target.type)));
    if (!isMade && !isPassedOn) return;
    signals.add(target);
    tied.add(target);
    escapes ||= isPendingWork(target.type) && !usageOf(program, graph).lastReadOf(target);
  };
  const follow = (instruction: Instruction): void => {
    followSignal(instruction);
    const { target, kind } = instruction;
    const accessor = kind === "call" ? instruction.method?.methodKind : undefined;
    if (kind === "copy" && isTied(instruction.value)) {
      tied.add(target);
      if (parts.has(instruction.value.variable)) parts.add(target);
      escapes ||=
        target?.isOuter === true || (target?.symbol?.kind === "parameter" && target.symbol.refKind !== "none");
    } else if (kind === "store" || kind === "storeElement") {
      if (isTied(instruction.value)) putInto(instruction.receiver);
    } else if (kind === "return" || kind === "yield") {
      escapes ||= isTied(instruction.value);
    } else if (kind === "call" && accessor === "setter") {
      if (isTied(instruction.arguments.at(-1)?.value)) putInto(instruction.receiver);
    } else if (kind === "load" || (kind === "call" && accessor === "getter")) {
      if (target && isTied(instruction.receiver) && isPart(target.type)) {
        tied.add(target);
        parts.add(target);
      }
    } else if (
      kind === "aggregate"
        ? instruction.items.some(isTied)
        : kind === "call" && instruction.creates && instruction.operands.some(({ variable }) => parts.has(variable))
    ) {
      tied.add(target);
    }
  };
  for (let known = -1; known < tied.size + parts.size; ) {
    known = tied.size + parts.size;
    later.forEach(follow);
  }

  const isUse = (instruction: Instruction): boolean =>
    instruction.kind !== "dispose" && !encloses(instruction, creation) && instruction.start >= creation.end;
  return { escapes, holders: tied, uses: later.filter(isUse).flatMap(({ operands }) => operands.filter(isTied)) };
}
