import { qualify, withArity } from "../../metadata/type-names.ts";
import { getOrAdd } from "../../syntax/collections.ts";
import type { Compilation } from "../compilation.ts";
import { isFileLocal } from "../declared/declared-types.ts";
import type { TypeEntry } from "../declared/file-index.ts";
import type { AssemblySet } from "../imported/assembly-set.ts";
import type { MemberSymbol, TypeSymbol } from "../symbols.ts";
import { seesInternalsOf } from "./accessibility.ts";
import type { Namespace } from "./scope.ts";

/** What a simple name means in each namespace. A look-up asks about many namespaces, so it gets this only once. */
export class Namesakes<Found> {
  readonly #byNamespace = new Map<string, Found | null>();
  readonly #search: (namespace: string) => Found | undefined;

  constructor(search: (namespace: string) => Found | undefined) {
    this.#search = search;
  }

  in(namespace: string): Found | undefined {
    let found = this.#byNamespace.get(namespace);
    if (found === undefined) {
      found = this.#search(namespace) ?? null;
      this.#byNamespace.set(namespace, found);
    }
    return found ?? undefined;
  }
}

interface ProjectEntry {
  readonly project: Compilation;
  readonly entry: TypeEntry;
}

/** The namespaces that a project sees, with what its files, its referenced projects and its assemblies put there. */
export class GlobalNames {
  readonly #compilation: Compilation;
  readonly #projects: readonly Compilation[];
  readonly #assemblies: AssemblySet;
  readonly #namespaces = new Map<string, Namesakes<Namespace>>();
  readonly #types = new Map<string, Namesakes<TypeSymbol>>();
  readonly #extensions = new Map<string, Namesakes<readonly MemberSymbol[]>>();
  readonly #byFullName = new Map<string, TypeSymbol | null>();

  constructor(compilation: Compilation, assemblies: AssemblySet) {
    this.#compilation = compilation;
    this.#projects = [compilation, ...compilation.references];
    this.#assemblies = assemblies;
  }

  namespacesNamed(name: string): Namesakes<Namespace> {
    const search = (outer: string): Namespace | undefined => {
      const inner = qualify(outer, name);
      const exists =
        this.#projects.some(({ declared }) => declared.namespaces.has(inner)) || this.#assemblies.hasNamespace(inner);
      return exists ? { kind: "namespace", name: inner } : undefined;
    };
    return getOrAdd(this.#namespaces, name, () => new Namesakes(search));
  }

  /** The accessible types that no other type holds. Source wins over an assembly. */
  typesNamed(name: string, arity: number): Namesakes<TypeSymbol> {
    const key = withArity(name, arity);
    return getOrAdd(this.#types, key, () => {
      const entries = this.#gather(({ declared }) => declared.entriesNamed(key)).filter(
        ({ entry }) => !isFileLocal(entry),
      );
      return new Namesakes(
        (namespace) =>
          this.#visibleIn(namespace, entries)[0] ?? this.#assemblies.findType(namespace, name, arity, this.#isVisible),
      );
    });
  }

  /** The extension members of static classes. */
  extensionsNamed(name: string): Namesakes<readonly MemberSymbol[]> {
    return getOrAdd(this.#extensions, name, () => {
      const entries = this.#gather(({ declared }) => declared.entriesExtending(name));
      return new Namesakes((namespace) => {
        const imported = this.#assemblies.extensionContainers(namespace, name).filter(this.#isVisible);
        const containers = this.#visibleIn(namespace, entries).concat(imported);
        return containers.length === 0 ? undefined : [...new Set(containers)].flatMap((one) => extensionsOf(one, name));
      });
    });
  }

  typeNamed(fullName: string): TypeSymbol | undefined {
    const known = this.#byFullName.get(fullName);
    if (known !== undefined) return known ?? undefined;
    const dot = fullName.lastIndexOf(".");
    const container = fullName.slice(0, Math.max(dot, 0));
    const [name = "", arity = "0"] = fullName.slice(dot + 1).split("`");
    const symbol =
      this.typesNamed(name, Number(arity)).in(container) ??
      (dot > 0 ? this.typeNamed(container)?.nestedType(name, Number(arity)) : undefined);
    this.#byFullName.set(fullName, symbol ?? null);
    return symbol;
  }

  readonly #isVisible = (symbol: TypeSymbol): boolean =>
    symbol.accessibility === "public" || seesInternalsOf(this.#compilation, symbol);

  #gather(entriesOf: (project: Compilation) => readonly TypeEntry[]): readonly ProjectEntry[] {
    const entries: ProjectEntry[] = [];
    for (const project of this.#projects) for (const entry of entriesOf(project)) entries.push({ project, entry });
    return entries;
  }

  #visibleIn(namespace: string, entries: readonly ProjectEntry[]): TypeSymbol[] {
    const types: TypeSymbol[] = [];
    for (const { project, entry } of entries) {
      const symbol = entry.namespace === namespace ? project.declared.symbolFor(entry) : undefined;
      if (symbol && this.#isVisible(symbol)) types.push(symbol);
    }
    return types;
  }
}

export function extensionsOf(container: TypeSymbol, name: string): MemberSymbol[] {
  return container
    .membersNamed(name)
    .filter((member) => member.extensionBlock !== undefined || (member.kind === "method" && member.isExtension));
}
