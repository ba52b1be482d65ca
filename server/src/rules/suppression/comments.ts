// `// disposal-ignore DL201: reason` covers its own line or, standing alone, the next.
import type { SourceFile } from "../../syntax/source-file.ts";
import type { Span } from "../../syntax/span.ts";

export const IGNORE_KEYWORD = "disposal-ignore";

export interface IgnoreComment extends Span {
  /** Codes or names of rules, as written. */
  readonly names: readonly string[];
  readonly standsAlone: boolean;
  /** The line that it covers, from 0. */
  readonly line: number;
}

const IGNORE_COMMENT = /^\/[/*]\s*disposal-ignore(?![\w-])[ \t]*(\w[\w-]*(?:[ \t]*,[ \t]*\w[\w-]*|[ \t]+DL\d+\b)*)?/i;

export function ignoreCommentsOf(file: SourceFile): IgnoreComment[] {
  if (!file.text.includes(IGNORE_KEYWORD)) return [];
  const { text, lines } = file;
  const comments: IgnoreComment[] = [];
  /** For each line on which a comment stands alone, the first line after it that is not another such comment. */
  const codeLineFrom = new Map<number, number>();
  for (const { start, end } of file.comments.toReversed()) {
    const [first, last] = [lines.lineAt(start), lines.lineAt(end)];
    const around = text.slice(lines.lineStart(first), start) + text.slice(end, lines.lineEnd(last));
    const standsAlone = around.trim() === "";
    const line = standsAlone ? (codeLineFrom.get(last + 1) ?? last + 1) : first;
    if (standsAlone) codeLineFrom.set(first, line);
    const match = IGNORE_COMMENT.exec(text.slice(start, end));
    if (match) comments.push({ start, end, names: match[1]?.split(/[\s,]+/) ?? [], standsAlone, line });
  }
  return comments.reverse();
}
