import { spellForGrammar } from "../grammar/input.ts";
import { kindAt, MAX_NESTING, TOKEN_CODES, type TokenKind, type Tokens, TokenWriter } from "../scan/tokens.ts";
import { Extents } from "./extents.ts";

/**
 * Turns the tokens of a file that does not parse into ones that do. Each member is put to the grammar on its own. One
 * that fails keeps its header, if that is sound, with a placeholder for its body; otherwise a marker takes its place.
 * So half-typed code in a body leaves the declarations as they were, and with them all that is known of other code.
 * The result depends on the text alone, not on any earlier tree.
 */
export function recover(text: string, tokens: Tokens, accepts: (text: string) => boolean): Tokens {
  return new Recovery(text, tokens, accepts).run();
}

/** The last resort, for a file whose members do not even parse together once each is sound. */
export function abandon(): Tokens {
  return new TokenWriter(0).finish();
}

interface Container {
  readonly isFile: boolean;
  readonly indentation: number;
  readonly depth: number;
}

class Recovery {
  readonly #tokens: Tokens;
  readonly #extents: Extents;
  readonly #accepts: (text: string) => boolean;
  readonly #output: TokenWriter;
  readonly #hasBalancedBraces: boolean;

  constructor(text: string, tokens: Tokens, accepts: (text: string) => boolean) {
    this.#tokens = tokens;
    this.#extents = new Extents(text, tokens);
    this.#accepts = accepts;
    this.#output = new TokenWriter(tokens.codes.length);
    this.#hasBalancedBraces = this.#isBalanced(0, tokens.codes.length);
  }

  run(): Tokens {
    this.#members(0, { isFile: true, indentation: -1, depth: 0 });
    return this.#output.finish();
  }

  /** Returns the index of the token that ends the container. */
  #members(first: number, container: Container): number {
    let index = first;
    while (index < this.#tokens.codes.length && (container.isFile || !this.#ends(container, index))) {
      index = this.#container(index, container) ?? this.#member(index, container);
    }
    return index;
  }

  #ends(container: Container, index: number): boolean {
    const indentation = this.#hasBalancedBraces ? -1 : this.#extents.indentation(index);
    const isOutdented = indentation >= 0 && indentation <= container.indentation;
    if (kindAt(this.#tokens, index) === "}") return true;
    // A type in line with this one follows it, if the members before were indented.
    const startsType = isOutdented && this.#extents.isContainerKeyword(this.#extents.afterModifiers(index));
    return startsType && kindAt(this.#tokens, index - 1) !== "{";
  }

  /** Copies a namespace or a type and recovers inside it. Returns `undefined` if none starts at `first`. */
  #container(first: number, outer: Container): number | undefined {
    const keyword = this.#extents.afterModifiers(first);
    if (!this.#extents.isContainerKeyword(keyword) || outer.depth >= MAX_NESTING) return undefined;
    const open = this.#extents.headerEnd(keyword);
    if (kindAt(this.#tokens, open) !== "{") return undefined;
    const headerEnd = [open, keyword + 2].find((end) => end <= open && this.#parses(first, end, "{}", outer));
    if (headerEnd === undefined) return undefined;
    this.#output.copy(this.#tokens, first, headerEnd);
    this.#output.copy(this.#tokens, open, open + 1);
    if (headerEnd < open) this.#insert("broken-member", open + 1, open + 1);
    const indentation = this.#extents.indentation(first);
    const close = this.#members(open + 1, { isFile: false, indentation, depth: outer.depth + 1 });
    if (kindAt(this.#tokens, close) !== "}") {
      this.#insert("broken-member", close, close);
      this.#insert("}", close, close);
      return close;
    }
    const end = kindAt(this.#tokens, close + 1) === ";" ? close + 2 : close + 1;
    this.#output.copy(this.#tokens, close, end);
    return end;
  }

  #member(first: number, container: Container): number {
    const isBalanced = this.#hasBalancedBraces;
    const byBraces = isBalanced ? this.#extents.byBraces(first) : this.#extents.byAlignedBraces(first);
    if (byBraces !== undefined && this.#keepIfSound(first, byBraces, container)) return byBraces;
    const byLayout = this.#extents.byLayout(first, container.indentation);
    const end = isBalanced ? Math.min(byBraces ?? byLayout, byLayout) : byLayout;
    if (end === byBraces || !this.#keepIfSound(first, end, container)) this.#giveUp(first, end, container);
    return end;
  }

  #keepIfSound(first: number, end: number, container: Container): boolean {
    const isSound = this.#isBalanced(first, end) && this.#parses(first, end, "", container);
    if (isSound) this.#output.copy(this.#tokens, first, end);
    return isSound;
  }

  #giveUp(first: number, end: number, container: Container): void {
    const value = this.#isTooDeep(first, end) ? "too-deep-value" : "broken-value";
    if (container.isFile) {
      // Only a statement has a body that can tell the user that it is too deep.
      if (value === "too-deep-value") this.#insertAll(["return", value, ";"], first, end);
      else this.#insert("broken-member", first, end);
      return;
    }
    if (value === "broken-value" && this.#keepAccessors(first, end, container)) return;
    for (const headerEnd of this.#extents.headerEnds(first, end)) {
      const operators: TokenKind[] = kindAt(this.#tokens, headerEnd) === "=" ? ["="] : ["=>", "="];
      const operator = operators.find((candidate) => this.#parses(first, headerEnd, `${candidate}0;`, container));
      if (operator === undefined) continue;
      this.#output.copy(this.#tokens, first, headerEnd);
      this.#insertAll([operator, value, ";"], headerEnd, end);
      return;
    }
    this.#insert("broken-member", first, end);
  }

  /** Keeps a property, an indexer or an event, with a placeholder for the body of each accessor that is broken. */
  #keepAccessors(first: number, end: number, container: Container): boolean {
    const open = this.#extents.headerEnd(this.#extents.afterModifiers(first));
    const close = end - 1;
    if (kindAt(this.#tokens, open) !== "{" || kindAt(this.#tokens, close) !== "}" || close <= open + 1) return false;
    if (!this.#parses(first, open + 1, "get{}}", container)) return false;
    const isBalanced = this.#isBalanced(first, end);
    const accepts = (from: number, to: number, suffix: string): boolean =>
      this.#accepts(`class x{int x{${spellForGrammar(this.#tokens, from, to).text}${suffix}}}`);
    const accessors: { start: number; body: number; end: number }[] = [];
    for (let start = open + 1; start < close; start = accessors.at(-1)?.end ?? close) {
      const body = this.#extents.afterModifiers(start) + 1;
      if (!this.#extents.isAccessorKeyword(body - 1) || !accepts(start, body, ";")) return false;
      const byLayout = this.#extents.byLayout(start, this.#extents.indentation(first));
      const next = Math.min(close, byLayout, isBalanced ? this.#extents.byBraces(start) : close);
      if (next <= body) return false;
      accessors.push({ start, body, end: next });
    }
    this.#output.copy(this.#tokens, first, open + 1);
    for (const accessor of accessors) {
      const isSound = this.#isBalanced(accessor.start, accessor.end) && accepts(accessor.start, accessor.end, "");
      this.#output.copy(this.#tokens, accessor.start, isSound ? accessor.end : accessor.body);
      if (!isSound) this.#insertAll(["=>", "broken-value", ";"], accessor.body, accessor.end);
    }
    this.#output.copy(this.#tokens, close, end);
    return true;
  }

  #insertAll([lead, value, last]: readonly [TokenKind, TokenKind, TokenKind], first: number, end: number): void {
    this.#insert(lead, first, first);
    this.#insert(value, first, end);
    this.#insert(last, end, end);
  }

  /** Adds a token in place of those from `first` up to `end`, or an empty one after the token before them. */
  #insert(kind: TokenKind, first: number, end: number): void {
    const last = this.#tokens.ends[end - 1] ?? 0;
    this.#output.add(TOKEN_CODES[kind], first < end ? (this.#tokens.starts[first] ?? last) : last, last);
  }

  #parses(first: number, end: number, suffix: string, container: Container): boolean {
    if (this.#isTooDeep(first, end)) return false;
    const text = spellForGrammar(this.#tokens, first, end).text + suffix;
    return this.#accepts(container.isFile ? text : `class x{${text}}`);
  }

  /** A stray closing brace could pair up with the class that `#parses` puts around a member. */
  #isBalanced(first: number, end: number): boolean {
    let depth = 0;
    for (let index = first; index < end && depth >= 0; index++) {
      const kind = kindAt(this.#tokens, index);
      depth += Number(kind === "{") - Number(kind === "}");
    }
    return depth === 0;
  }

  #isTooDeep(first: number, end: number): boolean {
    if (!this.#tokens.isTooDeep) return false;
    const part = new TokenWriter(end - first);
    part.copy(this.#tokens, first, end);
    return part.finish().isTooDeep;
  }
}
