// The type parameters of types, methods and `extension` blocks.
import type * as ast from "../../syntax/ast.ts";
import { NONE } from "../../syntax/collections.ts";
import { walk } from "../../syntax/walk.ts";
import { GenericParameter, type TypeParameterFacts } from "../members.ts";
import type { MemberScope } from "../names/scope.ts";
import { resolveTypes } from "../names/type-resolution.ts";
import type { MethodSymbol, Type, TypeParameter } from "../symbols.ts";
import { substitute, substituteIn, UNKNOWN } from "../types/construction.ts";
import { asInstanceOf } from "../types/hierarchy.ts";

/** The scope inside a generic declaration, with the type parameters that it adds. */
export interface GenericScope {
  readonly scope: MemberScope;
  readonly typeParameters: readonly TypeParameter[];
}

function factsOf({ name, variance, constraintKeywords: keywords }: ast.TypeParameter): TypeParameterFacts {
  const isStruct = keywords.includes("struct") || keywords.includes("unmanaged");
  const constraintKind = isStruct ? "struct" : keywords.includes("class") ? "class" : "none";
  return {
    name: name.text,
    constraintKind,
    variance: variance ?? "none",
    allowsRefStruct: keywords.includes("allows"),
  };
}

/** The scope is asked for later, since it holds the very type parameter that is made here. */
export function declareTypeParameter(syntax: ast.TypeParameter, scope: () => MemberScope): TypeParameter {
  return new GenericParameter(factsOf(syntax), () => resolveTypes(syntax.constraintTypes, scope()));
}

export function withTypeParameters(outer: MemberScope, typeParameters: readonly TypeParameter[]): MemberScope {
  return typeParameters.length === 0
    ? outer
    : { ...outer, typeParameters: typeParameters.concat(outer.typeParameters) };
}

export function enterTypeParameters(syntax: readonly ast.TypeParameter[], outer: MemberScope): GenericScope {
  const typeParameters: TypeParameter[] = syntax.map((parameter) => declareTypeParameter(parameter, () => scope));
  const scope = withTypeParameters(outer, typeParameters);
  return { scope, typeParameters };
}

/** An override or an explicit implementation does not repeat its constraints, but has those of its model. */
export function inheritTypeParameters(
  syntax: ast.MethodDeclaration,
  outer: MemberScope,
  method: () => MethodSymbol,
): GenericScope {
  const typeParameters = syntax.typeParameters.map((parameter, index) => {
    const inheritedKind = (): TypeParameter["constraintKind"] =>
      modelOf(method())?.typeParameters[index]?.constraintKind ?? "none";
    // The model is found by the signature, so there `T?` cannot wait for it, and means `Nullable<T>` by default.
    const constraintKind =
      parameter.constraintKeywords.length > 0
        ? factsOf(parameter).constraintKind
        : isWrittenNullable(parameter, syntax)
          ? "struct"
          : inheritedKind;
    return new GenericParameter({ ...factsOf(parameter), constraintKind, allowsRefStruct: true }, () =>
      inheritedConstraints(method(), index),
    );
  });
  return { scope: withTypeParameters(outer, typeParameters), typeParameters };
}

function isWrittenNullable({ name }: ast.TypeParameter, method: ast.MethodDeclaration): boolean {
  let isFound = false;
  for (const parameter of method.parameters) {
    walk(parameter, (node) => {
      isFound ||=
        node.kind === "nullable-type" && node.element.kind === "named-type" && node.element.name.text === name.text;
      return true;
    });
  }
  return isFound;
}

function modelOf(method: MethodSymbol): MethodSymbol | undefined {
  return method.overridden ?? method.implemented[0];
}

function inheritedConstraints(method: MethodSymbol, index: number): readonly Type[] {
  const model = modelOf(method);
  const owner = model && asInstanceOf(method.containingType.selfType, model.containingType.fullName);
  if (!model || !owner) return [UNKNOWN];
  return (model.typeParameters[index]?.constraints ?? NONE).map((constraint) =>
    substitute(substituteIn(owner, constraint), model.typeParameters, method.typeParameters),
  );
}
