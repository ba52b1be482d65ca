// Signs that the author of an assignment to a member expects the member to have a value already.
import { type Assumption, type Graph, type Instruction, isThis, type Store } from "../../../flow/graph.ts";
import { blockOf } from "../../../flow/structure.ts";
import type { FieldSymbol } from "../../../semantics/symbols.ts";
import { isNamed, symbolOf } from "../../../semantics/types.ts";
import { positionsIn } from "../../collection/positions.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { isDisposable } from "../disposability.ts";
import { isDisposalCode } from "../disposal-code.ts";
import { disposedOperandOf } from "../disposals.ts";
import { accessPathOf } from "../tracking/holders.ts";
import type { Trace } from "../tracking/trace.ts";
import { isDirect, samePath } from "../vocabulary.ts";
import { releasesOf } from "./releases.ts";

/** `trace` follows the value that the member had on entry. */
export function expectsOldValue(
  program: Program,
  graph: Graph,
  trace: Trace,
  assignment: Instruction,
  field: FieldSymbol,
): boolean {
  return (
    endsOldValue(program, graph, trace, assignment) ||
    isRenewedWithOther(program, graph, assignment) ||
    isUnderTestForValue(graph, assignment, field) ||
    isRenewedWhenStale(program, graph, assignment, field)
  );
}

export function assignsOwnMember(instruction: Instruction): instruction is Store {
  if (instruction.kind !== "store" || (instruction.receiver && !isThis(instruction.receiver))) return false;
  const { type, containingType } = instruction.field;
  return (
    containingType.origin === "source" &&
    (isDisposable(type) || isNamed(type, "System.Object") || symbolOf(type)?.typeKind === "interface")
  );
}

/** `_source?.Cancel();` or `if (_client.Connected) return;` ahead of the assignment, or `old?.Cancel();` after it, shows that its author is done with an old value. */
function endsOldValue(program: Program, graph: Graph, { uses }: Trace, assignment: Instruction): boolean {
  return uses.some(
    ({ instruction: call, operand, link }) =>
      call.kind === "call" &&
      call.receiver === operand &&
      isDirect(link) &&
      // `GetType` and `Equals` only ask which object it is.
      call.method?.containingType.fullName !== "System.Object" &&
      (call.method?.methodKind === "ordinary" ||
        call.method?.methodKind === "remover" ||
        call.method?.methodKind === "setter" ||
        hasRole(call.method, "tellsIfSpent")) &&
      (call.end <= assignment.start
        ? positionsIn(program, graph).precedes(call, assignment)
        : operand.variable?.definition?.kind !== "load" && positionsIn(program, graph).precedes(assignment, call)),
  );
}

/** `_bitmap?.Dispose(); _bitmap = new(…); _graphics = Graphics.FromImage(_bitmap);` expects old values of both. */
function isRenewedWithOther(program: Program, graph: Graph, assignment: Instruction): boolean {
  if (assignment.kind !== "store" || !assignment.value.variable) return false;
  const others = (blockOf(graph, assignment)?.instructions ?? []).filter(
    (other): other is Store => assignsOwnMember(other) && other.field !== assignment.field && !!other.value.variable,
  );
  return graph.calls.some((call) => {
    const { root, path } = accessPathOf(disposedOperandOf(call)?.variable);
    const renewal = root.kind === "this" && path.length === 1 && others.find(({ field }) => field === path[0]);
    return renewal && call.end <= renewal.start && positionsIn(program, graph).precedes(call, renewal);
  });
}

/** `if (_timer != null) _timer = null;` */
function isUnderTestForValue(graph: Graph, assignment: Instruction, field: FieldSymbol): boolean {
  const [edge, other] = blockOf(graph, assignment)?.incoming ?? [];
  return !other && isNullTestOf(field, edge?.assumption) && edge?.assumption?.holds === false;
}

/** `if (_bitmap == null || _bitmap.Width != width) _bitmap = new(…);` */
function isRenewedWhenStale(program: Program, graph: Graph, assignment: Instruction, field: FieldSymbol): boolean {
  const tests = (blockOf(graph, assignment)?.incoming ?? []).map(({ assumption }) => assumption);
  const reasons = tests.filter((test) => !(isNullTestOf(field, test) && test?.holds));
  if (reasons.length === 0 || reasons.length === tests.length) return false;
  // The other condition may mean that the old value has been released, or like `_writer == null` that there is none.
  const { methods } = releasesOf(program, field);
  const meansStale = (test: Assumption | undefined): boolean => {
    if (!test || (test.kind === "equals" && test.value === null)) return false;
    return accessPathOf(test.variable).path.length !== 1 || (test.holds && methods.length === 0);
  };
  return reasons.every(meansStale) && methods.every((method) => isDisposalCode(program, method));
}

function isNullTestOf(field: FieldSymbol, test: Assumption | undefined): boolean {
  return test?.kind === "equals" && test.value === null && samePath(accessPathOf(test.variable).path, [field]);
}
