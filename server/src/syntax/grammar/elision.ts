/**
 * Finds the runs of tokens that tree-sitter need not see. Lowering groups and checks every statement, expression and
 * parameter itself, and only when it is asked to. They are also what the grammar is slowest at, because it tries each
 * name both as a type and as a value.
 */
import { ACCESS_MODIFIERS } from "../scan/modifiers.ts";
import { WORD_OPERATORS } from "../scan/operators.ts";
import { isNameAt, isWordAt, kindAt, TOKEN_KINDS, type TokenKind, type Tokens } from "../scan/tokens.ts";

/** The tokens after some token and before `end`, and the shortest text of the same shape. */
export interface Elision {
  readonly end: number;
  readonly substitute: string;
}

const CONTENT_SUBSTITUTES: Partial<Record<TokenKind, string>> = {
  identifier: "",
  this: "",
  base: "",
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
const BEFORE_MEMBER: ReadonlySet<TokenKind> = new Set([";", "{", "}", "]"]);
const IS_MEMBER_SIGN = Uint8Array.from(TOKEN_KINDS, (kind) => Number(ACCESS_MODIFIERS.has(kind)));

export class Elider {
  readonly #tokens: Tokens;
  readonly #limit: number;
  /** The next token that can only belong to a declaration. Questions come in source order, so it only moves forward. */
  #memberSign = -1;
  /** What the tokens since the last declaration ended say of the next brace. */
  #header: "plain" | "container" | "function" = "plain";
  #accessorsEnd = -1;

  constructor(tokens: Tokens, limit: number) {
    this.#tokens = tokens;
    this.#limit = limit;
  }

  after(index: number): Elision | undefined {
    switch (kindAt(this.#tokens, index)) {
      case "identifier":
        return this.#qualifiers(index);
      case "(":
        return this.#content(index, CONTENT_SUBSTITUTES[kindAt(this.#tokens, index - 1)]);
      case "[":
        return this.#startsAttributes(index) ? this.#content(index, "x") : undefined;
      case "{":
        return this.#braces(index);
      case ";":
      case "}":
        this.#header = "plain";
        return undefined;
      case "namespace":
      case "class":
      case "struct":
      case "interface":
      case "record":
      case "extension":
        if (this.#header === "plain") this.#header = "container";
        return undefined;
      case "enum":
      case "where":
        if (this.#header === "plain") this.#header = "function";
        return undefined;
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

  #startsAttributes(open: number): boolean {
    const hasTarget = kindAt(this.#tokens, open + 2) === ":";
    return !hasTarget && isNameAt(this.#tokens, open + 1) && BEFORE_MEMBER.has(kindAt(this.#tokens, open - 1));
  }

  /** Only the braces around members and around accessors hold anything for the outline. */
  #braces(open: number): Elision | undefined {
    const header = this.#header;
    this.#header = "plain";
    if (header === "container") return undefined;
    const followsName = isNameAt(this.#tokens, open - 1) || kindAt(this.#tokens, open - 1) === "]";
    if (header !== "plain" || !followsName || open < this.#accessorsEnd) return this.#content(open, "");
    this.#accessorsEnd = this.#tokens.closers[open] ?? 0;
    return undefined;
  }

  /** Brackets that take in a member have paired up wrongly. The grammar must see that, so that recovery mends it. */
  #content(open: number, substitute: string | undefined): Elision | undefined {
    const end = this.#tokens.closers[open] ?? 0;
    if (substitute === undefined || end <= open + 1 || end >= this.#nextMemberSign(open)) return undefined;
    return { end, substitute };
  }

  /** A value is left out only if it plainly runs up to a semicolon. */
  #value(before: number): Elision | undefined {
    const tokens = this.#tokens;
    const limit = this.#nextMemberSign(before);
    let openConditionals = 0;
    for (let index = before + 1; index < limit; index++) {
      const kind = kindAt(tokens, index);
      if (kind === ";") return index > before + 1 ? { end: index, substitute: " 0" } : undefined;
      if (kind === "(" || kind === "[" || kind === "{" || kind === "interpolated-start")
        index = tokens.closers[index] || limit;
      else if (kind === "?") openConditionals += Number(kindAt(tokens, index + 1) !== ".");
      else if (kind === ":" ? openConditionals-- === 0 : this.#leavesValue(index, kind)) return undefined;
    }
    return undefined;
  }

  #leavesValue(index: number, kind: TokenKind): boolean {
    if (!isWordAt(this.#tokens, index)) return [",", "=", "=>", ")", "]", "}", "invalid"].includes(kind);
    // A word after an operand may start the next member, after a forgotten semicolon.
    const previous = kindAt(this.#tokens, index - 1);
    const followsOperand = OPERAND_ENDS.has(previous) || (previous !== "await" && isNameAt(this.#tokens, index - 1));
    return followsOperand && !WORD_OPERATORS.has(kind) && !this.#followsArrayOfTuples(index);
  }

  /** The grammar rejects the pattern in `value is (int, int)[] pairs`. */
  #followsArrayOfTuples(name: number): boolean {
    return kindAt(this.#tokens, name - 2) === "[" && kindAt(this.#tokens, name - 3) === ")";
  }

  #nextMemberSign(from: number): number {
    if (this.#memberSign >= from) return this.#memberSign;
    const { codes } = this.#tokens;
    let index = from;
    while (index < this.#limit && IS_MEMBER_SIGN[codes[index] ?? 0] === 0) index++;
    this.#memberSign = index;
    return index;
  }
}
