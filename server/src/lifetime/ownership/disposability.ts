// Which types can be disposed, and by which methods.
import type { Argument, Call, Invoke } from "../../flow/graph.ts";
import type { MethodSymbol, Type, TypeSymbol } from "../../semantics/symbols.ts";
import { findMembers, inheritsFrom, isNamed, isValueType, symbolOf, withoutNullable } from "../../semantics/types.ts";
import { hasTrait } from "../library/table.ts";
import type { Path } from "./vocabulary.ts";

export function isDisposable(type: Type): boolean {
  return isSyncDisposable(type) || isAsyncDisposable(type);
}

export function mayBeDisposable(type: Type): boolean {
  return type.kind === "unknown" || isDisposable(type);
}

/** The type of an argument, or where that was not found, of its parameter. */
export function typeGivenAs({ value: { type }, parameter }: Argument): Type {
  return type.kind === "unknown" && parameter ? parameter.type : type;
}

/** A `ref struct` needs only a `Dispose` method to be used in a `using`. */
export function isSyncDisposable(type: Type): boolean {
  if (inheritsFrom(withoutNullable(type), "System.IDisposable")) return true;
  return type.kind === "named" && type.symbol.isRefLike && methodsNamed(type.symbol, "Dispose").length > 0;
}

export function isAsyncDisposable(type: Type): boolean {
  return inheritsFrom(withoutNullable(type), "System.IAsyncDisposable");
}

/** `Dispose()` or `DisposeAsync()`, on any type. */
export function isDisposeMethod(method: MethodSymbol): boolean {
  return isPlainInstanceMethod(method) && (method.name === "Dispose" || method.name === "DisposeAsync");
}

/** A `Dispose` with parameters, such as `Timer.Dispose(WaitHandle)`. */
export function isDisposeOverload({ isStatic, name, parameters }: MethodSymbol): boolean {
  return !isStatic && parameters.length > 0 && (name === "Dispose" || name === "DisposeAsync");
}

export function isCloseMethod(method: MethodSymbol): boolean {
  return !method.isStatic && (method.name === "Close" || method.name === "CloseAsync");
}

/** The `Dispose()` and `DisposeAsync()` that a type declares or inherits. */
export function disposeMethodsOf(type: TypeSymbol): MethodSymbol[] {
  return ["Dispose", "DisposeAsync"].flatMap((name) => methodsNamed(type, name).slice(0, 1));
}

/** The type of what `await` gives, for a task. */
export function awaitedType(type: Type): Type | undefined {
  return type.kind === "named" && hasTrait(type, "task") ? type.arguments[0] : undefined;
}

export function isTask(type: Type): boolean {
  return (
    hasTrait(type, "task") ||
    isNamed(type, "System.Threading.Tasks.Task") ||
    isNamed(type, "System.Threading.Tasks.ValueTask")
  );
}

export function tupleItemsOf(type: Type): readonly Type[] {
  const bare = withoutNullable(type);
  const isTuple = bare.kind === "named" && bare.symbol.origin !== "source" && /^(Value)?Tuple$/.test(bare.symbol.name);
  return isTuple ? bare.arguments : [];
}

/** The type at the end of a path through tasks, tuples and containers. */
export function typeAt(type: Type, path: Path): Type | undefined {
  let current: Type | undefined = type;
  for (const step of path) {
    if (!current) break;
    if (typeof step === "number") current = tupleItemsOf(current)[step];
    else if (step === "element") current = containedType(current);
    else current = step === "awaited" ? awaitedType(current) : undefined;
  }
  return current;
}

/** What an array, a framework's container of one type such as `Lazy<T>`, or its dictionary has in it. */
export function containedType(type: Type): Type | undefined {
  if (type.kind === "array") return type.element;
  if (type.kind !== "named" || type.symbol.origin !== "framework") return undefined;
  const isDictionary = type.arguments.length === 2 && inheritsFrom(type, "System.Collections.IEnumerable");
  return type.arguments.length === 1 || isDictionary ? type.arguments.at(-1) : undefined;
}

/** Whether the type is disposable, or is an array or a generic type over one that is. */
export function showsDisposable(type: Type): boolean {
  if (type.kind === "array") return showsDisposable(type.element);
  return isDisposable(type) || (type.kind === "named" && type.arguments.some(showsDisposable));
}

/** Whether a value of this type is a disposable that the code can see, or a task or a tuple with one in it. */
export function yieldsDisposable(type: Type): boolean {
  if (type.kind !== "named" && type.kind !== "typeParameter") return false;
  if (isTask(type)) return type.kind === "named" && type.arguments.some(yieldsDisposable);
  return isDisposable(type) || tupleItemsOf(type).some(yieldsDisposable);
}

export function givesDisposable({ target }: Call | Invoke): boolean {
  return target !== undefined && yieldsDisposable(target.type);
}

/** False for numbers, text and the like, through which no object and no handle can be reached. */
export function mayHoldObjects(type: Type): boolean {
  if (type.kind === "void" || type.kind === "null") return false;
  if (type.kind === "array") return mayHoldObjects(type.element);
  const symbol = symbolOf(withoutNullable(type));
  if (!symbol || symbol.origin === "source") return symbol?.typeKind !== "enum";
  if (symbol.name === "IntPtr" || symbol.name === "UIntPtr" || isDisposable(type)) return true;
  if (symbol.typeKind === "enum" || isNamed(type, "System.String")) return false;
  return !(isValueType(type) && symbol.typeParameters.length === 0 && symbol.fullName === `System.${symbol.name}`);
}

function methodsNamed(type: TypeSymbol, name: string): MethodSymbol[] {
  return findMembers(type, name).filter(
    (member): member is MethodSymbol => member.kind === "method" && isPlainInstanceMethod(member),
  );
}

function isPlainInstanceMethod(method: MethodSymbol): boolean {
  return !method.isStatic && method.parameters.length === 0;
}

export function isDisposalInterface(type: Type): boolean {
  const name = symbolOf(type)?.fullName;
  return name === "System.IDisposable" || name === "System.IAsyncDisposable";
}
