// The usual `.gitignore` of a C# repository has hundreds of patterns, of which few could match any one path. Compiling
// and trying them all would be a twentieth of a small solution's check.
import ignore, { type Ignore } from "ignore";
import { memo } from "./memo.ts";

interface Pattern {
  readonly text: string;
  /** Every path that it matches has this in it. */
  readonly literal: string;
}

/** A class of characters is not taken apart, so all from the first bracket to the last counts as one wildcard. */
const NOT_LITERAL = /\[.*\]|[^\w.~-]/s;

/** The patterns of one file. */
export class IgnorePatterns {
  readonly #patterns: readonly Pattern[];
  readonly #matchers = new Map<string, Ignore>();

  constructor(text: string) {
    this.#patterns = text
      .split(/\r?\n/)
      .filter((line) => line !== "" && !line.startsWith("#"))
      .map((line) => ({ text: line, literal: longestLiteralOf(line) }));
  }

  /** Whether the path, or a folder above it, is ignored. There is no answer if no pattern has an opinion. */
  ignores(relativePath: string): boolean | undefined {
    let candidates = "";
    for (const { text, literal } of this.#patterns) if (relativePath.includes(literal)) candidates += `${text}\n`;
    if (candidates === "") return undefined;
    const matcher = memo(this.#matchers, candidates, () =>
      ignore({ ignorecase: false, allowRelativePaths: true }).add(candidates),
    );
    const { ignored, unignored } = matcher.test(relativePath);
    return ignored || unignored ? ignored : undefined;
  }
}

function longestLiteralOf(pattern: string): string {
  if (pattern.includes("\\")) return "";
  return pattern.split(NOT_LITERAL).reduce((longest, part) => (part.length > longest.length ? part : longest));
}
