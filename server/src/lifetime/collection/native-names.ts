// Native code has no body to read, so what it does with a pointer is judged by the words of its name.

import { type Argument, argumentFor, type Call, definitionOf, type Invoke } from "../../flow/graph.ts";
import type { ParameterSymbol } from "../../semantics/symbols.ts";
import { isNamed, symbolOf } from "../../semantics/types.ts";
import { isAdoptingFunction, isDrawingFunction, isSparingFunction } from "../library/native-functions.ts";

const REGISTERS = new Set(["set", "register", "install", "add", "attach", "connect", "hook", "subscribe"]);
const UNREGISTERS = new Set([
  "remove",
  "unset",
  "unregister",
  "uninstall",
  "detach",
  "disconnect",
  "unhook",
  "unsubscribe",
]);
const VISITS = new Set(["enum", "enumerate", "foreach", "each", "sort", "qsort", "iterate", "walk", "traverse"]);
const DESTROYS = new Set(["free", "destroy", "delete", "release", "dispose", "close", "unref", "finalize"]);
const DESTROYERS = new Set(["deallocator", "deleter", "destructor", "finalizer", "cleanup", ...DESTROYS]);
const TRANSFERS = new Set(["take", "adopt", "steal", "transfer", "give", "own", "owns", "owned", "ownership"]);
const ADOPTS = new Set(["append", "insert", "push", "put", "move", ...TRANSFERS]);

/** Splits `glfwSetKeyCallback`, `SDL_AddTimer` and `sqlite3_commit_hook` alike. */
export function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).map((word) => word.toLowerCase());
}

/** A function that is bound at run time is named by the field or the property that holds it. */
export function nativeNameOf(call: Call | Invoke): string | undefined {
  if (call.kind === "call") return call.method?.name;
  const read = definitionOf(call.callee.variable);
  if (read?.kind === "load") return read.field.name;
  const property = read?.kind === "call" && read.arguments.length === 0 ? read.method?.associated : undefined;
  const type = symbolOf(call.callee.type);
  return property?.name ?? (type?.origin === "framework" ? undefined : type?.name);
}

function namesOfCall(call: Call | Invoke): string[] {
  const attributes = call.kind === "call" ? (call.method?.attributes ?? []) : [];
  const entryPoint = attributes.flatMap((each) => each.arguments).find(({ name }) => name === "EntryPoint")?.value;
  return [nativeNameOf(call), entryPoint].filter((name) => typeof name === "string");
}

function wordsOfCall(call: Call | Invoke): string[] {
  return namesOfCall(call).flatMap(wordsOf);
}

/** Whether it runs its callbacks before it returns, as a sort or an enumeration does. */
export function visitsByName(call: Call | Invoke): boolean {
  return wordsOfCall(call).some((word) => VISITS.has(word));
}

/** A call that takes a destroy callback keeps its other callbacks until it runs that one. */
export function retainsByName(call: Call | Invoke): boolean {
  if (visitsByName(call) || unregisters(call)) return false;
  return (
    wordsOfCall(call).some((word) => REGISTERS.has(word)) ||
    call.arguments.some(({ parameter }) => isDestroyer(parameter))
  );
}

/** `remove_hook(callback)` and `SetConsoleCtrlHandler(callback, add: false)` only look the callback up. */
function unregisters(call: Call | Invoke): boolean {
  const turnsOff = ({ parameter, value }: Argument): boolean =>
    value.constant === false && REGISTERS.has(parameter?.name.toLowerCase() ?? "");
  const words = wordsOfCall(call);
  // In `set_remove_callback` it names an event.
  const isOnlyVerb = words.every((word) => word === "hook" || !REGISTERS.has(word));
  return (isOnlyVerb && words.some((word) => UNREGISTERS.has(word))) || call.arguments.some(turnsOff);
}

function isDestroyer(parameter: ParameterSymbol | undefined): boolean {
  const type = symbolOf(parameter?.type);
  if (!parameter || (type?.typeKind !== "delegate" && type?.name !== "IntPtr")) return false;
  return [...wordsOf(parameter.name), ...wordsOf(type.name)].some((word) => DESTROYERS.has(word));
}

/** Whether the call may free a handle, or make some other native object its owner. */
export function takesOverByName(call: Call | Invoke): boolean {
  return wordsOfCall(call).some((word) => DESTROYS.has(word) || REGISTERS.has(word) || ADOPTS.has(word));
}

export function destroysByName(call: Call | Invoke): boolean {
  return wordsOfCall(call).some((word) => DESTROYS.has(word)) && !namesOfCall(call).some(isSparingFunction);
}

export function drawsByName(call: Call | Invoke): boolean {
  return namesOfCall(call).some(isDrawingFunction);
}

/** Whether the call is known to become the owner of the memory that it is given, or is told to by a flag or a callback. */
export function adoptsMemory(call: Call | Invoke): boolean {
  const saysTransfer = (name: string): boolean => wordsOf(name).some((word) => TRANSFERS.has(word));
  const asksForRelease = ({ parameter, value: { constant } }: Argument): boolean => {
    if (!parameter) return false;
    const isNamedSo = saysTransfer(parameter.name) || wordsOf(parameter.name).some((word) => DESTROYS.has(word));
    if (isNamed(parameter.type, "System.Boolean")) return isNamedSo && constant !== false;
    // `SQLITE_TRANSIENT` and a null pointer stand where a callback could, and free nothing.
    return isCallback(parameter) && constant !== null && (isNamedSo || isDestroyer(parameter));
  };
  return (
    namesOfCall(call).some((name) => isAdoptingFunction(name) || saysTransfer(name)) ||
    call.arguments.some(asksForRelease)
  );
}

/** `start(callback, state)` gives the state to the callback later, which may free it. */
export function isStateOfCallback(call: Call | Invoke, ordinal: number): boolean {
  const before = argumentFor(call, ordinal - 1);
  return !!before?.parameter && isCallback(before.parameter) && before.value.constant !== null && !visitsByName(call);
}

function isCallback({ type }: ParameterSymbol): boolean {
  return type.kind === "functionPointer" || symbolOf(type)?.typeKind === "delegate";
}
