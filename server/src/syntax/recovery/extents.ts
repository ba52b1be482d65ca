/** Finds where members end in code that does not parse, from brackets, modifiers and indentation alone. */
import { indentationAt } from "../scan/characters.ts";
import { ACCESS_MODIFIERS, isModifierAt } from "../scan/modifiers.ts";
import { isNameAt, kindAt, type TokenKind, type Tokens } from "../scan/tokens.ts";

/** These carry a member or a top-level statement on, even at the start of a line. */
const CONTINUATIONS: ReadonlySet<TokenKind> = new Set(["else", "catch", "finally", "=", "{", "where", ":", ")", "]"]);
const HEADER_ENDS: ReadonlySet<TokenKind> = new Set(["{", "}", ";", "=", "=>", "end-of-file"]);
const ACCESSOR_KEYWORDS: ReadonlySet<string> = new Set(["get", "set", "init", "add", "remove"]);
const CONTAINER_KEYWORDS: ReadonlySet<TokenKind> = new Set(["namespace", "class", "struct", "interface"]);

export class Extents {
  readonly #text: string;
  readonly #tokens: Tokens;

  constructor(text: string, tokens: Tokens) {
    this.#text = text;
    this.#tokens = tokens;
  }

  /** The indentation of the token's line if the token starts it, or -1. */
  indentation(index: number): number {
    const start = this.#tokens.starts[index];
    return start === undefined ? -1 : indentationAt(this.#text, start);
  }

  /** Steps over the attributes and modifiers of the member that starts at `first`. */
  afterModifiers(first: number): number {
    let index = first;
    while (kindAt(this.#tokens, index) === "[" && this.#closer(index) > 0) index = this.#closer(index) + 1;
    while (isModifierAt(this.#tokens, index)) index++;
    return index;
  }

  /** Whether a namespace, a type with members or an extension block has its keyword at `index`. */
  isContainerKeyword(index: number): boolean {
    const kind = kindAt(this.#tokens, index);
    const next = kindAt(this.#tokens, index + 1);
    if (kind === "record") return isNameAt(this.#tokens, index + 1) || CONTAINER_KEYWORDS.has(next);
    return kind === "extension" ? next === "(" || next === "<" : CONTAINER_KEYWORDS.has(kind);
  }

  isAccessorKeyword(index: number): boolean {
    const { starts, ends } = this.#tokens;
    return ACCESSOR_KEYWORDS.has(this.#text.slice(starts[index] ?? 0, ends[index] ?? 0));
  }

  /** The first token from `index` on that opens a body or a value, ends a member, or must start another. */
  headerEnd(index: number): number {
    let at = index;
    for (; !HEADER_ENDS.has(kindAt(this.#tokens, at)) && !this.#startsMember(at); at++) at = this.#closer(at) || at;
    return at;
  }

  /** Where the header of the member from `first` up to `end` may stop: before its body, or after its parameters. */
  headerEnds(first: number, end: number): number[] {
    const head = this.afterModifiers(first);
    const beforeBody = Math.min(end, this.headerEnd(head));
    for (let index = head + 1; index < beforeBody; index++) {
      const afterParameters = kindAt(this.#tokens, index) === "(" ? this.#closer(index) + 1 : 0;
      if (afterParameters > index && afterParameters < beforeBody) return [beforeBody, afterParameters];
    }
    return [beforeBody];
  }

  /** The end of the member at `first` if its braces are to be trusted. */
  byBraces(first: number): number {
    return this.#end(first, -1);
  }

  /** Like `byBraces`, for a file that lacks a brace somewhere: `undefined` unless the indentation agrees. */
  byAlignedBraces(first: number): number | undefined {
    const open = this.headerEnd(this.afterModifiers(first));
    if (kindAt(this.#tokens, open) === "{" && this.#closer(open) === 0) return undefined;
    const end = this.byBraces(first);
    const indentation = this.indentation(first);
    const last = this.indentation(end - 1);
    const isAligned = last < 0 || last === indentation;
    return isAligned && !this.#continues(first, end, indentation) ? end : undefined;
  }

  /** The end of the member at `first` by its indentation, where that sets it off from the container around it. */
  byLayout(first: number, containerIndentation: number): number {
    const indentation = this.indentation(first);
    return this.#end(first, indentation > containerIndentation ? indentation : -1);
  }

  #end(first: number, indentation: number): number {
    const tokens = this.#tokens;
    const head = this.afterModifiers(first);
    let depth = 0;
    let hasValue = false;
    for (let index = head; index < tokens.codes.length; index++) {
      const kind = kindAt(tokens, index);
      if (index > head && this.#startsMember(index)) return index;
      const own = indentation >= 0 && index > head ? this.indentation(index) : -1;
      if (own >= 0 && own <= indentation && !CONTINUATIONS.has(kind)) {
        if (kind !== "}" || own < indentation) return index;
        depth = 1;
      }
      if (kind === "{") depth++;
      else if (kind === "}" && depth-- === 0) {
        if (indentation < 0) return Math.max(index, first + 1);
        depth = 0;
      } else if (depth === 0 && (kind === "=" || kind === "=>")) hasValue = true;
      else if (depth === 0 && kind === "(") index = this.#closer(index) || index;
      const mayEnd = depth === 0 && (kind === ";" || (kind === "}" && !hasValue));
      if (mayEnd && !this.#continues(first, index + 1, indentation)) return index + 1;
    }
    return tokens.codes.length;
  }

  #continues(first: number, next: number, indentation: number): boolean {
    const kind = kindAt(this.#tokens, next);
    if (kind === "else" || kind === "catch" || kind === "finally" || kind === "=") return true;
    if (kind === "while" && kindAt(this.#tokens, first) === "do") return true;
    if (indentation < 0) return false;
    // More on this line, deeper lines, or a brace in line with the member show that an opening brace is missing.
    const own = this.indentation(next);
    return own < 0 || own > indentation || (own === indentation && kind === "}");
  }

  /** An access modifier cannot stand inside a member, except before an accessor. */
  #startsMember(index: number): boolean {
    if (!ACCESS_MODIFIERS.has(kindAt(this.#tokens, index))) return false;
    const name = this.afterModifiers(index);
    const isAccessor = isNameAt(this.#tokens, name) && [";", "{", "=>"].includes(kindAt(this.#tokens, name + 1));
    return !isAccessor;
  }

  #closer(index: number): number {
    return this.#tokens.closers[index] ?? 0;
  }
}
