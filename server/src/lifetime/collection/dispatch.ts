// Which bodies a call may run.
import type { MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";

/** Bindings override a handle property a few times. Reading more bodies than this for one call only costs time. */
const MAX_IMPLEMENTATIONS = 12;

/** The type, then all that derive from it in the project that declares it. */
export function familyOf(type: TypeSymbol): readonly TypeSymbol[] {
  return [type, ...(type.compilation?.derivedTypesOf(type) ?? [])];
}

const implementations = new WeakMap<MethodSymbol, readonly MethodSymbol[]>();

/** The methods in source that stand for a call. It is empty when the code behind the call is out of sight. */
export function sourceTargetsOf(method: MethodSymbol | undefined): readonly MethodSymbol[] {
  const compilation = method?.containingType.compilation;
  if (!method || !compilation || method.isExtern) return [];
  if (!method.isAbstract) return [method];
  let bodies = implementations.get(method);
  if (!bodies) {
    const all = compilation.implementationsOf(method);
    bodies = all.filter((body) => !body.isAbstract && !body.isExtern).slice(0, MAX_IMPLEMENTATIONS);
    implementations.set(method, bodies);
  }
  return bodies;
}
