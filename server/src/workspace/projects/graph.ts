// The projects that were asked for so far, and the references between them.
import { basename } from "node:path";
import { memo } from "../memo.ts";
import type { ProjectFiles } from "../msbuild/evaluation.ts";
import {
  compareNewest,
  isSameTarget,
  nearest,
  parseTarget,
  type TargetFramework,
} from "../msbuild/target-framework.ts";
import type { Project } from "./project.ts";
import { readProject } from "./read-project.ts";
import { isProject } from "./solution.ts";

interface Edge {
  readonly to: Project;
  readonly isPrivate: boolean;
}

export class ProjectGraph {
  readonly #files: ProjectFiles;
  readonly #preferredTarget: (projectPath: string) => string | undefined;
  readonly #chosen = new Map<string, Project>();
  readonly #otherTargets = new Map<string, Project>();
  readonly #written = new Map<Project, readonly Edge[]>();
  readonly #edges = new Map<Project, readonly Edge[]>();
  readonly #reached = new Map<Project, ReadonlySet<Project>>();

  constructor(files: ProjectFiles, preferredTarget: (projectPath: string) => string | undefined) {
    this.#files = files;
    this.#preferredTarget = preferredTarget;
  }

  /** A project for the target in which its own files are checked. */
  project(path: string): Project {
    return memo(this.#chosen, path, () => readProject(this.#files, path, (targets) => this.#choose(path, targets)));
  }

  /** The projects whose types a project sees, nearest first. */
  dependenciesOf(project: Project): Project[] {
    const found = new Map(this.#edgesOf(project).map(({ to }) => [to.path, to]));
    for (const dependency of found.values()) {
      for (const { to, isPrivate } of this.#edgesOf(dependency)) {
        if (!isPrivate && !found.has(to.path)) found.set(to.path, to);
      }
    }
    return [...found.values()];
  }

  /** The projects and all that they need, each after those that it refers to. */
  inBuildOrder(projects: readonly Project[]): Project[] {
    const ordered = new Set<Project>();
    const visit = (project: Project): void => {
      if (ordered.has(project)) return;
      for (const { to } of this.#edgesOf(project)) visit(to);
      ordered.add(project);
    };
    for (const project of projects) visit(project);
    return [...ordered];
  }

  #choose(path: string, targets: readonly TargetFramework[]): TargetFramework | undefined {
    const preferred = this.#preferredTarget(path);
    const newest = targets.toSorted(compareNewest);
    if (preferred === undefined) return newest[0];
    const wanted = parseTarget(preferred);
    const chosen =
      newest.find((target) => isSameTarget(target, wanted)) ??
      newest.find((target) => isSameTarget({ ...target, platform: "" }, wanted)) ??
      (wanted.family === "other" ? undefined : nearest(wanted, targets));
    if (chosen) return chosen;
    const names = newest.map(({ name }) => name);
    const message = `has no target framework like '${preferred}', only ${names.join(", ")}; it is read for ${names[0]}`;
    this.#files.report({ path, message });
    return newest[0];
  }

  /** A project for the target that suits the one that refers to it. */
  #referenced(path: string, user: TargetFramework): Project {
    const usual = this.project(path);
    const target = nearest(user, usual.targets) ?? usual.target;
    if (target.name === usual.target.name) return usual;
    return memo(this.#otherTargets, `${target.name} ${path}`, () => readProject(this.#files, path, () => target));
  }

  #writtenEdgesOf(project: Project): readonly Edge[] {
    return memo(this.#written, project, () =>
      project.projectReferences.flatMap(({ path, isPrivate }) => {
        const found = isProject(path) ? this.#files.disk.findFile(path) : undefined;
        return found ? { to: this.#referenced(found, project.target), isPrivate } : [];
      }),
    );
  }

  /** A cycle is cut before its project whose path sorts first, so at the same place wherever reading began. */
  #edgesOf(project: Project): readonly Edge[] {
    return memo(this.#edges, project, () =>
      this.#writtenEdgesOf(project).filter(({ to }) => {
        if (to.path > project.path || !this.#reachedFrom(to).has(project)) return true;
        const message = `its reference to ${basename(to.path)} closes a cycle of references, and is ignored`;
        this.#files.report({ path: project.path, message });
        return false;
      }),
    );
  }

  /** What can be reached without passing a project whose path sorts earlier. */
  #reachedFrom(start: Project): ReadonlySet<Project> {
    return memo(this.#reached, start, () => {
      const reached = new Set([start]);
      for (const project of reached) {
        for (const { to } of this.#writtenEdgesOf(project)) if (to.path >= start.path) reached.add(to);
      }
      return reached;
    });
  }
}
