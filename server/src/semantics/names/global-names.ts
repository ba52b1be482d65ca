import type { Compilation } from "../compilation.ts";
import { isFileLocal } from "../declared/declared-types.ts";
import { type TypeEntry, typeKey } from "../declared/file-index.ts";
import type { AssemblySet } from "../imported/assembly-set.ts";
import { getOrAdd } from "../maps.ts";
import type { MemberSymbol, TypeSymbol } from "../symbols.ts";
import { NONE } from "../types/construction.ts";
import { seesInternalsOf } from "./accessibility.ts";

/** All that is known under one simple name. Source is searched once for all namespaces, assemblies for each. */
interface Namesakes<Found> {
  readonly inSource: readonly { readonly project: Compilation; readonly entry: TypeEntry }[];
  readonly byNamespace: Map<string, Found>;
}

/** The namespaces that a project sees, with what its own files, its referenced projects and its assemblies put there. */
export class GlobalNames {
  readonly #compilation: Compilation;
  readonly #projects: readonly Compilation[];
  readonly #assemblies: AssemblySet;
  readonly #namespaces = new Map<string, boolean>();
  readonly #types = new Map<string, Namesakes<TypeSymbol | null>>();
  readonly #extensions = new Map<string, Namesakes<readonly MemberSymbol[]>>();
  readonly #byFullName = new Map<string, TypeSymbol | null>();

  constructor(compilation: Compilation, assemblies: AssemblySet) {
    this.#compilation = compilation;
    this.#projects = [compilation, ...compilation.references];
    this.#assemblies = assemblies;
  }

  hasNamespace(name: string): boolean {
    return getOrAdd(
      this.#namespaces,
      name,
      () =>
        this.#projects.some((project) => project.declared.namespaces.has(name)) || this.#assemblies.hasNamespace(name),
    );
  }

  /** An accessible type directly in a namespace. Source wins over an assembly. */
  findType(namespace: string, name: string, arity: number): TypeSymbol | undefined {
    const key = typeKey(name, arity);
    const namesakes =
      this.#types.get(key) ?? this.#gather(this.#types, key, (project) => project.declared.entriesNamed(key));
    let symbol = namesakes.byNamespace.get(namespace);
    if (symbol === undefined) {
      symbol =
        this.#sourceTypesIn(namespace, namesakes).find((type) => !isFileLocal(type.entry))?.symbol ??
        this.#assemblies.findType(namespace, name, arity, this.#isVisible) ??
        null;
      namesakes.byNamespace.set(namespace, symbol);
    }
    return symbol ?? undefined;
  }

  /** The extension members of that name in the static classes of a namespace. */
  extensionsIn(namespace: string, name: string): readonly MemberSymbol[] {
    const namesakes =
      this.#extensions.get(name) ??
      this.#gather(this.#extensions, name, (project) => project.declared.entriesExtending(name));
    return getOrAdd(namesakes.byNamespace, namespace, () => {
      const containers = new Set([
        ...this.#sourceTypesIn(namespace, namesakes).map((type) => type.symbol),
        ...this.#assemblies.extensionContainers(namespace, name).filter(this.#isVisible),
      ]);
      return containers.size === 0 ? NONE : [...containers].flatMap((container) => extensionsOf(container, name));
    });
  }

  typeNamed(fullName: string): TypeSymbol | undefined {
    const known = this.#byFullName.get(fullName);
    if (known !== undefined) return known ?? undefined;
    const dot = fullName.lastIndexOf(".");
    const container = fullName.slice(0, Math.max(dot, 0));
    const [name = "", arity = "0"] = fullName.slice(dot + 1).split("`");
    const symbol =
      this.findType(container, name, Number(arity)) ??
      (dot > 0 ? this.typeNamed(container)?.nestedType(name, Number(arity)) : undefined);
    this.#byFullName.set(fullName, symbol ?? null);
    return symbol;
  }

  readonly #isVisible = (symbol: TypeSymbol): boolean =>
    symbol.accessibility === "public" || seesInternalsOf(this.#compilation, symbol);

  #gather<Found>(
    table: Map<string, Namesakes<Found>>,
    name: string,
    entriesOf: (project: Compilation) => readonly TypeEntry[],
  ): Namesakes<Found> {
    const inSource: { project: Compilation; entry: TypeEntry }[] = [];
    for (const project of this.#projects) for (const entry of entriesOf(project)) inSource.push({ project, entry });
    const namesakes = { inSource, byNamespace: new Map() };
    table.set(name, namesakes);
    return namesakes;
  }

  #sourceTypesIn(
    namespace: string,
    { inSource }: Namesakes<unknown>,
  ): readonly { entry: TypeEntry; symbol: TypeSymbol }[] {
    if (inSource.length === 0) return NONE;
    return inSource
      .filter(({ entry }) => entry.namespace === namespace)
      .map(({ project, entry }) => ({ entry, symbol: project.declared.symbolFor(entry) }))
      .filter(({ symbol }) => this.#isVisible(symbol));
  }
}

export function extensionsOf(container: TypeSymbol, name: string): MemberSymbol[] {
  return container
    .membersNamed(name)
    .filter((member) => member.extensionBlock !== undefined || (member.kind === "method" && member.isExtension));
}
