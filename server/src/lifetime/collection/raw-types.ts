// Which types can carry a raw handle, and which can keep an object alive.
import { isHandleType } from "../../flow/handles.ts";
import type { FieldSymbol, Type, TypeSymbol } from "../../semantics/symbols.ts";
import { isNamed, symbolOf } from "../../semantics/types.ts";
import { hasTrait } from "../library/table.ts";

const INTEGERS = new Set(["System.Int32", "System.UInt32", "System.Int64", "System.UInt64"]);
const NOT_PLAIN_KEYWORDS = new Set(["object", "string", "nint", "nuint"]);

/** File descriptors, OpenGL names and the pointers of generated bindings are integers. */
export function isInteger(type: Type): boolean {
  return type.kind === "named" && INTEGERS.has(type.symbol.fullName);
}

export function isSpan(type: Type): boolean {
  return isNamed(type, "System.Span`1") || isNamed(type, "System.ReadOnlySpan`1");
}

export function isStruct(type: Type): boolean {
  return symbolOf(type)?.typeKind === "struct";
}

export function isDelegate(type: Type): boolean {
  return symbolOf(type)?.typeKind === "delegate" || isNamed(type, "System.Delegate");
}

export function isPlainData(type: Type): boolean {
  if (type.kind !== "named") return false;
  const { keyword, typeKind } = type.symbol;
  return keyword ? !NOT_PLAIN_KEYWORDS.has(keyword) : typeKind === "enum" || hasTrait(type, "plainValue");
}

/** An address, a span, or a struct that has one in it. */
export function isRaw(type: Type): boolean {
  if (isHandleType(type)) return true;
  if (type.kind !== "named" || type.symbol.typeKind !== "struct") return false;
  return isRawStruct(type.symbol) || isSpan(type) || type.arguments.some(isHandleType);
}

export function isGCHandle(type: Type): boolean {
  return isNamed(type, "System.Runtime.InteropServices.GCHandle");
}

export function isNative(type: Type): boolean {
  return isRaw(type) || isGCHandle(type);
}

/** A delegate that an object keeps beside a native resource may be what releases it. An event only tells others. */
export function mayReleaseNative({ type, associated, containingType }: FieldSymbol): boolean {
  if (!isDelegate(type) || associated?.kind === "event") return false;
  return containingType.members.some((member) => member.kind === "field" && !member.isStatic && isNative(member.type));
}

export function isRawOrInteger(type: Type): boolean {
  return isRaw(type) || isInteger(type);
}

/** An array or a generic collection of values that may be raw handles. */
export function isRawSequence(type: Type): boolean {
  if (type.kind === "array") return isRawOrInteger(type.element);
  return type.kind === "named" && !isDelegate(type) && type.arguments.some(isRawOrInteger);
}

/** An object, as far as we can tell. */
export function isReference(type: Type): boolean {
  if (type.kind === "named") return type.symbol.typeKind !== "struct" && type.symbol.typeKind !== "enum";
  return type.kind === "array" || type.kind === "typeParameter" || type.kind === "unknown" || type.kind === "dynamic";
}

/** False only when a value of this type is known to keep no object alive. */
export function mayHoldReferences(type: Type, seen: ReadonlySet<TypeSymbol> = new Set()): boolean {
  if (isHandleType(type) || isPlainData(type) || type.kind === "void" || type.kind === "null") return false;
  if (type.kind !== "named" || type.symbol.typeKind !== "struct") return true;
  const { symbol } = type;
  if (isNamed(type, "System.Nullable`1")) return type.arguments.some((argument) => mayHoldReferences(argument, seen));
  if (symbol.origin !== "source" || symbol.hasUnseenPart) return true;
  const inner = new Set([...seen, symbol]);
  return !seen.has(symbol) && instanceFieldsOf(symbol).some((field) => mayHoldReferences(field.type, inner));
}

/** Text and arrays of numbers are objects, but keep no other object alive. */
export function canHoldObjects(type: Type): boolean {
  return mayHoldReferences(type.kind === "array" ? type.element : type) && !isNamed(type, "System.String");
}

const rawStructs = new WeakMap<TypeSymbol, boolean>();

function isRawStruct(symbol: TypeSymbol): boolean {
  let known = rawStructs.get(symbol);
  if (known === undefined) {
    // Code that does not compile can put a struct inside itself.
    rawStructs.set(symbol, false);
    known = hasTrait(symbol, "carriesOwner") || (symbol.origin !== "framework" && hasRawField(symbol));
    rawStructs.set(symbol, known);
  }
  return known;
}

function hasRawField(symbol: TypeSymbol): boolean {
  return instanceFieldsOf(symbol).some((field) => isRaw(field.type));
}

export function instanceFieldsOf(symbol: TypeSymbol): FieldSymbol[] {
  return symbol.members.filter((member): member is FieldSymbol => member.kind === "field" && !member.isStatic);
}
