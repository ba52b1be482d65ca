// The names that a file declares. They depend on its text alone, so they outlive each compilation.

import { qualify, withArity } from "../../metadata/type-names.ts";
import type * as ast from "../../syntax/ast.ts";
import { hasModifier } from "../../syntax/ast.ts";
import { append, getOrAdd, NONE } from "../../syntax/collections.ts";
import type { SourceFile } from "../../syntax/source-file.ts";
import { nameOfOperator } from "./operator-names.ts";

export type TypeSyntax = ast.TypeDeclaration | ast.EnumDeclaration | ast.DelegateDeclaration;

/** One declaration of a type: all of it, or one part of a partial type. */
export interface TypeEntry {
  readonly file: SourceFile;
  readonly syntax: TypeSyntax;
  /** See `typeKey`. */
  readonly key: string;
  readonly namespace: string;
  /** The namespace declarations around it, outermost first. */
  readonly enclosing: readonly ast.NamespaceDeclaration[];
  readonly parent: TypeEntry | undefined;
  readonly nested: readonly TypeEntry[];
  readonly isPartial: boolean;
  /** Set on the part of `Program` that top-level statements stand for. */
  readonly topLevel: ast.BodyRef<"top-level"> | undefined;
}

export interface FileIndex {
  /** Nested ones too, each after the type that holds it. */
  readonly types: readonly TypeEntry[];
  readonly outermost: ReadonlyMap<string, readonly TypeEntry[]>;
  /** With each of their prefixes. */
  readonly namespaces: readonly string[];
  /** The static classes that declare an extension member, by its name. */
  readonly extensions: ReadonlyMap<string, readonly TypeEntry[]>;
  readonly globalUsings: readonly ast.UsingDirective[];
  readonly aliases: readonly ast.UsingDirective[];
  readonly internalsVisibleTo: readonly string[];
}

export function attributeName(attribute: ast.Attribute): string {
  return attribute.type.name.text.replace(/(?<=.)Attribute$/, "");
}

const indexes = new WeakMap<SourceFile, FileIndex>();

export function indexOf(file: SourceFile): FileIndex {
  return getOrAdd(indexes, file, () => new Indexer(file));
}

class Indexer implements FileIndex {
  readonly types: TypeEntry[] = [];
  readonly outermost = new Map<string, TypeEntry[]>();
  readonly namespaces: string[] = [];
  readonly extensions = new Map<string, TypeEntry[]>();
  readonly globalUsings: readonly ast.UsingDirective[];
  readonly aliases: ast.UsingDirective[] = [];
  readonly internalsVisibleTo: readonly string[];
  readonly #file: SourceFile;

  constructor(file: SourceFile) {
    const { unit } = file;
    this.#file = file;
    this.globalUsings = unit.usings.filter((directive) => directive.isGlobal);
    this.internalsVisibleTo = unit.attributes.flatMap(friendAssembly);
    if (unit.topLevel) this.#addType(programClass(unit.topLevel), "", NONE, undefined, unit.topLevel);
    this.#addMembers(unit, "", NONE);
  }

  #addMembers(
    container: ast.CompilationUnit | ast.NamespaceDeclaration,
    namespace: string,
    enclosing: readonly ast.NamespaceDeclaration[],
  ): void {
    for (const directive of container.usings) if (directive.alias) this.aliases.push(directive);
    for (const member of container.members) {
      if (member.kind !== "namespace") {
        this.#addType(member, namespace, enclosing, undefined);
        continue;
      }
      let inner = namespace;
      for (const part of member.name) {
        inner = qualify(inner, part.text);
        this.namespaces.push(inner);
      }
      this.#addMembers(member, inner, [...enclosing, member]);
    }
  }

  #addType(
    syntax: TypeSyntax,
    namespace: string,
    enclosing: readonly ast.NamespaceDeclaration[],
    parent: TypeEntry | undefined,
    topLevel?: ast.BodyRef<"top-level">,
  ): TypeEntry {
    const key = withArity(syntax.name.text, syntax.kind === "enum" ? 0 : syntax.typeParameters.length);
    const nested: TypeEntry[] = [];
    const isPartial = topLevel !== undefined || hasModifier(syntax, "partial");
    const entry = { file: this.#file, syntax, key, namespace, enclosing, parent, nested, isPartial, topLevel };
    this.types.push(entry);
    if (!parent) append(this.outermost, key, entry);
    if (syntax.kind === "enum" || syntax.kind === "delegate") return entry;
    const extensionNames = new Set<string>();
    for (const member of syntax.members) {
      if (isTypeSyntax(member)) nested.push(this.#addType(member, namespace, enclosing, entry));
      else if (member.kind === "method" && member.parameters[0]?.isThis) extensionNames.add(member.name.text);
      else if (member.kind === "extension") {
        for (const inner of member.members) {
          if ("name" in inner) extensionNames.add(inner.kind === "operator" ? nameOfOperator(inner) : inner.name.text);
        }
      }
    }
    for (const name of extensionNames) append(this.extensions, name, entry);
    return entry;
  }
}

function isTypeSyntax(member: ast.Member): member is TypeSyntax {
  const { kind } = member;
  return kind === "class" || kind === "struct" || kind === "interface" || kind === "enum" || kind === "delegate";
}

function friendAssembly(attribute: ast.Attribute): string[] {
  if (attributeName(attribute) !== "InternalsVisibleTo") return [];
  // A public key is often added from a constant, and only the name before it matters.
  let value = attribute.arguments[0]?.expression;
  while (value?.kind === "binary") value = value.left;
  return value?.kind === "literal" && value.type === "string" ? [value.value] : [];
}

function programClass({ start, end }: ast.BodyRef): ast.TypeDeclaration {
  return {
    kind: "class",
    start,
    end,
    attributes: NONE,
    modifiers: NONE,
    headerStart: start,
    isRecord: false,
    name: { start, end: start, text: "Program" },
    typeParameters: NONE,
    parameters: undefined,
    signatureEnd: start,
    baseList: undefined,
    braces: undefined,
    members: NONE,
    isIncomplete: false,
  };
}
