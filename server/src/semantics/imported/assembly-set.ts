import type { Assembly, TypeDeclaration } from "../../metadata/declarations.ts";
import { getOrAdd } from "../../syntax/collections.ts";
import type { TypeSymbol } from "../symbols.ts";
import { ImportedType } from "./imported-type.ts";

export interface ReferencedAssembly {
  readonly assembly: Assembly;
  readonly origin: "framework" | "library";
}

/** A node of the tree of all lists of assemblies that were asked for. */
interface SharedSets {
  set?: AssemblySet;
  readonly next: WeakMap<Assembly, SharedSets>;
}

/**
 * The symbols of some assemblies. They depend on no source, so all compilations with those assemblies share them.
 * The libraries are a set on top of that of the framework, which projects with other libraries share too.
 */
export class AssemblySet {
  static readonly #frameworks: SharedSets = { next: new WeakMap() };

  readonly origin: ReferencedAssembly["origin"];
  readonly #assemblies: readonly Assembly[];
  readonly #framework: AssemblySet | undefined;
  readonly #withLibraries: SharedSets = { next: new WeakMap() };
  readonly #symbols = new Map<TypeDeclaration, ImportedType>();
  readonly #byFullName = new Map<string, TypeSymbol | null>();
  readonly #byNamespace = new Map<string, readonly Assembly[]>();

  private constructor(assemblies: readonly Assembly[], framework: AssemblySet | undefined) {
    this.origin = framework ? "library" : "framework";
    this.#assemblies = assemblies;
    this.#framework = framework;
  }

  static of(references: readonly ReferencedAssembly[]): AssemblySet {
    const having = (origin: ReferencedAssembly["origin"]): Assembly[] =>
      references.filter((reference) => reference.origin === origin).map((reference) => reference.assembly);
    const framework = AssemblySet.#share(AssemblySet.#frameworks, having("framework"), undefined);
    const libraries = having("library");
    return libraries.length === 0 ? framework : AssemblySet.#share(framework.#withLibraries, libraries, framework);
  }

  static #share(root: SharedSets, assemblies: readonly Assembly[], framework: AssemblySet | undefined): AssemblySet {
    let node = root;
    for (const assembly of assemblies) node = getOrAdd(node.next, assembly, () => ({ next: new WeakMap() }));
    node.set ??= new AssemblySet(assemblies, framework);
    return node.set;
  }

  hasNamespace(namespace: string): boolean {
    return this.#framework?.hasNamespace(namespace) || this.#assembliesWith(namespace).length > 0;
  }

  /** The framework comes first: a package that repeats one of its types is there for older targets. */
  findType(
    namespace: string,
    name: string,
    arity: number,
    isVisible: (symbol: TypeSymbol) => boolean,
  ): TypeSymbol | undefined {
    const inFramework = this.#framework?.findType(namespace, name, arity, isVisible);
    if (inFramework) return inFramework;
    for (const assembly of this.#assembliesWith(namespace)) {
      const declaration = assembly.findType(namespace, name, arity);
      const symbol = declaration && this.symbolFor(declaration, assembly);
      if (symbol && isVisible(symbol)) return symbol;
    }
    return undefined;
  }

  /**
   * Finds a type by its metadata name in whichever assembly declares it, so a forwarded type is found where it went.
   * The assembly that refers to it may have its own copy, so it is asked before the other libraries.
   */
  resolve(fullName: string, referrer?: Assembly): TypeSymbol | undefined {
    const inFramework = this.#framework?.resolve(fullName);
    if (inFramework) return inFramework;
    const own = this.#framework && referrer?.findTypeByFullName(fullName);
    if (own && referrer) return this.symbolFor(own, referrer);
    let symbol = this.#byFullName.get(fullName);
    if (symbol === undefined) {
      symbol = this.#search(fullName);
      this.#byFullName.set(fullName, symbol);
    }
    return symbol ?? undefined;
  }

  extensionContainers(namespace: string, memberName: string): TypeSymbol[] {
    const containers = this.#framework?.extensionContainers(namespace, memberName) ?? [];
    for (const assembly of this.#assembliesWith(namespace)) {
      for (const declaration of assembly.extensionContainers(namespace, memberName)) {
        containers.push(this.symbolFor(declaration, assembly));
      }
    }
    return containers;
  }

  symbolFor(declaration: TypeDeclaration, assembly: Assembly): ImportedType {
    return getOrAdd(this.#symbols, declaration, () => new ImportedType(declaration, assembly, this));
  }

  #search(fullName: string): TypeSymbol | null {
    let hidden: TypeSymbol | null = null;
    for (const assembly of this.#assemblies) {
      const declaration = assembly.findTypeByFullName(fullName);
      if (declaration?.accessibility === "internal") hidden ??= this.symbolFor(declaration, assembly);
      else if (declaration) return this.symbolFor(declaration, assembly);
    }
    return hidden;
  }

  #assembliesWith(namespace: string): readonly Assembly[] {
    if (namespace === "") return this.#assemblies;
    return getOrAdd(this.#byNamespace, namespace, () => this.#assemblies.filter((one) => one.hasNamespace(namespace)));
  }
}
