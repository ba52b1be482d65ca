// Conditional and `switch` expressions, whose type is that of their branches or else of their target.
import type * as ast from "../../syntax/ast.ts";
import type { Span } from "../../syntax/span.ts";
import type { BoundExpression } from "../bound.ts";
import { classify, classifyAll } from "../resolution/conversions.ts";
import { bestCommonType } from "../resolution/inference.ts";
import { type Operand, pendingValue } from "../resolution/operands.ts";
import type { Type } from "../symbols.ts";
import { convert } from "./coercion.ts";
import type { Context } from "./context.ts";
import { bindCondition, bindOperand, bindValue } from "./expressions.ts";
import { bindPattern } from "./patterns.ts";

function choose(
  cx: Context,
  span: Span,
  branches: readonly Operand[],
  complete: (type: Type) => BoundExpression,
): Operand {
  const common = bestCommonType(branches, cx.version);
  const takesAll = (type: Type): boolean => branches.every((branch) => classify(branch, type, cx.version) !== "none");
  // In `flag ? 1 : size` the constant converts to `uint`, although its type does not.
  const natural =
    common ??
    branches.find(
      (branch) => branch.kind !== "constant" && branch.kind !== "throw" && branch.type && takesAll(branch.type),
    )?.type;
  if (natural && takesAll(natural)) return complete(natural);
  return pendingValue(span, complete, (target) => classifyAll(branches, () => target, cx.version));
}

/** `a ? b : c ? d : e` nests to the right, and is taken as one choice. */
export function bindConditional(cx: Context, syntax: ast.Conditional): Operand {
  const links: { readonly span: Span; readonly condition: BoundExpression; readonly value: Operand }[] = [];
  let rest: ast.Expression = syntax;
  for (; rest.kind === "conditional"; rest = rest.whenFalse) {
    links.push({ span: rest, condition: bindCondition(cx, rest.condition), value: bindOperand(cx, rest.whenTrue) });
  }
  const last = bindOperand(cx, rest);
  return choose(cx, syntax, [...links.map((link) => link.value), last], (type) => {
    const values = links.map((link) => convert(cx, link.value, type));
    return links.reduceRight(
      (whenFalse, { span, condition }, index): BoundExpression => {
        const whenTrue = values[index] as BoundExpression;
        if (condition.kind === "constant" && whenTrue.kind === "constant" && whenFalse.kind === "constant") {
          return { ...(condition.value ? whenTrue : whenFalse), start: span.start, end: span.end, type };
        }
        return { kind: "conditional", start: span.start, end: span.end, type, condition, whenTrue, whenFalse };
      },
      convert(cx, last, type),
    );
  });
}

export function bindSwitchExpression(cx: Context, syntax: ast.SwitchExpression): Operand {
  const { start, end } = syntax;
  const operand = bindValue(cx, syntax.operand);
  const arms = syntax.arms.map((arm) => {
    const inner = cx.nested(arm);
    const pattern = bindPattern(inner, arm.pattern, operand.type);
    return { pattern, guard: arm.guard && bindCondition(inner, arm.guard), value: bindOperand(inner, arm.value) };
  });
  return choose(
    cx,
    syntax,
    arms.map((arm) => arm.value),
    (type) => {
      const bound = arms.map(({ pattern, guard, value }) => ({ pattern, guard, value: convert(cx, value, type) }));
      return { kind: "switchExpression", start, end, type, operand, arms: bound };
    },
  );
}
