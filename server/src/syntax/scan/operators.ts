import type { AssignmentOperator } from "../ast.ts";
import { kindAt, type TokenKind, type Tokens, touchesPrevious } from "./tokens.ts";

export type Operator = TokenKind | ">>" | ">>>" | ">>=" | ">>>=";

/** The assignments that are one token. */
export const SIMPLE_ASSIGNMENTS = ["=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", "??="] as const;
const ASSIGNMENTS: ReadonlySet<Operator> = new Set([...SIMPLE_ASSIGNMENTS, ">>=", ">>>="]);

/** The binary operators that are words. */
export const WORD_OPERATORS: ReadonlySet<TokenKind> = new Set(["is", "as", "switch", "with"]);

export function isAssignment(operator: Operator): operator is AssignmentOperator {
  return ASSIGNMENTS.has(operator);
}

/** The kind of the token, with the `>` tokens of a shift joined. */
export function operatorAt(tokens: Tokens, index: number): Operator {
  const kind = kindAt(tokens, index);
  if (kind !== ">" || !touchesPrevious(tokens, index + 1)) return kind;
  const second = kindAt(tokens, index + 1);
  if (second !== ">") return second === ">=" ? ">>=" : kind;
  const third = touchesPrevious(tokens, index + 2) ? kindAt(tokens, index + 2) : undefined;
  if (third === ">") return ">>>";
  return third === ">=" ? ">>>=" : ">>";
}
