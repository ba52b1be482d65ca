// How to spell the disposal of a value of some type.

import { isForbidden } from "../../lifetime/library/attributes.ts";
import {
  isAsyncDisposable,
  isDisposable,
  isSyncDisposable,
  showsDisposable,
} from "../../lifetime/ownership/disposability.ts";
import type { MethodSymbol, Type } from "../../semantics/symbols.ts";
import {
  asInstanceOf,
  findMembers,
  inheritsFrom,
  isNamed,
  isValueType,
  symbolOf,
  withoutNullable,
} from "../../semantics/types.ts";
import type { Span } from "../../syntax/span.ts";
import type { Site } from "../site.ts";
import type { Code } from "../text/code.ts";
import type { Editor } from "../text/editor.ts";
import { camelCase, namesForType, wordsOf } from "../text/names.ts";
import { frameworkName, isSpellable, typeName } from "../text/type-names.ts";
import { newLocalName } from "./locals.ts";

export const DISPOSABLE = "System.IDisposable";
export const ASYNC_DISPOSABLE = "System.IAsyncDisposable";

export interface Disposal {
  /** A name, a member access or a call, which is evaluated more than once unless `?.` can be used. */
  readonly value: Code;
  readonly type: Type;
  readonly mayBeNull: boolean;
  /** Those of an array always may. */
  readonly elementsMayBeNull?: boolean;
  /** Whether the code may await. */
  readonly isAsync?: boolean;
  /** Where the code goes, which decides how types are spelled and which names are free. */
  readonly at: Span;
}

function publicMethod(type: Type, name: string): MethodSymbol | undefined {
  const symbol = symbolOf(withoutNullable(type));
  return (symbol ? findMembers(symbol, name) : []).find(
    (member): member is MethodSymbol =>
      member.kind === "method" &&
      member.accessibility === "public" &&
      member.parameters.length === 0 &&
      !member.explicitInterface,
  );
}

function canBeNull(type: Type): boolean {
  return !isValueType(type) || withoutNullable(type) !== type;
}

/** What a collection holds, and the property that lists it: `.Values` for a dictionary. */
export function elementsOf(type: Type): { readonly type: Type; readonly suffix: string } | undefined {
  if (type.kind === "array") return { type: type.element, suffix: "" };
  const [element] = asInstanceOf(type, "System.Collections.Generic.IEnumerable`1")?.arguments ?? [];
  if (!element) return undefined;
  const value =
    element.kind === "named" && isNamed(element, "System.Collections.Generic.KeyValuePair`2") && element.arguments[1];
  const symbol = symbolOf(type);
  if (!value) return { type: element, suffix: "" };
  // Nothing says whether the keys or the values are meant.
  if (element.arguments[0] && showsDisposable(element.arguments[0])) return undefined;
  return symbol && findMembers(symbol, "Values").length > 0 ? { type: value, suffix: ".Values" } : undefined;
}

function lazyValueOf(type: Type): Type | undefined {
  return asInstanceOf(type, "System.Lazy`1")?.arguments[0];
}

/** The type of the things that get disposed: itself, or that of its elements or its lazy value. */
function disposedTypeOf(type: Type): Type {
  if (isDisposable(type)) return type;
  const inner = lazyValueOf(type) ?? elementsOf(type)?.type;
  // A type may be a collection of itself.
  const isSmaller = inner && (type.kind === "array" || (type.kind === "named" && type.arguments.includes(inner)));
  return inner && isSmaller ? disposedTypeOf(inner) : (inner ?? type);
}

export function needsAwaitToDispose(type: Type): boolean {
  const disposed = disposedTypeOf(type);
  return isAsyncDisposable(disposed) && !isSyncDisposable(disposed);
}

/** False where nothing says how, as for a task or a tuple of disposables. */
export function canSpellDisposal(type: Type, isAsync: boolean): boolean {
  const disposed = disposedTypeOf(type);
  if (isOnlyForUsing(disposed)) return false;
  if (isSyncDisposable(disposed)) return !inheritsFrom(disposed, "System.Threading.Tasks.Task");
  if (isAsyncDisposable(disposed)) return isAsync;
  const symbol = symbolOf(disposed);
  if (!symbol) return disposed.kind === "typeParameter";
  // A `Tuple<int, Stream>` can be cast to `IDisposable`, which would dispose nothing.
  const isContainer = symbol.typeKind !== "interface" && showsDisposable(disposed);
  return !symbol.isSealed && !isValueType(disposed) && !isContainer;
}

/** A `using` may call even a `Dispose` that is forbidden to other code. */
export function isOnlyForUsing(type: Type): boolean {
  return isForbidden(publicMethod(type, "Dispose"));
}

/** Statements that dispose a value, or all that it holds. `canSpellDisposal` must hold. */
export function disposalCode(editor: Editor, disposal: Disposal): Code {
  const { print, site } = editor;
  const { value, type, at } = disposal;
  const mayBeNull = disposal.mayBeNull && canBeNull(type);
  const ifNotNull = (code: Code): Code => (mayBeNull ? print.control("if", `${value} != null`, code) : code);
  const unwrapped = withoutNullable(type) === type ? value : `${value}.Value`;
  const through = (name: string, contract: string): Code =>
    publicMethod(type, name) || type.kind === "typeParameter"
      ? value
      : `((${frameworkName(editor, contract, at.start)})${value})`;

  if (disposal.isAsync && hasDisposeAsync(site, type)) {
    const receiver = through("DisposeAsync", ASYNC_DISPOSABLE);
    return ifNotNull(`${print.awaited(print.call(`${receiver === value ? unwrapped : receiver}.DisposeAsync`))};`);
  }
  if (isSyncDisposable(type)) {
    const receiver = through("Dispose", DISPOSABLE);
    if (mayBeNull && site.compilation.oldestLanguageVersion >= 6) return `${print.call(`${receiver}?.Dispose`)};`;
    return ifNotNull(`${print.call(`${receiver === value ? unwrapped : receiver}.Dispose`)};`);
  }

  const lazyValue = lazyValueOf(type);
  if (lazyValue) {
    const inner = disposalCode(editor, { ...disposal, value: `${value}.Value`, type: lazyValue, mayBeNull: false });
    return print.control("if", `${mayBeNull ? `${value} != null && ` : ""}${value}.IsValueCreated`, inner);
  }
  const elements = elementsOf(type);
  if (elements && disposedTypeOf(type) !== type) {
    const names = [...singularOf(value), ...namesForType(elements.type), "item"].filter((one) => one !== value);
    const name = newLocalName(editor, names, { start: at.start, end: at.start });
    const declared =
      editor.style.varElsewhere || !isSpellable(elements.type) ? "var" : typeName(editor, elements.type, at.start);
    // An array starts out full of nulls.
    const element = {
      ...disposal,
      value: name,
      type: elements.type,
      mayBeNull: type.kind === "array" || disposal.elementsMayBeNull === true,
    };
    return ifNotNull(
      print.control("foreach", `${declared} ${name} in ${value}${elements.suffix}`, disposalCode(editor, element)),
    );
  }

  const contract = frameworkName(editor, DISPOSABLE, at.start);
  if (site.compilation.oldestLanguageVersion >= 6) return `${print.call(`(${value} as ${contract})?.Dispose`)};`;
  return print.control("if", `${value} is ${contract}`, `${print.call(`((${contract})${value}).Dispose`)};`);
}

function singularOf(collection: Code): string[] {
  const plural = camelCase(wordsOf(collection.slice(collection.lastIndexOf(".") + 1)).slice(-1));
  const singular = plural.replace(/ies$/, "y").replace(/(ss|sh|ch|x)es$|([^su])s$/, "$1$2");
  return singular === plural ? [] : [singular];
}

/**
 * Whether every target of the project has the type's `DisposeAsync`. The framework that we read is the newest, and
 * its streams and writers have had one only since .NET Core 3.
 */
export function hasDisposeAsync({ compilation }: Site, type: Type): boolean {
  const declarer = publicMethod(type, "DisposeAsync")?.containingType;
  const isEverywhere =
    compilation.oldestRuntimeVersion >= 3 || declarer?.origin !== "framework" || !isSyncDisposable(type);
  return isAsyncDisposable(type) && isEverywhere;
}
