// The calls that always throw, and those that in practice never do.

import type { Call, Instruction } from "../../../flow/graph.ts";
import type { MethodSymbol } from "../../../semantics/symbols.ts";
import { hasAttribute, inheritsFrom, isNamed } from "../../../semantics/types.ts";
import { hasRole, hasTrait, returnsAlias } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { isDisposable } from "../disposability.ts";
import type { ObjectState } from "./state.ts";

/** The graph knows only the helpers that say `[DoesNotReturn]`, since it is built without reading any callee. */
export function alwaysThrows(program: Program, call: Instruction, states: readonly ObjectState[]): boolean {
  if (call.kind !== "call" || call.method?.methodKind !== "ordinary" || call.method.isOverridable) return false;
  if (marksImpossiblePath(call)) return true;
  // One that stands in an expression gives whatever type is asked for.
  if (call.target && call.method.returnType.kind !== "typeParameter") return false;
  if (!states.some(({ status }) => status === "open")) return false;
  const last = call.method.isAsync ? undefined : program.bodyOf(call.method)?.block.statements.at(-1);
  const end = last?.kind === "expression" ? last.expression : last?.kind === "return" ? last.value : undefined;
  const endsInThrow = end?.kind === "throw" || (end?.kind === "call" && hasRole(end.method, "neverReturns"));
  // A loop that serves requests may end by an exception alone.
  return (endsInThrow || last?.kind === "loop") && program.graphOf(call.method)?.exit.isReachable === false;
}

/** A release build goes on after `Debug.Assert(false)`, but its author holds that nothing comes that way. */
function marksImpossiblePath({ method, arguments: [first] }: Call): boolean {
  if (!first || !hasRole(method, "asserts")) return false;
  return first.value.constant === false || !isNamed(first.value.type, "System.Boolean");
}

/**
 * Nobody plans for a getter to throw, a setter that is given a constant, an operator of the framework, or the likes of
 * `ConfigureAwait`, `Debug.Assert`, `Interlocked.Exchange`, `string.IsNullOrEmpty` and `new List<T>()`.
 */
export function isPlainAccess(instruction: Instruction): boolean {
  if (instruction.kind !== "call") return false;
  const { method } = instruction;
  const kind = method?.methodKind;
  if (method?.containingType.origin !== "source" && (kind === "operator" || returnsAlias(method))) return true;
  if (hasRole(method, "exchanges") || hasRole(method, "isPureTest")) return true;
  if (method && (hasAttribute(method, "Conditional") || onlyAllocates(instruction, method))) return true;
  return kind === "getter" || (kind === "setter" && instruction.arguments.every(({ value }) => !value.variable));
}

function onlyAllocates({ creates, arguments: given }: Call, { containingType: type }: MethodSymbol): boolean {
  if (!creates || type.origin !== "framework") return false;
  if (type.typeKind === "struct" || inheritsFrom(type.selfType, "System.Exception")) return true;
  const isOverStream =
    (hasTrait(type, "reader") || hasTrait(type, "writer")) && !!given[0] && isDisposable(given[0].value.type);
  return isOverStream || (given.length === 0 && (hasTrait(type, "harmless") || !isDisposable(type.selfType)));
}
