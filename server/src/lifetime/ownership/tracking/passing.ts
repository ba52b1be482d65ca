// What becomes of an object that a call is given.

import { type Call, type Invoke, isThis, type Operand } from "../../../flow/graph.ts";
import { isWideInteger } from "../../../flow/handles.ts";
import type { MethodSymbol } from "../../../semantics/symbols.ts";
import { symbolOf } from "../../../semantics/types.ts";
import { hasRole, returnsAlias } from "../../library/table.ts";
import { leavesWorkRunning } from "../calls/background-work.ts";
import { methodOf, targetsOf } from "../calls/callees.ts";
import { effectOf, flagsOf } from "../calls/effects.ts";
import { loanTo } from "../calls/library-effects.ts";
import { summaryOf } from "../calls/summaries.ts";
import { isLentByCustom } from "../customs.ts";
import { isDisposable, isTask } from "../disposability.ts";
import { isDialogAfter } from "../results/dialogs.ts";
import {
  BORROWED,
  behind,
  carriesDuty,
  type Effect,
  isDirect,
  isField,
  type Link,
  linkTo,
  NO_FLAGS,
  NO_PATH,
  type Slot,
  through,
  uncertain,
} from "../vocabulary.ts";
import type { Holding } from "./state.ts";
import { linksOf, type Scene, type Transition } from "./transition.ts";

export function passToCall(move: Transition, call: Call | Invoke): void {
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
    if (variable.symbol && call.operands.some((captured) => captured.variable === variable))
      leaveToResult(move, call, method, { variable, link });
  }
}

/** The sequence or the task that a local function gives goes on using what the function has captured. */
function leaveToResult(
  move: Transition,
  call: Call | Invoke,
  method: MethodSymbol,
  { variable, link }: Pick<Holding, "variable" | "link">,
): void {
  if (!call.target || call.arguments.some(({ value }) => value.variable === variable)) return;
  for (const holder of summaryOf(move.scene.program, method, variable, link.path, NO_FLAGS).holders) {
    if (holder.slot === "result" && !carriesDuty(holder.link))
      move.assign(call.target, through(holder.link, linkTo(NO_PATH, link.tie, link.isCertain)));
  }
}

function passOperand(move: Transition, call: Call | Invoke, slot: Slot | undefined, operand: Operand): void {
  const { scene, before } = move;
  for (const link of linksOf(move, operand)) {
    if (slot === undefined || writesAddressDown(scene, call, slot, operand)) {
      move.release("unknown", link, operand);
    } else if (link.tie === "runsOn") {
      passTask(move, call, slot, link);
    } else {
      const flags = flagsOf(call, (flag) => scene.terms.knownValue(before.facts, flag));
      const path = isPacked(methodOf(call), slot, operand) ? behind("element", link).path : link.path;
      const effect = effectOf(scene.program, scene.graph, call, slot, path, flags);
      const isOwn = scene.isNew && before.status === "open" && isDirect(link);
      const isLent =
        isOwn && call.kind === "call" && isLentByCustom(scene.program, scene.graph, call, slot, effect.fate);
      const isSetUp = effect.fate === "handedOn" && slot === "receiver" && preparesDialog(scene, call, link);
      applyEffect(move, call, isLent ? loanTo(call) : isSetUp ? BORROWED : effect, link, operand);
      if (slot === "receiver") reactToReceiver(move, call, link);
    }
  }
}

/** `writer.Write((long)block)` leaves the address where other code can find it, and free it. */
function writesAddressDown({ isRaw }: Scene, call: Call | Invoke, slot: Slot, { type }: Operand): boolean {
  const method = isRaw && slot !== "receiver" && isWideInteger(type) ? methodOf(call) : undefined;
  return method?.containingType.origin === "framework" && !returnsAlias(method);
}

/** `request.Content = null` spares the content from the request's disposal. */
function detachesPart(call: Call | Invoke): boolean {
  const [given] = call.arguments;
  const isClearing = methodOf(call)?.methodKind === "setter" && given?.value.constant === null;
  return isClearing && !!given.parameter && isDisposable(given.parameter.type);
}

function preparesDialog({ program, graph, isNew }: Scene, call: Call | Invoke, link: Link): boolean {
  if (!isNew || call.kind !== "call" || !call.method || !isDirect(link)) return false;
  const isSetUp = call.method.containingType.origin === "source" || call.method.methodKind === "setter";
  return isSetUp && isDialogAfter(program, graph, call, call.receiver?.variable);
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
  if (link.tie === "wraps" && detachesPart(call)) move.doubtWrappers();
  // `new Worker(stream).Start()` goes on using the stream.
  const isUser = !isDirect(link) && call.kind === "call" && !isThis(call.receiver);
  if (isUser && move.scene.observer && leavesWorkRunning(move.scene.program, call))
    move.scene.observer.dependentEscaped();
  if (!method || !isDirect(link) || !call.target || !isDisposable(call.target.type)) return;
  // `reader.BaseStream` gives out what the wrapper wraps.
  if (link.tie === "wraps" && method.methodKind === "getter") move.assign(call.target, linkTo(NO_PATH, "is", false));
  // So does one that opened the file itself. Only the caller of `outcome.Value` knows that this `T` is such a part.
  else if (link.tie === "is" && (givesTypeArgument(method) || hasRole(method, "givesOwnHandle")))
    move.assign(call.target, linkTo(NO_PATH, "needs", false));
}

function givesTypeArgument({ containingType, returnType, typeParameters }: MethodSymbol): boolean {
  return containingType.origin === "source" && returnType.kind === "typeParameter" && typeParameters.length === 0;
}

/** Whether the effect on a member of the receiver was read from a body, and is no mere guess about unseen code. */
function isReadCallee({ program, graph }: Scene, call: Call | Invoke, { path }: Link, operand: Operand): boolean {
  if (call.kind !== "call" || call.receiver !== operand || !isThis(operand) || !isField(path[0])) return false;
  const targets = targetsOf(program, graph, call, path[0].containingType);
  return targets.length > 0 && targets.every(({ containingType }) => containingType.origin === "source");
}

function applyEffect(move: Transition, call: Call | Invoke, effect: Effect, link: Link, operand: Operand): void {
  // The effect has followed the link's path already.
  const end = linkTo(NO_PATH, link.tie, link.isCertain);
  // Without the operand, even `this` gives the object up: the callee may have assigned the member, or passed it on.
  const isGivenUp = effect.fate === "unknown" && (effect.isTakenOut || isReadCallee(move.scene, call, link, operand));
  move.release(effect.fate, link, isGivenUp ? undefined : operand);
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
