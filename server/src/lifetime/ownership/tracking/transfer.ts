// How each kind of instruction moves an object between holders.

import type { Aggregate, Closure, Compute, Copy, Dispose, Instruction, Operand } from "../../../flow/graph.ts";
import { isHandleType, isWideInteger } from "../../../flow/handles.ts";
import type { FieldSymbol, Type, TypeSymbol } from "../../../semantics/symbols.ts";
import { baseTypesOf, inheritsFrom, symbolOf } from "../../../semantics/types.ts";
import { knownTypeOf } from "../calls/callees.ts";
import { effectOfDisposal, isBorrowedByEveryOverload } from "../calls/effects.ts";
import { summaryOf } from "../calls/summaries.ts";
import {
  isCloseMethod,
  isDisposable,
  isDisposeMethod,
  isTask,
  mayBeDisposable,
  mayHoldObjects,
  tupleItemsOf,
} from "../disposability.ts";
import { endsWithOwner } from "../members/parts.ts";
import {
  behind,
  carriesDuty,
  isDirect,
  isField,
  linkTo,
  NO_FLAGS,
  NO_PATH,
  type Step,
  through,
  uncertain,
} from "../vocabulary.ts";
import { passToCall } from "./passing.ts";
import { changed, type Holding, isInOwnMember, type ObjectState, STATICS, withFacts } from "./state.ts";
import { linksOf, type Scene, Transition } from "./transition.ts";

export function transfer(scene: Scene, state: ObjectState, instruction: Instruction): ObjectState {
  let next = state;
  if (concerns(state, instruction)) {
    const transition = new Transition(scene, instruction, state);
    moveHoldings(transition);
    next = transition.finish();
  }
  const facts = scene.terms.after(next.facts, instruction);
  if (instruction.kind === "return") return changed(next, { facts, leftBy: instruction });
  return withFacts(next, facts);
}

/** Most instructions have nothing to do with the object, and this runs for each of them, so it allocates nothing. */
export function concerns({ holdings, pendingTask }: ObjectState, instruction: Instruction): boolean {
  const { kind } = instruction;
  if (pendingTask && (kind === "await" || kind === "call" || kind === "opaque")) return true;
  for (const holding of holdings) if (touches(instruction, holding)) return true;
  return false;
}

function touches(instruction: Instruction, { variable, link }: Holding): boolean {
  if (variable === instruction.target) return true;
  if (instruction.kind === "load" || instruction.kind === "store") {
    if (instruction.kind === "store" && instruction.value.variable === variable) return true;
    if (variable !== (instruction.receiver ? instruction.receiver.variable : STATICS)) return false;
    const isOtherField = isField(link.path[0]) && link.path[0] !== instruction.field;
    return !isOtherField || (variable.kind === "temporary" && variable !== STATICS);
  }
  if (instruction.kind === "closure" && isInOwnMember(variable, link)) return false;
  for (const operand of instruction.operands) if (operand.variable === variable) return true;

  if (instruction.kind === "opaque") return instruction.outputs.includes(variable);
  if (!variable.isAddressTaken || !("arguments" in instruction)) return false;
  for (const { output } of instruction.arguments) if (output === variable) return true;
  return false;
}

function moveHoldings(move: Transition): void {
  const { instruction } = move;
  const { target } = instruction;
  switch (instruction.kind) {
    case "copy":
      for (const link of linksOf(move, instruction.value))
        move.assign(target, mayGiveNull(instruction) ? uncertain(link) : link);
      break;
    case "return":
      for (const link of instruction.value ? linksOf(move, instruction.value) : []) move.assign(target, link);
      break;
    case "compute":
      compute(move, instruction);
      break;
    case "load":
      extract(move, instruction.receiver, stepOf(instruction.field, instruction.receiver));
      break;
    case "loadElement":
      if (instruction.isIteration) endEnumerator(move, instruction.receiver);
      extract(move, instruction.receiver, instruction.position ?? "element");
      break;
    case "store": {
      const { receiver, field, value } = instruction;
      const step = stepOf(field, receiver);
      move.takeOut(receiver?.variable, [step]);
      for (const link of linksOf(move, value)) move.store(receiver?.variable, behind(step, link));
      break;
    }
    case "storeElement":
      for (const link of linksOf(move, instruction.value))
        move.store(instruction.receiver.variable, behind("element", link));
      break;
    case "aggregate":
      gather(move, instruction);
      break;
    case "closure":
      capture(move, instruction);
      break;
    case "await":
      if (linksOf(move, instruction.value).some(({ tie }) => tie === "runsOn")) move.scene.observer?.awaitedInUse();
      move.finishTasks();
      extract(move, instruction.value, "awaited");
      // What an awaitable in source gives, and whether it is over then, is up to its awaiter.
      for (const link of linksOf(move, instruction.value))
        if (isField(link.path[0]) || (isDirect(link) && !isTask(instruction.value.type))) move.release("unknown", link);
      break;
    case "dispose":
      endUsing(move, instruction);
      break;
    case "call":
    case "invoke":
      passToCall(move, instruction);
      break;
    case "opaque":
    case "yield":
    case "throw":
      move.finishTasks();
      for (const operand of instruction.operands) {
        for (const link of linksOf(move, operand)) {
          if (instruction.kind !== "opaque") move.release("handedOn", link, operand);
          else if (
            link.path.length > 0 ||
            !isBorrowedByEveryOverload(move.scene.program, move.scene.graph, instruction, operand)
          )
            move.release("unknown", link, operand);
        }
      }
      break;
    default:
  }
}

/** `rows as IList<Row> ?? rows.ToList()` does not give a lazy sequence back. */
function mayGiveNull({ node, target }: Copy): boolean {
  return node.kind === "conversion" && node.isTry && !!target && !mayBeDisposable(target.type);
}

/** A sum of delegates has all of them, and an address with an offset still points into its memory. */
function compute(move: Transition, { target, operands, operator }: Compute): void {
  if (!target) return;
  const { type } = target;
  const keepsOperands = move.scene.isRaw
    ? isHandleType(type) || isWideInteger(type)
    : symbolOf(type)?.typeKind === "delegate";
  for (const operand of operands) {
    for (const link of linksOf(move, operand)) {
      if (keepsOperands) move.assign(target, uncertain(link));
      // It may be a subscription to an event that was not found.
      else if (type.kind === "unknown" && operator === "+") move.release("unknown", link, operand);
    }
  }
}

function stepOf(field: FieldSymbol, receiver: Operand | undefined): Step {
  const isTupleItem = receiver && tupleItemsOf(receiver.type).length > 0 && /^Item\d$/.test(field.name);
  return isTupleItem ? Number(field.name.slice("Item".length)) - 1 : field;
}

/** Reads a part of a holder. */
function extract(move: Transition, holder: Operand | undefined, step: Step): void {
  const { target } = move.instruction;
  if (!target || !mayHoldObjects(target.type)) return;
  for (const link of linksOf(move, holder)) {
    const [first, ...rest] = link.path;
    const inner = linkTo(rest, link.tie, link.isCertain);
    if (first === step && step !== "element") {
      move.assign(target, inner);
    } else if (first === undefined) {
      // A wrapper can give out what it wraps. The object's own members end with it, as do the parts of a view.
      if (carriesDuty(link) && (isField(step) || typeof step === "number") && isDisposable(target.type))
        move.assign(target, linkTo(NO_PATH, link.tie === "wraps" ? "is" : "needs", false));
      else if (link.tie === "is" && isField(step) && endsWithOwner(move.scene.program, step))
        move.assign(target, linkTo(NO_PATH, "needs", false));
      else if (link.tie === "needs" && !isField(step) && step !== "awaited") move.assign(target, uncertain(link));
    } else if (typeof first !== typeof step || step === "element") {
      // An element, or a part that `Deconstruct` gives, may be the object or something that has it.
      if (isField(first) && isField(step)) continue;
      move.assign(target, uncertain(inner));
      if (!isDisposable(target.type)) move.assign(target, uncertain(link));
    }
  }
}

/** A sequence that is its own enumerator is disposed by a `foreach`. */
function endEnumerator(move: Transition, sequence: Operand): void {
  const { type = sequence.type } = move.scene;
  if (!isEnumerator(type)) return;
  for (const link of linksOf(move, sequence)) if (isDirect(link)) move.release("maybeDisposed", link, sequence);
}

/** `foreach` asks for no interface, and a `ref struct` often has none. */
function isEnumerator(type: Type): boolean {
  const symbol = symbolOf(type);
  const advances = (owner: TypeSymbol): boolean =>
    ["MoveNext", "MoveNextAsync"].some((name) => owner.membersNamed(name).length > 0);
  return inheritsFrom(type, "System.Collections.IEnumerator") || (!!symbol && baseTypesOf(symbol).some(advances));
}

function gather(move: Transition, { target, items, spreads, isTuple }: Aggregate): void {
  items.forEach((item, index) => {
    for (const link of linksOf(move, item)) {
      // A collection of a type that was not found may own its elements.
      if (target?.type.kind === "unknown" && !isTuple) move.release("unknown", link, item);
      else move.assign(target, behind(isTuple ? index : "element", link));
    }
  });
  for (const link of spreads.flatMap((spread) => linksOf(move, spread))) move.assign(target, uncertain(link));
}

function capture(move: Transition, { target, operands, method, function: nested }: Closure): void {
  for (const operand of operands) {
    const { variable } = operand;
    for (const link of variable ? linksOf(move, operand) : []) {
      if (variable && isInOwnMember(variable, link)) continue;
      if (variable && nested) {
        move.shareWithFunctions(variable, link);
      } else if (link.path.length === 0 && (isDisposeMethod(method) || isCloseMethod(method))) {
        move.release("handedOn", link);
      } else if (method.containingType.origin === "source") {
        const { fate } = summaryOf(move.scene.program, method, "receiver", link.path, NO_FLAGS);
        if (fate !== "borrowed") move.release(fate === "unknown" ? fate : "handedOn", link, operand);
      }
      move.assign(target, through(linkTo(NO_PATH, "captures"), link));
    }
  }
}

function endUsing(move: Transition, { value }: Dispose): void {
  const type = knownTypeOf(value);
  for (const link of linksOf(move, value)) {
    const fate =
      link.path.length === 0
        ? "disposed"
        : type
          ? effectOfDisposal(move.scene.program, type, link.path).fate
          : "unknown";
    move.release(fate, link, value);
  }
}
