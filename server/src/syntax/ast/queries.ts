import type { Modifier, ModifierKeyword } from "./declarations.ts";
import type { Expression } from "./expressions.ts";
import type { NamedType } from "./types.ts";

export function hasModifier(owner: { readonly modifiers: readonly Modifier[] }, keyword: ModifierKeyword): boolean {
  return owner.modifiers.some((modifier) => modifier.keyword === keyword);
}

export function withoutParentheses(expression: Expression): Expression {
  let inner = expression;
  while (inner.kind === "parenthesized") inner = inner.expression;
  return inner;
}

/** Reads `A.B` as a member access, for a pattern whose name turns out to be a constant. */
export function namedTypeAsExpression(type: NamedType): Expression {
  const { start, end, qualifier, alias, name, typeArguments } = type;
  if (!qualifier) return { kind: "name", start, end, alias, name, typeArguments };
  const receiver = namedTypeAsExpression(qualifier);
  return { kind: "member-access", start, end, receiver, throughPointer: false, name, typeArguments };
}
