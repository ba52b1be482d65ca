// Which project each file belongs to, and what each project refers to. It is worked out on demand from one view of the
// disk, and replaced whole when files come or go or a project changes.
import { basename, dirname, isAbsolute } from "node:path";
import type { Steps } from "../rules/steps.ts";
import { Disk } from "./disk.ts";
import { isMarkup, sourcesWithMarkup } from "./generated.ts";
import { memo } from "./memo.ts";
import type { ProjectFiles } from "./msbuild/evaluation.ts";
import { compareNewest } from "./msbuild/target-framework.ts";
import { foldersFrom, hasExtension } from "./paths.ts";
import type { Report } from "./problems.ts";
import { ProjectGraph } from "./projects/graph.ts";
import { looseProject, projectDirectivesIn, singleFileProject } from "./projects/loose-project.ts";
import type { Project } from "./projects/project.ts";
import { findSolutionsAbove, isProject, isSolution, readSolution } from "./projects/solution.ts";
import { type Binaries, type Resolution, resolveReferences } from "./references/resolve.ts";
import { isSource, Roots } from "./roots.ts";
import { XmlFiles } from "./xml.ts";

export interface LayoutInputs {
  readonly roots: readonly string[];
  readonly excludes: readonly string[];
  /** They count as files even where the disk has none. */
  readonly openPaths: readonly string[];
  readonly binaries: Binaries;
  readonly report: Report;
  preferredTarget(projectPath: string): string | undefined;
}

export type Placement =
  /** `leftOut` is in the folder of a project that does not compile it. */
  { readonly kind: "compiled" | "leftOut"; readonly project: Project } | { readonly kind: "loose" };

/** All that a compilation needs besides the text of its sources. */
export interface Plan extends Resolution {
  readonly dependencies: readonly Project[];
  readonly sourcesWithMarkup: readonly string[];
}

const LOOSE_NAME = "Files outside projects";

export class Layout {
  readonly disk: Disk;
  readonly graph: ProjectGraph;
  readonly roots: Roots;
  readonly #files: ProjectFiles;
  readonly #binaries: Binaries;
  readonly #sourceSets = new Map<Project, ReadonlySet<string>>();
  readonly #placements = new Map<string, Placement>();
  readonly #plans = new Map<Project, Plan>();
  /** For each group of projects that was searched, the first of them to compile each file. */
  readonly #compilers = new Map<string, ReadonlyMap<string, Project>>();
  readonly #standIns = new Map<string, Project>();
  #loose: Project | undefined;

  constructor({ roots, excludes, openPaths, binaries, report, preferredTarget }: LayoutInputs) {
    this.disk = new Disk(openPaths.filter(isAbsolute), report);
    this.#files = { disk: this.disk, xml: new XmlFiles(this.disk, report), report };
    this.#binaries = binaries;
    this.graph = new ProjectGraph(this.#files, preferredTarget);
    this.roots = new Roots(this.#files, roots, excludes);
  }

  isOutdatedBy(changed: string): boolean {
    return this.disk.isOutdatedBy(changed, isSearchedFor);
  }

  /** The files under the roots by their project, if they have one. A project follows those that it refers to. */
  *sourcesUnderRoots(): Steps<Map<Project | undefined, string[]>> {
    const { projects: paths, sources } = this.roots.contents();
    const projects: Project[] = [];
    for (const path of paths) {
      projects.push(this.graph.project(path));
      yield;
    }
    const groups = new Map<Project | undefined, string[]>(this.graph.inBuildOrder(projects).map((each) => [each, []]));
    const seen = new Set<string>();
    const all = [...new Set([...sources, ...projects.flatMap((project) => project.sources)])];
    const isDirect = (path: string): boolean => this.disk.realPath(path) === path;
    // A file that links lead to is checked once, and under its own name if that is among them.
    for (const path of [...all.filter(isDirect), ...all.filter((each) => !isDirect(each))]) {
      const placement = yield* this.place(path);
      if (placement.kind === "leftOut" && this.roots.files.has(path)) {
        this.#files.report({ path, message: `skipped: ${basename(placement.project.path)} does not compile it` });
      }
      if (placement.kind === "leftOut" || this.roots.hides(path) || seen.has(this.disk.realPath(path))) continue;
      seen.add(this.disk.realPath(path));
      memo(groups, placement.kind === "loose" ? undefined : placement.project, () => []).push(path);
    }
    for (const files of groups.values()) files.sort();
    return groups;
  }

  /** The answer depends on the roots and the disk alone, not on what was asked before. */
  *place(path: string): Steps<Placement> {
    const placement = this.#placements.get(path) ?? (yield* this.#search(path));
    this.#placements.set(path, placement);
    return placement;
  }

  /** The stand-in project of all the files under the roots that belong to no other. */
  *looseProject(): Steps<Project> {
    if (this.#loose) return this.#loose;
    const sources: string[] = [];
    for (const path of this.roots.contents().sources)
      if ((yield* this.place(path)).kind === "loose") sources.push(path);
    this.#loose = { ...looseProject("", LOOSE_NAME, sources), isOmnibus: true };
    return this.#loose;
  }

  /** A stand-in project for a loose file that shares no scope. */
  projectOfOne(path: string, text: string): Project {
    const directives = projectDirectivesIn(text);
    return memo(this.#standIns, [path, ...directives].join("\n"), () => singleFileProject(path, directives));
  }

  /** A stand-in project for a file that was left out, from which it sees the project around it. */
  projectBeside(around: Project, path: string): Project {
    const projectReferences = [{ path: around.path, isPrivate: false }];
    return memo(this.#standIns, path, () => ({
      ...around,
      path,
      sources: [path],
      suppliedSources: [],
      projectReferences,
    }));
  }

  compiles(project: Project, path: string): boolean {
    return memo(this.#sourceSets, project, () => new Set([...project.sources, ...project.suppliedSources])).has(path);
  }

  plan(project: Project): Plan {
    return memo(this.#plans, project, () => {
      const dependencies = this.graph.dependenciesOf(project);
      return {
        dependencies,
        sourcesWithMarkup: sourcesWithMarkup(this.disk, project.sources.filter(isAbsolute)),
        ...resolveReferences(this.#files, this.#binaries, project, dependencies),
      };
    });
  }

  /** Projects that the user named come first. Among equals, one around the file comes before one that links to it. */
  *#search(path: string): Steps<Placement> {
    if (!isAbsolute(path) || !isSource(path)) return { kind: "loose" };
    const around = foldersFrom(dirname(path)).flatMap((folder) => this.#projectsIn(folder));
    const compilesIt = (project: Project): boolean => this.compiles(project, path);
    const project =
      around.find((each) => this.roots.projects.has(each.path) && compilesIt(each)) ??
      (yield* this.#compilersAmong("named", () => this.roots.projects)).get(path) ??
      around.find(compilesIt) ??
      (yield* this.#compilersAmong("found", () => this.roots.contents().projects)).get(path) ??
      (yield* this.#compilerInSolutions(path));
    if (project) return { kind: "compiled", project };
    return around[0] ? { kind: "leftOut", project: around[0] } : { kind: "loose" };
  }

  /** Old libraries keep a project for each target side by side. */
  #projectsIn(folder: string): Project[] {
    return this.disk
      .filesIn(folder, isProject)
      .map((path) => this.graph.project(path))
      .sort((left, right) => compareNewest(left.target, right.target));
  }

  /** The project that links to a shared file may lie outside the roots. */
  *#compilerInSolutions(path: string): Steps<Project | undefined> {
    for (const solution of findSolutionsAbove(this.disk, dirname(path))) {
      const project = (yield* this.#compilersAmong(solution, () => readSolution(this.#files, solution))).get(path);
      if (project) return project;
    }
    return undefined;
  }

  *#compilersAmong(group: string, pathsOf: () => Iterable<string>): Steps<ReadonlyMap<string, Project>> {
    const known = this.#compilers.get(group);
    if (known) return known;
    const projects: Project[] = [];
    for (const path of [...pathsOf()].sort()) {
      projects.push(this.graph.project(path));
      yield;
    }
    const compilers = new Map<string, Project>();
    for (const project of projects.sort((left, right) => compareNewest(left.target, right.target))) {
      for (const source of project.sources) if (!compilers.has(source)) compilers.set(source, project);
    }
    this.#compilers.set(group, compilers);
    return compilers;
  }
}

/** The kinds of file that are found by searching a folder, rather than by a name that is known beforehand. */
function isSearchedFor(name: string): boolean {
  return (
    isSource(name) ||
    isProject(name) ||
    isSolution(name) ||
    isMarkup(name) ||
    hasExtension(name, ".props", ".targets", ".projitems", ".dll", ".nuspec")
  );
}
