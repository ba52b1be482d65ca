// The token of a subscription is mostly dropped on purpose. These are the cases in which that leaves garbage behind.
import { type Call, type Graph, type Instruction, type Operand, sourceOf, type Variable } from "../../../flow/graph.ts";
import { isInLoop } from "../../../flow/structure.ts";
import { isDelegate } from "../../collection/raw-types.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { holdsThis, isInjected } from "../../rooting/subscriptions.ts";
import { awaitedType, isDisposable } from "../disposability.ts";
import { isConstruction } from "../members/member-uses.ts";

/** Whether a call subscribes a callback that has done its work long before its publisher goes. */
export function subscribesBriefly(program: Program, graph: Graph, call: Instruction): boolean {
  if (call.kind !== "call" || !hasRole(call.method, "subscribes")) return false;
  return hasRole(call.method, "listens") ? servesOneCall(program, graph, call) : servesDisposable(program, graph, call);
}

/** `token.Register(() => done.TrySetCanceled())` is for one wait, whereas the caller's token may last for thousands. */
function servesOneCall(program: Program, graph: Graph, registration: Call): boolean {
  const token = registration.receiver?.variable;
  const source = token && sourceOf(token);
  if (source?.kind !== "parameter" || graph.instructions.some(({ target }) => target === source)) return false;
  // A loop of waits, such as a server's, mostly lasts as long as its token.
  const waits = graph.instructions.filter(({ kind, start }) => kind === "await" && start >= registration.end);
  if (waits.length === 0 || waits.some((wait) => isInLoop(graph, wait, registration))) return false;
  // What gives a result is one operation among many, unlike the loop that a service runs until it is stopped.
  const [callback] = registration.arguments;
  if (callback && awaitedType(graph.body.method.returnType) && holdsThis(program, callback.value)) return true;
  const given = registration.arguments.flatMap(({ value }) => {
    const made = value.variable?.definition;
    return made?.kind === "closure" ? made.operands : value;
  });
  return given.some((operand) =>
    operand.variable?.kind === "local"
      ? hasOtherEnd(graph, operand, registration)
      : operand.variable?.kind === "parameter" && isDelegate(operand.type),
  );
}

/** `await done.Task` alone ends only by the callback, which takes the registration with it. */
function hasOtherEnd({ instructions }: Graph, given: Operand, registration: Call): boolean {
  const isRead = (variable: Variable | undefined, by: Instruction): boolean =>
    by.operands.some((operand) => operand !== given && operand.variable === variable);
  const isPassedOn = (part: Variable | undefined): boolean =>
    instructions.some((call) => call.kind === "call" && call.arguments.some(({ value }) => value.variable === part));
  return instructions.some((use) => {
    if (use === registration || !isRead(given.variable, use)) return false;
    return use.kind !== "call" || use.method?.methodKind !== "getter" || isPassedOn(use.target);
  });
}

/** A type that is disposed has an end, after which a publisher that it was given should not keep it and call it. */
function servesDisposable(program: Program, graph: Graph, call: Call): boolean {
  const { method } = graph.body;
  if (!isConstruction(method) || !isDisposable(method.containingType.selfType)) return false;
  const publisher = call.method?.isExtension ? call.arguments[0]?.value : call.receiver;
  if (!publisher || !isInjected(program, graph, publisher)) return false;
  return call.arguments.some(({ value }) => value.variable?.kind === "this" || holdsThis(program, value));
}
