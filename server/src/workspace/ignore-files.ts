// Honours `.gitignore` files as Git does: the nearest one that has an opinion decides.
import { dirname, join } from "node:path";
import type { Disk } from "./disk.ts";
import { IgnorePatterns } from "./ignore-patterns.ts";
import { memo } from "./memo.ts";
import { below, childOf, foldersFrom, isWithin } from "./paths.ts";

interface Rules {
  readonly folder: string;
  readonly patterns: IgnorePatterns;
}

/** What is ignored below one folder. The folder itself was asked for, so rules that would hide it do not count. */
export class IgnoreFiles {
  readonly #disk: Disk;
  readonly #root: string;
  readonly #rulesByFolder = new Map<string, readonly Rules[]>();
  readonly #ignoredFolders = new Map<string, boolean>();
  readonly #ignoredFiles = new Map<string, boolean>();

  constructor(disk: Disk, root: string) {
    this.#disk = disk;
    this.#root = root;
  }

  ignoresFile(path: string): boolean {
    return memo(this.#ignoredFiles, path, () => this.ignoresFolder(dirname(path)) || this.#isMatched(path, ""));
  }

  ignoresFolder(path: string): boolean {
    if (path === this.#root || !isWithin(path, this.#root)) return false;
    return memo(this.#ignoredFolders, path, () => this.ignoresFolder(dirname(path)) || this.#isMatched(path, "/"));
  }

  #isMatched(path: string, suffix: string): boolean {
    for (const { folder, patterns } of this.#rulesOver(dirname(path))) {
      const isIgnored = patterns.ignores(below(path, folder) + suffix);
      if (isIgnored !== undefined) return isIgnored;
    }
    return false;
  }

  /** Nearest first. Those of an outer repository end where an inner one begins. */
  #rulesOver(folder: string): readonly Rules[] {
    return memo(this.#rulesByFolder, folder, () => {
      const own = this.#rulesIn(folder);
      if (this.#isRepository(folder)) return own;
      if (folder !== this.#root) return [...own, ...this.#rulesOver(dirname(folder))];
      const above = foldersFrom(folder).slice(1);
      const outer = above.slice(0, above.findIndex((each) => this.#isRepository(each)) + 1);
      const rules = outer.flatMap((each) => this.#rulesIn(each));
      return [...own, ...rules.filter((each) => !each.patterns.ignores(`${below(folder, each.folder)}/`))];
    });
  }

  #isRepository(folder: string): boolean {
    return this.#disk.find(childOf(folder, ".git")) !== undefined;
  }

  #rulesIn(folder: string): Rules[] {
    return [childOf(folder, ".gitignore"), join(folder, ".git", "info", "exclude")].flatMap((written) => {
      const path = this.#disk.findFile(written);
      const text = path && this.#disk.readText(path);
      return text ? { folder, patterns: new IgnorePatterns(text) } : [];
    });
  }
}
