/**
 * Finds the runs of tokens that tree-sitter need not see. Lowering groups and checks every expression and parameter
 * itself, so they matter to the outline only when they hold statements. They are also what the grammar is slowest
 * at, because it tries each name both as a type and as a value.
 */
import { WORD_OPERATORS } from "../scan/operators.ts";
import { isNameAt, isWordAt, kindAt, type TokenKind, type Tokens } from "../scan/tokens.ts";

/** The tokens after some token and before `end`, and the shortest text of the same shape. */
export interface Elision {
  readonly end: number;
  readonly substitute: string;
}

const CONTENT_SUBSTITUTES: Partial<Record<TokenKind, string>> = {
  identifier: "",
  if: "0",
  while: "0",
  switch: "0",
  lock: "0",
  using: "0",
  foreach: "0 in 0",
};
// biome-ignore format: a word list
const OPERAND_ENDS: ReadonlySet<TokenKind> = new Set([
  "number-literal", "char-literal", "string-literal", "interpolated-end", "true", "false", "null", "this", "default",
  ")", "]", "}",
]);

export class Elider {
  readonly #tokens: Tokens;
  readonly #limit: number;
  /** The next token that is a sign of statements. Questions come in source order, so it only moves forward. */
  #statementSign = -1;

  constructor(tokens: Tokens, limit: number) {
    this.#tokens = tokens;
    this.#limit = limit;
  }

  after(index: number): Elision | undefined {
    switch (kindAt(this.#tokens, index)) {
      case "identifier":
        return this.#qualifiers(index);
      case "(":
        return this.#content(index);
      case "=":
        // What follows the alias of a using directive is a type.
        return kindAt(this.#tokens, index - 2) === "using" || kindAt(this.#tokens, index - 2) === "unsafe"
          ? undefined
          : this.#value(index);
      case "=>":
      case "return":
      case "throw":
        return this.#value(index);
      default:
        return undefined;
    }
  }

  #qualifiers(name: number): Elision | undefined {
    let end = name + 1;
    while (end + 1 < this.#limit && kindAt(this.#tokens, end) === "." && isNameAt(this.#tokens, end + 1)) end += 2;
    return end > name + 1 ? { end, substitute: "" } : undefined;
  }

  #content(open: number): Elision | undefined {
    const substitute = CONTENT_SUBSTITUTES[kindAt(this.#tokens, open - 1)];
    const end = this.#tokens.closers[open] ?? 0;
    if (substitute === undefined || end <= open + 1 || end >= this.#nextStatementSign(open)) return undefined;
    return { end, substitute };
  }

  /** A value is left out only if it plainly runs up to a semicolon. */
  #value(before: number): Elision | undefined {
    const tokens = this.#tokens;
    const end = this.#nextStatementSign(before + 1);
    if (end === before + 1 || end >= this.#limit || kindAt(tokens, end) !== ";") return undefined;
    let openConditionals = 0;
    for (let index = before + 1; index < end; index++) {
      const kind = kindAt(tokens, index);
      if (kind === "(" || kind === "[" || kind === "{" || kind === "interpolated-start") {
        index = tokens.closers[index] || end;
        if (index >= end) return undefined;
      } else if (kind === "?") openConditionals += Number(kindAt(tokens, index + 1) !== ".");
      else if (kind === ":" ? openConditionals-- === 0 : this.#leavesValue(index, kind)) return undefined;
    }
    return { end, substitute: " 0" };
  }

  #leavesValue(index: number, kind: TokenKind): boolean {
    if (!isWordAt(this.#tokens, index)) return [",", "=", "=>", ")", "]", "}", "invalid"].includes(kind);
    // A word after an operand may start the next member, after a forgotten semicolon.
    const previous = kindAt(this.#tokens, index - 1);
    const followsOperand = OPERAND_ENDS.has(previous) || (previous !== "await" && isNameAt(this.#tokens, index - 1));
    return followsOperand && !WORD_OPERATORS.has(kind);
  }

  #nextStatementSign(from: number): number {
    if (this.#statementSign >= from) return this.#statementSign;
    let index = from;
    for (; index < this.#limit; index++) {
      const kind = kindAt(this.#tokens, index);
      if (kind === ";" || kind === "delegate" || (kind === "{" && kindAt(this.#tokens, index - 1) === "=>")) break;
    }
    this.#statementSign = index;
    return index;
  }
}
