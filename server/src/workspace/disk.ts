// One consistent view of the file system. It remembers what it saw and what it was asked for, so that the workspace
// can tell a change that matters from the noise of a build.
import { type Dirent, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { compareText } from "../syntax/collections.ts";
import { memo } from "./memo.ts";
import { childOf, foldersFrom, isWithin } from "./paths.ts";
import type { Report } from "./problems.ts";
import { describeFailure, readTextFile } from "./text-file.ts";

export interface Entry {
  readonly name: string;
  readonly path: string;
  /** For a symbolic link, whether its target is. */
  readonly isFolder: boolean;
  readonly isLink: boolean;
}

interface Listing {
  /** Sorted by name. */
  readonly entries: ReadonlyMap<string, Entry>;
  readonly failure?: string;
  byLowerCase?: ReadonlyMap<string, Entry>;
  selections?: Map<(name: string) => boolean, readonly string[]>;
}

/** They never hold a project's sources, and they can hold a hundred thousand files. */
const UNSEARCHED_FOLDERS: ReadonlySet<string> = new Set([".git", ".hg", ".svn", ".vs", "node_modules"]);

function isSearched(folderName: string): boolean {
  return !UNSEARCHED_FOLDERS.has(folderName);
}

export class Disk {
  readonly #report: Report;
  /** The names that open documents add to each folder, whether or not they were ever saved. */
  readonly #unsaved = new Map<string, Map<string, Entry>>();
  readonly #listings = new Map<string, Listing>();
  readonly #found = new Map<string, Entry | undefined>();
  readonly #realFolders = new Map<string, string>();
  readonly #sought = new Set<string>();
  readonly #read = new Set<string>();

  constructor(openPaths: Iterable<string>, report: Report) {
    this.#report = report;
    for (const open of openPaths) {
      for (const path of foldersFrom(open).slice(0, -1)) {
        const entry = { name: basename(path), path, isFolder: path !== open, isLink: false };
        memo(this.#unsaved, dirname(path), () => new Map()).set(entry.name, entry);
      }
    }
  }

  /** Nothing, for what is not a folder or cannot be read. */
  list(folder: string): Entry[] {
    return [...this.#listing(folder).entries.values()];
  }

  /** The files directly in a folder that pass a test. The answer is kept, so the test must be a constant. */
  filesIn(folder: string, isWanted: (name: string) => boolean): readonly string[] {
    const listing = this.#listing(folder);
    listing.selections ??= new Map();
    return memo(listing.selections, isWanted, () =>
      this.list(folder).flatMap(({ name, path, isFolder }) => (!isFolder && isWanted(name) ? path : [])),
    );
  }

  /** Finds a path whatever its letter case, as Windows would, and gives the disk's own spelling. */
  find(path: string): Entry | undefined {
    return memo(this.#found, path, () => {
      const name = basename(path);
      if (dirname(path) === path) return { name, path, isFolder: true, isLink: false };
      this.#sought.add(path.toLowerCase());
      const parent = this.find(dirname(path));
      if (!parent?.isFolder) return undefined;
      const listing = this.#listing(parent.path);
      const exact = listing.entries.get(name);
      if (exact) return exact;
      // A folder may let us through without being listed, and no listing shows a short name such as RUNNER~1.
      if (listing.failure || name.includes("~")) return entryAt(childOf(parent.path, name), false);
      listing.byLowerCase ??= new Map([...listing.entries].map(([key, entry]) => [key.toLowerCase(), entry]));
      return listing.byLowerCase.get(name.toLowerCase());
    });
  }

  findFile(path: string): string | undefined {
    const entry = this.find(path);
    return entry && !entry.isFolder ? entry.path : undefined;
  }

  findFolder(path: string): string | undefined {
    const entry = this.find(path);
    return entry?.isFolder ? entry.path : undefined;
  }

  /** The nearest file of a name, in a folder or above it. */
  findAbove(folder: string, name: string): string | undefined {
    for (const each of foldersFrom(folder)) {
      const path = this.findFile(childOf(each, name));
      if (path) return path;
    }
    return undefined;
  }

  /** Reads a file that describes projects. A file that cannot be read is reported. */
  readText(path: string, maxBytes?: number): string | undefined {
    this.#read.add(path);
    const file = readTextFile(path, maxBytes);
    if (!("refused" in file)) return file.text;
    this.#report({ path, message: `cannot be read: ${file.refused}` });
    return undefined;
  }

  /** The files below a folder, in a fixed order. However links lead, each folder is entered once. */
  filesBelow(root: string, shouldEnter: (folder: Entry) => boolean): Entry[] {
    const files: Entry[] = [];
    const entered = new Set<string>();
    const links: string[] = [];
    const enter = (folder: string, realFolder: string): void => {
      if (entered.has(realFolder)) return;
      entered.add(realFolder);
      const { entries, failure } = this.#listing(folder);
      if (failure) this.#report({ path: folder, message: `skipped: ${failure}` });
      for (const entry of entries.values()) {
        if (!entry.isFolder) files.push(entry);
        else if (!isSearched(entry.name) || !shouldEnter(entry)) continue;
        else if (entry.isLink) links.push(entry.path);
        else enter(entry.path, childOf(realFolder, entry.name));
      }
    };
    const realRoot = this.#realFolder(root);
    enter(root, realRoot);
    // Links come last, so that a folder goes by its own name. One that leads above the root would bring in everything.
    for (const link of links) if (!isWithin(realRoot, this.#realFolder(link))) enter(link, this.#realFolder(link));
    return files;
  }

  /** The one name that all the links to a file share. */
  realPath(path: string): string {
    const isLink = this.#listing(dirname(path)).entries.get(basename(path))?.isLink;
    return isLink ? realPathOf(path) : childOf(this.#realFolder(dirname(path)), basename(path));
  }

  /**
   * Takes note of a change, and tells whether this view has misled anyone and must be replaced. `isSearchedFor` says
   * which names a search of a folder would have picked.
   */
  isOutdatedBy(changed: string, isSearchedFor: (name: string) => boolean): boolean {
    if (this.#read.has(changed) || this.#listings.has(changed)) return true;
    // A file may be announced without the new folders above it.
    const path = foldersFrom(changed).find((each) => this.#listings.has(dirname(each)));
    if (path === undefined) return false;
    const [folder, name, now] = [dirname(path), basename(path), entryAt(path)];
    const { entries } = this.#listing(folder);
    const before = entries.get(name);
    if (now?.isFolder === before?.isFolder) return false;
    const isFolder = now?.isFolder || before?.isFolder;
    if (this.#sought.has(path.toLowerCase()) || (isFolder ? isSearched(name) : isSearchedFor(name))) return true;
    // Listing the folder again would hide the changes that have not been announced yet.
    const others = [...entries.values()].filter((entry) => entry !== before);
    this.#listings.set(folder, { entries: byName(now ? [...others, now] : others) });
    return false;
  }

  #realFolder(folder: string): string {
    return memo(this.#realFolders, folder, realPathOf);
  }

  #listing(folder: string): Listing {
    return memo(this.#listings, folder, () => {
      const unsaved = [...(this.#unsaved.get(folder)?.values() ?? [])];
      try {
        const saved = readdirSync(folder, { withFileTypes: true }).flatMap((each) => entryOf(folder, each) ?? []);
        return { entries: byName([...unsaved, ...saved]) };
      } catch (error) {
        return unsaved.length > 0
          ? { entries: byName(unsaved) }
          : { entries: new Map(), failure: describeFailure(error) };
      }
    });
  }
}

/** Of two entries with one name, the later counts. */
function byName(entries: Entry[]): Map<string, Entry> {
  return new Map(entries.sort((left, right) => compareText(left.name, right.name)).map((entry) => [entry.name, entry]));
}

function entryOf(folder: string, entry: Dirent): Entry | undefined {
  const path = childOf(folder, entry.name);
  if (entry.isSymbolicLink()) return entryAt(path, true);
  return { name: entry.name, path, isFolder: entry.isDirectory(), isLink: false };
}

/** What is on the disk now. A link that leads nowhere is nothing. */
export function entryAt(path: string, isLink = false): Entry | undefined {
  try {
    return { name: basename(path), path, isFolder: statSync(path).isDirectory(), isLink };
  } catch {
    return undefined;
  }
}

function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}
