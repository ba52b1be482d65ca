const LINE_BREAK = /[\n\r\u0085\u2028\u2029]/g;

/** The offset of the first line break at or after `offset`, or the end of the text. */
export function endOfLine(text: string, offset: number): number {
  LINE_BREAK.lastIndex = offset;
  return LINE_BREAK.test(text) ? LINE_BREAK.lastIndex - 1 : text.length;
}

/** Where a sticky pattern's match at `offset` ends, or -1. It allocates nothing, unlike `exec`. */
export function matchEnd(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

export function runLength(text: string, offset: number, character: string): number {
  let end = offset;
  while (text[end] === character) end++;
  return end - offset;
}

/** How many blanks stand before `offset` on its line, or -1 if anything else does. */
export function indentationAt(text: string, offset: number): number {
  let start = offset;
  for (; start > 0; start--) {
    const character = text.charAt(start - 1);
    if (character > " " && character < "\u0085") return -1;
    if (character === " " || character === "\t") continue;
    if (endOfLine(character, 0) === 0) break;
    if (character.trim() !== "") return -1;
  }
  return offset - start;
}
