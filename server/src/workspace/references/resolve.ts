// Finds the compiled code that a project refers to: snapshots, reference packs, packages and plain DLLs.
import { basename, dirname, extname } from "node:path";
import type { FrameworkName } from "../../metadata/snapshot/frameworks.ts";
import type { ReferencedAssembly } from "../../semantics/compilation.ts";
import type { ProjectFiles } from "../msbuild/evaluation.ts";
import { expandGlob } from "../msbuild/globs.ts";
import { sameText } from "../paths.ts";
import { ASP_NET_CORE, type AssemblyReference, type Project, WINDOWS_FORMS } from "../projects/project.ts";
import { isProject } from "../projects/solution.ts";
import type { UnresolvedReference } from "../workspace.ts";
import { findFrameworkAssembly, findPack, findPlatformPack } from "./installed.ts";
import type { Libraries } from "./libraries.ts";
import { packageCacheOf } from "./nuget-config.ts";
import { findPackages } from "./packages.ts";
import { baseSnapshotOf, type Snapshots } from "./snapshots.ts";
import { unresolved } from "./unresolved.ts";

export interface Binaries {
  readonly snapshots: Snapshots;
  readonly libraries: Libraries;
}

export interface Resolution {
  readonly assemblies: readonly ReferencedAssembly[];
  readonly unresolved: readonly UnresolvedReference[];
  /** Absent parts of .NET Framework. Project templates list several that hardly anyone uses. */
  readonly unresolvedIfUsed: readonly UnresolvedReference[];
}

/** Each would declare `object` a second time. */
const CORE_LIBRARIES = /^(mscorlib|netstandard|System\.Runtime|System\.Private\.CoreLib)$/i;

/** Well-known packages that serve the build or the test runner, and whose absence hides no call. */
const WITHOUT_API =
  /(Analy[sz]ers?(\.CSharp)?|\.Sdk|TestAdapter|\.Targets|^PolySharp|GitVersioning|^MinVer)$|^(Microsoft\.(SourceLink|NETFramework\.ReferenceAssemblies|Net\.Compilers|NETCore\.)|coverlet\.|xunit\.runner\.|NETStandard\.Library$|runtime\.)/i;

/** `dependencies` are the projects that it sees, whose own references reach it too. */
export function resolveReferences(
  files: ProjectFiles,
  binaries: Binaries,
  project: Project,
  dependencies: readonly Project[],
): Resolution {
  const resolver = new Resolver(files, binaries, project, dependencies);
  const frameworks = [
    ...resolver.addPackages(),
    ...[project, ...dependencies].flatMap((each) => each.frameworkReferences),
  ];
  resolver.addFrameworks(frameworks);
  for (const reference of project.assemblyReferences) resolver.addAssembly(reference);
  for (const { path } of project.projectReferences) resolver.addForeignProject(path);
  return resolver.result();
}

class Resolver {
  readonly #files: ProjectFiles;
  readonly #binaries: Binaries;
  readonly #project: Project;
  readonly #dependencies: readonly Project[];
  readonly #base: FrameworkName;
  readonly #snapshots: Set<FrameworkName>;
  /** The first file of each name, by that name in lower case. */
  readonly #dlls = new Map<string, { readonly path: string; readonly origin: ReferencedAssembly["origin"] }>();
  readonly #missing: UnresolvedReference[] = [];
  readonly #missingIfUsed: UnresolvedReference[] = [];
  readonly #missingPackages: string[] = [];

  constructor(files: ProjectFiles, binaries: Binaries, project: Project, dependencies: readonly Project[]) {
    this.#files = files;
    this.#binaries = binaries;
    this.#project = project;
    this.#dependencies = dependencies;
    this.#base = baseSnapshotOf(project.target);
    this.#snapshots = new Set([this.#base]);
  }

  /** Gives the shared frameworks that the packages bring. */
  addPackages(): string[] {
    const inherited = this.#dependencies.flatMap((each) => each.packageReferences.filter((one) => !one.isPrivate));
    // As in NuGet, a project takes the place of a package of its name.
    const requests = [...this.#project.packageReferences, ...inherited].filter(({ name }) => !this.#isFromSource(name));
    const packages = findPackages(this.#files, this.#project, requests);
    for (const { name, isFound, assemblies } of packages) {
      this.#addDlls(assemblies, "library");
      if (isFound) continue;
      this.#missingPackages.push(name.toLowerCase());
      const standIn = this.#binaries.snapshots.standInFor(name, this.#base);
      if (standIn) this.#snapshots.add(standIn);
      else if (/^Microsoft\.AspNetCore(\.App|\.All|\.Components\.Web.*)?$/i.test(name))
        this.#snapshots.add("aspnetcore");
      if (!standIn && !WITHOUT_API.test(name)) this.#missing.push(unresolved("package", name));
    }
    return packages.flatMap(({ frameworks }) => frameworks);
  }

  addFrameworks(names: readonly string[]): void {
    const { disk } = this.#files;
    const { target } = this.#project;
    const others = [...new Set(names)].filter(
      (name) => !/^(Microsoft\.NETCore\.App|NETStandard\.Library)$/i.test(name),
    );
    if (others.some((name) => sameText(name, ASP_NET_CORE))) this.#snapshots.add("aspnetcore");

    const desktop = others.filter((name) => /^Microsoft\.WindowsDesktop\.App/i.test(name));
    const beyondForms = desktop.filter((name) => !sameText(name, WINDOWS_FORMS));
    if (this.#base === "netframework") {
      const wpf = beyondForms.length > 0 ? ["PresentationCore", "PresentationFramework"] : [];
      for (const name of wpf) this.addAssembly({ name, path: undefined });
    } else if (desktop.length > 0) {
      const pack =
        beyondForms.length > 0 ? findPack(disk, this.#cache, "Microsoft.WindowsDesktop.App.Ref", target) : [];
      if (beyondForms.length > 0) this.#addPack(pack, ...beyondForms);
      if (pack.length > 0) this.#snapshots.delete("windowsforms");
      else if (desktop.some((name) => !/WPF$/i.test(name))) this.#snapshots.add("windowsforms");
    }

    for (const name of others.filter((each) => !sameText(each, ASP_NET_CORE) && !desktop.includes(each))) {
      this.#addPack(findPack(disk, this.#cache, `${name}.Ref`, target), name);
    }
    if (target.family === "other") this.#missing.push(unresolved("framework", target.name));
    else if (!["", "windows", "browser"].includes(target.platform)) {
      this.#addPack(findPlatformPack(disk, this.#cache, target), target.name);
    }
  }

  addAssembly({ name, path }: AssemblyReference): void {
    const { disk } = this.#files;
    const found = path && disk.findFile(path);
    if (found) {
      this.#addDlls([found], "library");
      return;
    }
    if (this.#isBundled(name) || this.#isFromSource(name) || this.#dlls.has(name.toLowerCase())) return;
    // The package that the path leads into has been named already.
    const folders = path?.toLowerCase().split(/[\\/]/) ?? [];
    if (this.#missingPackages.some((id) => folders.some((folder) => folder.startsWith(`${id}.`)))) return;
    const installed = findFrameworkAssembly(disk, this.#cache, name, this.#project.target);
    if (installed) this.#addDlls([installed], "framework");
    else (path ? this.#missing : this.#missingIfUsed).push(unresolved("assembly", name));
  }

  /** A project in Visual Basic or F# is seen through what its last build left. */
  addForeignProject(path: string): void {
    const { disk } = this.#files;
    const exists = disk.findFile(path) !== undefined;
    if (exists && (isProject(path) || !/\.(vb|fs)proj$/i.test(path))) return;
    const [built] = exists ? expandGlob(disk, dirname(path), `bin/**/${stemOf(path)}.dll`) : [];
    if (built) this.#addDlls([built], "library");
    else this.#missing.push(unresolved("project", basename(path)));
  }

  result(): Resolution {
    const { snapshots, libraries } = this.#binaries;
    const assemblies = snapshots
      .open(this.#snapshots)
      .map((assembly): ReferencedAssembly => ({ assembly, origin: "framework" }));
    const missing = [...this.#missing];
    for (const { path, origin } of this.#dlls.values()) {
      const name = stemOf(path);
      // .NET has a facade named WindowsBase, and the desktop pack has the real one.
      const isReplaced = origin === "library" ? this.#isBundled(name) : CORE_LIBRARIES.test(name);
      if (isReplaced || this.#isFromSource(name)) continue;
      const assembly = libraries.open(path);
      if (assembly) assemblies.push({ assembly, origin });
      else missing.push(unresolved("assembly", name));
    }
    return { assemblies, unresolved: missing, unresolvedIfUsed: this.#missingIfUsed };
  }

  get #cache(): string {
    return this.#project.packagesPath ?? packageCacheOf(this.#files, dirname(this.#project.path));
  }

  #addPack(paths: readonly string[], ...names: string[]): void {
    this.#addDlls(paths, "framework");
    if (paths.length === 0) this.#missing.push(...names.map((name) => unresolved("framework", name)));
  }

  #addDlls(paths: readonly string[], origin: ReferencedAssembly["origin"]): void {
    for (const path of paths) {
      const key = stemOf(path).toLowerCase();
      if (!this.#dlls.has(key)) this.#dlls.set(key, { path, origin });
    }
  }

  #isBundled(name: string): boolean {
    return (
      CORE_LIBRARIES.test(name) || [...this.#snapshots].some((each) => this.#binaries.snapshots.covers(each, name))
    );
  }

  #isFromSource(name: string): boolean {
    return this.#dependencies.some(({ assemblyName }) => sameText(assemblyName, name));
  }
}

function stemOf(path: string): string {
  return basename(path, extname(path));
}
