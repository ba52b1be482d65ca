// How users name a symbol, in settings and in the target of an attribute: `Acme.Pool.Rent`, `Pool.Get*`, or a
// documentation id such as `M:Acme.Pool.Rent(System.Int32)`.
import type { MemberSymbol, ParameterSymbol, Type, TypeSymbol } from "../../semantics/symbols.ts";

export interface SymbolPattern {
  matches(symbol: MemberSymbol | TypeSymbol): boolean;
}

const PATTERN = /^~?(?:([NTMFPE]):)?([^\s():~]+)(?:\((.*)\))?(?:[~:].*)?$/;

const KIND_OF_PREFIX: Readonly<Record<string, string>> = {
  T: "type",
  M: "method",
  F: "field",
  P: "property",
  E: "event",
};

/** The framework's names for the keywords that people write in a parameter list. */
const TYPE_OF_KEYWORD: ReadonlyMap<string, string> = new Map(
  Object.entries({
    bool: "Boolean",
    short: "Int16",
    ushort: "UInt16",
    int: "Int32",
    uint: "UInt32",
    long: "Int64",
    ulong: "UInt64",
    nint: "IntPtr",
    nuint: "UIntPtr",
    float: "Single",
  }),
);

/**
 * A name may leave out its leading parts, unless `isQualified` or a prefix such as `T:` says that it is whole. `*`
 * stands for any characters. Undefined when the text is no name.
 */
export function parseSymbolPattern(text: string, isQualified = false): SymbolPattern | undefined {
  const [, prefix, written, parameterList] = PATTERN.exec(withoutTypeArguments(text.trim())) ?? [];
  if (written === undefined) return undefined;
  // FxCop wrote `Type.#Method()` and `Type.#.ctor()`, and documentation ids have `Type.#ctor`.
  const name = plainName(written.replace(/(?:\.#\.|\.#|\.\.|^\.|^#)(?=c?ctor$)/, ".#").replace(/\.#(?!c?ctor$)/, "."))
    // An explicit implementation is written `Type.System#IDisposable#Dispose`.
    .replace(/\.(?:\w+#)+/, ".")
    .replace(/^\./, "");
  const source = name.replace(/[.+?^${}()|[\]\\]/g, "\\$&").replace(/\*+/g, ".*");
  const start = prefix || isQualified ? "^" : "(?:^|\\.)";
  const expression = new RegExp(`${start}${source}${prefix === "N" ? "\\." : "$"}`);
  const kind = KIND_OF_PREFIX[prefix ?? ""];
  const parameters = parameterList
    ?.replace(/\[[^\]]*\]/g, "[]")
    .split(",")
    .filter(Boolean)
    .map(simpleTypeName);
  return {
    matches: (symbol) =>
      (kind === undefined || symbol.kind === kind) &&
      expression.test(qualifiedName(symbol)) &&
      (parameters === undefined || ("parameters" in symbol && hasParameters(symbol.parameters, parameters))),
  };
}

/** Such as "Acme.Pool.Rent" or "Acme.Pool.#ctor", without type parameters. */
export function qualifiedName(symbol: MemberSymbol | TypeSymbol): string {
  if (symbol.kind === "type") return plainName(symbol.fullName);
  return `${plainName(symbol.containingType.fullName)}.${symbol.name.replace(/^\./, "#")}`;
}

function plainName(name: string): string {
  return name.replace(/`+\d+/g, "").replaceAll("+", ".");
}

function withoutTypeArguments(text: string): string {
  let depth = 0;
  let kept = "";
  for (const character of text) {
    if (character === "<" || character === "{") depth++;
    else if (character === ">" || character === "}") depth--;
    else if (depth === 0) kept += character;
  }
  return kept;
}

function simpleTypeName(written: string): string {
  const name = plainName(written.trim()).replace(/^.*[.\s]|[@&?]$/g, "");
  return (TYPE_OF_KEYWORD.get(name) ?? name).toLowerCase();
}

function hasParameters(parameters: readonly ParameterSymbol[], written: readonly string[]): boolean {
  return parameters.length === written.length && parameters.every(({ type }, index) => fits(type, written[index]));
}

/** Only the simple names of named types are compared, which is enough to tell overloads apart. */
function fits(type: Type, written: string | undefined): boolean {
  if (type.kind === "array") return written?.endsWith("[]") ?? false;
  return type.kind !== "named" || type.symbol.name === "Nullable" || type.symbol.name.toLowerCase() === written;
}
