import { type SourceFile, textAt } from "../../syntax/source-file.ts";
import type { Span } from "../../syntax/span.ts";
import { bodiesOf, walk } from "../../syntax/walk.ts";
import { lower, pathTo } from "../structure/path.ts";

const MULTILINE_STRING_START = /@\$?"|"""/;

/** The starts of the lines that must not be indented: those in strings, and directives at the left margin. */
export function pinnedLinesIn(file: SourceFile, span: Span): number[] {
  const first = file.lines.lineAt(span.start);
  const last = file.lines.lineAt(span.end);
  if (first === last) return [];

  const fixed = MULTILINE_STRING_START.test(textAt(file, span)) ? stringsIn(file, span) : [];
  const starts: number[] = [];
  for (let line = first + 1; line <= last; line++) {
    const start = file.lines.lineStart(line);
    if (file.text[start] === "#" || fixed.some((text) => text.start < start && start < text.end)) starts.push(start);
  }
  return starts;
}

function stringsIn(file: SourceFile, span: Span): Span[] {
  // Inactive code is not parsed, so all of it stays where it is if it may hold such a string.
  const strings: Span[] = file.inactiveRegions.filter((region) => MULTILINE_STRING_START.test(textAt(file, region)));
  const innermost = pathTo(file, span).at(-1) ?? file.unit;
  for (const root of [innermost, ...bodiesOf(innermost).flatMap((ref) => lower(file, ref) ?? [])]) {
    walk(root, (node) => {
      if (node.kind === "literal" || node.kind === "interpolated-string") strings.push(node);
      return node.start < span.end && span.start < node.end;
    });
  }
  return strings;
}
