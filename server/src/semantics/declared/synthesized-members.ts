// The members that the compiler adds: those of enums, delegates and records, constructors, and the entry point.
import type * as ast from "../../syntax/ast.ts";
import { addToInteger } from "../binding/constants.ts";
import { evaluateConstant } from "../binding/evaluation.ts";
import {
  ASYNCHRONOUS_INVOKES,
  addAccessor,
  asynchronousInvoke,
  CONSTRUCTOR,
  Field,
  type MemberFacts,
  Method,
  type MethodFacts,
  Property,
  plainParameter,
  publicMember,
} from "../members.ts";
import type { MemberScope } from "../names/scope.ts";
import { resolveType } from "../names/type-resolution.ts";
import type { ConstantValue, MethodSymbol, SourceDeclaration, Type } from "../symbols.ts";
import { arrayOf, sameTypes, UNKNOWN, VOID } from "../types/construction.ts";
import { classesOf } from "../types/hierarchy.ts";
import type { TypeEntry } from "./file-index.ts";
import { type MemberTable, primaryParametersOf } from "./member-table.ts";
import { declareAttributes, declareParameters } from "./signatures.ts";
import { addBackingField } from "./source-members.ts";

function declarationOf(
  part: TypeEntry,
  syntax: ast.EnumMember | ast.Parameter | TypeEntry["syntax"],
): SourceDeclaration {
  return { file: part.file, span: syntax, name: syntax.name };
}

export function declareEnumMembers(
  table: MemberTable,
  syntax: ast.EnumDeclaration,
  part: TypeEntry,
  scope: MemberScope,
): void {
  const { type } = table;
  // Each member counts on from the last one with a value, so that a long enum needs no deep recursion.
  let anchor: { readonly field: Field; readonly index: number } | undefined;
  for (const [index, member] of syntax.members.entries()) {
    const from = anchor;
    const constant = (): ConstantValue | undefined => {
      if (member.value) return evaluateConstant(member.value, scope);
      return from ? addToInteger(from.field.constant, index - from.index) : index;
    };
    const facts: MemberFacts = {
      ...publicMember(type, member.name.text, declarationOf(part, member)),
      isStatic: true,
      attributes: () => declareAttributes(member.attributes, scope),
    };
    const field = new Field(facts, { type: () => type.selfType, isReadonly: true, constant });
    if (member.value) anchor = { field, index };
    table.add(field);
  }
}

export function declareDelegateMembers(
  table: MemberTable,
  syntax: ast.DelegateDeclaration,
  part: TypeEntry,
  scope: MemberScope,
): void {
  const invoke = new Method(publicMember(table.type, "Invoke", declarationOf(part, syntax)), {
    methodKind: "ordinary",
    parameters: () => declareParameters(syntax.parameters, scope),
    returnType: () => resolveType(syntax.returnType, scope),
  });
  table.add(invoke);
  for (const name of ASYNCHRONOUS_INVOKES) {
    table.add(asynchronousInvoke(invoke, name, (fullName) => table.type.compilation.typeNamed(fullName)));
  }
}

export function declareImplicitMembers(table: MemberTable): void {
  const { type } = table;
  for (const part of type.parts) {
    if (part.topLevel) declareEntryPoint(table, part, part.topLevel);
    const parameters = primaryParametersOf(part);
    if (parameters && !table.primaryConstructor) declarePrimaryConstructor(table, part, parameters);
  }
  const isCopyConstructor = ({ parameters }: MethodSymbol): boolean =>
    type.isRecord && parameters.length === 1 && parameters[0]?.type === type.selfType;
  const hasConstructor = table.named(CONSTRUCTOR).some((one) => one.kind === "method" && !isCopyConstructor(one));
  if (type.typeKind === "class" && !type.isStatic && !hasConstructor) {
    table.add(new Method(constructorFacts(table, type.parts[0]), { methodKind: "constructor" }));
  }
  if (type.isRecord) declareRecordMethods(table);
}

function constructorFacts({ type }: MemberTable, part: TypeEntry): MemberFacts {
  const facts = publicMember(type, CONSTRUCTOR, declarationOf(part, part.syntax));
  return type.isAbstract ? { ...facts, accessibility: "protected" } : facts;
}

function declareEntryPoint(table: MemberTable, part: TypeEntry, body: ast.BodyRef<"top-level">): void {
  const { type } = table;
  const facts = publicMember(type, "<Main>$", declarationOf(part, part.syntax));
  table.addHidden(
    new Method(
      { ...facts, accessibility: "private", isStatic: true },
      {
        methodKind: "topLevel",
        parameters: () => [plainParameter("args", arrayOf(type.compilation.builtIns.keyword("string")), 0)],
        body: { kind: "written", scope: type.scopeOf(part), body },
      },
    ),
  );
}

function declarePrimaryConstructor(table: MemberTable, part: TypeEntry, parameters: readonly ast.Parameter[]): void {
  const scope = table.type.scopeOf(part);
  const baseArguments = "baseList" in part.syntax ? part.syntax.baseList?.arguments : undefined;
  const primary = new Method(constructorFacts(table, part), {
    methodKind: "constructor",
    parameters: () => declareParameters(parameters, scope),
    body: { kind: "primaryConstructor", scope, initializers: table.primaryInitializers, baseArguments },
  });
  table.primaryConstructor = primary;
  table.add(primary);
  if (!table.type.isRecord || parameters.length === 0) return;
  for (const [index, parameter] of parameters.entries()) {
    if (hasStorageNamed(table, parameter.name.text)) continue;
    declarePositionalProperty(table, part, parameter, () => primary.parameters[index]?.type ?? UNKNOWN);
  }
  if (table.named("Deconstruct").some((one) => one.kind === "method" && one.parameters.length === parameters.length))
    return;
  table.add(
    new Method(publicMember(table.type, "Deconstruct", declarationOf(part, part.syntax)), {
      methodKind: "ordinary",
      parameters: () => primary.parameters.map((one) => plainParameter(one.name, one.type, one.ordinal, "out")),
    }),
  );
}

function hasStorageNamed({ type }: MemberTable, name: string): boolean {
  return classesOf(type).types.some(({ symbol }) =>
    symbol.membersNamed(name).some((member) => {
      if (symbol === type) return true;
      const isAbstract = member.kind === "property" && member.getter?.isAbstract;
      return member.kind !== "method" && member.accessibility !== "private" && !isAbstract;
    }),
  );
}

function declarePositionalProperty(table: MemberTable, part: TypeEntry, syntax: ast.Parameter, type: () => Type): void {
  const scope = table.type.scopeOf(part);
  const facts: MemberFacts = {
    ...publicMember(table.type, syntax.name.text, declarationOf(part, syntax)),
    attributes: () => declareAttributes(syntax.attributes, scope),
  };
  const property = new Property(facts, type);
  property.isAuto = true;
  table.add(property);
  const field = addBackingField(table, property, facts, table.type.typeKind === "class");
  const body = { kind: "autoAccessor", scope, field } as const;
  addAccessor(property, "getter", facts, { body });
  addAccessor(property, "setter", facts, { body });
}

function declareRecordMethods(table: MemberTable): void {
  const { type } = table;
  const { builtIns } = type.compilation;
  const self = type.selfType;
  const bool = builtIns.keyword("bool");
  const virtuality = { isAbstract: false, isOverridable: !type.isSealed, isOverride: false };
  const overrides = { virtuality: { ...virtuality, isOverride: true } };
  const add = (name: string, types: Type[], result: Type, facts: Partial<MethodFacts & MemberFacts>): void => {
    const isWritten = table.named(name).some(
      (one) =>
        one.kind === "method" &&
        sameTypes(
          one.parameters.map((parameter) => parameter.type),
          types,
        ),
    );
    if (isWritten) return;
    const parameters = types.map((one, index) => plainParameter(index === 0 ? "other" : "right", one, index));
    table.add(
      new Method(
        { ...publicMember(type, name, declarationOf(type.parts[0], type.parts[0].syntax)), ...facts },
        { methodKind: "ordinary", parameters: () => parameters, returnType: () => result, ...facts },
      ),
    );
  };
  add("Equals", [self], bool, { virtuality });
  add("Equals", [builtIns.keyword("object")], bool, overrides);
  add("GetHashCode", [], builtIns.keyword("int"), overrides);
  add("ToString", [], builtIns.keyword("string"), overrides);
  add("PrintMembers", [builtIns.named("System.Text.StringBuilder")], bool, { virtuality, accessibility: "protected" });
  add("op_Equality", [self, self], bool, { methodKind: "operator", isStatic: true });
  add("op_Inequality", [self, self], bool, { methodKind: "operator", isStatic: true });
  if (type.typeKind === "class")
    add(CONSTRUCTOR, [self], VOID, { methodKind: "constructor", accessibility: "protected" });
}
