import { NONE } from "../../syntax/collections.ts";
import { encloses } from "../../syntax/span.ts";
import type { BoundExpression } from "../bound.ts";
import type { MethodSymbol, VariableSymbol } from "../symbols.ts";
import { type BoundNode, walk } from "../walk.ts";
import type { MutableFunction } from "./context.ts";

interface Uses {
  readonly fn: MutableFunction;
  readonly variables: Set<VariableSymbol>;
  readonly assigned: Set<VariableSymbol>;
  /** The functions that it holds or calls, whose captures are its own too. */
  readonly reached: MethodSymbol[];
}

function declares({ method, block }: MutableFunction, variable: VariableSymbol): boolean {
  return variable.kind === "parameter" ? method.parameters.includes(variable) : encloses(block, variable.nameSpan);
}

function directUses(fn: MutableFunction): Uses {
  const uses: Uses = { fn, variables: new Set(), assigned: new Set(), reached: [] };
  walk(fn.block, (node) => {
    if (node.kind === "lambda" || node.kind === "localFunction") {
      uses.reached.push(node.function.method);
      return false;
    }
    for (const variable of variablesAssignedBy(node)) if (!declares(fn, variable)) uses.assigned.add(variable);
    if (node.kind === "this") fn.capturesThis = true;
    else if (node.kind === "variable" && !declares(fn, node.variable)) uses.variables.add(node.variable);
    else if ((node.kind === "call" || node.kind === "methodDelegate") && node.method.containingMethod)
      uses.reached.push(node.method);
    return true;
  });
  return uses;
}

function variablesAssignedBy(node: BoundNode): readonly VariableSymbol[] {
  const named = (place: BoundExpression): readonly VariableSymbol[] =>
    place.kind === "variable" ? [place.variable] : place.kind === "aggregate" ? place.items.flatMap(named) : NONE;
  if (node.kind === "assignment") return named(node.target);
  if (node.kind === "unresolved") return node.written.flatMap(named);
  if (node.kind !== "call" && node.kind !== "new" && node.kind !== "invoke") return NONE;
  return node.arguments.flatMap(({ value, refKind }) => (refKind === "ref" || refKind === "out" ? named(value) : NONE));
}

/** Fills in what each lambda and local function of a member captures. Local functions may call each other. */
export function computeCaptures(functions: readonly MutableFunction[]): void {
  // Inner functions come after outer ones, so in reverse most need a single round.
  const all = new Map(functions.toReversed().map((fn) => [fn.method, directUses(fn)]));
  for (let changed = true; changed; ) {
    changed = false;
    for (const { fn, variables, assigned, reached } of all.values()) {
      const before = variables.size + assigned.size + Number(fn.capturesThis);
      for (const method of reached) {
        const other = all.get(method);
        fn.capturesThis ||= other?.fn.capturesThis ?? false;
        for (const variable of other?.variables ?? []) if (!declares(fn, variable)) variables.add(variable);
        for (const variable of other?.assigned ?? []) if (!declares(fn, variable)) assigned.add(variable);
      }
      changed ||= variables.size + assigned.size + Number(fn.capturesThis) > before;
    }
  }
  for (const { fn, variables, assigned } of all.values()) {
    fn.captured = [...variables];
    fn.assigned = [...assigned];
  }
}
