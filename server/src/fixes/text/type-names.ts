// Spells types as they can be written at one place in a file.
import { indexOf } from "../../semantics/declared/file-index.ts";
import type { NamespaceScope } from "../../semantics/names/scope.ts";
import type { NamedType, Type, TypeSymbol } from "../../semantics/symbols.ts";
import { baseTypesOf, isReferenceType, sameSymbol, withoutNullable } from "../../semantics/types.ts";
import type { SourceFile } from "../../syntax/source-file.ts";
import { touches } from "../../syntax/span.ts";
import type { Site } from "../site.ts";
import type { Editor } from "./editor.ts";
import { addUsingDirective } from "./using-directives.ts";

interface Place {
  readonly scope: NamespaceScope;
  /** The types whose members are in scope. */
  readonly types: readonly TypeSymbol[];
}

function placeAt({ compilation }: Site, current: SourceFile, offset: number): Place {
  const { versions } = compilation;
  const file = versions.originalOf(current);
  const entries = indexOf(file).types.filter(({ syntax }) => touches(versions.span(file, syntax), offset));
  const types = entries.flatMap((entry) => baseTypesOf(compilation.declared.symbolFor(entry)));
  return { scope: compilation.namespaceScopeOf({ file, enclosing: entries[0]?.enclosing ?? [] }), types };
}

/** Whether the type has a name in source, which an anonymous or an unresolved one has not. */
export function isSpellable(type: Type | undefined): type is Type {
  if (type?.kind === "array" || type?.kind === "pointer") return isSpellable(type.element);
  if (type?.kind === "named") return /^[\p{L}_]/u.test(type.symbol.name) && type.arguments.every(isSpellable);
  return type?.kind === "typeParameter" || type?.kind === "dynamic";
}

/** The type must be spellable. A `using` directive is added if that is needed and changes no other name. */
export function typeName(editor: Editor, type: Type, offset: number): string {
  switch (type.kind) {
    case "array": {
      let ranks = "";
      let element: Type = type;
      for (; element.kind === "array"; element = element.element) ranks += `[${",".repeat(element.rank - 1)}]`;
      return typeName(editor, element, offset) + ranks;
    }
    case "pointer":
      return `${typeName(editor, type.element, offset)}*`;
    case "typeParameter":
      return type.name;
    case "named":
      return namedTypeName(editor, type, offset);
    default:
      return type.kind;
  }
}

function namedTypeName(editor: Editor, type: NamedType, offset: number): string {
  const { symbol } = type;
  const isNativeInteger = symbol.keyword === "nint" || symbol.keyword === "nuint";
  if (symbol.keyword && (!isNativeInteger || /\bnu?int\b/.test(editor.file.text))) return symbol.keyword;
  if (withoutNullable(type) !== type) return `${typeName(editor, withoutNullable(type), offset)}?`;

  const names = type.arguments.map((argument) => typeName(editor, argument, offset));
  if (symbol.fullName.startsWith("System.ValueTuple`") && names.length > 1 && names.length < 8) {
    return `(${names.map((name, index) => `${name} ${type.tupleNames?.[index] ?? ""}`.trim()).join(", ")})`;
  }
  const outerCount = symbol.containingType?.selfType.arguments.length ?? 0;
  const own = names.length > outerCount ? `<${names.slice(outerCount).join(", ")}>` : "";
  const place = placeAt(editor.site, editor.file, offset);
  if (!symbol.containingType) return symbolName(editor, symbol, place, offset) + own;
  if (place.types.includes(symbol.containingType)) return symbol.name + own;
  const outer = { ...symbol.containingType.selfType, arguments: type.arguments.slice(0, outerCount) };
  return `${namedTypeName(editor, outer, offset)}.${symbol.name}${own}`;
}

function symbolName(editor: Editor, symbol: TypeSymbol, place: Place, offset: number): string {
  const arity = symbol.typeParameters.length;
  const namespace = symbol.fullName.slice(0, Math.max(0, symbol.fullName.lastIndexOf(".")));
  const isHidden = place.types.some((type) => type.nestedType(symbol.name, arity));
  const found = place.scope.find(symbol.name, arity);
  const meant = found?.kind === "named" ? found.symbol : found;
  if (!isHidden && meant?.kind === "type" && sameSymbol(meant, symbol)) return symbol.name;
  if (!isHidden && !found && !wouldClash(editor, namespace, place) && addUsingDirective(editor, namespace, offset)) {
    return symbol.name;
  }
  const [root = ""] = namespace.split(".");
  const rootHere = place.scope.find(root, 0);
  const prefix = rootHere?.kind === "namespace" && rootHere.name === root ? "" : "global::";
  return prefix + (namespace ? `${namespace}.${symbol.name}` : symbol.name);
}

/** `using System;` would make `Random` ambiguous in a file that has it from elsewhere, or from where we cannot see. */
function wouldClash({ file, site }: Editor, namespace: string, { scope }: Place): boolean {
  const words = new Set(file.text.replace(/\/\/.*|"[^"\r\n]*"/g, "").match(/(?<![.\w])[A-Z]\w*/g));
  return [...words].some((word) => {
    const imported = site.compilation.typeNamed(`${namespace}.${word}`);
    const present = imported && scope.find(word, 0);
    return imported && present !== imported && (present !== undefined || site.compilation.missingTypes.has(word));
  });
}

/** A type of the framework, by its full name. */
export function frameworkName(editor: Editor, fullName: string, offset: number): string {
  const symbol = editor.site.compilation.typeNamed(fullName);
  if (!symbol) return fullName;
  const place = placeAt(editor.site, editor.file, offset);
  const isShadowed = place.types.some((type) => type.membersNamed(symbol.name).length > 0);
  return isShadowed ? fullName : symbolName(editor, symbol, place, offset);
}

/** The type of a variable that may hold `null`. */
export function nullableTypeName(editor: Editor, type: Type, offset: number): string {
  const name = typeName(editor, type, offset);
  return isReferenceType(type) && annotatesNull(editor, offset) ? `${name}?` : name;
}

export function annotatesNull({ site, file }: Editor, offset: number): boolean {
  const directive = file.nullableDirectives.findLast(({ end, target }) => end <= offset && target !== "warnings");
  if (directive && directive.action !== "restore") return directive.action === "enable";
  return site.compilation.nullable && site.compilation.oldestLanguageVersion >= 8;
}
