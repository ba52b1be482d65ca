// File specifications as MSBuild reads them: `*`, `?` and `**`, either kind of slash, and no regard for letter case.
import { dirname } from "node:path";
import picomatch from "picomatch";
import type { Disk } from "../disk.ts";
import { memo } from "../memo.ts";
import { below, isWithin, resolveWritten } from "../paths.ts";
import { unescapeText } from "./text.ts";

/** Real patterns have three or four. Matching time is a power of their number, so a pattern with more matches nothing. */
const MAX_STARS = 8;

interface Glob {
  /** The folder before the first wildcard. */
  readonly base: string;
  /** The rest, with forward slashes. */
  readonly pattern: string;
}

export function hasWildcard(specification: string): boolean {
  return /[*?]/.test(specification);
}

function parseGlob(folder: string, specification: string): Glob {
  const path = specification.replaceAll("\\", "/");
  const split = path.lastIndexOf("/", path.search(/[*?]/)) + 1;
  return {
    base: resolveWritten(folder, unescapeText(path.slice(0, split))),
    pattern: unescapeText(path.slice(split)).replace(/\/{2,}/g, "/"),
  };
}

/** Projects repeat the same few patterns, each under its own base. */
const matchers = new Map<string, (path: string) => boolean>();

function matcherOf(pattern: string): (path: string) => boolean {
  return memo(matchers, pattern, () => {
    if ((pattern.match(/\*+/g)?.length ?? 0) > MAX_STARS) return () => false;
    // To MSBuild, brackets and braces are ordinary characters, and `*.*` also matches a name without a dot.
    const literal = pattern.replace(/[[\]{}()!+@|^$"]/g, "\\$&").replace(/(^|\/)\*\.\*$/, "$1*");
    return picomatch(literal, { dot: true, nocase: true });
  });
}

/** A list of paths and globs, as in `Exclude` and `Remove`. */
export class PathSet {
  readonly #paths = new Set<string>();
  readonly #globs: Glob[] = [];

  constructor(folder: string, specifications: readonly string[]) {
    for (const each of specifications) {
      if (hasWildcard(each)) {
        const { base, pattern } = parseGlob(folder, each);
        this.#globs.push({ base: base.toLowerCase(), pattern });
      } else this.#paths.add(resolveWritten(folder, unescapeText(each)).toLowerCase());
    }
  }

  has(path: string): boolean {
    const key = path.toLowerCase();
    return this.#paths.has(key) || this.#globs.some((glob) => matches(glob, key));
  }

  /** Whether it has everything below a folder, so that there is no need to look inside. */
  covers(folder: string): boolean {
    const key = folder.toLowerCase();
    return this.#globs.some(
      (glob) => glob.pattern.endsWith("**") && (glob.pattern === "**" ? isWithin(key, glob.base) : matches(glob, key)),
    );
  }
}

function matches({ base, pattern }: Glob, path: string): boolean {
  return path.length > base.length && isWithin(path, base) && matcherOf(pattern)(below(path, base));
}

/** The files that a specification with wildcards stands for. */
export function expandGlob(disk: Disk, folder: string, specification: string, excluded?: PathSet): string[] {
  const { base: written, pattern } = parseGlob(folder, specification);
  const base = disk.findFolder(written);
  // `$(Unset)/**/*.cs` would search the whole drive.
  if (base === undefined || dirname(base) === base) return [];
  const maxDepth = pattern.includes("**") ? Number.POSITIVE_INFINITY : pattern.split("/").length - 1;
  const isMatch = matcherOf(pattern);
  return disk
    .filesBelow(base, ({ path }) => below(path, base).split("/").length <= maxDepth && !excluded?.covers(path))
    .map(({ path }) => path)
    .filter((path) => isMatch(below(path, base)) && !excluded?.has(path));
}
