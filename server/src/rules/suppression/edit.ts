import type { Fix, TextEdit } from "../../fixes/fix.ts";
import type { SourceFile } from "../../syntax/source-file.ts";
import type { Finding } from "../finding.ts";
import { IGNORE_KEYWORD } from "./comments.ts";

/** What the user is to replace with their own words. */
const REASON = "reason";

/** Writes the comment, and not a pragma, because Roslyn's IDE0079 offers to remove pragmas that it does not know. */
export function suppressionFix({ file, span, rule }: Finding): Fix {
  return {
    title: `Suppress ${rule.code} on this line`,
    safety: "safe",
    edits: () => [commentEdit(file, span.start, `${IGNORE_KEYWORD} ${rule.code}: ${REASON}`)],
  };
}

function commentEdit(file: SourceFile, offset: number, words: string): TextEdit {
  const { text, lines } = file;
  const line = lines.lineAt(offset);
  const start = lines.lineStart(line);
  const before = text.slice(start, offset);
  // A line that begins inside a block comment or a string, with the finding in one of its holes, has no line above
  // it for a comment. An inline one is right anywhere, so it does no harm to take a line for such a one.
  const mayBeginInsideText = before.includes("*/") || (/[{"]/.test(before) && isInsideString(text, start));
  if (mayBeginInsideText) return { file, start: offset, end: offset, text: `/* ${words} */ ` };
  const indentation = /^[ \t]*/.exec(before)?.[0] ?? "";
  const lineBreak = /\r\n?|\n/.exec(text.slice(lines.lineEnd(Math.max(0, line - 1))))?.[0] ?? "\n";
  return { file, start, end: start, text: `${indentation}// ${words}${lineBreak}` };
}

/** Comments and character literals are matched only so that the quotes in them are passed over. */
function isInsideString(text: string, offset: number): boolean {
  const strings =
    /\/\/.*|\/\*[\s\S]*?\*\/|'(?:\\.|[^'\\\n])+'|("{3,})[\s\S]*?\1|@\$?"(?:""|[^"])*"|"(?:\\.|[^"\\\n])*"/g;
  for (const match of text.matchAll(strings)) {
    if (match.index + match[0].length > offset) return match.index < offset;
  }
  return false;
}
