import type * as ast from "../../syntax/ast.ts";

const BINARY = new Map([
  ["+", "op_Addition"],
  ["-", "op_Subtraction"],
  ["*", "op_Multiply"],
  ["/", "op_Division"],
  ["%", "op_Modulus"],
  ["&", "op_BitwiseAnd"],
  ["|", "op_BitwiseOr"],
  ["^", "op_ExclusiveOr"],
  ["<<", "op_LeftShift"],
  [">>", "op_RightShift"],
  [">>>", "op_UnsignedRightShift"],
  ["==", "op_Equality"],
  ["!=", "op_Inequality"],
  ["<", "op_LessThan"],
  ["<=", "op_LessThanOrEqual"],
  [">", "op_GreaterThan"],
  [">=", "op_GreaterThanOrEqual"],
]);

const UNARY = new Map([
  ["+", "op_UnaryPlus"],
  ["-", "op_UnaryNegation"],
  ["!", "op_LogicalNot"],
  ["~", "op_OnesComplement"],
  ["++", "op_Increment"],
  ["--", "op_Decrement"],
  ["true", "op_True"],
  ["false", "op_False"],
  ["implicit", "op_Implicit"],
  ["explicit", "op_Explicit"],
]);

/** The name under which metadata lists an operator. */
export function operatorName(token: string, operandCount: number): string {
  return (operandCount === 2 ? BINARY : UNARY).get(token) ?? `operator ${token}`;
}

/** The name of an instance operator such as `+=` or `++`, which changes its target in place. */
export function inPlaceOperatorName(token: string): string | undefined {
  const plain = token === "++" || token === "--" ? UNARY.get(token) : BINARY.get(token.slice(0, -1));
  return plain && `${plain.replace("op_Multiply", "op_Multiplication")}Assignment`;
}

/** A `checked` operator gets a name that no look-up asks for: its twin must exist, and does the same to objects. */
export function nameOfOperator({ name, isChecked, parameters }: ast.OperatorDeclaration): string {
  if (isChecked) return `operator checked ${name.text}`;
  const isInPlace = parameters.length === (name.text.endsWith("=") ? 1 : 0);
  return (isInPlace && inPlaceOperatorName(name.text)) || operatorName(name.text, parameters.length);
}
