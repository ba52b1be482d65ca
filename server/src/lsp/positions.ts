import type { Position, Range } from "vscode-languageserver/node";
import type { LineMap } from "../syntax/line-map.ts";
import type { Span } from "../syntax/span.ts";

/** The unit in which the editor counts columns. The analyzer counts UTF-16 units. */
export type Encoding = "utf-8" | "utf-16" | "utf-32";

export interface LinedText {
  readonly text: string;
  readonly lines: LineMap;
}

/** Converts between the analyzer's offsets and the editor's positions. */
export class Positions {
  readonly #encoding: Encoding;

  constructor(encoding: Encoding) {
    this.#encoding = encoding;
  }

  positionAt({ text, lines }: LinedText, offset: number): Position {
    const { line, column } = lines.positionAt(offset);
    if (this.#encoding === "utf-16") return { line, character: column };
    const start = lines.lineStart(line);
    let character = 0;
    for (const codePoint of text.slice(start, start + column)) character += this.#widthOf(codePoint);
    return { line, character };
  }

  rangeOf(file: LinedText, { start, end }: Span): Range {
    return { start: this.positionAt(file, start), end: this.positionAt(file, end) };
  }

  /** A position past the end of its line, or of the text, stands for that end. */
  offsetAt({ text, lines }: LinedText, { line, character }: Position): number {
    return lines.lineStart(line) + this.columnIn(text.slice(lines.lineStart(line), lines.lineEnd(line)), character);
  }

  spanOf(file: LinedText, range: Range): Span {
    const [start, end] = [this.offsetAt(file, range.start), this.offsetAt(file, range.end)];
    return { start: Math.min(start, end), end: Math.max(start, end) };
  }

  /** The UTF-16 column for one of the editor's. A column inside a character stands for the character's start. */
  columnIn(line: string, character: number): number {
    if (this.#encoding === "utf-16") return Math.min(character, line.length);
    let column = 0;
    let remaining = character;
    for (const codePoint of line) {
      remaining -= this.#widthOf(codePoint);
      if (remaining < 0) break;
      column += codePoint.length;
    }
    return column;
  }

  #widthOf(codePoint: string): number {
    return this.#encoding === "utf-32" ? 1 : Buffer.byteLength(codePoint);
  }
}
