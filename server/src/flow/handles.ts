// `IntPtr` is a number, but older frameworks spell its operators and its zero as members.
import type { BoundCall, BoundExpression } from "../semantics/bound.ts";
import type { Type, TypeSymbol } from "../semantics/symbols.ts";

const OPERATORS: Readonly<Record<string, string>> = {
  op_Equality: "==",
  op_Inequality: "!=",
  op_Addition: "+",
  op_Subtraction: "-",
};

/** Whether values of this type are addresses or raw handles. */
export function isHandleType(type: Type): boolean {
  return type.kind === "pointer" || type.kind === "functionPointer" || (type.kind === "named" && isIntPtr(type.symbol));
}

/** Whether it is an integer that has room for any address. */
export function isWideInteger(type: Type): boolean {
  return type.kind === "named" && (type.symbol.fullName === "System.Int64" || type.symbol.fullName === "System.UInt64");
}

export function isZeroHandle(expression: BoundExpression): boolean {
  if (expression.kind === "inert") return expression.isDefault && isHandleType(expression.type);
  return expression.kind === "field" && expression.field.name === "Zero" && isIntPtr(expression.field.containingType);
}

/** The built-in operation or cast that an operator of `IntPtr` stands for. */
export function asBuiltIn(call: BoundCall): BoundExpression | undefined {
  const { method, start, end, type } = call;
  if (method.methodKind === "ordinary" || !isIntPtr(method.containingType)) return undefined;
  const operands = call.arguments.map((argument) => argument.value);
  const [operand] = operands;
  if (method.methodKind === "conversion" && operand)
    return { kind: "conversion", start, end, type, operand, isTry: false };
  const operator = OPERATORS[method.name];
  return operator === undefined ? undefined : { kind: "operation", start, end, type, operator, operands };
}

function isIntPtr({ fullName }: TypeSymbol): boolean {
  return fullName === "System.IntPtr" || fullName === "System.UIntPtr";
}
