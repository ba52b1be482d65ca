import type * as ast from "../../syntax/ast.ts";
import { append, getOrAdd, NONE } from "../../syntax/collections.ts";
import type { Compilation } from "../compilation.ts";
import type { TypeSymbol } from "../symbols.ts";
import { derivesFrom } from "../types/hierarchy.ts";
import { indexOf, type TypeEntry } from "./file-index.ts";
import { SourceType } from "./source-type.ts";

/** The indexes of a project's files, merged. A symbol is made only when it is asked for. */
export class DeclaredTypes {
  readonly namespaces = new Set<string>();
  readonly globalUsings: ast.UsingDirective[] = [];
  readonly internalsVisibleTo: string[] = [];
  readonly #compilation: Compilation;
  readonly #outermost = new Map<string, TypeEntry[]>();
  readonly #extensions = new Map<string, TypeEntry[]>();
  readonly #symbols = new Map<TypeEntry, SourceType>();
  readonly #derived = new Map<TypeSymbol, readonly TypeSymbol[]>();
  #byBaseName: Map<string, TypeEntry[]> | undefined;

  constructor(compilation: Compilation) {
    this.#compilation = compilation;
    for (const file of compilation.versions.originals) {
      const index = indexOf(file);
      for (const entry of index.types) if (!entry.parent) append(this.#outermost, entry.key, entry);
      for (const namespace of index.namespaces) this.namespaces.add(namespace);
      for (const directive of index.globalUsings) this.globalUsings.push(directive);
      for (const friend of index.internalsVisibleTo) this.internalsVisibleTo.push(friend);
      if (index.extensions.size === 0) continue;
      for (const [name, entries] of index.extensions)
        for (const entry of entries) append(this.#extensions, name, entry);
    }
  }

  /** The types of that key that no other type holds, in any namespace. */
  entriesNamed(key: string): readonly TypeEntry[] {
    return this.#outermost.get(key) ?? NONE;
  }

  entriesExtending(memberName: string): readonly TypeEntry[] {
    return this.#extensions.get(memberName) ?? NONE;
  }

  symbolFor(entry: TypeEntry): SourceType {
    const known = this.#symbols.get(entry);
    if (known) return known;
    const container = entry.parent && this.symbolFor(entry.parent);
    const siblings = container ? container.nestedEntries(entry.key) : this.entriesNamed(entry.key);
    const parts = siblings.filter((other) => isSameType(entry, other));
    if (!parts.includes(entry)) parts.push(entry);
    const symbol = new SourceType(this.#compilation, parts as [TypeEntry, ...TypeEntry[]], container);
    for (const part of parts) this.#symbols.set(part, symbol);
    return symbol;
  }

  derivedFrom(ancestor: TypeSymbol): readonly TypeSymbol[] {
    return getOrAdd(this.#derived, ancestor, () =>
      [...this.#mayDeriveFrom(ancestor)].filter((type) => type !== ancestor && derivesFrom(type, ancestor)),
    );
  }

  /** All that lies between a type of this project and its heirs is in this project too, so names can lead the way. */
  #mayDeriveFrom(ancestor: TypeSymbol): ReadonlySet<TypeSymbol> {
    this.#byBaseName ??= this.#indexBaseNames();
    if (ancestor.compilation !== this.#compilation) {
      return new Set([...this.#byBaseName.values()].flat().map((entry) => this.symbolFor(entry)));
    }
    const found = new Set([ancestor]);
    for (const type of found) {
      for (const entry of this.#byBaseName.get(type.name) ?? NONE) found.add(this.symbolFor(entry));
    }
    return found;
  }

  #indexBaseNames(): Map<string, TypeEntry[]> {
    const byBaseName = new Map<string, TypeEntry[]>();
    const globalAliases = this.#compilation.globalUsings.filter((directive) => directive.alias);
    for (const file of this.#compilation.versions.originals) {
      const index = indexOf(file);
      const aliases = index.aliases.length > 0 ? index.aliases.concat(globalAliases) : globalAliases;
      for (const entry of index.types) {
        for (const base of ("baseList" in entry.syntax && entry.syntax.baseList?.types) || NONE) {
          if (base.kind !== "named-type") continue;
          append(byBaseName, base.name.text, entry);
          for (const { alias, target } of aliases) {
            if (alias?.text === base.name.text && target.kind === "named-type")
              append(byBaseName, target.name.text, entry);
          }
        }
      }
    }
    return byBaseName;
  }
}

/** Loose files may each declare their own `Program`, so only partial declarations are parts of one type. */
function isSameType(a: TypeEntry, b: TypeEntry): boolean {
  if (a === b) return true;
  if (!a.isPartial || !b.isPartial || a.namespace !== b.namespace) return false;
  return a.file === b.file || !(isFileLocal(a) || isFileLocal(b));
}

export function isFileLocal(entry: TypeEntry): boolean {
  return entry.syntax.modifiers.some((modifier) => modifier.keyword === "file");
}
