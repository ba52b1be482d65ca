// Finds the assemblies of a project's packages: where a restore put them or, without one, in NuGet's cache.
import { basename, dirname, join } from "node:path";
import type { Disk } from "../disk.ts";
import type { ProjectFiles } from "../msbuild/evaluation.ts";
import { nearest, parseTarget, type TargetFramework } from "../msbuild/target-framework.ts";
import { childOf, hasExtension } from "../paths.ts";
import type { PackageReference, Project } from "../projects/project.ts";
import { descendants, type Element } from "../xml.ts";
import { readAssetsFile } from "./assets-file.ts";
import { packageCacheOf, packageRepositoryOf } from "./nuget-config.ts";
import { chooseVersion } from "./versions.ts";

export interface Package {
  readonly name: string;
  readonly isFound: boolean;
  readonly assemblies: readonly string[];
  /** The shared frameworks that it brings with it. */
  readonly frameworks: readonly string[];
}

type Request = Pick<PackageReference, "name" | "version">;

const isAssemblyFile = (name: string): boolean => hasExtension(name, ".dll");
const isNuspec = (name: string): boolean => hasExtension(name, ".nuspec");

/** `requests` are nearest first: as in NuGet, the nearest request for a package decides its version. */
export function findPackages(files: ProjectFiles, project: Project, requests: readonly Request[]): Package[] {
  const { disk } = files;
  const assetsPath = project.assetsPath && disk.findFile(project.assetsPath);
  if (!assetsPath && requests.length === 0) return [];
  const projectFolder = dirname(project.path);
  const cache = project.packagesPath ?? packageCacheOf(files, projectFolder);
  const repository = packageRepositoryOf(files, projectFolder);
  const restored = assetsPath ? readAssetsFile(files, assetsPath, project.target, cache) : [];
  const packages = new Map(restored.map((each) => [each.name.toLowerCase(), each]));

  // What was added since the last restore is looked for too.
  const queue = [...requests];
  for (const { name, version } of queue) {
    if (packages.has(name.toLowerCase())) continue;
    const folder = disk.findFolder(join(repository, `${name}.${version}`)) ?? findInCache(disk, cache, name, version);
    const [nuspecPath] = folder ? disk.filesIn(folder, isNuspec) : [];
    const nuspec = nuspecPath ? files.xml.read(nuspecPath) : undefined;
    packages.set(name.toLowerCase(), {
      name,
      isFound: folder !== undefined,
      assemblies: folder ? assembliesIn(disk, folder, project.target) : [],
      frameworks: entriesFor(nuspec, "frameworkReferences", project.target).flatMap(
        (each) => each.attributes.name ?? [],
      ),
    });
    for (const { attributes } of entriesFor(nuspec, "dependencies", project.target)) {
      if (!attributes.id || /\b(compile|all)\b/i.test(attributes.exclude ?? "")) continue;
      queue.push({ name: attributes.id, version: attributes.version ?? "" });
    }
  }
  return [...packages.values()];
}

/** Finds a version in any folder that is laid out as `name/version`. */
export function findInCache(disk: Disk, cache: string, name: string, range: string): string | undefined {
  const folder = disk.findFolder(childOf(cache, name));
  if (folder === undefined) return undefined;
  const versions = disk.list(folder).flatMap((entry) => (entry.isFolder ? entry.name : []));
  const version = chooseVersion(range, versions);
  return version && childOf(folder, version);
}

/** The compiler takes those under `ref` in preference to those under `lib`. */
export function assembliesIn(disk: Disk, packageFolder: string, target: TargetFramework): readonly string[] {
  for (const kind of ["ref", "lib"]) {
    const folder = disk.findFolder(childOf(packageFolder, kind));
    if (folder === undefined) continue;
    const builds = disk.list(folder).flatMap(({ path, isFolder }) => (isFolder ? parseTarget(basename(path)) : []));
    const build = nearest(target, builds) ?? builds.find(({ name }) => /^portable-.*net4/i.test(name));
    // The oldest packages have their assemblies directly in `lib`.
    const assemblies = disk.filesIn(build ? childOf(folder, build.name) : folder, isAssemblyFile);
    if (build || assemblies.length > 0) return assemblies;
  }
  return [];
}

/** A section of a `.nuspec` lists its entries directly, or in groups of which the nearest counts. */
function entriesFor(nuspec: Element | undefined, section: string, target: TargetFramework): readonly Element[] {
  const children = descendants(nuspec, section).flatMap((element) => element.children);
  const groups = new Map(
    children.filter(({ name }) => name === "group").map((group) => [group.attributes.targetFramework ?? "", group]),
  );
  if (groups.size === 0) return children;
  return groups.get(nearest(target, [...groups.keys()].map(parseTarget))?.name ?? "")?.children ?? [];
}
