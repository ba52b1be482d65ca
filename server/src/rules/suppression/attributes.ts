// `[SuppressMessage]` on a declaration, or on the assembly with a target.
import type { Compilation } from "../../semantics/compilation.ts";
import type { Attribute, MemberSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import type { Attribute as AttributeSyntax } from "../../syntax/ast.ts";
import { parseSymbolPattern, type SymbolPattern } from "./symbol-pattern.ts";

/** An assembly-level suppression. Without a target it is about the whole project. */
export interface GlobalSuppression {
  readonly code: string;
  readonly target: SymbolPattern | undefined;
}

const ATTRIBUTE_NAME = /^(?:Unconditional)?SuppressMessage(?:Attribute)?$/;

const globalSuppressions = new WeakMap<Compilation, readonly GlobalSuppression[]>();

/** The codes that the attributes on a declaration suppress, in upper case. */
export function codesSuppressedOn(symbol: MemberSymbol | TypeSymbol): string[] {
  return symbol.attributes.flatMap((attribute) => suppressedCode(attribute) ?? []);
}

export function globalSuppressionsOf(compilation: Compilation): readonly GlobalSuppression[] {
  let known = globalSuppressions.get(compilation);
  if (!known) {
    known = compilation.files.flatMap(({ unit }) => unit.attributes.flatMap(readGlobalSuppression));
    globalSuppressions.set(compilation, known);
  }
  return known;
}

function suppressedCode(attribute: Attribute): string | undefined {
  if (!ATTRIBUTE_NAME.test(attribute.name)) return undefined;
  const checkId = textArgument(attribute, "checkId") ?? attribute.arguments[1]?.value;
  // The title after the colon, as in "CA2000:Dispose objects before losing scope", is for readers.
  return typeof checkId === "string" ? checkId.replace(/:.*/s, "").trim().toUpperCase() : undefined;
}

function readGlobalSuppression(syntax: AttributeSyntax): GlobalSuppression[] {
  const attribute: Attribute = {
    name: syntax.type.name.text,
    arguments: syntax.arguments.map(({ name, expression }) => ({
      name: name?.text,
      value: expression.kind === "literal" ? expression.value : undefined,
    })),
  };
  const code = suppressedCode(attribute);
  if (code === undefined) return [];
  const scope = textArgument(attribute, "Scope")?.toLowerCase() ?? "module";
  const written = textArgument(attribute, "Target");
  if (written === undefined) return scope === "module" ? [{ code, target: undefined }] : [];
  // As in the compiler, the scope "namespace" is about the namespace's name and not about the code in it.
  const target = scope === "namespace" ? undefined : parseSymbolPattern(written, true);
  return target ? [{ code, target }] : [];
}

function textArgument(attribute: Attribute, name: string): string | undefined {
  const value = attribute.arguments.find((argument) => argument.name === name)?.value;
  return typeof value === "string" ? value : undefined;
}
