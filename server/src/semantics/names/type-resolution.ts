// From the syntax of a type to the type.
import type * as ast from "../../syntax/ast.ts";
import { NONE } from "../../syntax/collections.ts";
import type { NamedType, Type, TypeSymbol } from "../symbols.ts";
import { arrayOf, construct, DYNAMIC, pointerTo, substituteIn, UNKNOWN, VOID } from "../types/construction.ts";
import { isWithin, seesInternalsOf } from "./accessibility.ts";
import type { Namespace, Scope } from "./scope.ts";

export function resolveType(syntax: ast.TypeNode, scope: Scope): Type {
  const { builtIns, missingTypes } = scope.namespace.compilation;
  switch (syntax.kind) {
    case "predefined-type":
      return syntax.keyword === "void" ? VOID : builtIns.keyword(syntax.keyword);
    case "named-type": {
      const found = findTypeOrNamespace(syntax, scope);
      if (found && found.kind !== "namespace") return found;
      if (!syntax.qualifier && syntax.name.text === "dynamic") return DYNAMIC;
      missingTypes.add(syntax.name.text, scope);
      return UNKNOWN;
    }
    case "array-type":
      return arrayOf(resolveType(syntax.element, scope), syntax.rank);
    case "nullable-type":
      return builtIns.nullable(resolveType(syntax.element, scope));
    case "pointer-type":
      return pointerTo(resolveType(syntax.element, scope));
    case "ref-type":
      return resolveType(syntax.element, scope);
    case "tuple-type":
      return builtIns.tuple(
        syntax.elements.map((element) => resolveType(element.type, scope)),
        syntax.elements.map((element) => element.name?.text),
      );
    case "function-pointer-type":
      return {
        kind: "functionPointer",
        isUnmanaged: syntax.isUnmanaged,
        parameters: syntax.parameters.map((parameter) => resolveType(parameter.type, scope)),
        returnType: resolveType(syntax.returnType, scope),
      };
    case "omitted-type":
      return UNKNOWN;
  }
}

export function resolveTypes(syntax: readonly ast.TypeNode[], scope: Scope): readonly Type[] {
  return syntax.length === 0 ? NONE : syntax.map((type) => resolveType(type, scope));
}

/** Whether a type is written `var`, and no type has that name. */
export function isImplicitType(syntax: ast.TypeNode, scope: Scope): boolean {
  const type = syntax.kind === "ref-type" || syntax.kind === "nullable-type" ? syntax.element : syntax;
  return type.kind === "named-type" && type.name.text === "var" && !type.qualifier && !scope.namespace.find("var", 0);
}

export function findTypeOrNamespace(syntax: ast.NamedType, scope: Scope): Type | Namespace | undefined {
  const typeArguments = resolveTypes(syntax.typeArguments, scope);
  const name = syntax.name.text;
  if (syntax.alias) return findIn(scope.namespace.aliasedNamespace(syntax.alias.text), name, typeArguments, scope);
  if (!syntax.qualifier) return findSimpleType(name, typeArguments, scope);
  const container = findTypeOrNamespace(syntax.qualifier, scope);
  return container && findIn(container, name, typeArguments, scope);
}

export function findSimpleType(
  name: string,
  typeArguments: readonly Type[],
  scope: Scope,
): Type | Namespace | undefined {
  const parameter = typeArguments.length === 0 ? scope.typeParameters.find((one) => one.name === name) : undefined;
  if (parameter) return parameter;
  for (let type = scope.type; type; type = type.containingType) {
    const found = findTypeInside(type, name, typeArguments, scope);
    if (found) return found;
  }
  return findOutsideTypes(name, typeArguments, scope);
}

/** A type parameter or a nested type of one of the types around the scope. */
export function findTypeInside(
  type: TypeSymbol,
  name: string,
  typeArguments: readonly Type[],
  scope: Scope,
): Type | undefined {
  if (typeArguments.length === 0)
    for (const parameter of type.typeParameters) if (parameter.name === name) return parameter;
  return findNestedType(type.selfType, name, typeArguments, scope);
}

export function findOutsideTypes(
  name: string,
  typeArguments: readonly Type[],
  scope: Scope,
): Type | Namespace | undefined {
  const found = scope.namespace.find(name, typeArguments.length);
  if (found?.kind !== "type") return found;
  const outerArguments = found.containingType?.allTypeParameters.map(() => UNKNOWN);
  return construct(found, outerArguments ? [...outerArguments, ...typeArguments] : typeArguments);
}

export function findIn(
  container: Type | Namespace,
  name: string,
  typeArguments: readonly Type[],
  scope: Scope,
): Type | Namespace | undefined {
  if (container.kind === "named") return findNestedType(container, name, typeArguments, scope);
  if (container.kind !== "namespace") return undefined;
  const found = scope.namespace.memberOf(container.name, name, typeArguments.length);
  return found?.kind === "type" ? construct(found, typeArguments) : found;
}

/**
 * A type inherits the nested types of this many bases. This runs while bases are being resolved, so it cannot use the
 * cached ancestry, and the limit is what ends a circle. Too low a limit loses names; too high a one slows a circle.
 */
const MAX_BASES_SEARCHED = 32;

function findNestedType(
  container: NamedType,
  name: string,
  typeArguments: readonly Type[],
  scope: Scope,
): Type | undefined {
  const queue: Type[] = [container];
  for (let index = 0; index < queue.length && index < MAX_BASES_SEARCHED; index++) {
    const type = queue[index];
    if (type?.kind !== "named" || type.symbol.keyword) continue;
    const { symbol } = type;
    const nested = symbol.nestedType(name, typeArguments.length);
    if (nested && (index === 0 || isInheritable(nested, symbol, scope))) {
      return construct(nested, type.arguments.concat(typeArguments));
    }
    if (symbol.typeKind === "interface") for (const base of symbol.interfaces) queue.push(substituteIn(type, base));
    else if (symbol.typeKind === "class" && symbol.baseType) queue.push(substituteIn(type, symbol.baseType));
  }
  return undefined;
}

function isInheritable(nested: TypeSymbol, container: TypeSymbol, scope: Scope): boolean {
  if (nested.accessibility === "private") return isWithin(scope, container);
  const isInternal = nested.accessibility === "internal" || nested.accessibility === "privateProtected";
  return !isInternal || seesInternalsOf(scope.namespace.compilation, nested);
}
