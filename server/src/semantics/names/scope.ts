import type * as ast from "../../syntax/ast.ts";
import type { SourceFile } from "../../syntax/source-file.ts";
import type { Compilation } from "../compilation.ts";
import { indexOf, qualify, typeKey } from "../declared/file-index.ts";
import { getOrAdd } from "../maps.ts";
import type { MemberSymbol, NamedType, Type, TypeParameter, TypeSymbol } from "../symbols.ts";
import { NONE, sameSymbol, UNKNOWN } from "../types/construction.ts";
import { extensionsOf } from "./global-names.ts";
import { Imports } from "./imports.ts";

export interface Namespace {
  readonly kind: "namespace";
  readonly name: string;
}

/** A place in the declarations, from which names are looked up. */
export interface Scope {
  readonly namespace: NamespaceScope;
  /** The innermost type whose members are in scope. */
  readonly type: TypeSymbol | undefined;
  /** Those of the enclosing methods, innermost first. */
  readonly typeParameters: readonly TypeParameter[];
}

/** A place inside a type. */
export interface MemberScope extends Scope {
  readonly type: TypeSymbol;
  readonly file: SourceFile;
}

/** A `TypeSymbol` still needs its type arguments; a `Type` comes from an alias, which has them. */
type Named = TypeSymbol | Type | Namespace;

/** The bundled framework may have more than the project's real target, so what the project brings itself wins. */
const PRECEDENCE = { source: 0, library: 1, framework: 2 };

export function precedenceOf(type: TypeSymbol): number {
  return PRECEDENCE[type.origin];
}

/** One level of the namespaces around a declaration, with the `using` directives that are written at that level. */
export class NamespaceScope {
  readonly compilation: Compilation;
  readonly #file: SourceFile | undefined;
  readonly #name: string;
  readonly #parent: NamespaceScope | undefined;
  readonly #imports: readonly Imports[];
  #found: Map<string, Named | null> | undefined;
  #extensions: Map<string, readonly (readonly MemberSymbol[])[]> | undefined;
  #staticImports: readonly (readonly NamedType[])[] | undefined;

  constructor(
    compilation: Compilation,
    file: SourceFile | undefined,
    name: string,
    parent: NamespaceScope | undefined,
    imports: readonly Imports[] = NONE,
  ) {
    this.compilation = compilation;
    this.#file = file;
    this.#name = name;
    this.#parent = parent;
    this.#imports = imports;
  }

  static ofFile(compilation: Compilation, file: SourceFile, globalImports: Imports): NamespaceScope {
    const directives = file.unit.usings.filter((directive) => !directive.isGlobal);
    const own = new Imports(directives, new NamespaceScope(compilation, file, "", undefined));
    return new NamespaceScope(compilation, file, "", undefined, [own, globalImports]);
  }

  enter(declaration: ast.NamespaceDeclaration): NamespaceScope {
    let scope: NamespaceScope = this;
    for (const part of declaration.name) {
      scope = new NamespaceScope(this.compilation, this.#file, qualify(scope.#name, part.text), scope);
    }
    if (declaration.usings.length === 0) return scope;
    const imports = [new Imports(declaration.usings, scope)];
    return new NamespaceScope(this.compilation, this.#file, scope.#name, scope.#parent, imports);
  }

  /** What a simple name means here, looking outward. */
  find(name: string, arity: number): Named | undefined {
    const key = typeKey(name, arity);
    this.#found ??= new Map();
    let found = this.#found.get(key);
    if (found === undefined) {
      found = null;
      for (let scope: NamespaceScope | undefined = this; scope && !found; scope = scope.#parent) {
        found = scope.memberOf(scope.#name, name, arity) ?? scope.#findImported(name, arity) ?? null;
      }
      this.#found.set(key, found);
    }
    return found ?? undefined;
  }

  /** A type or a namespace directly in a namespace. This file's own types come first: they may be file-local. */
  memberOf(namespace: string, name: string, arity: number): TypeSymbol | Namespace | undefined {
    const { names, declared } = this.compilation;
    const own = this.#file && indexOf(this.#file).outermost.get(typeKey(name, arity));
    const entry = own?.find((candidate) => candidate.namespace === namespace);
    const type = entry ? declared.symbolFor(entry) : names.findType(namespace, name, arity);
    if (type || arity > 0) return type;
    const inner = qualify(namespace, name);
    return names.hasNamespace(inner) ? { kind: "namespace", name: inner } : undefined;
  }

  /** The namespace before a `::`. An `extern alias` counts as `global`, since all assemblies are merged there. */
  aliasedNamespace(alias: string): Namespace {
    for (let scope: NamespaceScope | undefined = this; scope && alias !== "global"; scope = scope.#parent) {
      for (const imports of scope.#imports) {
        const found = imports.alias(alias);
        if (found?.kind === "namespace") return found;
      }
    }
    return { kind: "namespace", name: "" };
  }

  /** The extension members of a name in groups, of which the first with an applicable member decides. */
  extensions(name: string): readonly (readonly MemberSymbol[])[] {
    this.#extensions ??= new Map();
    return getOrAdd(this.#extensions, name, () => {
      const { names } = this.compilation;
      const groups: (readonly MemberSymbol[])[] = [];
      for (let scope: NamespaceScope | undefined = this; scope; scope = scope.#parent) {
        groups.push(names.extensionsIn(scope.#name, name));
        if (scope.#imports.length === 0) continue;
        const imported = new Set<MemberSymbol>();
        for (const { namespaces, types } of scope.#imports) {
          for (const namespace of namespaces) for (const one of names.extensionsIn(namespace, name)) imported.add(one);
          for (const type of types) for (const one of extensionsOf(type.symbol, name)) imported.add(one);
        }
        groups.push([...imported]);
      }
      return groups.filter((group) => group.length > 0);
    });
  }

  /** The types of `using static`, level by level from here outward. */
  get staticImports(): readonly (readonly NamedType[])[] {
    if (!this.#staticImports) {
      const own = this.#imports.flatMap((imports) => imports.types);
      const outer = this.#parent?.staticImports ?? NONE;
      this.#staticImports = own.length > 0 ? [own, ...outer] : outer;
    }
    return this.#staticImports;
  }

  #findImported(name: string, arity: number): Named | undefined {
    for (const imports of arity === 0 ? this.#imports : NONE) {
      const aliased = imports.alias(name);
      if (aliased) return aliased;
    }
    let best: TypeSymbol | undefined;
    let isAmbiguous = false;
    const consider = (type: TypeSymbol | undefined): void => {
      if (!type || (best && (sameSymbol(best, type) || precedenceOf(best) < precedenceOf(type)))) return;
      isAmbiguous = best !== undefined && precedenceOf(best) === precedenceOf(type);
      best = type;
    };
    for (const imports of this.#imports) {
      for (const namespace of imports.namespaces) consider(this.compilation.names.findType(namespace, name, arity));
      for (const type of imports.types) {
        const nested = type.symbol.nestedType(name, arity);
        if (nested?.accessibility !== "private") consider(nested);
      }
      // The global usings of loose files are a guess, so they never make a name of the file's own usings ambiguous.
      if (best) break;
    }
    return isAmbiguous ? UNKNOWN : best;
  }
}
