import { type FSWatcher, watch } from "node:fs";
import { lstat, readdir } from "node:fs/promises";
import { basename, join, sep } from "node:path";
import { foldersFrom, isWithin } from "../workspace/paths.ts";

/** Folders that change often and hold no input of ours. */
const IGNORED_FOLDERS = new Set([".git", ".vs", ".idea", "node_modules"]);
/** The files that apply to a folder from the folders above it. */
const INHERITED_FILE = /^(\.editorconfig|\.globalconfig|\.gitignore|Directory\..*)$/i;
/** Linux has no recursive watch. Node imitates one with a watch on every file, which a large tree runs out of. */
const WATCHES_TREES = process.platform === "darwin" || process.platform === "win32";
/** More would use up the watches that Linux grants a user for all programs; with fewer, large trees are cut short. */
const MOST_WATCHES = 20_000;

export function isIgnored(pathInRoot: string): boolean {
  return pathInRoot.split(sep).some((name) => IGNORED_FOLDERS.has(name));
}

/** How much of a folder is watched: all below it, its own entries, or only what the folders below it inherit. */
export type Depth = "tree" | "folder" | "inherited";

/** Reports the paths that are created, changed or deleted, where the editor does not. */
export class DiskWatcher {
  readonly #onChange: (path: string) => void;
  readonly #onTrouble: (message: string) => void;
  readonly #watches: Record<Depth, Map<string, FSWatcher>> = {
    tree: new Map(),
    folder: new Map(),
    inherited: new Map(),
  };

  constructor(onChange: (path: string) => void, onTrouble: (message: string) => void) {
    this.#onChange = onChange;
    this.#onTrouble = onTrouble;
  }

  /** Also watches the settings in the folders above. */
  async add(folder: string, depth: Depth): Promise<void> {
    for (const above of foldersFrom(folder).slice(1)) this.#watch(above, "inherited");
    if (depth === "tree") await this.#watchTree(folder);
    else this.#watch(folder, depth);
  }

  /** Stops watching a folder and those below it. */
  remove(folder: string): void {
    for (const [watched, watcher] of this.#watches.tree) {
      if (!isWithin(watched, folder)) continue;
      watcher.close();
      this.#watches.tree.delete(watched);
    }
  }

  async #watchTree(folder: string): Promise<void> {
    if (!this.#watch(folder, "tree") || WATCHES_TREES) return;
    // A link is not a directory here, so a loop of links ends the walk.
    for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
      if (entry.isDirectory() && !IGNORED_FOLDERS.has(entry.name)) await this.#watchTree(join(folder, entry.name));
    }
  }

  /** Whether a new watch was set up. */
  #watch(folder: string, depth: Depth): boolean {
    const watches = this.#watches[depth];
    if (watches.has(folder)) return false;
    if (watches.size >= MOST_WATCHES) {
      this.#onTrouble(`Changes on disk are noticed in the first ${MOST_WATCHES} folders only.`);
      return false;
    }
    try {
      const options = { persistent: false, recursive: depth === "tree" && WATCHES_TREES };
      const watcher = watch(folder, options, (event, name) => {
        if (name && !isIgnored(name)) void this.#noticed(join(folder, name), depth, event === "rename");
      });
      watches.set(
        folder,
        watcher.on("error", () => watches.delete(folder)),
      );
      return true;
    } catch (error) {
      // A folder that is gone or closed to us has nothing to report. Running out of watches is worth a word.
      const { code } = error as NodeJS.ErrnoException;
      if (code === "ENOSPC" || code === "EMFILE")
        this.#onTrouble("Some changes on disk go unnoticed: the system has no file watches left.");
      return false;
    }
  }

  async #noticed(path: string, depth: Depth, cameOrWent: boolean): Promise<void> {
    if (depth === "inherited" && !INHERITED_FILE.test(basename(path))) return;
    if (depth === "tree" && cameOrWent && !WATCHES_TREES) {
      // A watch follows the old folder, so one that was replaced under the same name needs a new watch.
      if (this.#watches.tree.has(path)) this.remove(path);
      if ((await lstat(path).catch(() => undefined))?.isDirectory()) await this.#watchTree(path);
    }
    // This comes last so that files which appeared in a new folder before its watch did are read too.
    this.#onChange(path);
  }
}
