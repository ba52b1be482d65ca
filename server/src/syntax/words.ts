const WORD_CHARACTER = /[\p{L}\p{N}_]/u;

/** Where a text has the whole word. A pattern for each word would take V8 a millisecond to compile. */
export function offsetsOfWord(word: string, text: string): number[] {
  const offsets: number[] = [];
  for (let at = nextOffset(word, text, 0); at >= 0; at = nextOffset(word, text, at + word.length)) offsets.push(at);
  return offsets;
}

export function hasWord(word: string, text: string): boolean {
  return nextOffset(word, text, 0) >= 0;
}

function nextOffset(word: string, text: string, from: number): number {
  for (let at = text.indexOf(word, from); at >= 0 && word !== ""; at = text.indexOf(word, at + word.length)) {
    if (!WORD_CHARACTER.test(text.charAt(at - 1) + text.charAt(at + word.length))) return at;
  }
  return -1;
}
