import { NONE } from "../syntax/collections.ts";
import type { NamedTypeReference, TypeReference } from "./declarations.ts";

/** The name as metadata spells it: "List`1" for `List<T>`. */
export function withArity(name: string, arity: number): string {
  return arity === 0 ? name : `${name}\`${arity}`;
}

export function withoutArity(metadataName: string): string {
  const tick = metadataName.lastIndexOf("`");
  return tick < 0 ? metadataName : metadataName.slice(0, tick);
}

export function qualify(namespace: string, name: string): string {
  return namespace === "" ? name : `${namespace}.${name}`;
}

/** Splits off the namespace. The path keeps arities and enclosing types: "Dictionary`2+Enumerator". */
export function splitFullName(fullName: string): { namespace: string; path: string } {
  const plus = fullName.indexOf("+");
  const dot = fullName.lastIndexOf(".", plus < 0 ? fullName.length : plus);
  return { namespace: dot < 0 ? "" : fullName.slice(0, dot), path: fullName.slice(dot + 1) };
}

/** The namespaces together with all that enclose them. */
export function withEnclosingNamespaces(namespaces: Iterable<string>): Set<string> {
  const all = new Set([""]);
  for (let namespace of namespaces) {
    while (!all.has(namespace)) {
      all.add(namespace);
      namespace = namespace.slice(0, Math.max(0, namespace.lastIndexOf(".")));
    }
  }
  return all;
}

export function namedType(fullName: string, typeArguments: readonly TypeReference[] = NONE): NamedTypeReference {
  return { kind: "named", fullName, typeArguments };
}
