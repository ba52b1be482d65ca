import { endOfLine, indentationAt, matchEnd, runLength } from "./characters.ts";
import { Preprocessor, type Trivia } from "./preprocessor.ts";
import { KEYWORDS, MAX_NESTING, PUNCTUATION, TOKEN_CODES, type Tokens, TokenWriter } from "./tokens.ts";

export interface ScannedText {
  readonly tokens: Tokens;
  readonly trivia: Trivia;
  /** Whether a directive is malformed or a comment is never closed. Other errors leave an `invalid` token. */
  readonly hasErrors: boolean;
}

/** Splits the code that `#if` leaves active into tokens, and sets comments and directives aside. */
export function scan(text: string, definedSymbols: ReadonlySet<string>): ScannedText {
  return new Scanner(text, definedSymbols).run();
}

const NUMBER = /0[xXbB][\da-fA-F_]+[uUlL]{0,2}|(?:\d[\d_]*)?\.?\d[\d_]*(?:[eE][+-]?\d[\d_]*)?(?:[fFdDmM]|[uUlL]{0,2})/y;
const ESCAPE = String.raw`\\u[\da-fA-F]{4}|\\U[\da-fA-F]{8}`;
const UNUSUAL_NAME = new RegExp(
  String.raw`@?(?:[\p{ID_Start}_]|${ESCAPE})(?:[\p{ID_Continue}\p{Cf}]|${ESCAPE})*`,
  "uy",
);
// biome-ignore lint/suspicious/noControlCharactersInRegex: C# takes Control-Z for white space.
const UNUSUAL_SPACE = /[\s\u0085\u001a]/y;
const CHARACTER = /'(?:[^'\\\r\n]|\\.[\da-fA-F]{0,8})'/y;
const INTERPOLATED_START = /(?:\$+@?|@\$)(?=")/y;
const STRING_STOP = /["\\{\r\n]/g;
const FORMAT = /[^}"\r\n]*/y;

/** Real code has a token for about every ten characters. A lower guess costs a copy, a higher one unused memory. */
const CHARACTERS_PER_TOKEN = 8;

const IS_NAME_PART = Uint8Array.from({ length: 128 }, (_, code) => Number(/\w/.test(String.fromCharCode(code))));

/** Keywords by first letter and length, so that a word is looked up without being cut out of the text. */
const KEYWORD_BUCKETS: (typeof KEYWORDS)[number][][] = [];
const MAX_KEYWORD_LENGTH = 10;
for (const keyword of KEYWORDS) {
  const bucket = keywordBucket(keyword.charCodeAt(0), keyword.length);
  KEYWORD_BUCKETS[bucket] = [...(KEYWORD_BUCKETS[bucket] ?? []), keyword];
}

function keywordBucket(firstCharacter: number, length: number): number {
  return (firstCharacter - 95) * MAX_KEYWORD_LENGTH + length - 1;
}

/** By first character, longest first. */
const PUNCTUATION_BUCKETS = Array.from({ length: 128 }, (_, code) =>
  PUNCTUATION.filter((spelling) => spelling.charCodeAt(0) === code)
    .sort((a, b) => b.length - a.length)
    .map((spelling) => ({ spelling, code: TOKEN_CODES[spelling] })),
);

interface StringForm {
  readonly isVerbatim: boolean;
  /** How many quotes end it: one, or three and more for a raw string. */
  readonly quotes: number;
  /** How many braces open a hole; 0 if it is not interpolated. */
  readonly braces: number;
}

const PLAIN: StringForm = { isVerbatim: false, quotes: 1, braces: 0 };
const VERBATIM: StringForm = { isVerbatim: true, quotes: 1, braces: 0 };

class Scanner {
  readonly #text: string;
  readonly #writer: TokenWriter;
  readonly #preprocessor: Preprocessor;
  #hasOpenComment = false;
  #openHoles = 0;

  constructor(text: string, definedSymbols: ReadonlySet<string>) {
    this.#text = text;
    this.#writer = new TokenWriter(text.length / CHARACTERS_PER_TOKEN);
    this.#preprocessor = new Preprocessor(text, definedSymbols);
  }

  run(): ScannedText {
    for (let offset = 0; offset < this.#text.length; ) offset = this.#step(offset);
    const hasErrors = this.#hasOpenComment || this.#preprocessor.hasErrors;
    return { tokens: this.#writer.finish(), trivia: this.#preprocessor.trivia, hasErrors };
  }

  /** Reads one token, comment, directive or run of blanks, and returns its end. */
  #step(start: number): number {
    const text = this.#text;
    const first = text.charCodeAt(start);
    if (first === 32 || (first >= 9 && first <= 13)) {
      let end = start + 1;
      while (end < text.length && text.charCodeAt(end) === 32) end++;
      return end;
    }
    if (first >= 128) return this.#unusual(start);
    if (IS_NAME_PART[first] === 1) return first <= 57 ? this.#number(start) : this.#word(start, first);
    switch (text[start]) {
      case "/":
        return text[start + 1] === "/" || text[start + 1] === "*" ? this.#comment(start) : this.#punctuation(start);
      case ".":
        return matchEnd(NUMBER, text, start) > 0 ? this.#number(start) : this.#punctuation(start);
      case '"':
        return this.#string(start, start, PLAIN);
      case "'":
        return this.#character(start);
      case "@":
        return text[start + 1] === '"' ? this.#string(start, start + 1, VERBATIM) : this.#prefixed(start);
      case "$":
        return this.#prefixed(start);
      case "#":
        return indentationAt(text, start) >= 0 ? this.#preprocessor.read(start) : this.#unusual(start);
      default:
        return this.#punctuation(start);
    }
  }

  #add(code: number, start: number, end: number): number {
    this.#writer.add(code, start, end);
    return end;
  }

  #word(start: number, first: number): number {
    const text = this.#text;
    let end = start + 1;
    for (; end < text.length; end++) {
      const next = text.charCodeAt(end);
      if (next >= 128 || next === 92) {
        const longer = matchEnd(UNUSUAL_NAME, text, start);
        if (longer > end) return this.#add(TOKEN_CODES.identifier, start, longer);
        break;
      }
      if (IS_NAME_PART[next] === 0) break;
    }
    const length = end - start;
    const keywords = first >= 95 && length <= MAX_KEYWORD_LENGTH && KEYWORD_BUCKETS[keywordBucket(first, length)];
    if (keywords) {
      for (const keyword of keywords) {
        if (text.startsWith(keyword, start)) return this.#add(TOKEN_CODES[keyword], start, end);
      }
    }
    return this.#add(TOKEN_CODES.identifier, start, end);
  }

  #number(start: number): number {
    return this.#add(TOKEN_CODES["number-literal"], start, matchEnd(NUMBER, this.#text, start));
  }

  #character(start: number): number {
    const end = matchEnd(CHARACTER, this.#text, start);
    return end < 0 ? this.#unusual(start) : this.#add(TOKEN_CODES["char-literal"], start, end);
  }

  #punctuation(start: number): number {
    for (const { spelling, code } of PUNCTUATION_BUCKETS[this.#text.charCodeAt(start)] ?? []) {
      if (spelling.length === 1 || this.#text.startsWith(spelling, start)) {
        return this.#add(code, start, start + spelling.length);
      }
    }
    return this.#unusual(start);
  }

  #unusual(start: number): number {
    if (matchEnd(UNUSUAL_SPACE, this.#text, start) > 0) return start + 1;
    const end = matchEnd(UNUSUAL_NAME, this.#text, start);
    return end < 0 ? this.#add(TOKEN_CODES.invalid, start, start + 1) : this.#add(TOKEN_CODES.identifier, start, end);
  }

  #comment(start: number): number {
    const text = this.#text;
    let end: number;
    if (text[start + 1] === "/") end = endOfLine(text, start);
    else {
      const close = text.indexOf("*/", start + 2);
      this.#hasOpenComment ||= close < 0;
      end = close < 0 ? text.length : close + 2;
    }
    this.#preprocessor.trivia.comments.push({ start, end });
    return end;
  }

  /** Reads what starts with `$` or `@`: an interpolated string, or a name such as `@class`. */
  #prefixed(start: number): number {
    const text = this.#text;
    const quote = matchEnd(INTERPOLATED_START, text, start);
    if (quote < 0 && text[start] === "@") return this.#unusual(start);
    if (quote < 0 || this.#openHoles > MAX_NESTING) {
      return this.#add(TOKEN_CODES.invalid, start, start + Math.max(1, runLength(text, start, "$")));
    }
    const isVerbatim = text[start] === "@" || text[quote - 1] === "@";
    this.#add(TOKEN_CODES["interpolated-start"], start, quote + 1);
    return this.#string(start, quote, { isVerbatim, quotes: 1, braces: quote - start - Number(isVerbatim) });
  }

  #string(start: number, quote: number, prefix: StringForm): number {
    const text = this.#text;
    const quotes = prefix.isVerbatim ? 1 : runLength(text, quote, '"');
    const form = quotes >= 3 ? { ...prefix, quotes } : prefix;
    const stop = this.#stringContent(quote + form.quotes, form);
    if (text[stop] !== '"') return this.#add(TOKEN_CODES.invalid, form.braces > 0 ? stop : start, stop);
    const end = stop + form.quotes;
    if (form.braces > 0) return this.#add(TOKEN_CODES["interpolated-end"], stop, end);
    const hasSuffix = text[end + 1] === "8" && (text[end] === "u" || text[end] === "U");
    return this.#add(TOKEN_CODES["string-literal"], start, hasSuffix ? end + 2 : end);
  }

  /** Returns the offset of the closing quote, or of the end of the line or text if there is none. */
  #stringContent(from: number, form: StringForm): number {
    const text = this.#text;
    const isPlain = form.quotes === 1 && !form.isVerbatim;
    for (let offset = from; ; ) {
      const stop = matchEnd(STRING_STOP, text, offset) - 1;
      if (stop < 0) return text.length;
      const character = text[stop];
      offset = stop + 1;
      if (character === '"') {
        if (form.isVerbatim && text[offset] === '"') offset++;
        else if (form.quotes === 1 || runLength(text, stop, '"') >= form.quotes) return stop;
      } else if (character === "{") {
        if (form.braces > 0) offset = this.#braces(stop, form);
      } else if (isPlain) {
        if (character !== "\\") return stop;
        if (text[offset] === '"' || text[offset] === "\\") offset++;
      }
    }
  }

  /** Reads a run of opening braces in an interpolated string, and the hole if they open one. */
  #braces(start: number, form: StringForm): number {
    const count = runLength(this.#text, start, "{");
    const opensHole = form.quotes === 1 ? count % 2 === 1 : count >= form.braces;
    if (!opensHole) return start + count;
    this.#add(TOKEN_CODES["hole-start"], start + count - form.braces, start + count);
    this.#openHoles++;
    const end = this.#holeContent(start + count);
    this.#openHoles--;
    if (this.#text[end] !== "}") return this.#add(TOKEN_CODES.invalid, end, end);
    return this.#add(TOKEN_CODES["hole-end"], end, end + Math.min(form.braces, runLength(this.#text, end, "}")));
  }

  /** Returns the offset of the brace that closes the hole, or where it is plain that none will. */
  #holeContent(from: number): number {
    const text = this.#text;
    let depth = 0;
    let offset = from;
    while (offset < text.length) {
      const character = text.charAt(offset);
      if (depth === 0 && character === ":") return matchEnd(FORMAT, text, offset);
      // A half-typed hole must not swallow the rest of the file.
      if (depth === 0 && (character === "}" || character === ";")) break;
      if ("([{".includes(character)) depth++;
      else if (depth > 0 && ")]}".includes(character)) depth--;
      offset = this.#step(offset);
    }
    return offset;
  }
}
