// The lines of code that a finding is about, with its places underlined.
import type { Place } from "../report.ts";
import { inert, type Paint, type Style, widthOf } from "../terminal.ts";

/** A longer line is cut to this many characters around its marks, so that a minified file cannot flood the log. */
const MAX_LINE_LENGTH = 160;
const CONTEXT_LENGTH = 40;
/** Deeper indentation is cut to this. */
const KEPT_INDENTATION = 4;
const ELLIPSIS = "…";

export function sourceFrame(
  primary: Place,
  related: readonly Place[],
  notes: readonly string[],
  style: Style,
  paint: Paint,
): string[] {
  const places = [primary, ...related];
  const numberWidth = Math.max(...places.map(({ line }) => String(line).length));
  const margin = " ".repeat(numberWidth);
  const gutter = (number = ""): string => paint("blue", `${number.padStart(numberWidth)} |`);
  const lines: string[] = [];

  for (const path of new Set(places.map((place) => place.path))) {
    const inFile = places.filter((place) => place.path === path);
    const [{ line, column } = primary] = inFile;
    const arrow = paint("blue", path === primary.path ? "-->" : ":::");
    lines.push(`${margin}${arrow} ${inert(path)}:${line}:${column}`, gutter());

    const excerpts = inFile.toSorted((left, right) => left.line - right.line).map(excerptOf);
    const dedent = Math.max(0, Math.min(...excerpts.map(({ indentation }) => indentation)) - KEPT_INDENTATION);
    for (const [index, { place, text, markStart, markWidth }] of excerpts.entries()) {
      const previous = excerpts[index - 1];
      if (previous && place.line > previous.place.line + 1) lines.push(paint("blue", "..."));
      if (previous?.place.line !== place.line || previous.text !== text) {
        lines.push(`${gutter(String(place.line))} ${text.slice(dedent)}`);
      }
      const mark =
        place === primary
          ? paint(style, "^".repeat(markWidth))
          : paint("blue", `${"-".repeat(markWidth)} ${inert(place.message)}`);
      lines.push(`${gutter()} ${" ".repeat(markStart - dedent)}${mark}`);
    }
    lines.push(gutter());
  }
  return [...lines, ...notes.map((note) => `${margin} ${paint("blue", "=")} ${note}`)];
}

interface Excerpt {
  readonly place: Place;
  readonly text: string;
  /** These three are in the columns of a terminal. */
  readonly indentation: number;
  readonly markStart: number;
  readonly markWidth: number;
}

function excerptOf(place: Place): Excerpt {
  const source = place.sourceLine.trimEnd();
  const start = Math.min(place.column - 1, source.length);
  const from = source.length > MAX_LINE_LENGTH ? Math.max(0, start - CONTEXT_LENGTH) : 0;
  const to = Math.min(source.length, from + MAX_LINE_LENGTH);
  const end = place.endLine === place.line ? Math.min(place.endColumn - 1, to) : to;
  const before = (from > 0 ? ELLIPSIS : "") + inert(source.slice(from, start));
  const text = before + inert(source.slice(start, to)) + (to < source.length ? ELLIPSIS : "");
  return {
    place,
    text,
    indentation: before.search(/[^ ]|$/),
    markStart: widthOf(before),
    markWidth: Math.max(1, widthOf(inert(source.slice(start, end)))),
  };
}
