/** Reads one line of a snapshot, as `printer.ts` wrote it. */

import { NONE } from "../../syntax/collections.ts";
import type {
  Accessibility,
  Attribute,
  ConstantValue,
  ExtensionBlock,
  FunctionPointerReference,
  Member,
  NamedTypeReference,
  Parameter,
  RefKind,
  TypeHeader,
  TypeKind,
  TypeParameter,
  TypeReference,
} from "../declarations.ts";
import { namedType, splitFullName, withoutArity } from "../type-names.ts";
import { TYPE_OF_KEYWORD } from "./vocabulary.ts";

const KEYWORD_TYPES: ReadonlyMap<string, TypeReference> = new Map<string, TypeReference>([
  ...[...TYPE_OF_KEYWORD].map(([keyword, fullName]) => [keyword, namedType(fullName)] as const),
  ["dynamic", { kind: "dynamic" }],
]);

const TYPE_KINDS: readonly TypeKind[] = ["class", "struct", "interface", "enum", "delegate"];
const MEMBER_KINDS: readonly Member["kind"][] = ["method", "property", "field", "constructor", "event", "operator"];
const ACCESSIBILITIES: readonly Accessibility[] = ["protected", "protectedInternal", "internal", "privateProtected"];
const REF_KINDS: readonly RefKind[] = ["out", "ref", "in", "refReadonly"];
const LITERALS: ReadonlyMap<string, ConstantValue> = new Map([
  ["null", null],
  ["true", true],
  ["false", false],
]);

const WORD = /[^ ,<>()[\]{}*]*/y;
const UP_TO_SPACE = /[^ ]*/y;
const UP_TO_BRACE = /[^}]*/y;
const QUOTED = /"(?:[^"\\]|\\.)*"/y;

export function parseHeader(line: string): TypeHeader {
  return new LineParser(line).header();
}

export function parseMember(line: string): Member {
  return new LineParser(line).member();
}

/** The parts of a line come in a fixed order, which is the order in which the object literals below are evaluated. */
class LineParser {
  readonly #line: string;
  #position = 0;

  constructor(line: string) {
    this.#line = line;
  }

  header(): TypeHeader {
    const fullName = this.#match(UP_TO_SPACE);
    const { namespace, path } = splitFullName(fullName);
    return this.#finish({
      fullName,
      namespace,
      name: withoutArity(path.slice(path.lastIndexOf("+") + 1)),
      kind: this.#oneOf(TYPE_KINDS) ?? this.#fail(),
      accessibility: this.#oneOf(ACCESSIBILITIES) ?? "public",
      isStatic: this.#keyword("static"),
      isAbstract: this.#keyword("abstract"),
      isSealed: this.#keyword("sealed"),
      isRefStruct: this.#keyword("ref"),
      isReadonly: this.#keyword("readonly"),
      hasFinalizer: this.#keyword("finalizer"),
      attributes: this.#attributes(),
      typeParameters: this.#typeParameters(),
      baseType: this.#keyword("extends") ? this.#namedType() : undefined,
      interfaces: this.#keyword("implements") ? this.#separated(",", () => this.#namedType()) : NONE,
      enumUnderlyingType: this.#accept(":") ? this.#namedType() : undefined,
    });
  }

  member(): Member {
    const name = this.#match(UP_TO_SPACE);
    const kind = this.#oneOf(MEMBER_KINDS) ?? this.#fail();
    const accessibility = this.#oneOf(ACCESSIBILITIES) ?? "public";
    const isStatic = this.#keyword("static");
    const isReadonly = this.#keyword("readonly");
    const isVirtual = this.#keyword("virtual");
    const isAbstract = this.#keyword("abstract");
    const isOverride = this.#keyword("override");
    const isSealed = this.#keyword("sealed");
    const isExtern = this.#keyword("extern");
    const isExtension = this.#keyword("extension");
    const hasGetter = this.#keyword("get");
    const hasSetter = this.#keyword("set");
    const attributes = this.#attributes();
    const typeParameters = this.#typeParameters();
    const parameters = this.#parameters();
    this.#expect(":");
    const common = { name, accessibility, isStatic, attributes, refKind: this.#refKind(), type: this.#type() };
    if (kind === "field") return this.#finish({ kind, ...common, isReadonly, constantValue: this.#value() });

    const explicitInterface = this.#keyword("implements") ? this.#namedType() : undefined;
    const extensionBlock = this.#keyword("extends") ? this.#extensionBlock() : undefined;
    const overridable = { isVirtual, isAbstract, isOverride, isSealed, explicitInterface, extensionBlock };
    if (kind === "event") return this.#finish({ kind, ...common, ...overridable });
    if (kind === "property") return this.#finish({ kind, ...common, ...overridable, parameters, hasGetter, hasSetter });
    return this.#finish({ kind, ...common, ...overridable, typeParameters, parameters, isExtension, isExtern });
  }

  #extensionBlock(): ExtensionBlock {
    return { typeParameters: this.#typeParameters(), receiver: this.#parameters()[0] ?? this.#fail() };
  }

  #parameters(): readonly Parameter[] {
    return this.#enclosed("(", ")", () => ({
      attributes: this.#attributes(),
      isParams: this.#keyword("params"),
      isOptional: this.#keyword("optional"),
      refKind: this.#refKind(),
      type: this.#type(),
      name: this.#peek() === "=" ? "" : this.#match(WORD),
      defaultValue: this.#value(),
    }));
  }

  #typeParameters(): readonly TypeParameter[] {
    return this.#enclosed("<", ">", () => ({
      name: this.#match(WORD),
      variance: this.#oneOf(["in", "out"] as const) ?? "none",
      constraintKind: this.#oneOf(["class", "struct"] as const) ?? "none",
      hasConstructorConstraint: this.#keyword("new"),
      allowsRefStruct: this.#keyword("allowsRef"),
      constraintTypes: this.#accept(":") ? this.#separated("&", () => this.#type()) : NONE,
    }));
  }

  #attributes(): readonly Attribute[] {
    if (this.#peek() !== "[") return NONE;
    const attributes: Attribute[] = [];
    while (this.#accept("[")) {
      attributes.push({ name: this.#match(WORD), arguments: this.#enclosed("(", ")", () => this.#constant()) });
      this.#expect("]");
    }
    return attributes;
  }

  #namedType(): NamedTypeReference {
    const type = this.#type();
    return type.kind === "named" ? type : this.#fail();
  }

  #type(): TypeReference {
    let type = this.#elementType();
    for (;;) {
      if (this.#accept("*")) {
        type = { kind: "pointer", element: type };
      } else if (this.#accept("[")) {
        let rank = 1;
        while (this.#accept(",")) rank++;
        this.#expect("]");
        type = { kind: "array", element: type, rank };
      } else {
        return type;
      }
    }
  }

  #elementType(): TypeReference {
    const word = this.#match(WORD);
    const keywordType = KEYWORD_TYPES.get(word);
    if (keywordType !== undefined) return keywordType;
    if (word.startsWith("!!")) return { kind: "typeParameter", owner: "method", index: Number(word.slice(2)) };
    if (word.startsWith("!")) return { kind: "typeParameter", owner: "type", index: Number(word.slice(1)) };
    if (word === "managed" || word === "unmanaged") return this.#functionPointer(word === "unmanaged");
    const type = namedType(
      word,
      this.#enclosed("<", ">", () => this.#type()),
    );
    if (!this.#accept("{")) return type;
    const tupleNames = this.#match(UP_TO_BRACE)
      .split(",")
      .map((name) => name || undefined);
    this.#expect("}");
    return { ...type, tupleNames };
  }

  #functionPointer(isUnmanaged: boolean): FunctionPointerReference {
    this.#expect("*");
    const slots = this.#enclosed("<", ">", () => ({ refKind: this.#refKind(), type: this.#type() }));
    const returnType = slots.at(-1)?.type ?? this.#fail();
    return { kind: "functionPointer", isUnmanaged, parameters: slots.slice(0, -1), returnType };
  }

  #refKind(): RefKind {
    return this.#oneOf(REF_KINDS) ?? "none";
  }

  #value(): ConstantValue | undefined {
    return this.#accept("=") ? this.#constant() : undefined;
  }

  #constant(): ConstantValue {
    if (this.#peek() === '"') return JSON.parse(this.#match(QUOTED)) as string;
    const word = this.#match(WORD);
    const literal = LITERALS.get(word);
    if (literal !== undefined) return literal;
    return word.endsWith("n") ? BigInt(word.slice(0, -1)) : Number(word);
  }

  /** A list in brackets, which may be empty or missing. */
  #enclosed<Item>(open: string, close: string, item: () => Item): readonly Item[] {
    if (!this.#accept(open) || this.#accept(close)) return NONE;
    const items = this.#separated(",", item);
    this.#expect(close);
    return items;
  }

  #separated<Item>(separator: string, item: () => Item): Item[] {
    const items = [item()];
    while (this.#accept(separator)) items.push(item());
    return items;
  }

  #oneOf<Word extends string>(words: readonly Word[]): Word | undefined {
    const first = this.#peek();
    for (const word of words) if (word[0] === first && this.#keyword(word)) return word;
    return undefined;
  }

  #keyword(word: string): boolean {
    if (this.#peek() !== word[0] || !this.#line.startsWith(word, this.#position)) return false;
    const next = this.#line[this.#position + word.length];
    if (next !== undefined && next !== " " && next !== "," && next !== ">") return false;
    this.#position += word.length;
    return true;
  }

  #accept(character: string): boolean {
    if (this.#peek() !== character) return false;
    this.#position++;
    return true;
  }

  #expect(character: string): void {
    if (!this.#accept(character)) this.#fail();
  }

  #match(pattern: RegExp): string {
    this.#peek();
    pattern.lastIndex = this.#position;
    if (!pattern.test(this.#line)) this.#fail();
    const text = this.#line.slice(this.#position, pattern.lastIndex);
    this.#position = pattern.lastIndex;
    return text;
  }

  /** The next character after the space, if any, that separates parts. */
  #peek(): string | undefined {
    if (this.#line[this.#position] === " ") this.#position++;
    return this.#line[this.#position];
  }

  #finish<Declaration>(declaration: Declaration): Declaration {
    return this.#peek() === undefined ? declaration : this.#fail();
  }

  #fail(): never {
    throw new Error(`A framework snapshot is damaged at column ${this.#position + 1} of: ${this.#line}`);
  }
}
