/** Words that are keywords in some places and names in all others. */
// biome-ignore format: a word list
const CONTEXTUAL_KEYWORDS = [
  "_", "alias", "allows", "and", "ascending", "assembly", "async", "await", "by", "descending", "equals", "extension",
  "file", "from", "global", "group", "into", "join", "let", "managed", "module", "nameof", "nint", "not", "nuint", "on",
  "or", "orderby", "partial", "record", "required", "scoped", "select", "unmanaged", "var", "when", "where", "with",
  "yield",
] as const;

// biome-ignore format: a word list
const TYPE_KEYWORDS = [
  "bool", "byte", "char", "decimal", "double", "float", "int", "long", "object", "sbyte", "short", "string", "uint",
  "ulong", "ushort", "void",
] as const;

// biome-ignore format: a word list
const OTHER_KEYWORDS = [
  "__makeref", "__reftype", "__refvalue", "abstract", "as", "base", "break", "case", "catch", "checked", "class",
  "const", "continue", "default", "delegate", "do", "else", "enum", "event", "explicit", "extern", "false", "finally",
  "fixed", "for", "foreach", "goto", "if", "implicit", "in", "interface", "internal", "is", "lock", "namespace", "new",
  "null", "operator", "out", "override", "params", "private", "protected", "public", "readonly", "ref", "return",
  "sealed", "sizeof", "stackalloc", "static", "struct", "switch", "this", "throw", "true", "try", "typeof",
  "unchecked", "unsafe", "using", "virtual", "volatile", "while",
] as const;

/** There is no `>>`: it is two tokens, because it may close two lists of type arguments. */
// biome-ignore format: a word list
export const PUNCTUATION = [
  "(", ")", "[", "]", "{", "}", ";", ",", ".", "..", ":", "::", "?", "??", "??=", "=", "==", "=>", "!", "!=", "<", "<=",
  "<<", "<<=", ">", ">=", "+", "++", "+=", "-", "--", "-=", "->", "*", "*=", "/", "/=", "%", "%=", "&", "&&", "&=", "|",
  "||", "|=", "^", "^=", "~",
] as const;

export const KEYWORDS = [...CONTEXTUAL_KEYWORDS, ...TYPE_KEYWORDS, ...OTHER_KEYWORDS] as const;

export const TOKEN_KINDS = [
  "identifier",
  ...KEYWORDS,
  "number-literal",
  "char-literal",
  "string-literal",
  // An interpolated string is its two ends and, for each hole, the tokens between a start and an end.
  "interpolated-start",
  "interpolated-end",
  "hole-start",
  "hole-end",
  ...PUNCTUATION,
  "invalid",
  // Recovery puts one of these three in place of the code that it gives up.
  "broken-value",
  "too-deep-value",
  "broken-member",
  "end-of-file",
] as const;

export type TokenKind = (typeof TOKEN_KINDS)[number];

/** The number under which a kind is stored in `Tokens.codes`. */
export const TOKEN_CODES = Object.fromEntries(TOKEN_KINDS.map((kind, code) => [kind, code])) as Readonly<
  Record<TokenKind, number>
>;

const LAST_NAME_CODE = CONTEXTUAL_KEYWORDS.length;
const LAST_TYPE_KEYWORD_CODE = LAST_NAME_CODE + TYPE_KEYWORDS.length;
const LAST_WORD_CODE = KEYWORDS.length;

/** The deepest nesting that is analyzed. Higher risks the stack of every recursive pass; lower skips generated code. */
export const MAX_NESTING = 500;

/** The tokens of a file's active code, as parallel arrays. */
export interface Tokens {
  readonly codes: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** For an opening bracket, the index of the one that closes it, or 0 if none does. */
  readonly closers: Int32Array;
  /** Whether every opening bracket is closed. */
  readonly isClosed: boolean;
  /** Whether brackets nest more than `MAX_NESTING` deep inside some member. */
  readonly isTooDeep: boolean;
}

export function kindAt(tokens: Tokens, index: number): TokenKind {
  return TOKEN_KINDS[tokens.codes[index] ?? TOKEN_CODES["end-of-file"]] ?? "end-of-file";
}

/** Whether the token can be a name: an identifier or a contextual keyword. */
export function isNameAt(tokens: Tokens, index: number): boolean {
  return (tokens.codes[index] ?? Infinity) <= LAST_NAME_CODE;
}

export function isTypeKeywordAt(tokens: Tokens, index: number): boolean {
  const code = tokens.codes[index] ?? 0;
  return code > LAST_NAME_CODE && code <= LAST_TYPE_KEYWORD_CODE;
}

export function isWordAt(tokens: Tokens, index: number): boolean {
  return (tokens.codes[index] ?? Infinity) <= LAST_WORD_CODE;
}

/** Whether nothing stands between a token and the one before it. */
export function touchesPrevious(tokens: Tokens, index: number): boolean {
  return tokens.starts[index] === tokens.ends[index - 1];
}

/** Room for the namespaces and types around a member, whose braces do not count toward its nesting. */
const ENCLOSING_BRACES = 20;
const MAX_BRACKET_DEPTH = MAX_NESTING + ENCLOSING_BRACES;

const CLOSER_CODES = new Uint8Array(TOKEN_KINDS.length);
CLOSER_CODES[TOKEN_CODES["("]] = TOKEN_CODES[")"];
CLOSER_CODES[TOKEN_CODES["["]] = TOKEN_CODES["]"];
CLOSER_CODES[TOKEN_CODES["{"]] = TOKEN_CODES["}"];
CLOSER_CODES[TOKEN_CODES["interpolated-start"]] = TOKEN_CODES["interpolated-end"];

export class TokenWriter {
  count = 0;
  #codes: Uint8Array;
  #starts: Int32Array;
  #ends: Int32Array;

  constructor(expectedCount: number) {
    const capacity = Math.ceil(expectedCount) + 1;
    this.#codes = new Uint8Array(capacity);
    this.#starts = new Int32Array(capacity);
    this.#ends = new Int32Array(capacity);
  }

  add(code: number, start: number, end: number): void {
    if (this.count === this.#codes.length) this.#grow();
    this.#codes[this.count] = code;
    this.#starts[this.count] = start;
    this.#ends[this.count++] = end;
  }

  copy(tokens: Tokens, from: number, to: number): void {
    for (let index = from; index < to; index++) {
      this.add(tokens.codes[index] ?? 0, tokens.starts[index] ?? 0, tokens.ends[index] ?? 0);
    }
  }

  finish(): Tokens {
    const codes = this.#codes.slice(0, this.count);
    const closers = new Int32Array(this.count);
    const open: number[] = [];
    let awaited = -1;
    let isTooDeep = false;
    for (let index = 0; index < codes.length; index++) {
      const code = codes[index] ?? 0;
      if (code === awaited) {
        closers[open.pop() ?? 0] = index;
        awaited = open.length === 0 ? -1 : (CLOSER_CODES[codes[open[open.length - 1] ?? 0] ?? 0] ?? -1);
      } else if (CLOSER_CODES[code] !== 0) {
        awaited = CLOSER_CODES[code] ?? -1;
        if (open.push(index) > MAX_BRACKET_DEPTH) isTooDeep = true;
      }
    }
    return {
      codes,
      starts: this.#starts.slice(0, this.count),
      ends: this.#ends.slice(0, this.count),
      closers,
      isClosed: open.length === 0,
      isTooDeep,
    };
  }

  #grow(): void {
    const larger = new TokenWriter(this.count * 2);
    larger.#codes.set(this.#codes);
    larger.#starts.set(this.#starts);
    larger.#ends.set(this.#ends);
    this.#codes = larger.#codes;
    this.#starts = larger.#starts;
    this.#ends = larger.#ends;
  }
}
