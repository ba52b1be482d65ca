import type * as ast from "../../syntax/ast.ts";
import type { MemberScope } from "../names/scope.ts";
import type { ConstantValue, Type } from "../symbols.ts";
import { Context, FunctionState } from "./context.ts";
import { bindTo, bindValue } from "./expressions.ts";

/**
 * A constant that is defined through more constants than this, one after the other, has no value. Each takes a few
 * dozen stack frames, so a much higher limit would overflow; a lower one loses long chains such as `B = A + 1`.
 */
const MAX_CONSTANT_DEPTH = 100;

let depth = 0;

/** The value of an expression in a declaration: a constant, a default value or an attribute's argument. */
export function evaluateConstant(
  expression: ast.Expression,
  scope: MemberScope,
  type?: Type,
): ConstantValue | undefined {
  if (depth >= MAX_CONSTANT_DEPTH) return undefined;
  const member = { method: undefined, hasThis: false, trialCost: 0 };
  const cx = new Context(scope, member, new FunctionState(undefined, undefined), expression);
  depth++;
  try {
    const value = type ? bindTo(cx, expression, type) : bindValue(cx, expression);
    return value.kind === "constant" ? value.value : value.kind === "inert" && value.isDefault ? null : undefined;
  } finally {
    depth--;
  }
}
