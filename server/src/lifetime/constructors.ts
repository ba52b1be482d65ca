// The `: base()` that the compiler adds to a constructor, which no body shows.
import type { Instruction } from "../flow/graph.ts";
import { CONSTRUCTOR } from "../semantics/members.ts";
import type { MethodSymbol } from "../semantics/symbols.ts";
import { baseTypesOf, symbolOf } from "../semantics/types.ts";
import type { Program } from "./program.ts";

/** The constructor in source that runs first, for a constructor that names none. */
export function implicitBaseOf(program: Program, method: MethodSymbol): MethodSymbol | undefined {
  const base = method.methodKind === "constructor" ? symbolOf(method.containingType.baseType) : undefined;
  if (base?.origin !== "source" || program.graphOf(method)?.instructions.some(isChainedCall)) return undefined;
  // Half-typed code can make a class its own ancestor.
  if (baseTypesOf(base).includes(method.containingType)) return undefined;
  const candidates = base
    .membersNamed(CONSTRUCTOR)
    .filter((member) => member.kind === "method")
    .filter(({ parameters }) => parameters.every(({ isOptional, isParams }) => isOptional || isParams));
  return candidates.find(({ parameters }) => parameters.length === 0) ?? candidates[0];
}

/** `: base(…)` or `: this(…)`. */
export function isChainedCall(instruction: Instruction): boolean {
  return instruction.kind === "call" && !instruction.creates && instruction.method?.methodKind === "constructor";
}
