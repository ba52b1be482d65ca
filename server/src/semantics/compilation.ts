import type * as ast from "../syntax/ast.ts";
import { getOrAdd, NONE } from "../syntax/collections.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { DeclaredTypes } from "./declared/declared-types.ts";
import { indexOf, type TypeEntry } from "./declared/file-index.ts";
import type { SourceType } from "./declared/source-type.ts";
import { Versions } from "./declared/versions.ts";
import { AssemblySet, type ReferencedAssembly } from "./imported/assembly-set.ts";
import { Method } from "./members.ts";
import { GlobalNames } from "./names/global-names.ts";
import { type GlobalUsing, Imports, usingDirectiveFor } from "./names/imports.ts";
import { MissingTypes } from "./names/missing-types.ts";
import { NamespaceScope } from "./names/scope.ts";
import type { MethodSymbol, TypeSymbol } from "./symbols.ts";
import { BuiltIns } from "./types/built-ins.ts";
import { accessorsOf, dispatchAll } from "./types/overrides.ts";

export type { GlobalUsing, ReferencedAssembly };

export interface CompilationOptions {
  /** The name of the assembly, which `InternalsVisibleTo` refers to. */
  readonly name: string;
  readonly files: readonly SourceFile[];
  readonly assemblies: readonly ReferencedAssembly[];
  /** 7.3, 10, 14 and so on. */
  readonly languageVersion: number;
  /** The referenced projects, with those that they refer to. */
  readonly references?: readonly Compilation[];
  /** The implicit usings and the project's `<Using>` items. Those in the files need not be listed. */
  readonly globalUsings?: readonly GlobalUsing[];
  /** Those of the project file. The attributes in the files need not be listed. */
  readonly internalsVisibleTo?: readonly string[];
  /** Whether the project enables nullable annotations. */
  readonly nullable?: boolean;
  /** A project is read for one of its targets, but a fix must compile for the oldest. Both default to the newest. */
  readonly oldestLanguageVersion?: number;
  /** The major version of .NET, or 0 for .NET Framework and .NET Standard. */
  readonly oldestRuntimeVersion?: number;
  /** The paths of the files whose partial types have a Razor, XAML or Web Forms half. */
  readonly companions?: ReadonlySet<string>;
}

/** One project, for as long as its declarations stay the same. Making one does no work. */
export class Compilation {
  readonly name: string;
  readonly versions: Versions;
  readonly references: readonly Compilation[];
  readonly languageVersion: number;
  readonly nullable: boolean;
  readonly oldestLanguageVersion: number;
  readonly oldestRuntimeVersion: number;
  readonly builtIns = new BuiltIns(this);
  /** The names that what was bound so far has used, and that were not found. */
  readonly missingTypes = new MissingTypes();
  readonly missingNamespaces = new Set<string>();
  readonly #options: CompilationOptions;
  readonly #scopes = new Map<SourceFile | ast.NamespaceDeclaration, NamespaceScope>();
  #declared: DeclaredTypes | undefined;
  #names: GlobalNames | undefined;
  #globalImports: Imports | undefined;
  #internalsVisibleTo: readonly string[] | undefined;

  constructor(options: CompilationOptions) {
    this.name = options.name;
    this.versions = new Versions(options.files);
    this.references = options.references ?? NONE;
    this.languageVersion = options.languageVersion;
    this.nullable = options.nullable ?? false;
    this.oldestLanguageVersion = options.oldestLanguageVersion ?? options.languageVersion;
    this.oldestRuntimeVersion = options.oldestRuntimeVersion ?? Number.POSITIVE_INFINITY;
    this.#options = options;
  }

  get files(): readonly SourceFile[] {
    return this.versions.current;
  }

  /**
   * Takes newer versions of its files if they declare the same, and returns those that they replace. Its symbols then
   * tell their places in the new text, so what was bound or reported in the old one is of no more use.
   */
  advance(files: readonly SourceFile[]): readonly SourceFile[] | undefined {
    const replaced = this.versions.advance(files);
    for (const { path } of replaced ?? NONE) this.missingTypes.forgetBodiesIn(path);
    return replaced;
  }

  /** A type of this project or of what it refers to, by its `TypeSymbol.fullName`. */
  typeNamed(fullName: string): TypeSymbol | undefined {
    return this.names.typeNamed(fullName);
  }

  /** The types that have a part in a file, nested ones too. */
  typesIn(file: SourceFile): readonly TypeSymbol[] {
    return this.#sourceTypesIn(file);
  }

  /** Every method with a body that is written in a file, in source order. Lambdas and local functions are in those. */
  methodsIn(file: SourceFile): readonly MethodSymbol[] {
    const methods: MethodSymbol[] = [];
    for (const type of this.#sourceTypesIn(file)) {
      for (const member of type.table.fill().declared) {
        if (member.declaration?.file !== file) continue;
        for (const method of member.kind === "method" ? [member] : accessorsOf(member))
          if (hasWrittenBody(method)) methods.push(method);
      }
    }
    return methods.sort((a, b) => (a.declaration?.name.start ?? 0) - (b.declaration?.name.start ?? 0));
  }

  /** The types of this project that derive from a class or implement an interface, at any distance. */
  derivedTypesOf(type: TypeSymbol): readonly TypeSymbol[] {
    return type.isSealed ? NONE : this.declared.derivedFrom(type);
  }

  /** The overrides and implementations of a method that this project declares. */
  implementationsOf(method: MethodSymbol): readonly MethodSymbol[] {
    if (!method.isOverridable) return NONE;
    const found = new Set(this.derivedTypesOf(method.containingType).flatMap((type) => dispatchAll(type, method)));
    return [...found].filter((other) => other !== method && other.containingType.compilation === this);
  }

  // The rest is for the binder.

  get declared(): DeclaredTypes {
    this.#declared ??= new DeclaredTypes(this);
    return this.#declared;
  }

  get names(): GlobalNames {
    this.#names ??= new GlobalNames(this, AssemblySet.of(this.#options.assemblies));
    return this.#names;
  }

  get internalsVisibleTo(): readonly string[] {
    this.#internalsVisibleTo ??= this.declared.internalsVisibleTo
      .concat(this.#options.internalsVisibleTo ?? NONE)
      .map((friend) => friend.replace(/,.*/s, "").trim());
    return this.#internalsVisibleTo;
  }

  get globalUsings(): readonly ast.UsingDirective[] {
    return this.declared.globalUsings.concat((this.#options.globalUsings ?? NONE).map(usingDirectiveFor));
  }

  hasCompanion(file: SourceFile): boolean {
    return this.#options.companions?.has(file.path) ?? false;
  }

  namespaceScopeOf({ file, enclosing }: Pick<TypeEntry, "file" | "enclosing">): NamespaceScope {
    this.#globalImports ??= new Imports(this.globalUsings, new NamespaceScope(this, undefined, "", undefined));
    const globalImports = this.#globalImports;
    let scope = getOrAdd(this.#scopes, file, () => NamespaceScope.ofFile(this, file, globalImports));
    for (const declaration of enclosing) {
      const outer = scope;
      scope = getOrAdd(this.#scopes, declaration, () => outer.enter(declaration));
    }
    return scope;
  }

  #sourceTypesIn(file: SourceFile): SourceType[] {
    return [...new Set(indexOf(this.versions.originalOf(file)).types.map((entry) => this.declared.symbolFor(entry)))];
  }
}

function hasWrittenBody(method: MethodSymbol): boolean {
  return method instanceof Method && method.body !== undefined && method.body.kind !== "autoAccessor";
}
