import type { Modifier, ModifierKeyword } from "./declarations.ts";
import type { Expression } from "./expressions.ts";
import type { NamedType } from "./types.ts";

export function hasModifier(owner: { readonly modifiers: readonly Modifier[] }, keyword: ModifierKeyword): boolean {
  const { modifiers } = owner;
  // It runs many times for each member, so it allocates neither a callback nor an iterator.
  for (let index = 0; index < modifiers.length; index++) if (modifiers[index]?.keyword === keyword) return true;
  return false;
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
