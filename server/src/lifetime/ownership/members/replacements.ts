// Assignments to a key of a dictionary that may have an element under that key already.
import { type Block, type Call, type Edge, type Graph, type Operand, sourceOf } from "../../../flow/graph.ts";
import { blockOf } from "../../../flow/structure.ts";
import type { FieldSymbol } from "../../../semantics/symbols.ts";
import { symbolOf } from "../../../semantics/types.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { delegateTarget } from "../calls/callees.ts";
import { accessPathOf, usageOf } from "../tracking/holders.ts";
import { samePath } from "../vocabulary.ts";
import { asksIfDisposed } from "./disposed-flags.ts";
import { isConstruction, usesOfMethod } from "./member-uses.ts";

export interface Replacement {
  readonly instruction: Call;
  /** Whether the body has just found an element under the key. */
  readonly isCertain: boolean;
}

export function replacementsIn(program: Program, graph: Graph, field: FieldSymbol): Replacement[] {
  const calls = callsOn(graph, field);
  return calls.filter(replacesByKey).flatMap((instruction): Replacement[] => {
    if (givesOldValueToCallback(program, instruction)) return [];
    if (calls.some((lookup) => leadsFromHit(program, graph, lookup, instruction, calls)))
      return [{ instruction, isCertain: true }];
    return calls.every(replacesByKey) && takesAnyKey(program, graph, instruction, field)
      ? [{ instruction, isCertain: false }]
      : [];
  });
}

function replacesByKey({ method }: Call): boolean {
  return hasRole(method, "replacesElement") && hasRole(method, "takesKey");
}

/** The last callback of `AddOrUpdate` takes the key and the old value, which it may keep or dispose. */
function givesOldValueToCallback(program: Program, call: Call): boolean {
  const update = call.arguments.findLast(({ value }) => symbolOf(value.type)?.typeKind === "delegate");
  if (!update) return false;
  const target = delegateTarget(update.value);
  const body = target && program.graphOf(target);
  const old = body?.parameters[1];
  return !old || usageOf(program, body).lastReadOf(old) !== undefined;
}

function callsOn({ calls }: Graph, field: FieldSymbol): Call[] {
  return calls.filter(({ receiver }) => receiver && samePath(accessPathOf(receiver.variable).path, [field]));
}

/** Whether a path goes from the lookup's success to the replacement, on which nothing shows the element to be gone. */
function leadsFromHit(
  program: Program,
  graph: Graph,
  lookup: Call,
  replacement: Call,
  calls: readonly Call[],
): boolean {
  if (!hasRole(lookup.method, "findsKey") || !isSameKey(lookup.arguments[0]?.value, replacement.arguments[0]?.value))
    return false;
  const found = lookup.arguments.find(({ output }) => output)?.output;
  const others = calls.filter((call) => call !== replacement);
  const endsSearch = ({ instructions }: Block): boolean =>
    instructions.some(
      (step) =>
        step.end <= replacement.start && (others.some((call) => call === step) || asksIfDisposed(program, step)),
    );
  const showsNull = ({ assumption }: Edge): boolean =>
    assumption?.kind === "equals" && assumption.value === null && assumption.holds && assumption.variable === found;
  const hits = graph.blocks
    .flatMap(({ edges }) => edges)
    .filter(
      ({ assumption }) =>
        assumption?.kind === "equals" &&
        assumption.value === assumption.holds &&
        sourceOf(assumption.variable) === lookup.target,
    );
  const goal = blockOf(graph, replacement);
  const reached = new Set(hits.map(({ to }) => to));
  for (const block of reached) {
    if (endsSearch(block)) continue;
    if (block === goal) return true;
    // A test of a flag may repeat what the lookup gave, and rule the path out.
    for (const edge of block.edges) if (!showsNull(edge) && !testsLocalFlag(edge)) reached.add(edge.to);
  }
  return false;
}

function testsLocalFlag({ assumption }: Edge): boolean {
  return assumption?.kind === "equals" && typeof assumption.value === "boolean" && assumption.variable.kind === "local";
}

function isSameKey(left: Operand | undefined, right: Operand | undefined): boolean {
  if (!left?.variable || !right?.variable) return left?.constant !== undefined && left.constant === right?.constant;
  const [first, second] = [accessPathOf(left.variable), accessPathOf(right.variable)];
  return first.root === second.root && samePath(first.path, second.path);
}

/** The key is the caller's choice, and no caller in view looks at the dictionary or runs only once. */
function takesAnyKey(program: Program, graph: Graph, { arguments: [key] }: Call, field: FieldSymbol): boolean {
  if (!key?.value.variable || sourceOf(key.value.variable).kind !== "parameter") return false;
  return usesOfMethod(program, graph.body.method).every(
    ({ graph: caller }) => !isConstruction(caller.body.method) && callsOn(caller, field).length === 0,
  );
}
