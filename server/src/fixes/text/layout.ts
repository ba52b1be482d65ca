// Questions about how a file's text is laid out: lines, indentation, comments and directives.
import { type SourceFile, textAt } from "../../syntax/source-file.ts";
import { encloses, type Span } from "../../syntax/span.ts";
import { offsetsOfWord } from "../../syntax/words.ts";

export function spanning(first: Span, last: Span): Span {
  return { start: first.start, end: last.end };
}

export function sameSpan(a: Span, b: Span): boolean {
  return a.start === b.start && a.end === b.end;
}

export function lineStartAt(file: SourceFile, offset: number): number {
  return file.lines.lineStart(file.lines.lineAt(offset));
}

function lineEndAt(file: SourceFile, offset: number): number {
  return file.lines.lineEnd(file.lines.lineAt(offset));
}

export function onOneLine(file: SourceFile, from: number, to: number): boolean {
  return file.lines.lineAt(from) === file.lines.lineAt(to);
}

/** The white space at the start of the line that holds `offset`. */
export function indentationAt(file: SourceFile, offset: number): string {
  const start = lineStartAt(file, offset);
  let end = start;
  while (file.text[end] === " " || file.text[end] === "\t") end++;
  return file.text.slice(start, end);
}

export function startsLine(file: SourceFile, offset: number): boolean {
  return skipSpaceBack(file, offset) <= lineStartAt(file, offset);
}

export function endsLine(file: SourceFile, offset: number): boolean {
  return skipSpace(file, offset) >= lineEndAt(file, offset);
}

export function isBlankLine(file: SourceFile, line: number): boolean {
  return line >= 0 && line < file.lines.count && endsLine(file, file.lines.lineStart(line));
}

export function skipSpace(file: SourceFile, offset: number): number {
  let end = offset;
  while (/\s/.test(file.text[end] ?? "")) end++;
  return end;
}

export function skipSpaceBack(file: SourceFile, offset: number): number {
  let start = offset;
  while (/\s/.test(file.text[start - 1] ?? "")) start--;
  return start;
}

export function commentsIn(file: SourceFile, span: Span): Span[] {
  return file.comments.filter((comment) => encloses(span, comment));
}

/** Where the token before `offset` ends. */
export function previousTokenEnd(file: SourceFile, offset: number): number {
  let end = skipSpaceBack(file, offset);
  for (let comment = commentEndingAt(file, end); comment; comment = commentEndingAt(file, end)) {
    end = skipSpaceBack(file, comment.start);
  }
  return end;
}

/** A comment's span may include white space at its end. */
function commentEndingAt(file: SourceFile, end: number): Span | undefined {
  return file.comments.find((comment) => comment.start < end && end <= comment.end);
}

/** Takes in a comment that follows on the same line and ends it. */
export function withTrailingComment(file: SourceFile, span: Span): Span {
  const next = skipSpace(file, span.end);
  if (file.text[next] !== "/" || !onOneLine(file, span.end, next)) return span;
  const comment = file.comments.find(({ start }) => start === next);
  return comment && endsLine(file, comment.end) ? spanning(span, comment) : span;
}

/** Takes in the comments on the lines directly above, which are about what follows them. */
export function withLeadingComments(file: SourceFile, span: Span): Span {
  let { start } = span;
  if (!startsLine(file, start)) return span;
  for (;;) {
    const comment = commentEndingAt(file, skipSpaceBack(file, start));
    const isAbove = comment && file.lines.lineAt(start) - file.lines.lineAt(comment.end) === 1;
    if (!isAbove || !startsLine(file, comment.start)) return { start, end: span.end };
    start = comment.start;
  }
}

export function withComments(file: SourceFile, span: Span): Span {
  return withLeadingComments(file, withTrailingComment(file, span));
}

export function hasDirectives(file: SourceFile, span: Span): boolean {
  return file.directives.some((directive) => encloses(span, directive));
}

/** How many `#if`s are opened in the span and not closed. Missing when the span leaves a branch that it began in. */
export function openConditionsIn(file: SourceFile, span: Span): number | undefined {
  let depth = 0;
  for (const directive of file.directives) {
    if (!encloses(span, directive)) continue;
    if (directive.name === "if") depth++;
    else if (depth === 0 && ["elif", "else", "endif"].includes(directive.name)) return undefined;
    else if (directive.name === "endif") depth--;
  }
  return depth;
}

/** Whether both ends are in the same branch of the same `#if`, so that braces put around the span stay paired. */
export function hasBalancedDirectives(file: SourceFile, span: Span): boolean {
  return openConditionsIn(file, span) === 0;
}

/** Whether code that `#if` leaves out of this build may use the name, in ways that no analysis has seen. */
export function isNamedInInactiveCode(file: SourceFile, name: string, within: Span): boolean {
  return file.inactiveRegions.some(
    (region) =>
      region.start < within.end && within.start < region.end && occurrencesOf(name, textAt(file, region)).length > 0,
  );
}

/** The offsets of a simple name in a text, other than after a dot. */
export function occurrencesOf(name: string, text: string): number[] {
  const followsDot = (at: number): boolean => at > 1 && text[at - 1] === "." && text[at - 2] !== ".";
  return offsetsOfWord(name, text).filter((at) => !followsDot(at));
}
