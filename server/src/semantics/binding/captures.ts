import { encloses } from "../../syntax/span.ts";
import type { MethodSymbol, VariableSymbol } from "../symbols.ts";
import { walk } from "../walk.ts";
import type { MutableFunction } from "./context.ts";

interface Uses {
  readonly fn: MutableFunction;
  readonly variables: Set<VariableSymbol>;
  /** The functions that it holds or calls, whose captures are its own too. */
  readonly reached: MethodSymbol[];
}

function declares({ method, block }: MutableFunction, variable: VariableSymbol): boolean {
  return variable.kind === "parameter" ? method.parameters.includes(variable) : encloses(block, variable.nameSpan);
}

function directUses(fn: MutableFunction): Uses {
  const uses: Uses = { fn, variables: new Set(), reached: [] };
  walk(fn.block, (node) => {
    if (node.kind === "lambda" || node.kind === "localFunction") {
      uses.reached.push(node.function.method);
      return false;
    }
    if (node.kind === "this") fn.capturesThis = true;
    else if (node.kind === "variable" && !declares(fn, node.variable)) uses.variables.add(node.variable);
    else if ((node.kind === "call" || node.kind === "methodDelegate") && node.method.containingMethod)
      uses.reached.push(node.method);
    return true;
  });
  return uses;
}

/** Fills in what each lambda and local function of a member captures. Local functions may call each other. */
export function computeCaptures(functions: readonly MutableFunction[]): void {
  // Inner functions come after outer ones, so in reverse most need a single round.
  const all = new Map(functions.toReversed().map((fn) => [fn.method, directUses(fn)]));
  for (let changed = true; changed; ) {
    changed = false;
    for (const { fn, variables, reached } of all.values()) {
      const before = variables.size + Number(fn.capturesThis);
      for (const method of reached) {
        const other = all.get(method);
        fn.capturesThis ||= other?.fn.capturesThis ?? false;
        for (const variable of other?.variables ?? []) if (!declares(fn, variable)) variables.add(variable);
      }
      changed ||= variables.size + Number(fn.capturesThis) > before;
    }
  }
  for (const { fn, variables } of all.values()) fn.captured = [...variables];
}
