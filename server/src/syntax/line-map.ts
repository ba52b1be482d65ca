import { countBelow } from "./sorted.ts";

/** A place in a text. Both count from 0, and the column is in UTF-16 units. */
export interface LinePosition {
  readonly line: number;
  readonly column: number;
}

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

/** Converts between offsets and lines that end in LF, CRLF or CR. The text is scanned on first use. */
export class LineMap {
  readonly #text: string;
  #starts: number[] | undefined;

  constructor(text: string) {
    this.#text = text;
  }

  /** A text that ends with a line break has an empty last line, as in an editor. */
  get count(): number {
    return this.#lineStarts().length;
  }

  lineAt(offset: number): number {
    return Math.max(0, countBelow(this.#lineStarts(), offset + 1) - 1);
  }

  positionAt(offset: number): LinePosition {
    const clamped = Math.max(0, Math.min(offset, this.#text.length));
    const line = this.lineAt(clamped);
    return { line, column: clamped - this.lineStart(line) };
  }

  /** A position past the end of its line, or of the text, stands for that end. */
  offsetAt({ line, column }: LinePosition): number {
    return Math.min(this.lineStart(line) + Math.max(0, column), this.lineEnd(line));
  }

  lineStart(line: number): number {
    return line < 0 ? 0 : (this.#lineStarts()[line] ?? this.#text.length);
  }

  /** Where the line's content ends, before its line break. */
  lineEnd(line: number): number {
    if (line < 0) return 0;
    const next = this.#lineStarts()[line + 1];
    if (next === undefined) return this.#text.length;
    const isPair = this.#text.charCodeAt(next - 1) === LINE_FEED && this.#text.charCodeAt(next - 2) === CARRIAGE_RETURN;
    return next - (isPair ? 2 : 1);
  }

  #lineStarts(): number[] {
    if (this.#starts) return this.#starts;
    const starts = [0];
    const lineBreak = /\r\n?|\n/g;
    while (lineBreak.test(this.#text)) starts.push(lineBreak.lastIndex);
    this.#starts = starts;
    return starts;
  }
}
