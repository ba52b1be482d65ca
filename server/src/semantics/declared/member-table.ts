import type * as ast from "../../syntax/ast.ts";
import { append, NONE } from "../../syntax/collections.ts";
import { Field, type MemberFacts, Method } from "../members.ts";
import type { MemberScope } from "../names/scope.ts";
import type { FieldSymbol, MemberSymbol, MethodSymbol, ParameterSymbol } from "../symbols.ts";
import { findMembers } from "../types/overrides.ts";
import type { InitializerSource } from "./body-source.ts";
import type { TypeEntry } from "./file-index.ts";
import { PartialMembers } from "./partial-members.ts";
import { declareMembers } from "./source-members.ts";
import type { SourceType } from "./source-type.ts";
import { declareDelegateMembers, declareEnumMembers, declareImplicitMembers } from "./synthesized-members.ts";
import type { Versions } from "./versions.ts";

/** The members of one source type, from all its parts. */
export class MemberTable {
  readonly type: SourceType;
  readonly partials: PartialMembers;
  primaryConstructor: MethodSymbol | undefined = undefined;
  /** The initializers that the primary constructor runs, since they may use its parameters. */
  readonly primaryInitializers: InitializerSource[] = [];
  /** Without the fields of captured parameters, which take a look into the bodies. */
  readonly declared: MemberSymbol[] = [];
  readonly #byName = new Map<string, MemberSymbol[]>();
  readonly #parameterFields = new Map<ParameterSymbol, FieldSymbol>();
  #all: readonly MemberSymbol[] | undefined;
  #isFilled = false;

  constructor(type: SourceType) {
    this.type = type;
    this.partials = new PartialMembers(type.parts);
  }

  get all(): readonly MemberSymbol[] {
    this.#all ??= this.fill().declared.concat(this.#capturedParameters().map((one) => this.fieldFor(one)));
    return this.#all;
  }

  named(name: string): readonly MemberSymbol[] {
    return this.fill().#byName.get(name) ?? NONE;
  }

  /** Declares the members, once. A record looks at the members of its bases, which in a circle leads back here. */
  fill(): this {
    if (this.#isFilled) return this;
    this.#isFilled = true;
    for (const part of this.type.parts) {
      const { syntax } = part;
      const scope = this.type.scopeOf(part);
      if (syntax.kind === "enum") declareEnumMembers(this, syntax, part, scope);
      else if (syntax.kind === "delegate") declareDelegateMembers(this, syntax, part, scope);
      else declareMembers({ table: this, part, scope }, syntax.members);
    }
    declareImplicitMembers(this);
    return this;
  }

  add(member: MemberSymbol): void {
    this.declared.push(member);
    append(this.#byName, member.name, member);
  }

  addHidden(member: MemberSymbol): void {
    this.declared.push(member);
  }

  addInitializer(source: InitializerSource, facts: MemberFacts, part: TypeEntry, scope: MemberScope): void {
    if (!facts.isStatic && primaryParametersOf(part)) {
      this.primaryInitializers.push(source);
      return;
    }
    const { name, containingType, isStatic, declaration } = facts;
    const body = { kind: "initializer", scope, field: source.field, value: source.value } as const;
    this.addHidden(
      new Method(
        { name, containingType, isStatic, declaration, accessibility: "private" },
        { methodKind: "initializer", associated: source.field, body },
      ),
    );
  }

  /** The hidden field in which a parameter of the primary constructor is kept for the members that use it. */
  fieldFor(parameter: ParameterSymbol): FieldSymbol {
    let field = this.#parameterFields.get(parameter);
    if (field) return field;
    const part = this.type.parts.find(primaryParametersOf);
    const syntax = part && primaryParametersOf(part)?.[parameter.ordinal];
    const facts: MemberFacts = {
      name: parameter.name,
      containingType: this.type,
      accessibility: "private",
      isStatic: false,
      declaration: part && syntax && { file: part.file, span: syntax, name: syntax.name },
      attributes: () => parameter.attributes,
    };
    field = new Field(facts, { type: () => parameter.type, isReadonly: false, associated: parameter });
    this.#parameterFields.set(parameter, field);
    return field;
  }

  #capturedParameters(): readonly ParameterSymbol[] {
    if (!this.primaryConstructor || this.type.isRecord) return NONE;
    const { versions } = this.type.compilation;
    return this.primaryConstructor.parameters.filter(
      ({ name }) =>
        !findMembers(this.type, name).some(
          (member) => member.containingType === this.type || member.accessibility !== "private",
        ) &&
        this.type.parts.some(
          (part) =>
            "members" in part.syntax && part.syntax.members.some((member) => captures(versions, part, member, name)),
        ),
    );
  }
}

export function primaryParametersOf({ syntax }: TypeEntry): readonly ast.Parameter[] | undefined {
  return syntax.kind === "class" || syntax.kind === "struct" ? syntax.parameters : undefined;
}

function captures(versions: Versions, part: TypeEntry, member: ast.Member | ast.EnumMember, name: string): boolean {
  const uses = (body: ast.BodyRef | undefined): boolean =>
    body !== undefined && versions.usesName(part.file, body, name);
  const usesInInitializer = (body: ast.BodyRef | undefined): boolean => !primaryParametersOf(part) && uses(body);
  switch (member.kind) {
    case "field":
      return member.declarators.some((declarator) => usesInInitializer(declarator.initializer));
    case "finalizer":
      return uses(member.body);
    case "method":
      return !member.parameters.some((parameter) => parameter.name.text === name) && uses(member.body);
    case "property":
    case "indexer":
    case "event":
      if (member.parameters.some((parameter) => parameter.name.text === name)) return false;
      return (
        uses(member.expressionBody) ||
        usesInInitializer(member.initializer) ||
        member.accessors.some(({ keyword, body }) => (keyword === "get" || name !== "value") && uses(body))
      );
    default:
      return false;
  }
}
