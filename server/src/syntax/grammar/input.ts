/**
 * Spells tokens out for tree-sitter. It is shown no comments, directives or layout, every name as `x`, and every literal
 * and most expressions as `0`, and no bodies: that is a fraction of the work, and it steps around valid code that the grammar rejects.
 * Lowering reads the real tokens, so a substitute only has to keep declarations and top-level statements in their shape.
 */

import { isModifierAt, precedesDeclaration } from "../scan/modifiers.ts";
import { isAssignment, operatorAt, SIMPLE_ASSIGNMENTS } from "../scan/operators.ts";
import {
  isNameAt,
  isWordAt,
  kindAt,
  TOKEN_KINDS,
  type TokenKind,
  type Tokens,
  touchesPrevious,
} from "../scan/tokens.ts";
import { Elider } from "./elision.ts";

export interface GrammarInput {
  readonly text: string;
  /** Where each token starts in `text`. One that is left out has the offset of the token before it. */
  readonly offsets: Int32Array;
}

const SUBSTITUTES: Partial<Record<TokenKind, string>> = {
  _: "x",
  var: "x",
  nameof: "x",
  nint: "x",
  nuint: "x",
  allows: "x",
  // The grammar takes `ref` wherever the language takes `params`.
  params: "ref",
  "::": ".",
  "number-literal": "0",
  "char-literal": "0",
  "string-literal": "0",
  "interpolated-start": "(0",
  "hole-start": ",",
  "hole-end": "",
  "interpolated-end": ")",
  invalid: "`",
  "broken-value": "0",
  "too-deep-value": "0",
  "broken-member": " ",
};

/** Only a name is followed by one of these, so a contextual keyword before it is not a keyword. */
// biome-ignore format: a word list
const AFTER_NAME_ONLY: ReadonlySet<TokenKind> = new Set([
  ";", ",", ")", "]", "}", ".", "?", "??", "->", "==", "!=", "is", "as", "in", "switch", ":", "::", "=>", "&&", "||",
  "|", "/", "%", "<<", "hole-end", ...SIMPLE_ASSIGNMENTS,
]);
/** After one of these a `*` or `&` has no left operand. */
// biome-ignore format: a word list
const BEFORE_PREFIX: ReadonlySet<TokenKind> = new Set([
  "(", "[", "{", ";", ",", ":", "?", "=>", "==", "!=", "<", "<=", ">=", "&&", "||", "+", "-", "/", "%", "|", "^",
  "&", "~", "<<", "return", "else", "ref", "out", "in", "hole-start", ...SIMPLE_ASSIGNMENTS,
]);
const AFTER_INTERFACE: ReadonlySet<TokenKind> = new Set(["this", "operator"]);

type Speller = (tokens: Tokens, index: number, kind: TokenKind) => string;

function keywordIf(isKeyword: (tokens: Tokens, index: number) => boolean): Speller {
  return (tokens, index, kind) => (isKeyword(tokens, index) ? kind : "x");
}

function keywordBefore(...followers: TokenKind[]): Speller {
  return keywordIf((tokens, index) => followers.includes(kindAt(tokens, index + 1)));
}

function forAll(kinds: readonly TokenKind[], speller: Speller): Partial<Record<TokenKind, Speller>> {
  return Object.fromEntries(kinds.map((kind) => [kind, speller]));
}

/** The tokens whose substitute depends on their neighbours. */
const SPELLERS: Partial<Record<TokenKind, Speller>> = {
  // The grammar knows the targets of attributes by name, and any of them will do.
  identifier: (tokens, index) => (isAttributeTarget(tokens, index) ? "field" : "x"),
  ...forAll(["assembly", "module"], keywordIf(isAttributeTarget)),
  ...forAll(["async", "partial", "required", "file"], keywordIf(precedesDeclaration)),
  ...forAll(
    ["await", "from", "where", "select", "group", "into", "orderby", "join", "let", "on", "equals", "by"],
    keywordIf(precedesOperand),
  ),
  ...forAll(["when", "and", "or", "not"], keywordIf(precedesOperand)),
  alias: keywordIf((tokens, index) => kindAt(tokens, index - 1) === "extern"),
  record: keywordIf((tokens, index) => isWordAt(tokens, index + 1) && precedesOperand(tokens, index)),
  extension: keywordBefore("(", "<"),
  global: keywordBefore("using"),
  with: keywordBefore("{"),
  yield: keywordBefore("return", "break"),
  // The grammar takes `scoped` before only a few kinds of type, and `ref` before all.
  scoped: (tokens, index) => (isWordAt(tokens, index + 1) && precedesOperand(tokens, index) ? "ref" : "x"),
  ref: (tokens, index) => {
    if (kindAt(tokens, index - 1) === "allows") return ",";
    return isModifierAt(tokens, index) ? "unsafe" : "ref";
  },
  readonly: (tokens, index) => (kindAt(tokens, index - 1) === "ref" ? " " : "readonly"),
  // The grammar would take the keyword that starts the next line for the name after a half-typed `a.`.
  ".": (tokens, index) => (isNameAt(tokens, index + 1) || AFTER_INTERFACE.has(kindAt(tokens, index + 1)) ? "." : "`"),
  // The grammar allows few operands after a prefix `*` or `&`.
  ...forAll(["*", "&"], (tokens, index, kind) => (BEFORE_PREFIX.has(kindAt(tokens, index - 1)) ? "~" : kind)),
  // It cannot assign to `*p++`, `x!` or a call that returns a reference, but it can to a member of those.
  ...forAll([...SIMPLE_ASSIGNMENTS, ">"], (tokens, index, kind) =>
    endsUnassignable(kindAt(tokens, index - 1)) && isAssignment(operatorAt(tokens, index)) ? `.x${kind}` : kind,
  ),
};

function isAttributeTarget(tokens: Tokens, index: number): boolean {
  return kindAt(tokens, index + 1) === ":" && kindAt(tokens, index - 1) === "[";
}

function precedesOperand(tokens: Tokens, index: number): boolean {
  return !AFTER_NAME_ONLY.has(kindAt(tokens, index + 1));
}

function endsUnassignable(kind: TokenKind): boolean {
  return kind === ")" || kind === "++" || kind === "--" || kind === "!";
}

const SPELLINGS = TOKEN_KINDS.map((kind) => SPELLERS[kind] ?? SUBSTITUTES[kind] ?? kind);

const SEPARATOR = 0;
const WORD = 1;
const OPERATOR = 2;
/** Two words, or two operators, would run together without a space. */
const CHARACTER_CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/\w/.test(character)) return WORD;
  return "()[]{};,".includes(character) ? SEPARATOR : OPERATOR;
});

export function spellForGrammar(tokens: Tokens, from = 0, to = tokens.codes.length): GrammarInput {
  const offsets = new Int32Array(to - from);
  const elider = new Elider(tokens, to);
  let text = "";
  let previousClass = SEPARATOR;
  for (let index = from; index < to; index++) {
    const entry = SPELLINGS[tokens.codes[index] ?? 0] ?? "";
    const spelling = typeof entry === "string" ? entry : entry(tokens, index, kindAt(tokens, index));
    if (spelling !== "") {
      const firstClass = CHARACTER_CLASSES[spelling.charCodeAt(0)];
      if (firstClass === previousClass && needsSpace(tokens, index, firstClass)) text += " ";
      previousClass = CHARACTER_CLASSES[spelling.charCodeAt(spelling.length - 1)] ?? SEPARATOR;
    }
    const offset = text.length;
    offsets[index - from] = offset;
    text += spelling;
    const elision = elider.after(index);
    if (!elision) continue;
    text += elision.substitute;
    while (index + 1 < elision.end) offsets[++index - from] = offset;
  }
  return { text, offsets };
}

function needsSpace(tokens: Tokens, index: number, characterClass: number): boolean {
  if (characterClass !== OPERATOR) return characterClass === WORD;
  // The halves of a shift stay together.
  return kindAt(tokens, index - 1) !== ">" || !touchesPrevious(tokens, index);
}
