// How each kind of instruction moves an object between holders.
import {
  type Aggregate,
  type Assumption,
  type Call,
  type Closure,
  type Dispose,
  type Instruction,
  type Invoke,
  isThis,
  type Operand,
  type Variable,
} from "../../../flow/graph.ts";
import { isHandleType } from "../../../flow/handles.ts";
import type { FieldSymbol, MethodSymbol, Type } from "../../../semantics/symbols.ts";
import { inheritsFrom, symbolOf } from "../../../semantics/types.ts";
import { hasRole } from "../../library/table.ts";
import { leavesWorkRunning } from "../background-work.ts";
import { methodOf } from "../callees.ts";
import { isLentByCustom } from "../customs.ts";
import {
  isCloseMethod,
  isDisposable,
  isDisposalInterface,
  isDisposeMethod,
  isTask,
  mayHoldObjects,
  tupleItemsOf,
} from "../disposability.ts";
import { effectOf, effectOfDisposal, flagsOf, isBorrowedByEveryOverload } from "../effects.ts";
import { summaryOf } from "../summaries.ts";
import {
  BORROWED,
  behind,
  carriesDuty,
  type Effect,
  heldBy,
  isDirect,
  isField,
  type Link,
  linkTo,
  NO_FLAGS,
  NO_PATH,
  type Slot,
  type Step,
  samePath,
  through,
  uncertain,
} from "../vocabulary.ts";
import { accessPathOf } from "./holders.ts";
import { changed, type Holding, isInOwnMember, linksFrom, type ObjectState, STATICS, withFacts } from "./state.ts";
import { type Scene, Transition } from "./transition.ts";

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

/** Returns nothing when the object's being where it is rules the assumption out. */
export function assume(scene: Scene, state: ObjectState, assumption: Assumption): ObjectState | undefined {
  const holds = (variable: Operand["variable"], test: (link: Link) => boolean): boolean =>
    state.holdings.some((holding) => holding.variable === variable && test(holding.link));
  const isItself = (link: Link): boolean => link.tie === "is" && link.path.length === 0;
  const { variable } = assumption;

  if (assumption.kind === "equals") {
    if (assumption.holds && assumption.value === null && isNeverNull(state, variable)) return undefined;
  } else if (assumption.kind === "hasType") {
    // `x is IDisposable` is how code disposes what may be disposable, and this object is.
    const mustMatch = isDisposalInterface(assumption.type) || isKnownToBe(scene, state, assumption.type);
    if (!assumption.holds && mustMatch && holds(variable, isDirect)) return undefined;
  } else if (assumption.holds && holds(variable, isItself) !== holds(assumption.other, isItself)) {
    // A new object equals no other. One from elsewhere has just got a name that we do not follow.
    return scene.isNew ? undefined : changed(state, { status: state.status === "open" ? "unknown" : state.status });
  }
  const facts = scene.terms.assume(state.facts, assumption);
  return facts && withFacts(state, facts);
}

/** Whether the variable has the object or a holder of it, or has just been read from a member that does. */
function isNeverNull({ holdings }: ObjectState, tested: Variable): boolean {
  if (holdings.some(({ variable, link }) => variable === tested && carriesDuty(link))) return true;
  if (tested.kind !== "temporary" || tested.definition?.kind !== "load") return false;
  const { root, path } = accessPathOf(tested);
  return (
    path.every(isField) &&
    holdings.some(
      ({ variable, link }) => variable === root && link.isCertain && carriesDuty(link) && samePath(link.path, path),
    )
  );
}

function isKnownToBe(scene: Scene, { holdings }: ObjectState, type: Type): boolean {
  const name = symbolOf(type)?.fullName;
  if (
    name !== undefined &&
    scene.type &&
    inheritsFrom(scene.type, name) &&
    holdings.every(({ link }) => link.tie !== "wraps")
  )
    return true;
  return (
    name !== undefined && holdings.some(({ variable, link }) => isDirect(link) && inheritsFrom(variable.type, name))
  );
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

function linksOf({ before }: Transition, operand: Operand | undefined): readonly Link[] {
  return linksFrom(before, operand ? operand.variable : STATICS);
}

function moveHoldings(move: Transition): void {
  const { instruction } = move;
  const { target } = instruction;
  switch (instruction.kind) {
    case "copy":
    case "return":
      for (const link of instruction.value ? linksOf(move, instruction.value) : []) move.assign(target, link);
      break;
    case "compute":
      if (!move.scene.isRaw || !target || !isHandleType(target.type)) break;
      for (const link of instruction.operands.flatMap((operand) => linksOf(move, operand)))
        move.assign(target, uncertain(link));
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
      // What an awaitable in source gives is up to its awaiter.
      for (const link of linksOf(move, instruction.value)) if (isField(link.path[0])) move.release("unknown", link);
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
      if (carriesDuty(link) && isField(step) && isDisposable(target.type))
        move.assign(target, linkTo(NO_PATH, link.tie === "wraps" ? "is" : "needs", false));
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
  if (!inheritsFrom(type, "System.Collections.IEnumerator")) return;
  for (const link of linksOf(move, sequence)) if (isDirect(link)) move.release("maybeDisposed", link, sequence);
}

function gather(move: Transition, { target, items, spreads, isTuple }: Aggregate): void {
  items.forEach((item, index) => {
    for (const link of linksOf(move, item)) move.assign(target, behind(isTuple ? index : "element", link));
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
  const type = symbolOf(value.type);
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

function passToCall(move: Transition, call: Call | Invoke): void {
  const { before } = move;
  const method = methodOf(call);
  if (hasRole(method, "waitsForTask") || hasRole(method, "blocks")) move.finishTasks();
  // Code that goes on to other work may be letting the task run beside it, and mean the disposal to end it.
  const hasTask = (operand: Operand): boolean => linksOf(move, operand).some(({ tie }) => tie === "runsOn");
  if (before.pendingTask && !call.operands.some(hasTask)) move.update({ pendingTask: undefined });
  for (const { parameter, value } of call.arguments) passOperand(move, call, parameter?.ordinal, value);
  if (call.kind === "call" && call.receiver) passOperand(move, call, "receiver", call.receiver);
  if (method?.methodKind !== "localFunction") return;
  for (const { variable, link } of before.holdings) {
    if (variable.isCaptured || variable.isOuter || variable.kind === "this") move.shareWithFunctions(variable, link);
  }
}

function passOperand(move: Transition, call: Call | Invoke, slot: Slot | undefined, operand: Operand): void {
  const { scene, before } = move;
  for (const link of linksOf(move, operand)) {
    if (slot === undefined) {
      move.release("unknown", link, operand);
    } else if (link.tie === "runsOn") {
      passTask(move, call, slot, link);
    } else {
      const flags = flagsOf(call, (flag) => scene.terms.knownValue(before.facts, flag));
      const path = isPacked(methodOf(call), slot, operand) ? behind("element", link).path : link.path;
      const effect = effectOf(scene.program, scene.graph, call, slot, path, flags);
      const isOpen = effect.fate === "unknown" && scene.isNew && before.status === "open" && isDirect(link);
      const isLent =
        isOpen &&
        call.kind === "call" &&
        typeof slot === "number" &&
        isLentByCustom(scene.program, scene.graph, call, slot);
      applyEffect(move, call, isLent ? loanTo(call) : effect, link, operand);
      if (slot === "receiver") reactToReceiver(move, call, link);
    }
  }
}

/** All that is known is that the callee does not dispose it. What it returns may go on using it. */
function loanTo({ target }: Call): Effect {
  if (!target || !mayHoldObjects(target.type)) return BORROWED;
  const isPending = isTask(target.type);
  return heldBy("result", linkTo(NO_PATH, isPending ? "runsOn" : "needs", isPending));
}

/** What is made from a task, or collects it, goes on with it. Any other use is taken to be a way of waiting. */
function passTask(move: Transition, call: Call | Invoke, slot: Slot, link: Link): void {
  const isCompiled = methodOf(call)?.containingType.origin === "framework";
  const { holders } = isCompiled ? effectOf(move.scene.program, move.scene.graph, call, slot) : BORROWED;
  const collection =
    call.kind === "call" && holders.some((holder) => holder.slot === "receiver") ? call.receiver : undefined;
  if (collection?.variable) move.store(collection.variable, behind("element", link));
  else if (call.target && isTask(call.target.type)) move.assign(call.target, linkTo(NO_PATH, link.tie, link.isCertain));
  else move.finishTasks();
}

/** A body sees the arguments of an expanded `params` list as elements. The table speaks of the arguments themselves. */
function isPacked(method: MethodSymbol | undefined, slot: Slot, { type }: Operand): boolean {
  const parameter =
    typeof slot === "number" && method?.containingType.origin === "source" ? method.parameters[slot] : undefined;
  if (!parameter?.isParams) return false;
  return parameter.type.kind === "array" ? type.kind !== "array" : symbolOf(type) !== symbolOf(parameter.type);
}

function reactToReceiver(move: Transition, call: Call | Invoke, link: Link): void {
  const method = methodOf(call);
  const isClosed = move.before.status === "disposed" || move.before.status === "maybeDisposed";
  if (isClosed && isDirect(link) && hasRole(method, "reopens")) move.update({ status: "open", disposedBy: undefined });
  // `new Worker(stream).Start()` goes on using the stream.
  const isUser = !isDirect(link) && call.kind === "call" && !isThis(call.receiver);
  if (isUser && move.scene.observer && leavesWorkRunning(move.scene.program, call))
    move.scene.observer.dependentEscaped();
  // `reader.BaseStream` gives out what the wrapper wraps.
  if (
    link.tie === "wraps" &&
    isDirect(link) &&
    method?.methodKind === "getter" &&
    call.target &&
    isDisposable(call.target.type)
  ) {
    move.assign(call.target, linkTo(NO_PATH, "is", false));
  }
}

function applyEffect(move: Transition, call: Call | Invoke, effect: Effect, link: Link, operand: Operand): void {
  // The effect has followed the link's path already.
  const end = linkTo(NO_PATH, link.tie, link.isCertain);
  // Without the operand, even `this` gives the object up: the callee may have assigned the member that had it.
  move.release(effect.fate, link, effect.isTakenOut && effect.fate === "unknown" ? undefined : operand);
  // Whatever else an unknown callee does, a task that it returns has hardly finished with its argument.
  if (
    effect.fate === "unknown" &&
    call.kind === "invoke" &&
    isDirect(link) &&
    call.target &&
    isTask(call.target.type)
  ) {
    move.assign(call.target, linkTo(NO_PATH, "runsOn", link.isCertain));
  }
  if (effect.isUsedLater) move.scene.observer?.dependentEscaped();
  if (effect.flushes && carriesDuty(link)) move.scene.observer?.flushed();
  const byReference = call.arguments.find(({ value, output }) => value === operand && output);
  if (!effect.isTakenOut) move.assign(byReference?.output, link);
  else if (!byReference) move.takeOut(operand.variable, link.path.slice(0, 1));
  if (effect.fieldFlags && call.kind === "call" && !call.creates) {
    move.update({ facts: move.scene.terms.withFieldsOfThis(move.before.facts, effect.fieldFlags) });
  }

  for (const { slot, link: outer } of effect.holders) {
    const held = through(outer, end);
    // What is made from a mere dependent is often a finished copy.
    const next = !carriesDuty(link) && outer.tie === "wraps" && !outer.isCertain ? uncertain(held) : held;
    const argument = call.arguments.find(({ parameter }) => parameter?.ordinal === slot);
    if (slot === "result" || argument?.output) {
      move.assign(slot === "result" ? call.target : argument?.output, next);
      const isWrappedArgument = call.arguments.some(({ value }) => value === operand) && outer.tie === "wraps";
      if (isWrappedArgument && carriesDuty(link) && slot === "result") move.update({ wrappedBy: call });
      if (next.tie === "runsOn" && next.isCertain && (carriesDuty(link) || link.tie === "captures"))
        move.update({ pendingTask: call });
      continue;
    }
    const holder = slot === "receiver" && call.kind === "call" ? call.receiver : argument?.value;
    if (holder?.variable) move.store(holder.variable, next);
    else move.release("handedOn", next);
  }
}
