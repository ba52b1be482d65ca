import { WORD_OPERATORS } from "./operators.ts";
import { isWordAt, kindAt, type TokenKind, type Tokens } from "./tokens.ts";

export const ACCESS_MODIFIERS: ReadonlySet<TokenKind> = new Set(["public", "protected", "internal", "private"]);
// biome-ignore format: a word list
const RESERVED_MODIFIERS: ReadonlySet<TokenKind> = new Set([
  ...ACCESS_MODIFIERS, "static", "abstract", "virtual", "override", "sealed", "new", "readonly", "const", "volatile",
  "fixed", "extern", "unsafe",
]);

/** Whether the token, standing before a declaration, is a modifier. */
export function isModifierAt(tokens: Tokens, index: number): boolean {
  const kind = kindAt(tokens, index);
  switch (kind) {
    case "async":
    case "partial":
    case "required":
    case "file":
      return precedesDeclaration(tokens, index);
    case "ref": {
      // Elsewhere it is part of a type.
      let next = index + 1;
      while (["partial", "readonly", "unsafe"].includes(kindAt(tokens, next))) next++;
      return kindAt(tokens, next) === "struct";
    }
    default:
      return RESERVED_MODIFIERS.has(kind);
  }
}

/** Whether a type or a keyword follows a contextual modifier, which is a mere name otherwise. */
export function precedesDeclaration(tokens: Tokens, index: number): boolean {
  const next = kindAt(tokens, index + 1);
  if (next !== "(") return isWordAt(tokens, index + 1) && next !== "in" && !WORD_OPERATORS.has(next);
  // A tuple type or the parameters of a lambda, but not the arguments of a call.
  const after = (tokens.closers[index + 1] ?? 0) + 1;
  return isWordAt(tokens, after) || ["=>", "?", "["].includes(kindAt(tokens, after));
}
