// What types, members, local functions and lambdas declare alike: modifiers, attributes and parameters.
import type * as ast from "../../syntax/ast.ts";
import { hasModifier } from "../../syntax/ast.ts";
import { NONE } from "../../syntax/collections.ts";
import type { Span } from "../../syntax/span.ts";
import { evaluateConstant } from "../binding/evaluation.ts";
import type { MemberScope } from "../names/scope.ts";
import { resolveType } from "../names/type-resolution.ts";
import type { Accessibility, Attribute, ConstantValue, ParameterSymbol, RefKind, Type } from "../symbols.ts";
import { UNKNOWN } from "../types/construction.ts";
import { attributeName } from "./file-index.ts";

export function accessibilityOf(declaration: Pick<ast.Declaration, "modifiers">): Accessibility | undefined {
  if (hasModifier(declaration, "public")) return "public";
  const isProtected = hasModifier(declaration, "protected");
  if (hasModifier(declaration, "private")) return isProtected ? "privateProtected" : "private";
  if (hasModifier(declaration, "internal")) return isProtected ? "protectedInternal" : "internal";
  return isProtected ? "protected" : undefined;
}

export function refKindOf(refKind: ast.RefKind): RefKind {
  return refKind === "ref readonly" ? "in" : refKind;
}

export function declareAttributes(attributes: readonly ast.Attribute[], scope: MemberScope): readonly Attribute[] {
  if (attributes.length === 0) return NONE;
  return attributes.map((attribute) => {
    let values: Attribute["arguments"] | undefined;
    return {
      name: attributeName(attribute),
      // Most questions are about the name alone, and the arguments take binding.
      get arguments(): Attribute["arguments"] {
        if (values) return values;
        values = NONE;
        values = attribute.arguments.map((argument) => ({
          name: argument.name?.text,
          value: evaluateConstant(argument.expression, scope),
        }));
        return values;
      },
    };
  });
}

export class SourceParameter implements ParameterSymbol {
  readonly kind = "parameter";
  readonly name: string;
  readonly type: Type;
  readonly ordinal: number;
  readonly refKind: RefKind;
  readonly isParams: boolean;
  readonly isOptional: boolean;
  readonly #syntax: ast.Parameter;
  readonly #scope: MemberScope;
  #attributes: readonly Attribute[] | undefined;

  /** `inferred` is the type of a lambda's parameter that does not state one. */
  constructor(syntax: ast.Parameter, ordinal: number, scope: MemberScope, inferred: Type = UNKNOWN) {
    this.name = syntax.name.text;
    this.type = syntax.type ? resolveType(syntax.type, scope) : inferred;
    this.ordinal = ordinal;
    this.refKind = refKindOf(syntax.refKind);
    this.isParams = syntax.isParams;
    this.isOptional =
      syntax.defaultValue !== undefined || syntax.attributes.some((one) => attributeName(one) === "Optional");
    this.#syntax = syntax;
    this.#scope = scope;
  }

  get nameSpan(): Span {
    const { namespace, file } = this.#scope;
    return namespace.compilation.versions.span(file, this.#syntax.name);
  }

  get defaultValue(): ConstantValue | undefined {
    return this.#syntax.defaultValue && evaluateConstant(this.#syntax.defaultValue, this.#scope, this.type);
  }

  get attributes(): readonly Attribute[] {
    this.#attributes ??= declareAttributes(this.#syntax.attributes, this.#scope);
    return this.#attributes;
  }
}

export function declareParameters(syntax: readonly ast.Parameter[], scope: MemberScope): readonly ParameterSymbol[] {
  return syntax.length === 0 ? NONE : syntax.map((parameter, index) => new SourceParameter(parameter, index, scope));
}
