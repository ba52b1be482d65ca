import { qualify, withArity } from "../../metadata/type-names.ts";
import type * as ast from "../../syntax/ast.ts";
import { getOrAdd, NONE } from "../../syntax/collections.ts";
import type { SourceFile } from "../../syntax/source-file.ts";
import type { Compilation } from "../compilation.ts";
import { indexOf, type TypeEntry } from "../declared/file-index.ts";
import type { MemberSymbol, NamedType, Type, TypeParameter, TypeSymbol } from "../symbols.ts";
import { sameSymbol, UNKNOWN } from "../types/construction.ts";
import { extensionsOf, type Namesakes } from "./global-names.ts";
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
  /** Set inside a body, to the path of its file. */
  readonly bodyPath?: string;
}

/** A place inside a type. */
export interface MemberScope extends Scope {
  readonly type: TypeSymbol;
  readonly file: SourceFile;
}

/** A `TypeSymbol` still needs its type arguments; a `Type` comes from an alias, which has them. */
type Named = TypeSymbol | Type | Namespace;

/** One name on its way outward through the namespaces. */
interface Search {
  readonly name: string;
  readonly arity: number;
  /** The file's own types of that name, which come first: they may be file-local. */
  readonly own: readonly TypeEntry[] | undefined;
  readonly types: Namesakes<TypeSymbol>;
  readonly namespaces: Namesakes<Namespace> | undefined;
}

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
    const key = withArity(name, arity);
    this.#found ??= new Map();
    let found = this.#found.get(key);
    if (found === undefined) {
      const search = this.#searchFor(name, arity);
      found = null;
      for (let scope: NamespaceScope | undefined = this; scope && !found; scope = scope.#parent) {
        found = this.#findIn(scope.#name, search) ?? scope.#findImported(search) ?? null;
      }
      this.#found.set(key, found);
    }
    return found ?? undefined;
  }

  /** A type or a namespace directly in a namespace. */
  memberOf(namespace: string, name: string, arity: number): TypeSymbol | Namespace | undefined {
    return this.#findIn(namespace, this.#searchFor(name, arity));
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
      const declared = this.compilation.names.extensionsNamed(name);
      const groups: (readonly MemberSymbol[])[] = [];
      for (let scope: NamespaceScope | undefined = this; scope; scope = scope.#parent) {
        groups.push(declared.in(scope.#name) ?? NONE);
        if (scope.#imports.length === 0) continue;
        const imported = new Set<MemberSymbol>();
        for (const { namespaces, types } of scope.#imports) {
          for (const namespace of namespaces) for (const one of declared.in(namespace) ?? NONE) imported.add(one);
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

  #searchFor(name: string, arity: number): Search {
    const { names } = this.compilation;
    return {
      name,
      arity,
      own: this.#file && indexOf(this.#file).outermost.get(withArity(name, arity)),
      types: names.typesNamed(name, arity),
      namespaces: arity === 0 ? names.namespacesNamed(name) : undefined,
    };
  }

  #findIn(namespace: string, { own, types, namespaces }: Search): TypeSymbol | Namespace | undefined {
    const entry = own?.find((candidate) => candidate.namespace === namespace);
    return entry ? this.compilation.declared.symbolFor(entry) : (types.in(namespace) ?? namespaces?.in(namespace));
  }

  #findImported({ name, arity, types }: Search): Named | undefined {
    if (this.#imports.length === 0) return undefined;
    for (const imports of arity === 0 ? this.#imports : NONE) {
      const aliased = imports.alias(name);
      if (aliased) return aliased;
    }
    // The global usings of loose files are a guess, so they never make a name of the file's own usings ambiguous.
    for (const imports of this.#imports) {
      const found: TypeSymbol[] = [];
      for (const namespace of imports.namespaces) {
        const type = types.in(namespace);
        if (type) found.push(type);
      }
      for (const { symbol } of imports.types) {
        const nested = symbol.nestedType(name, arity);
        if (nested && nested.accessibility !== "private") found.push(nested);
      }
      if (found.length > 0) return found.length === 1 ? found[0] : unambiguous(found);
    }
    return undefined;
  }
}

function unambiguous(types: readonly TypeSymbol[]): Named {
  const nearest = Math.min(...types.map(precedenceOf));
  const [first, ...others] = types.filter((type) => precedenceOf(type) === nearest);
  return first && others.every((other) => sameSymbol(other, first)) ? first : UNKNOWN;
}
