// What the user pointed at: which projects and files that comes to, and which paths are not to be reported on.
import { basename, dirname, isAbsolute, relative, sep } from "node:path";
import picomatch from "picomatch";
import { IgnoreFiles } from "./ignore-files.ts";
import { memo } from "./memo.ts";
import type { ProjectFiles } from "./msbuild/evaluation.ts";
import { below, hasExtension, isWithin } from "./paths.ts";
import { isProject, isSolution, readSolution } from "./projects/solution.ts";

export interface Contents {
  readonly projects: readonly string[];
  readonly sources: readonly string[];
}

const OUTPUT_FOLDER = /(^|\/)(bin|obj)\//;

export function isSource(path: string): boolean {
  return hasExtension(path, ".cs");
}

export class Roots {
  /** The projects that were named, themselves or through a solution. */
  readonly projects: ReadonlySet<string>;
  /** The sources that were named. */
  readonly files: ReadonlySet<string>;
  readonly #files: ProjectFiles;
  readonly #folders: string[] = [];
  /** The named folders and those of the named projects and solutions, outermost first. */
  readonly #bases: readonly string[];
  readonly #ignoreFiles = new Map<string, IgnoreFiles>();
  readonly #isExcluded: ((path: string) => boolean) | undefined;
  #contents: Contents | undefined;

  constructor(files: ProjectFiles, roots: readonly string[], excludes: readonly string[]) {
    this.#files = files;
    const [projects, sources, bases] = [new Set<string>(), new Set<string>(), new Set<string>()];
    for (const root of roots) {
      const entry = files.disk.find(root);
      if (!entry) continue;
      const { path, isFolder } = entry;
      if (isFolder) this.#folders.push(path);
      else if (isProject(path)) projects.add(path);
      else if (isSolution(path)) for (const project of readSolution(files, path)) projects.add(project);
      else if (isSource(path)) sources.add(path);
      else files.report({ path, message: "skipped: it is not a C# source, a project or a solution" });
      if (isFolder || !isSource(path)) bases.add(isFolder ? path : dirname(path));
    }
    this.projects = new Set([...projects].sort());
    this.files = sources;
    this.#bases = [...bases].sort();
    const globs = excludes.flatMap(spellingsOf);
    this.#isExcluded = globs.length > 0 ? picomatch(globs, { dot: true }) : undefined;
  }

  /** All that was named, and all that is in the named folders. It searches them on the first call. */
  contents(): Contents {
    if (this.#contents) return this.#contents;
    const found = this.#folders.flatMap((root) => {
      const ignored = this.#ignoreFilesOf(root);
      return this.#files.disk
        .filesBelow(root, ({ name, path }) => !OUTPUT_FOLDER.test(`${name}/`) && !ignored.ignoresFolder(path))
        .map(({ path }) => path)
        .filter((path) => (isSource(path) || isProject(path)) && !ignored.ignoresFile(path));
    });
    this.#contents = {
      projects: [...new Set([...this.projects, ...found.filter(isProject)])].sort(),
      sources: [...new Set([...this.files, ...found.filter(isSource)])].sort(),
    };
    return this.#contents;
  }

  /** Whether a file is excluded, ignored or a build's output. Naming a file overrides all but the first. */
  hides(path: string): boolean {
    if (!isAbsolute(path)) return false;
    const bases = this.#bases.filter((base) => isWithin(path, base));
    if (this.#isExcluded && namesOf(path, bases).some((name) => this.#isExcluded?.(name))) return true;
    const innermost = bases.at(-1);
    if (innermost === undefined || this.files.has(path)) return false;
    return OUTPUT_FOLDER.test(below(path, innermost)) || this.#ignoreFilesOf(innermost).ignoresFile(path);
  }

  #ignoreFilesOf(root: string): IgnoreFiles {
    return memo(this.#ignoreFiles, root, () => new IgnoreFiles(this.#files.disk, root));
  }
}

/** A path as an exclusion may spell it. Not absolutely: a bare name would match the folders above the workspace. */
function namesOf(path: string, bases: readonly string[]): string[] {
  const fromHere = relative(process.cwd(), path).replaceAll(sep, "/");
  return [fromHere, ...bases.map((base) => below(path, base)), ...(bases.length === 0 ? [basename(path)] : [])];
}

/** As in `.gitignore`, a glob covers all below a folder that it matches, and a bare name matches at any depth. */
function spellingsOf(exclude: string): string[] {
  const written = isAbsolute(exclude) ? `./${relative(process.cwd(), exclude)}` : exclude;
  const glob = written.replaceAll("\\", "/").replace(/^\.\/|\/+$/g, "");
  if (glob === "") return [];
  const anchored = glob.includes("/") || written.startsWith("./") ? glob : `**/${glob}`;
  return [anchored, `${anchored}/**`];
}
