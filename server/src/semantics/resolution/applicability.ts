// Whether one method or indexer takes a list of arguments, and how.

import { NONE } from "../../syntax/collections.ts";
import { GenericParameter } from "../members.ts";
import type { FoundMember } from "../names/member-lookup.ts";
import type { MethodSymbol, NamedType, ParameterSymbol, PropertySymbol, Type, TypeParameter } from "../symbols.ts";
import { mayBeSameType, mentions, sameType, substitute, substituteIn, UNKNOWN } from "../types/construction.ts";
import { hasUnknownAncestry } from "../types/hierarchy.ts";
import { isNullable, isOpaque, isReferenceType, isValueType, symbolOf, tupleElements } from "../types/shapes.ts";
import { classify, classifyType, isInterpolationHandler } from "./conversions.ts";
import { inferTypeArguments } from "./inference.ts";
import { collectionElement } from "./iteration.ts";
import type { Argument, Conversion } from "./operands.ts";
import { isSubtype, standardConversion } from "./standard-conversions.ts";

export type Callable = MethodSymbol | PropertySymbol;

export interface CallSite {
  readonly arguments: readonly Argument[];
  /** Those that are written. */
  readonly typeArguments: readonly Type[];
  /** Whether the first argument is the receiver of an extension member. */
  readonly hasReceiver: boolean;
  readonly version: number;
}

/** A member that takes the arguments. The three lists have an entry for each argument. */
export interface Match<Member extends Callable = Callable> extends FoundMember<Member> {
  readonly parameters: readonly ParameterSymbol[];
  readonly types: readonly Type[];
  readonly conversions: readonly Conversion[];
  readonly typeArguments: readonly Type[];
  /** Whether the last arguments are the items of a `params` list. */
  readonly isExpanded: boolean;
  readonly omittedCount: number;
}

export function typeParametersOf(member: Callable): readonly TypeParameter[] {
  return member.kind === "method" ? member.typeParameters : (member.extensionBlock?.typeParameters ?? NONE);
}

/** The member's type or return type, as it is at this call. */
export function resultOf({ member, owner, typeArguments }: Match): Type {
  return substituteAll(
    member.kind === "method" ? member.returnType : member.type,
    owner,
    typeParametersOf(member),
    typeArguments,
  );
}

/** In one step, since in a recursive call the arguments for the one may mention the parameters of the other. */
function substituteAll(
  type: Type,
  owner: NamedType,
  parameters: readonly TypeParameter[],
  values: readonly Type[],
): Type {
  if (parameters.length === 0) return substituteIn(owner, type);
  if (owner.arguments.length === 0) return substitute(type, parameters, values);
  return substitute(type, owner.symbol.allTypeParameters.concat(parameters), owner.arguments.concat(values));
}

export function tryMatch<Member extends Callable>(
  found: FoundMember<Member>,
  site: CallSite,
): Match<Member> | undefined {
  const { member } = found;
  if (site.typeArguments.length > 0 && site.typeArguments.length !== typeParametersOf(member).length) return undefined;
  const block = site.hasReceiver && member.extensionBlock?.extendsType ? member.extensionBlock : undefined;
  const declared = block ? [block.receiver, ...member.parameters] : member.parameters;
  const normal = tryForm(found, declared, site, false);
  const last = declared.at(-1);
  if (normal || !last?.isParams || (site.version < 13 && last.type.kind !== "array")) return normal;
  return tryForm(found, declared, site, true);
}

/** The parameter for each argument, if every argument has one and no required parameter is left out. */
function assignParameters(
  declared: readonly ParameterSymbol[],
  values: readonly Argument[],
  isExpanded: boolean,
): readonly ParameterSymbol[] | undefined {
  if (!isExpanded && values.length > declared.length) return undefined;
  if (values.some(hasName)) return assignByName(declared, values, isExpanded);
  if (values.length === declared.length) return declared;
  for (let index = values.length; index < declared.length; index++) {
    if (isRequired(declared[index] as ParameterSymbol, isExpanded)) return undefined;
  }
  return values.map((_, index) => declared[Math.min(index, declared.length - 1)] as ParameterSymbol);
}

function hasName(argument: Argument): boolean {
  return argument.name !== undefined;
}

function isRequired(parameter: ParameterSymbol, isExpanded: boolean): boolean {
  return !parameter.isOptional && !(isExpanded && parameter.isParams);
}

function assignByName(
  declared: readonly ParameterSymbol[],
  values: readonly Argument[],
  isExpanded: boolean,
): readonly ParameterSymbol[] | undefined {
  const last = declared[declared.length - 1];
  const assigned: ParameterSymbol[] = [];
  let isInPosition = true;
  for (const [index, { name }] of values.entries()) {
    const positional: ParameterSymbol | undefined = isInPosition ? (declared[index] ?? last) : undefined;
    const parameter: ParameterSymbol | undefined =
      name === undefined ? positional : declared.find((one) => one.name === name);
    if (!parameter || (assigned.includes(parameter) && (name !== undefined || parameter !== last))) return undefined;
    isInPosition &&= parameter === positional;
    assigned.push(parameter);
  }
  return declared.some((parameter) => isRequired(parameter, isExpanded) && !assigned.includes(parameter))
    ? undefined
    : assigned;
}

function tryForm<Member extends Callable>(
  found: FoundMember<Member>,
  declared: readonly ParameterSymbol[],
  site: CallSite,
  isExpanded: boolean,
): Match<Member> | undefined {
  const parameters = assignParameters(declared, site.arguments, isExpanded);
  if (!parameters) return undefined;
  const { member, owner, introducer } = found;
  const types: Type[] = [];
  for (const { type, isParams } of parameters)
    types.push(isExpanded && isParams ? (collectionElement(type) ?? UNKNOWN) : type);

  const typeParameters = typeParametersOf(member);
  const typeArguments = typeParameters.length === 0 ? NONE : typeArgumentsFor(owner, typeParameters, types, site);
  if (!typeArguments) return undefined;
  if (typeArguments.length + owner.arguments.length > 0) {
    for (let index = 0; index < types.length; index++)
      types[index] = substituteAll(types[index] as Type, owner, typeParameters, typeArguments);
  }
  const conversions = convertArguments(site, parameters, types);
  if (!conversions) return undefined;
  const omittedCount = parameters === declared ? 0 : countOmitted(declared, parameters, isExpanded);
  return { member, owner, introducer, parameters, types, conversions, typeArguments, isExpanded, omittedCount };
}

function countOmitted(
  declared: readonly ParameterSymbol[],
  used: readonly ParameterSymbol[],
  isExpanded: boolean,
): number {
  return declared.filter((one) => !used.includes(one) && !(isExpanded && one.isParams)).length;
}

function typeArgumentsFor(
  owner: NamedType,
  typeParameters: readonly TypeParameter[],
  stated: readonly Type[],
  site: CallSite,
): readonly Type[] | undefined {
  let typeArguments: readonly Type[] | undefined = site.typeArguments;
  if (typeArguments.length === 0) {
    // Inside `Map<R>`, a call of `Map` on a `Box<R>` has two different `R`, of which only one is to be inferred.
    const isRecursive = typeParameters.some((parameter) => mentions(owner, parameter));
    const unknowns = isRecursive ? typeParameters.map((one) => new GenericParameter(one, () => NONE)) : typeParameters;
    const open =
      owner.arguments.length === 0
        ? stated
        : stated.map((type) => substituteAll(type, owner, typeParameters, unknowns));
    typeArguments = inferTypeArguments(unknowns, open, site.arguments, site.version);
  }
  return typeArguments && satisfiesConstraints(owner, typeParameters, typeArguments) ? typeArguments : undefined;
}

function convertArguments(
  site: CallSite,
  parameters: readonly ParameterSymbol[],
  types: readonly Type[],
): Conversion[] | undefined {
  const conversions: Conversion[] = new Array(types.length);
  // Lambdas go last, so that no body is bound for an overload that another argument rules out.
  for (let pass = 0; pass < 2; pass++) {
    for (let index = 0; index < types.length; index++) {
      const argument = site.arguments[index] as Argument;
      if ((argument.value.kind === "pendingFunction") !== (pass === 1)) continue;
      const type = types[index] as Type;
      const conversion =
        index === 0 && site.hasReceiver
          ? receiverConversion(argument.value.type ?? UNKNOWN, type, site.version)
          : argumentConversion(argument, parameters[index] as ParameterSymbol, type, site.version);
      if (conversion === "none") return undefined;
      conversions[index] = conversion;
    }
  }
  return conversions;
}

/** A receiver is never widened, wrapped or passed through an operator. */
function receiverConversion(from: Type, to: Type, version: number): Conversion {
  if (tupleElements(from) && tupleElements(to)) return classifyType(from, to, version);
  const conversion = standardConversion(from, to, version);
  return conversion === "implicit" ? "none" : conversion;
}

function argumentConversion(
  { value, refKind }: Argument,
  parameter: ParameterSymbol,
  type: Type,
  version: number,
): Conversion {
  if (refKind === "none") {
    const takesValue = parameter.refKind === "none" || parameter.refKind === "in" || isInterpolationHandler(type);
    return takesValue ? classify(value, type, version) : "none";
  }
  if (refKind !== parameter.refKind && !(refKind === "ref" && parameter.refKind === "in")) return "none";
  if (!value.type) return "identity";
  if (value.type !== UNKNOWN && sameType(value.type, type)) return "identity";
  return mayBeSameType(value.type, type) ? "maybe" : "none";
}

function satisfiesConstraints(
  owner: NamedType,
  parameters: readonly TypeParameter[],
  values: readonly Type[],
): boolean {
  return parameters.every((parameter, index) => {
    const value = values[index] ?? UNKNOWN;
    if (isOpaque(value)) return true;
    if (value.kind === "pointer" || (symbolOf(value)?.isRefLike && !parameter.allowsRefStruct)) return false;
    if (parameter.constraintKind === "struct" && (!isValueType(value) || isNullable(value))) return false;
    if (parameter.constraintKind === "class" && !isReferenceType(value) && !hasUnknownAncestry(value)) return false;
    return parameter.constraints.every((declared) => {
      const constraint = substituteAll(declared, owner, parameters, values);
      if (isSubtype(value, constraint, true, 0) || symbolOf(value)?.isRefLike) return true;
      return (
        mentions(constraint, UNKNOWN) ||
        hasUnknownAncestry(value) ||
        (value.kind === "typeParameter" && isValueType(value) && symbolOf(constraint)?.name === "ValueType")
      );
    });
  });
}
