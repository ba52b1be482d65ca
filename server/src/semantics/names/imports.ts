import type * as ast from "../../syntax/ast.ts";
import { getOrAdd, NONE } from "../../syntax/collections.ts";
import type { NamedType, Type } from "../symbols.ts";
import { UNKNOWN } from "../types/construction.ts";
import type { Namespace, NamespaceScope, Scope } from "./scope.ts";
import { findTypeOrNamespace, resolveType } from "./type-resolution.ts";

/** A `global using` that a project file asks for. */
export interface GlobalUsing {
  /** The dotted name of a namespace or a type. */
  readonly name: string;
  readonly alias?: string;
  readonly isStatic?: boolean;
}

export function usingDirectiveFor({ name, alias, isStatic = false }: GlobalUsing): ast.UsingDirective {
  const nowhere = { start: 0, end: 0 };
  let target: ast.NamedType | undefined;
  for (const text of name.replace(/^global::/, "").split(".")) {
    const identifier = { ...nowhere, text: text.trim() };
    target = {
      kind: "named-type",
      ...nowhere,
      qualifier: target,
      alias: undefined,
      name: identifier,
      typeArguments: NONE,
    };
  }
  return {
    kind: "using-directive",
    ...nowhere,
    isGlobal: true,
    isStatic,
    alias: alias ? { ...nowhere, text: alias } : undefined,
    target: target ?? { kind: "omitted-type", ...nowhere },
  };
}

function dottedName(type: ast.NamedType): string {
  return type.qualifier ? `${dottedName(type.qualifier)}.${type.name.text}` : type.name.text;
}

/** The `using` directives that stand together. They do not see each other. */
export class Imports {
  readonly #directives: readonly ast.UsingDirective[];
  readonly #scope: Scope;
  readonly #aliasTargets = new Map<string, ast.TypeNode>();
  readonly #aliases = new Map<string, Type | Namespace>();
  #namespaces: string[] | undefined;
  #types: NamedType[] | undefined;

  /** `namespace` is the scope in which the directives stand, without them. */
  constructor(directives: readonly ast.UsingDirective[], namespace: NamespaceScope) {
    this.#directives = directives;
    this.#scope = { namespace, type: undefined, typeParameters: NONE };
    for (const { alias, target } of directives) if (alias) this.#aliasTargets.set(alias.text, target);
  }

  alias(name: string): Type | Namespace | undefined {
    const target = this.#aliasTargets.get(name);
    if (!target) return undefined;
    return getOrAdd(this.#aliases, name, () => {
      const found = target.kind === "named-type" ? findTypeOrNamespace(target, this.#scope) : undefined;
      return found ?? resolveType(target, this.#scope);
    });
  }

  get namespaces(): readonly string[] {
    if (this.#namespaces) return this.#namespaces;
    // A directive may name a type whose bases are resolved with these very directives.
    this.#namespaces = [];
    for (const { alias, isStatic, target } of this.#directives) {
      if (alias || isStatic || target.kind !== "named-type") continue;
      const found = findTypeOrNamespace(target, this.#scope);
      if (found?.kind !== "namespace") this.#scope.namespace.compilation.missingNamespaces.add(dottedName(target));
      else if (!this.#namespaces.includes(found.name)) this.#namespaces.push(found.name);
    }
    return this.#namespaces;
  }

  /** Those of `using static`. */
  get types(): readonly NamedType[] {
    if (this.#types) return this.#types;
    this.#types = [];
    for (const { isStatic, target } of this.#directives) {
      const type = isStatic ? resolveType(target, this.#scope) : UNKNOWN;
      if (type.kind === "named") this.#types.push(type);
    }
    return this.#types;
  }
}
