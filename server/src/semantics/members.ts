// The member symbols of both source and compiled types. What would resolve a name is given as a function, and is run
// on first use: most members are never looked at.

import { NONE } from "../syntax/collections.ts";
import type { Span } from "../syntax/span.ts";
import type { BodySource } from "./declared/body-source.ts";
import type {
  Accessibility,
  Attribute,
  ConstantValue,
  EventSymbol,
  ExtensionBlock,
  FieldSymbol,
  MethodKind,
  MethodSymbol,
  ParameterSymbol,
  PropertySymbol,
  RefKind,
  SourceDeclaration,
  Type,
  TypeParameter,
  TypeSymbol,
} from "./symbols.ts";
import { UNKNOWN, VOID } from "./types/construction.ts";
import { findImplemented, findOverridden } from "./types/overrides.ts";

export const CONSTRUCTOR = ".ctor";
export const INDEXER = "Item";

export interface MemberFacts {
  readonly name: string;
  readonly containingType: TypeSymbol;
  readonly accessibility: Accessibility;
  readonly isStatic: boolean;
  /** For a member of a type, it is in the original of its file. */
  readonly declaration?: SourceDeclaration;
  readonly attributes?: () => readonly Attribute[];
  readonly explicitInterface?: () => Type;
  readonly extensionBlock?: ExtensionBlock;
}

/** The facts of a member that code can call on any value of the type. */
export function publicMember(containingType: TypeSymbol, name: string, declaration?: SourceDeclaration): MemberFacts {
  return { name, containingType, accessibility: "public", isStatic: false, declaration };
}

abstract class Member {
  readonly name: string;
  readonly containingType: TypeSymbol;
  readonly accessibility: Accessibility;
  readonly isStatic: boolean;
  readonly extensionBlock: ExtensionBlock | undefined;
  readonly #facts: MemberFacts;
  #attributes: readonly Attribute[] | undefined;

  constructor(facts: MemberFacts) {
    this.name = facts.name;
    this.containingType = facts.containingType;
    this.accessibility = facts.accessibility;
    this.isStatic = facts.isStatic;
    this.extensionBlock = facts.extensionBlock;
    this.#facts = facts;
  }

  get declaration(): SourceDeclaration | undefined {
    const { declaration } = this.#facts;
    return declaration && (this.containingType.compilation?.versions.declaration(declaration) ?? declaration);
  }

  get attributes(): readonly Attribute[] {
    if (this.#attributes) return this.#attributes;
    // An attribute's argument may lead back here.
    this.#attributes = NONE;
    this.#attributes = this.#facts.attributes?.() ?? NONE;
    return this.#attributes;
  }

  get explicitInterface(): Type | undefined {
    return this.#facts.explicitInterface?.();
  }
}

export interface Virtuality {
  readonly isAbstract: boolean;
  readonly isOverridable: boolean;
  readonly isOverride: boolean;
}

export interface MethodFacts {
  readonly methodKind: MethodKind;
  readonly typeParameters?: readonly TypeParameter[];
  readonly parameters?: () => readonly ParameterSymbol[];
  readonly returnType?: () => Type;
  readonly virtuality?: Virtuality;
  readonly isExtern?: boolean;
  readonly isAsync?: boolean;
  readonly isExtension?: boolean;
  readonly associated?: MethodSymbol["associated"];
  readonly containingMethod?: MethodSymbol;
  readonly body?: BodySource;
}

export class Method extends Member implements MethodSymbol {
  readonly kind = "method";
  readonly methodKind: MethodKind;
  readonly typeParameters: readonly TypeParameter[];
  readonly isAbstract: boolean;
  readonly isOverridable: boolean;
  readonly isOverride: boolean;
  readonly isExtern: boolean;
  readonly isAsync: boolean;
  readonly isExtension: boolean;
  readonly associated: MethodSymbol["associated"];
  readonly containingMethod: MethodSymbol | undefined;
  readonly body: BodySource | undefined;
  readonly #facts: MethodFacts;
  #parameters: readonly ParameterSymbol[] | undefined;
  #returnType: Type | undefined;
  #overridden: MethodSymbol | null | undefined;
  #implemented: readonly MethodSymbol[] | undefined;

  constructor(member: MemberFacts, facts: MethodFacts) {
    super(member);
    this.methodKind = facts.methodKind;
    this.typeParameters = facts.typeParameters ?? NONE;
    this.isAbstract = facts.virtuality?.isAbstract ?? false;
    this.isOverridable = facts.virtuality?.isOverridable ?? false;
    this.isOverride = facts.virtuality?.isOverride ?? false;
    this.isExtern = facts.isExtern ?? false;
    this.isAsync = facts.isAsync ?? false;
    this.isExtension = facts.isExtension ?? false;
    this.associated = facts.associated;
    this.containingMethod = facts.containingMethod;
    this.body = facts.body;
    this.#facts = facts;
  }

  get parameters(): readonly ParameterSymbol[] {
    this.#parameters ??= this.#facts.parameters?.() ?? NONE;
    return this.#parameters;
  }

  get returnType(): Type {
    this.#returnType ??= this.#facts.returnType?.() ?? VOID;
    return this.#returnType;
  }

  get overridden(): MethodSymbol | undefined {
    if (this.isOverride && this.#overridden === undefined) this.#overridden = findOverridden(this) ?? null;
    return this.#overridden ?? undefined;
  }

  get implemented(): readonly MethodSymbol[] {
    this.#implemented ??= this.containingMethod || this.methodKind === "initializer" ? NONE : findImplemented(this);
    return this.#implemented;
  }
}

abstract class TypedMember extends Member {
  #type: Type | (() => Type);

  constructor(facts: MemberFacts, type: () => Type) {
    super(facts);
    this.#type = type;
  }

  get type(): Type {
    if (typeof this.#type === "function") this.#type = this.#type();
    return this.#type;
  }
}

export interface FieldFacts {
  readonly type: () => Type;
  readonly isReadonly: boolean;
  readonly constant?: () => ConstantValue | undefined;
  readonly associated?: FieldSymbol["associated"];
}

export class Field extends TypedMember implements FieldSymbol {
  readonly kind = "field";
  readonly isReadonly: boolean;
  readonly associated: FieldSymbol["associated"];
  #evaluate: FieldFacts["constant"];
  #constant: ConstantValue | undefined;

  constructor(member: MemberFacts, facts: FieldFacts) {
    super(member, facts.type);
    this.isReadonly = facts.isReadonly;
    this.associated = facts.associated;
    this.#evaluate = facts.constant;
  }

  get constant(): ConstantValue | undefined {
    const evaluate = this.#evaluate;
    // Cleared first, so that a constant that is defined by itself has no value.
    this.#evaluate = undefined;
    if (evaluate) this.#constant = evaluate();
    return this.#constant;
  }
}

/** Its accessors and backing field refer back to it, so whoever makes it sets them afterwards. */
export class Property extends TypedMember implements PropertySymbol {
  readonly kind = "property";
  getter: MethodSymbol | undefined = undefined;
  setter: MethodSymbol | undefined = undefined;
  backingField: FieldSymbol | undefined = undefined;
  isAuto = false;
  #parameters: readonly ParameterSymbol[] | (() => readonly ParameterSymbol[]);

  constructor(member: MemberFacts, type: () => Type, parameters?: () => readonly ParameterSymbol[]) {
    super(member, type);
    this.#parameters = parameters ?? NONE;
  }

  get parameters(): readonly ParameterSymbol[] {
    if (typeof this.#parameters === "function") this.#parameters = this.#parameters();
    return this.#parameters;
  }
}

export class Event extends TypedMember implements EventSymbol {
  readonly kind = "event";
  adder: MethodSymbol | undefined = undefined;
  remover: MethodSymbol | undefined = undefined;
  backingField: FieldSymbol | undefined = undefined;
}

const ACCESSOR_PREFIXES = { getter: "get_", setter: "set_", adder: "add_", remover: "remove_" };

export type AccessorKind = keyof typeof ACCESSOR_PREFIXES;

/** Makes an accessor and sets it on its property or event. `member` is the owner's, or the accessor's own. */
export function addAccessor(
  owner: Property | Event,
  methodKind: AccessorKind,
  member: MemberFacts,
  facts: Pick<MethodFacts, "virtuality" | "isExtern" | "body">,
): Method {
  const indices = (): readonly ParameterSymbol[] => (owner.kind === "property" ? owner.parameters : NONE);
  const isGetter = methodKind === "getter";
  const accessor = new Method(
    { ...member, name: ACCESSOR_PREFIXES[methodKind] + owner.name },
    {
      methodKind,
      associated: owner,
      typeParameters: owner.extensionBlock?.typeParameters,
      parameters: isGetter ? indices : () => [...indices(), plainParameter("value", owner.type, indices().length)],
      returnType: isGetter ? () => owner.type : undefined,
      virtuality: facts.virtuality,
      isExtern: facts.isExtern,
      body: facts.body,
    },
  );
  if (owner.kind === "property") owner[isGetter ? "getter" : "setter"] = accessor;
  else owner[methodKind === "adder" ? "adder" : "remover"] = accessor;
  return accessor;
}

export function plainParameter(
  name: string,
  type: Type,
  ordinal: number,
  refKind: RefKind = "none",
  nameSpan?: Span,
): ParameterSymbol {
  return {
    kind: "parameter",
    name,
    type,
    ordinal,
    refKind,
    isParams: false,
    isOptional: false,
    defaultValue: undefined,
    attributes: NONE,
    nameSpan,
  };
}

export interface TypeParameterFacts extends Pick<TypeParameter, "name" | "variance" | "allowsRefStruct"> {
  readonly constraintKind: TypeParameter["constraintKind"] | (() => TypeParameter["constraintKind"]);
}

export class GenericParameter implements TypeParameter {
  readonly kind = "typeParameter";
  readonly name: string;
  readonly variance: TypeParameter["variance"];
  readonly allowsRefStruct: boolean;
  #constraintKind: TypeParameterFacts["constraintKind"];
  #constraints: readonly Type[] | (() => readonly Type[]);

  constructor(facts: TypeParameterFacts, constraints: () => readonly Type[]) {
    this.name = facts.name;
    this.variance = facts.variance;
    this.allowsRefStruct = facts.allowsRefStruct;
    this.#constraintKind = facts.constraintKind;
    this.#constraints = constraints;
  }

  get constraintKind(): TypeParameter["constraintKind"] {
    if (typeof this.#constraintKind === "function") this.#constraintKind = this.#constraintKind();
    return this.#constraintKind;
  }

  get constraints(): readonly Type[] {
    if (typeof this.#constraints === "function") this.#constraints = this.#constraints();
    return this.#constraints;
  }
}

/** `BeginInvoke` or `EndInvoke`, which every delegate type has without declaring it. */
export function asynchronousInvoke(
  invoke: MethodSymbol,
  name: string,
  find: (fullName: string) => TypeSymbol | undefined,
): Method {
  const typeNamed = (fullName: string): Type => find(fullName)?.selfType ?? UNKNOWN;
  const begins = name === "BeginInvoke";
  const parameters = (): ParameterSymbol[] => {
    const passed = invoke.parameters.filter((parameter) => begins || parameter.refKind !== "none");
    const added: [string, string][] = begins
      ? [
          ["callback", "System.AsyncCallback"],
          ["object", "System.Object"],
        ]
      : [["result", "System.IAsyncResult"]];
    return [
      ...passed.map((parameter, index) => plainParameter(parameter.name, parameter.type, index, parameter.refKind)),
      ...added.map(([label, type], index) => plainParameter(label, typeNamed(type), passed.length + index)),
    ];
  };
  const returnType = (): Type => (begins ? typeNamed("System.IAsyncResult") : invoke.returnType);
  return new Method(publicMember(invoke.containingType, name), { methodKind: "ordinary", parameters, returnType });
}

export const ASYNCHRONOUS_INVOKES: readonly string[] = ["BeginInvoke", "EndInvoke"];

/** The member in which a lambda or a local function is written, or the method itself. */
export function memberOf(method: MethodSymbol): MethodSymbol {
  let member = method;
  while (member.containingMethod) member = member.containingMethod;
  return member;
}
