// The members of compiled types, as symbols.
import type * as metadata from "../../metadata/declarations.ts";
import { CONSTRUCTOR_NAME, INDEXER_NAME } from "../../metadata/declarations.ts";
import { NONE } from "../../syntax/collections.ts";
import { addAccessor, Event, Field, INDEXER, type MemberFacts, Method, Property, type Virtuality } from "../members.ts";
import type { Attribute, MemberSymbol, MethodKind, ParameterSymbol, Type, TypeSymbol } from "../symbols.ts";
import { importType, importTypeParameters, type SignatureScope } from "./signatures.ts";

export function importAttributes(attributes: readonly metadata.Attribute[]): readonly Attribute[] {
  if (attributes.length === 0) return NONE;
  return attributes.map(({ name, arguments: values }) => ({ name, arguments: values.map((value) => ({ value })) }));
}

export function importMember(member: metadata.Member, owner: TypeSymbol, typeScope: SignatureScope): MemberSymbol {
  let scope = typeScope;
  const type = (): Type => importType(member.type, scope);
  const { accessibility, isStatic } = member;
  const attributes = (): readonly Attribute[] => importAttributes(member.attributes);
  if (member.kind === "field") {
    const facts = { name: member.name, containingType: owner, accessibility, isStatic, attributes };
    return new Field(facts, { type, isReadonly: member.isReadonly, constant: () => member.constantValue });
  }

  const { extensionBlock: block, explicitInterface } = member;
  if (block) scope = { ...scope, ofType: importTypeParameters(block.typeParameters, () => scope) };
  const extensionBlock = block && {
    typeParameters: scope.ofType,
    receiver: importParameter(block.receiver, 0, scope),
    extendsType: isStatic,
  };
  const facts: MemberFacts = {
    name: simpleName(member.name),
    containingType: owner,
    accessibility,
    isStatic: isStatic || block !== undefined,
    attributes,
    explicitInterface: explicitInterface && (() => importType(explicitInterface, scope)),
    extensionBlock,
  };
  const virtuality = virtualityOf(member, owner);
  if (member.kind === "event") {
    const event = new Event(facts, type);
    addAccessor(event, "adder", facts, { virtuality });
    addAccessor(event, "remover", facts, { virtuality });
    return event;
  }

  const parameters = (): ParameterSymbol[] => member.parameters.map((one, index) => importParameter(one, index, scope));
  if (member.kind === "property") {
    const takesReceiver = extensionBlock && !extensionBlock.extendsType;
    const property = new Property(facts, type, takesReceiver ? () => [extensionBlock.receiver] : parameters);
    if (member.hasGetter) addAccessor(property, "getter", facts, { virtuality });
    if (member.hasSetter) addAccessor(property, "setter", facts, { virtuality });
    return property;
  }

  if (member.typeParameters.length > 0) {
    scope = { ...scope, ofMethod: importTypeParameters(member.typeParameters, () => scope) };
  }
  return new Method(facts, {
    methodKind: methodKindOf(member),
    typeParameters: block ? scope.ofType.concat(scope.ofMethod) : scope.ofMethod,
    parameters,
    returnType: type,
    virtuality,
    isExtern: member.isExtern,
    isExtension: member.isExtension,
  });
}

function simpleName(name: string): string {
  if (name === CONSTRUCTOR_NAME) return name;
  const simple = name.slice(name.lastIndexOf(".") + 1);
  return simple === INDEXER_NAME ? INDEXER : simple;
}

function methodKindOf(method: metadata.Method): MethodKind {
  if (method.kind === "method") return "ordinary";
  return method.name === "op_Implicit" || method.name === "op_Explicit" ? "conversion" : method.kind;
}

function virtualityOf(member: metadata.OverridableMember, owner: TypeSymbol): Virtuality {
  const { isAbstract, isOverride } = member;
  const isVirtual =
    member.isVirtual || isAbstract || isOverride || (owner.typeKind === "interface" && !member.isStatic);
  const isFinal = member.isSealed || owner.isSealed || member.explicitInterface !== undefined;
  return { isAbstract, isOverride, isOverridable: isVirtual && !isFinal };
}

function importParameter(parameter: metadata.Parameter, ordinal: number, scope: SignatureScope): ParameterSymbol {
  return {
    kind: "parameter",
    name: parameter.name,
    type: importType(parameter.type, scope),
    ordinal,
    refKind: parameter.refKind === "refReadonly" ? "in" : parameter.refKind,
    isParams: parameter.isParams,
    isOptional: parameter.isOptional,
    defaultValue: parameter.defaultValue,
    attributes: importAttributes(parameter.attributes),
    nameSpan: undefined,
  };
}
