// What kind of type a type is, and the parts of those to which the language gives a meaning.
import type { MethodSymbol, NamedType, ParameterSymbol, Type, TypeSymbol } from "../symbols.ts";
import { substituteIn, UNKNOWN, VOID } from "./construction.ts";
import { boundsOf } from "./hierarchy.ts";

export function symbolOf(type: Type | undefined): TypeSymbol | undefined {
  return type?.kind === "named" ? type.symbol : undefined;
}

export function isNamed(type: Type | undefined, fullName: string): boolean {
  return type?.kind === "named" && type.symbol.fullName === fullName;
}

/** The first type argument, if the type is the generic type of that name. */
export function argumentOf(type: Type, fullName: string): Type | undefined {
  return type.kind === "named" && type.symbol.fullName === fullName ? type.arguments[0] : undefined;
}

export function hasAttribute(owner: Pick<TypeSymbol, "attributes">, name: string): boolean {
  return owner.attributes.some((attribute) => attribute.name === name);
}

export function isValueType(type: Type): boolean {
  if (type.kind === "typeParameter") return type.constraintKind === "struct";
  return type.kind === "named" && (type.symbol.typeKind === "struct" || type.symbol.typeKind === "enum");
}

/** False for what may be either, such as an unconstrained type parameter or Unknown. */
export function isReferenceType(type: Type): boolean {
  switch (type.kind) {
    case "named":
      return !isValueType(type);
    case "typeParameter":
      return type.constraintKind === "class" || boundsOf(type).some(isClassOfReferences);
    default:
      return type.kind === "array" || type.kind === "dynamic";
  }
}

function isClassOfReferences(type: Type): boolean {
  if (type.kind === "typeParameter") return type.constraintKind === "class";
  return symbolOf(type)?.typeKind === "class" && !isNamed(type, "System.Enum") && !isNamed(type, "System.ValueType");
}

export function isEnum(type: Type): boolean {
  return symbolOf(type)?.typeKind === "enum";
}

/** Whether nothing can be said about the members of a value of this type. */
export function isOpaque(type: Type): boolean {
  return type.kind === "unknown" || type.kind === "dynamic";
}

export const NULLABLE = "System.Nullable`1";
export const SPAN = "System.Span`1";
export const READ_ONLY_SPAN = "System.ReadOnlySpan`1";
export const ENUMERABLE = "System.Collections.Generic.IEnumerable`1";
export const TASK = "System.Threading.Tasks.Task";
export const VALUE_TASK = "System.Threading.Tasks.ValueTask";
export const EXPRESSION_TREE = "System.Linq.Expressions.Expression`1";

export function withoutNullable(type: Type): Type {
  return argumentOf(type, NULLABLE) ?? type;
}

export function isNullable(type: Type): boolean {
  return isNamed(type, NULLABLE);
}

export function spanElement(type: Type): Type | undefined {
  return argumentOf(type, READ_ONLY_SPAN) ?? argumentOf(type, SPAN);
}

const ARRAY_INTERFACES = new Set(
  ["IEnumerable", "ICollection", "IList", "IReadOnlyCollection", "IReadOnlyList"].map(
    (name) => `System.Collections.Generic.${name}\`1`,
  ),
);

/** The `T` of a generic interface that `T[]` implements. */
export function arrayInterfaceElement(type: Type): Type | undefined {
  return type.kind === "named" && ARRAY_INTERFACES.has(type.symbol.fullName) ? type.arguments[0] : undefined;
}

/** A `ValueTuple` holds this many elements itself, and the others in a tuple in its field `Rest`. */
export const TUPLE_WIDTH = 7;

export function tupleElements(type: Type): readonly Type[] | undefined {
  if (type.kind !== "named" || type.symbol.name !== "ValueTuple") return undefined;
  if (!type.symbol.fullName.startsWith("System.ValueTuple`")) return undefined;
  const rest = type.arguments[TUPLE_WIDTH];
  return rest ? [...type.arguments.slice(0, TUPLE_WIDTH), ...(tupleElements(rest) ?? [rest])] : type.arguments;
}

/** What the `return` statements of an `async` function with this return type give, if it may have that type. */
export function asyncResult(type: Type): Type | undefined {
  if (type === VOID || type === UNKNOWN) return type;
  if (type.kind !== "named") return undefined;
  const { symbol } = type;
  const isTaskLike =
    symbol.name === "Task" || symbol.name === "ValueTask" || hasAttribute(symbol, "AsyncMethodBuilder");
  if (!isTaskLike) return undefined;
  return symbol.typeParameters.length === 0 ? VOID : type.arguments.at(-1);
}

/** How a delegate or a function pointer is called. `parameters` is missing for the latter. */
export interface Signature {
  readonly parameters: readonly ParameterSymbol[] | undefined;
  readonly parameterTypes: readonly Type[];
  readonly returnType: Type;
}

export function invokeMethodOf(type: Type): MethodSymbol | undefined {
  if (type.kind !== "named" || type.symbol.typeKind !== "delegate") return undefined;
  const [invoke] = type.symbol.membersNamed("Invoke");
  return invoke?.kind === "method" ? invoke : undefined;
}

/** The signature of a delegate type, of the delegate type in an expression tree type, or of a function pointer. */
export function signatureOf(type: Type): Signature | undefined {
  if (type.kind === "functionPointer") {
    return { parameters: undefined, parameterTypes: type.parameters, returnType: type.returnType };
  }
  const delegate = argumentOf(type, EXPRESSION_TREE) ?? type;
  const invoke = invokeMethodOf(delegate);
  if (!invoke) return undefined;
  return {
    parameters: invoke.parameters,
    parameterTypes: invoke.parameters.map((parameter) => substituteIn(delegate as NamedType, parameter.type)),
    returnType: substituteIn(delegate as NamedType, invoke.returnType),
  };
}
