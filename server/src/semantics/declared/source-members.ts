// The members that are written in a class, a struct or an interface.

import type * as ast from "../../syntax/ast.ts";
import { hasModifier } from "../../syntax/ast.ts";
import { NONE } from "../../syntax/collections.ts";
import { extended } from "../../syntax/objects.ts";
import type { Span } from "../../syntax/span.ts";
import { evaluateConstant } from "../binding/evaluation.ts";
import {
  type AccessorKind,
  addAccessor,
  CONSTRUCTOR,
  Event,
  Field,
  INDEXER,
  type MemberFacts,
  Method,
  Property,
  type Virtuality,
} from "../members.ts";
import type { MemberScope } from "../names/scope.ts";
import { resolveType } from "../names/type-resolution.ts";
import type { ExtensionBlock, FieldSymbol, Type } from "../symbols.ts";
import type { BodySource } from "./body-source.ts";
import { attributeName, type TypeEntry } from "./file-index.ts";
import type { MemberTable } from "./member-table.ts";
import { nameOfOperator } from "./operator-names.ts";
import { hasBody } from "./partial-members.ts";
import { accessibilityOf, declareAttributes, declareParameters, SourceParameter } from "./signatures.ts";
import { enterTypeParameters, inheritTypeParameters } from "./type-parameters.ts";

/** Where a member is declared. */
export interface Site {
  readonly table: MemberTable;
  readonly part: TypeEntry;
  readonly scope: MemberScope;
  readonly extension?: {
    readonly syntax: ast.ExtensionDeclaration;
    readonly block: Omit<ExtensionBlock, "extendsType">;
  };
}

export function declareMembers(site: Site, members: readonly ast.Member[]): void {
  const { partials } = site.table;
  for (const member of members) {
    switch (member.kind) {
      case "field":
        for (const declarator of member.declarators) declareField(site, member, declarator);
        break;
      case "method":
        if (partials.standsForBoth(member)) declareMethod(site, partials.withDefinition(member));
        break;
      case "operator":
        declareMethod(site, member);
        break;
      case "constructor":
        if (partials.standsForBoth(member)) declareConstructor(site, partials.withDefinition(member));
        break;
      case "finalizer": {
        const facts = { ...factsOf(site, member, "Finalize", member.name), accessibility: "protected" } as const;
        site.table.add(new Method(facts, { methodKind: "finalizer", body: written(site.scope, member.body) }));
        break;
      }
      case "property":
      case "indexer":
      case "event":
        if (partials.standsForBoth(member)) declareProperty(site, partials.withDefinition(member));
        break;
      case "extension": {
        const { scope, typeParameters } = enterTypeParameters(member.typeParameters, site.scope);
        const block = { typeParameters, receiver: new SourceParameter(member.receiver, 0, scope) };
        declareMembers({ ...site, scope, extension: { syntax: member, block } }, member.members);
        break;
      }
    }
  }
}

function factsOf(
  { table, part, scope, extension }: Site,
  member: ast.Declaration & { readonly explicitInterface?: ast.NamedType },
  name: string,
  nameSpan: Span,
): MemberFacts {
  const { explicitInterface } = member;
  const isStatic = hasModifier(member, "static") || hasModifier(member, "const");
  const isPublicByDefault = table.type.typeKind === "interface" && !explicitInterface;
  return {
    name,
    containingType: table.type,
    accessibility: accessibilityOf(member) ?? (isPublicByDefault ? "public" : "private"),
    isStatic: isStatic || extension !== undefined,
    declaration: { file: part.file, span: member, name: nameSpan },
    attributes: member.attributes.length > 0 ? () => declareAttributes(member.attributes, scope) : undefined,
    explicitInterface: explicitInterface && (() => resolveType(explicitInterface, scope)),
    extensionBlock: extension && { ...extension.block, extendsType: isStatic },
  };
}

function virtualityOf(
  { table }: Site,
  member: ast.Declaration,
  facts: MemberFacts,
  isImplemented: boolean,
): Virtuality {
  const isContract =
    table.type.typeKind === "interface" &&
    !facts.isStatic &&
    facts.accessibility !== "private" &&
    !hasModifier(member, "sealed");
  const isAbstract = hasModifier(member, "abstract") || (isContract && !isImplemented);
  const isOverride = hasModifier(member, "override");
  const isVirtual = isAbstract || isOverride || isContract || hasModifier(member, "virtual");
  return { isAbstract, isOverride, isOverridable: isVirtual && !hasModifier(member, "sealed") && !table.type.isSealed };
}

function written(
  scope: MemberScope,
  body: ast.FunctionBodyRef | undefined,
  initializer?: ast.BodyRef<"constructor-initializer">,
): BodySource | undefined {
  return body && { kind: "written", scope, body, initializer };
}

function declareField(site: Site, member: ast.FieldDeclaration, declarator: ast.FieldDeclarator): void {
  const { table, part, scope } = site;
  const facts = factsOf(site, member, declarator.name.text, declarator.name);
  const stated = (): Type => resolveType(member.type, scope);
  let field: FieldSymbol | undefined;
  if (member.isEvent) {
    const event = new Event(facts, stated);
    const virtuality = virtualityOf(site, member, facts, false);
    addAccessor(event, "adder", facts, { virtuality });
    addAccessor(event, "remover", facts, { virtuality });
    table.add(event);
    if (!virtuality.isAbstract && !hasModifier(member, "extern")) field = addBackingField(table, event, facts, false);
  } else {
    const { constantValue } = declarator;
    field = new Field(facts, {
      type: hasModifier(member, "fixed") ? () => ({ kind: "pointer", element: stated() }) : stated,
      isReadonly: hasModifier(member, "readonly") || hasModifier(member, "const"),
      constant: constantValue && (() => evaluateConstant(constantValue, scope, stated())),
    });
    table.add(field);
  }
  if (field && declarator.initializer)
    table.addInitializer({ field, value: declarator.initializer }, facts, part, scope);
}

export function addBackingField(
  table: MemberTable,
  owner: Property | Event,
  facts: MemberFacts,
  isReadonly: boolean,
): FieldSymbol {
  owner.backingField = new Field(facts, { type: () => owner.type, isReadonly, associated: owner });
  table.addHidden(owner.backingField);
  return owner.backingField;
}

function declareMethod(site: Site, member: ast.MethodDeclaration | ast.OperatorDeclaration): void {
  const isOperator = member.kind === "operator";
  const token = member.name.text;
  const name = !isOperator ? token : nameOfOperator(member);
  let facts = factsOf(site, member, name, member.name);
  const receiver = facts.extensionBlock?.extendsType === false ? site.extension?.syntax.receiver : undefined;
  if (receiver) facts = { ...facts, extensionBlock: undefined };
  const virtuality = virtualityOf(site, member, facts, member.body !== undefined);
  const inheritsConstraints = virtuality.isOverride || member.explicitInterface !== undefined;
  const { scope, typeParameters } =
    inheritsConstraints && !isOperator
      ? inheritTypeParameters(member, site.scope, () => method)
      : enterTypeParameters(isOperator ? NONE : member.typeParameters, site.scope);
  const isImported = !member.body && member.attributes.some((one) => attributeName(one) === "LibraryImport");
  const method: Method = new Method(facts, {
    methodKind: !isOperator ? "ordinary" : token === "implicit" || token === "explicit" ? "conversion" : "operator",
    typeParameters: site.extension?.block.typeParameters.concat(typeParameters) ?? typeParameters,
    parameters: () => declareParameters(receiver ? [receiver, ...member.parameters] : member.parameters, scope),
    returnType: () => resolveType(member.returnType, scope),
    virtuality,
    isExtern: isImported || hasModifier(member, "extern"),
    isAsync: hasModifier(member, "async"),
    isExtension: receiver !== undefined || member.parameters[0]?.isThis,
    body: written(scope, member.body),
  });
  site.table.add(method);
}

function declareConstructor(site: Site, member: ast.ConstructorDeclaration): void {
  const isStatic = hasModifier(member, "static");
  site.table.add(
    new Method(factsOf(site, member, isStatic ? ".cctor" : CONSTRUCTOR, member.name), {
      methodKind: isStatic ? "staticConstructor" : "constructor",
      parameters: () => declareParameters(member.parameters, site.scope),
      isExtern: hasModifier(member, "extern"),
      body: written(site.scope, member.body, member.initializer),
    }),
  );
}

const ACCESSOR_KINDS: Readonly<Record<ast.Accessor["keyword"], AccessorKind>> = {
  get: "getter",
  set: "setter",
  init: "setter",
  add: "adder",
  remove: "remover",
};

function declareProperty(site: Site, member: ast.PropertyDeclaration): void {
  const { table, part, scope } = site;
  const facts = factsOf(site, member, member.kind === "indexer" ? INDEXER : member.name.text, member.name);
  const type = (): Type => resolveType(member.type, scope);
  const block = facts.extensionBlock;
  const owner =
    member.kind === "event"
      ? new Event(facts, type)
      : new Property(facts, type, () =>
          block && !block.extendsType ? [block.receiver] : declareParameters(member.parameters, scope),
        );
  table.add(owner);

  const virtuality = virtualityOf(site, member, facts, hasBody(member));
  const isExtern = hasModifier(member, "extern");
  // A generator implements a partial property whose other part we do not see.
  const isGenerated = hasModifier(member, "partial") && !hasBody(member);
  let field: FieldSymbol | undefined;
  if (member.kind === "property" && !virtuality.isAbstract && !isExtern && !isGenerated && needsField(site, member)) {
    field = addBackingField(
      table,
      owner,
      facts,
      !member.accessors.some(({ keyword }) => keyword === "set") && !hasBody(member),
    );
    if (owner.kind === "property") owner.isAuto = !hasBody(member);
    if (member.initializer) table.addInitializer({ field, value: member.initializer }, facts, part, scope);
  }

  if (member.expressionBody) {
    addAccessor(owner, "getter", facts, { virtuality, body: written(scope, member.expressionBody) });
  }
  for (const accessor of member.accessors) {
    const own: MemberFacts = extended(facts, {
      accessibility: accessibilityOf(accessor) ?? facts.accessibility,
      declaration: { file: part.file, span: accessor, name: accessor.keywordSpan },
      attributes: () => declareAttributes(accessor.attributes.concat(member.attributes), scope),
    });
    const body = written(scope, accessor.body) ?? (field && { kind: "autoAccessor", scope, field });
    addAccessor(owner, ACCESSOR_KINDS[accessor.keyword], own, { virtuality, isExtern, body });
  }
}

function needsField({ table, part }: Site, member: ast.PropertyDeclaration): boolean {
  if (member.initializer || member.accessors.some((accessor) => !accessor.body)) return true;
  if (table.type.compilation.languageVersion < 14 || table.named("field").length > 0) return false;
  const bodies = [member.expressionBody, ...member.accessors.map((accessor) => accessor.body)];
  return bodies.some((body) => body && table.type.compilation.versions.usesName(part.file, body, "field"));
}
