import type { Identifier } from "../ast.ts";
import { NONE } from "../collections.ts";
import { type Construct, constructAt, type Outline } from "../grammar/outline.ts";
import { isNameAt, kindAt, MAX_NESTING, type TokenKind, type Tokens } from "../scan/tokens.ts";
import type { SkippedBody } from "../source-file.ts";
import { decodeEscapes } from "./literals.ts";

/** Abandons the body or the declaration that is being lowered. */
export class Unreadable extends Error {
  readonly reason: SkippedBody["skipped"];

  constructor(reason: SkippedBody["skipped"]) {
    super(reason);
    this.reason = reason;
  }
}

/** A cursor over a file's tokens that also knows which declaration tree-sitter found at each. */
export class Reader {
  readonly text: string;
  readonly tokens: Tokens;
  readonly #outline: Outline;
  index: number;
  kind: TokenKind;
  depth = 0;
  /** How many colons ahead belong to enclosing conditionals or to a `case` label. */
  awaitedColons = 0;
  /** Inside a query, words such as `where` and `select` are not names. */
  isInQuery = false;
  /** Whether a lookahead stopped at the nesting limit, which is then the cause of any failure after it. */
  hasGivenUpOnType = false;
  /** How many declarations were lost so far. */
  lostDeclarations = 0;

  constructor(text: string, tokens: Tokens, outline: Outline, index: number) {
    this.text = text;
    this.tokens = tokens;
    this.#outline = outline;
    this.index = index;
    this.kind = kindAt(tokens, index);
  }

  /** The offset of the current token. */
  get start(): number {
    return this.tokens.starts[this.index] ?? this.text.length;
  }

  /** The offset after the last token that was consumed. */
  get end(): number {
    return this.tokens.ends[this.index - 1] ?? 0;
  }

  get construct(): Construct {
    return constructAt(this.#outline, this.index);
  }

  /** The index after the last token of the construct that starts here. */
  get constructEnd(): number {
    return this.#outline.ends[this.index] ?? 0;
  }

  is(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  kindAt(index: number): TokenKind {
    return kindAt(this.tokens, index);
  }

  peek(distance = 1): TokenKind {
    return kindAt(this.tokens, this.index + distance);
  }

  isNameAt(index: number): boolean {
    return isNameAt(this.tokens, index);
  }

  /** The index after the bracket that closes the one at `index`. */
  afterBrackets(index: number): number {
    return (this.tokens.closers[index] || this.tokens.codes.length) + 1;
  }

  seek(index: number): void {
    this.index = index;
    this.kind = kindAt(this.tokens, index);
  }

  next(): void {
    this.kind = kindAt(this.tokens, ++this.index);
  }

  accept(kind: TokenKind): boolean {
    if (this.kind !== kind) return false;
    this.next();
    return true;
  }

  expect(kind: TokenKind): void {
    if (this.kind !== kind) this.fail();
    this.next();
  }

  fail(): never {
    throw new Unreadable(this.kind === "too-deep-value" || this.hasGivenUpOnType ? "too-deep" : "syntax-error");
  }

  /** Counts a level of nesting. `leave` takes it back. */
  enter(): void {
    if (++this.depth > MAX_NESTING + 1) throw new Unreadable("too-deep");
  }

  leave<T>(result: T): T {
    this.depth--;
    return result;
  }

  /** Consumes any token and returns it as written. */
  spelling(): string {
    const start = this.start;
    this.next();
    return this.text.slice(start, this.end);
  }

  identifier(): Identifier {
    if (!this.isNameAt(this.index)) this.fail();
    const start = this.start;
    let text = this.spelling();
    if (text[0] === "@") text = text.slice(1);
    return { start, end: this.end, text: text.includes("\\") ? decodeEscapes(text) : text };
  }

  /** Reads `item, item`. */
  separated<T>(readItem: (reader: Reader) => T): T[] {
    const items = [readItem(this)];
    while (this.accept(",")) items.push(readItem(this));
    return items;
  }

  /** Reads `open item, item close`. The list may be empty, or end in a comma. */
  list<T>(open: TokenKind, close: TokenKind, readItem: (reader: Reader) => T): readonly T[] {
    this.expect(open);
    if (this.accept(close)) return NONE;
    const items = [readItem(this)];
    while (this.accept(",") && this.kind !== close) items.push(readItem(this));
    this.expect(close);
    return items;
  }
}
