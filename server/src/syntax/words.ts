const WORD_CHARACTER = /[\p{L}\p{N}_]/u;

/** Where a text has the whole word. A pattern for each word would take V8 a millisecond to compile. */
export function offsetsOfWord(word: string, text: string): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(word); at >= 0 && word !== ""; at = text.indexOf(word, at + word.length)) {
    if (!WORD_CHARACTER.test(text.charAt(at - 1) + text.charAt(at + word.length))) offsets.push(at);
  }
  return offsets;
}
