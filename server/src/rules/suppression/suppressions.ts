import type { Compilation } from "../../semantics/compilation.ts";
import type { MemberSymbol, MethodSymbol, SourceDeclaration, TypeSymbol } from "../../semantics/symbols.ts";
import type { SourceFile } from "../../syntax/source-file.ts";
import { encloses, type Span } from "../../syntax/span.ts";
import type { Rule } from "../rule.ts";
import { codesSuppressedOn, globalSuppressionsOf } from "./attributes.ts";
import { type IgnoreComment, ignoreCommentsOf } from "./comments.ts";
import { isDisabledAt } from "./pragmas.ts";

/** These peers point at the name of the type or the method, and we at something in it. Their pragmas sit there. */
const PEERS_THAT_POINT_AT_A_HEADER: ReadonlySet<string> = new Set([
  "CA1001",
  "CA1063",
  "CA2216",
  "S2931",
  "S3881",
  "S4002",
]);

interface Enclosing {
  readonly symbol: MemberSymbol | TypeSymbol;
  readonly declaration: SourceDeclaration;
}

/** All that silences findings at a spot in one file: comments, pragmas and attributes. */
export class Suppressions {
  readonly comments: readonly IgnoreComment[];
  readonly #compilation: Compilation;
  readonly #file: SourceFile;
  readonly #used = new Set<IgnoreComment>();
  readonly #localFunctions: Enclosing[] = [];
  #declarations: readonly Enclosing[] | undefined;

  constructor(compilation: Compilation, file: SourceFile) {
    this.comments = ignoreCommentsOf(file);
    this.#compilation = compilation;
    this.#file = file;
  }

  /** Lambdas and local functions can have attributes too, but they are known only once their member is bound. */
  addFunction(symbol: MethodSymbol): void {
    const { attributes, declaration } = symbol;
    if (declaration && attributes.length > 0) this.#localFunctions.push({ symbol, declaration });
  }

  covers(rule: Rule, span: Span): boolean {
    if (this.#useComments(rule, span)) return true;
    this.#declarations ??= declarationsIn(this.#compilation, this.#file);
    const around = [...this.#declarations, ...this.#localFunctions].filter(({ declaration }) =>
      encloses(declaration.span, span),
    );
    return [rule.code, ...rule.peers].some(
      (code) => this.#hasPragma(code, span, around) || this.#hasAttribute(code, code === rule.code, around),
    );
  }

  /** The comments that have not covered anything so far. */
  unusedComments(): IgnoreComment[] {
    return this.comments.filter((comment) => !this.#used.has(comment));
  }

  #useComments(rule: Rule, span: Span): boolean {
    if (this.comments.length === 0) return false;
    const line = this.#file.lines.lineAt(span.start);
    const namesRule = (name: string): boolean => name.toUpperCase() === rule.code || name.toLowerCase() === rule.name;
    const covering = this.comments.filter((comment) => comment.line === line && comment.names.some(namesRule));
    for (const comment of covering) this.#used.add(comment);
    return covering.length > 0;
  }

  #hasPragma(code: string, span: Span, around: readonly Enclosing[]): boolean {
    if (isDisabledAt(this.#file, code, span.start)) return true;
    return (
      PEERS_THAT_POINT_AT_A_HEADER.has(code) &&
      around.some(({ declaration }) => isDisabledAt(this.#file, code, declaration.name.start))
    );
  }

  #hasAttribute(code: string, isOurs: boolean, around: readonly Enclosing[]): boolean {
    if (around.some(({ symbol }) => codesSuppressedOn(symbol).includes(code))) return true;
    return globalSuppressionsOf(this.#compilation).some(
      // Switching a peer off for a whole project says that it is noisy, not that this spot is right.
      ({ code: suppressed, target }) =>
        suppressed === code && (target ? around.some(({ symbol }) => target.matches(symbol)) : isOurs),
    );
  }
}

function declarationsIn(compilation: Compilation, file: SourceFile): Enclosing[] {
  const found: Enclosing[] = [];
  const add = (symbol: MemberSymbol | TypeSymbol, declaration: SourceDeclaration | undefined): void => {
    if (declaration?.file === file) found.push({ symbol, declaration });
  };
  for (const type of compilation.typesIn(file)) {
    for (const declaration of type.declarations) add(type, declaration);
    for (const member of type.members) if (member.kind !== "method") add(member, member.declaration);
  }
  for (const method of compilation.methodsIn(file)) add(method, method.declaration);
  return found;
}
