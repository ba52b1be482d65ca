// Which files of a project have a word. A large project is asked for thousands, and must not be read whole for each.

import type { SourceFile } from "./source-file.ts";
import { hasWord } from "./words.ts";

/** Making the filters costs about as much as this many plain searches, which is more than a small project asks for. */
const PLAIN_SEARCHES = 24;

export class WordSearch {
  readonly #files: readonly SourceFile[];
  #filters: readonly WordFilter[] | undefined;
  #searches = 0;

  constructor(files: readonly SourceFile[]) {
    this.#files = files;
  }

  filesWith(word: string): SourceFile[] {
    if (++this.#searches > PLAIN_SEARCHES) this.#filters ??= this.#files.map(({ text }) => new WordFilter(text));
    const hash = hashOfWord(word);
    return this.#files.filter(
      ({ text }, index) =>
        (hash === undefined || this.#filters?.[index]?.mayHave(hash) !== false) && hasWord(word, text),
    );
  }
}

/** Code has a new word in every 60 characters or so. Fewer slots make the filter err more, which only costs a search. */
const CHARACTERS_PER_SLOT = 16;

/** The words of a text, as a set of hashes. It may claim a word that the text lacks, and never denies one that it has. */
class WordFilter {
  readonly #slots: Uint8Array;

  constructor(text: string) {
    const slots = new Uint8Array(Math.ceil(text.length / CHARACTERS_PER_SLOT) + 1);
    let hash = 0;
    for (let at = 0; at <= text.length; at++) {
      const code = at < text.length ? text.charCodeAt(at) : 0;
      if (isAsciiWordCode(code)) {
        hash = nextHash(hash, code);
      } else if (hash !== 0) {
        const slot = hash % slots.length;
        slots[slot] = (slots[slot] ?? 0) | bitsOf(hash);
        hash = 0;
      }
    }
    this.#slots = slots;
  }

  mayHave(hash: number): boolean {
    const bits = bitsOf(hash);
    return ((this.#slots[hash % this.#slots.length] ?? 0) & bits) === bits;
  }
}

/** What to ask a `WordFilter` for. Only a word of ASCII letters, digits and underscores has a hash. */
function hashOfWord(word: string): number | undefined {
  let hash = 0;
  for (let at = 0; at < word.length; at++) {
    if (!isAsciiWordCode(word.charCodeAt(at))) return undefined;
    hash = nextHash(hash, word.charCodeAt(at));
  }
  return hash || undefined;
}

function isAsciiWordCode(code: number): boolean {
  const lower = code | 0x20;
  return (lower >= 0x61 && lower <= 0x7a) || (code >= 0x30 && code <= 0x39) || code === 0x5f;
}

/** Never zero, which stands for no word. */
function nextHash(hash: number, code: number): number {
  return Math.imul(hash ^ code, 0x01000193) & 0x3fffffff || 1;
}

function bitsOf(hash: number): number {
  return (1 << ((hash >> 27) & 7)) | (1 << ((hash >> 24) & 7));
}
