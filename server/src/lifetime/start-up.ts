// The code that runs once in a process.

import type { MethodSymbol } from "../semantics/symbols.ts";
import { isConstruction } from "./ownership/members/member-uses.ts";

export function isEntryPoint({ methodKind, isStatic, name }: MethodSymbol): boolean {
  return methodKind === "topLevel" || (isStatic && name === "Main");
}

export function isStaticConstruction(method: MethodSymbol): boolean {
  return method.isStatic && isConstruction(method);
}
