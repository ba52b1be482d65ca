// Lets symbols outlive the edits that change no declaration. They are always made from the first version of a file,
// its original, and come here for their places and their bodies in the current one.
import type * as ast from "../../syntax/ast.ts";
import { append, getOrAdd } from "../../syntax/collections.ts";
import { type Shift, shiftBetween } from "../../syntax/same-declarations.ts";
import type { SourceFile } from "../../syntax/source-file.ts";
import type { Span } from "../../syntax/span.ts";
import type { SourceDeclaration } from "../symbols.ts";
import type { BodySource } from "./body-source.ts";
import { usesName } from "./name-uses.ts";

interface Version {
  readonly file: SourceFile;
  readonly shift: Shift;
  readonly declarations: Map<SourceDeclaration, SourceDeclaration>;
}

interface NameUse {
  readonly body: ast.BodyRef;
  readonly name: string;
  readonly isUsed: boolean;
}

export class Versions {
  readonly originals: readonly SourceFile[];
  #current: readonly SourceFile[];
  /** By original, for the files that were edited. */
  readonly #versions = new Map<SourceFile, Version>();
  readonly #originalOf = new WeakMap<SourceFile, SourceFile>();
  /** By original: all that declarations have taken from bodies. */
  readonly #nameUses = new Map<SourceFile, NameUse[]>();

  constructor(files: readonly SourceFile[]) {
    this.originals = files;
    this.#current = files;
  }

  get current(): readonly SourceFile[] {
    return this.#current;
  }

  /** Moves on to these files and returns those that they replace, unless any declaration is different. */
  advance(files: readonly SourceFile[]): SourceFile[] | undefined {
    if (files.length !== this.originals.length) return undefined;
    const changes = new Map<SourceFile, Version>();
    for (const [index, original] of this.originals.entries()) {
      const file = files[index] as SourceFile;
      if (file === this.#current[index]) continue;
      const shift = file.path === original.path ? shiftBetween(original.unit, file.unit) : undefined;
      if (!shift) return undefined;
      const isAsBefore = ({ body, name, isUsed }: NameUse): boolean =>
        usesName(file, shift.body(body), name) === isUsed;
      if (this.#nameUses.get(original)?.every(isAsBefore) === false) return undefined;
      changes.set(original, { file, shift, declarations: new Map() });
    }
    const replaced = this.#current.filter((file, index) => file !== files[index]);
    for (const [original, version] of changes) {
      this.#versions.set(original, version);
      this.#originalOf.set(version.file, original);
    }
    this.#current = files;
    return replaced;
  }

  originalOf(file: SourceFile): SourceFile {
    return this.#originalOf.get(file) ?? file;
  }

  // The rest takes what is in an original, and gives what stands for it now.

  file(original: SourceFile): SourceFile {
    return this.#versions.get(original)?.file ?? original;
  }

  span(original: SourceFile, span: Span): Span {
    return this.#versions.get(original)?.shift.span(span) ?? span;
  }

  declaration(declaration: SourceDeclaration): SourceDeclaration {
    const version = this.#versions.size === 0 ? undefined : this.#versions.get(declaration.file);
    if (!version) return declaration;
    const { file, shift, declarations } = version;
    const { span, name } = declaration;
    return getOrAdd(declarations, declaration, () => ({ file, span: shift.span(span), name: shift.span(name) }));
  }

  body(source: BodySource): BodySource {
    const version = this.#versions.get(source.scope.file);
    if (!version) return source;
    const { body } = version.shift;
    const scope = { ...source.scope, file: version.file };
    switch (source.kind) {
      case "written":
        return {
          ...source,
          scope,
          body: body(source.body),
          initializer: source.initializer && body(source.initializer),
        };
      case "initializer":
        return { ...source, scope, value: body(source.value) };
      case "autoAccessor":
        return { ...source, scope };
      case "primaryConstructor": {
        const initializers = source.initializers.map(({ field, value }) => ({ field, value: body(value) }));
        return { ...source, scope, initializers, baseArguments: source.baseArguments && body(source.baseArguments) };
      }
    }
  }

  /** The one way in which a declaration may depend on a body. An edit that changes the answer is no longer followed. */
  usesName(original: SourceFile, body: ast.BodyRef, name: string): boolean {
    const isUsed = usesName(this.file(original), this.#versions.get(original)?.shift.body(body) ?? body, name);
    append(this.#nameUses, original, { body, name, isUsed });
    return isUsed;
  }
}
