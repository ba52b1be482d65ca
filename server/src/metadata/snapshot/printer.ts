/** Prints a declaration as one line of a snapshot. `parser.ts` reads it back. */
import type {
  Accessibility,
  Attribute,
  ConstantValue,
  Member,
  Parameter,
  RefKind,
  TypeHeader,
  TypeParameter,
  TypeReference,
} from "../declarations.ts";
import { TYPE_OF_KEYWORD } from "./vocabulary.ts";

const KEYWORD_OF_TYPE = new Map([...TYPE_OF_KEYWORD].map(([keyword, fullName]) => [fullName, keyword]));

/** A part of a line, or something falsy where the part is absent. */
type Part = string | false | undefined;

export function printHeader(type: TypeHeader): string {
  return join([
    type.fullName,
    type.kind,
    printAccessibility(type.accessibility),
    type.isStatic && "static",
    type.isAbstract && "abstract",
    type.isSealed && "sealed",
    type.isRefStruct && "ref",
    type.isReadonly && "readonly",
    type.hasFinalizer && "finalizer",
    printAttributes(type.attributes),
    printTypeParameters(type.typeParameters),
    type.baseType && `extends ${printType(type.baseType)}`,
    type.interfaces.length > 0 && `implements ${type.interfaces.map(printType).join(", ")}`,
    type.enumUnderlyingType && `: ${printType(type.enumUnderlyingType)}`,
  ]);
}

export function printMember(member: Member): string {
  const start = [member.name, member.kind, printAccessibility(member.accessibility), member.isStatic && "static"];
  const attributes = printAttributes(member.attributes);
  const type = `: ${printByReference(member.refKind, member.type)}`;
  if (member.kind === "field") {
    return join([...start, member.isReadonly && "readonly", attributes, type, printValue(member.constantValue)]);
  }
  const method = member.kind === "property" || member.kind === "event" ? undefined : member;
  const block = member.extensionBlock;
  return join([
    ...start,
    member.isVirtual && "virtual",
    member.isAbstract && "abstract",
    member.isOverride && "override",
    member.isSealed && "sealed",
    method?.isExtern && "extern",
    method?.isExtension && "extension",
    member.kind === "property" && join([member.hasGetter && "get", member.hasSetter && "set"]),
    attributes,
    method && printTypeParameters(method.typeParameters),
    member.kind !== "event" &&
      (method !== undefined || member.parameters.length > 0) &&
      printParameters(member.parameters),
    type,
    member.explicitInterface && `implements ${printType(member.explicitInterface)}`,
    block && join(["extends", printTypeParameters(block.typeParameters), printParameters([block.receiver])]),
  ]);
}

export function printType(type: TypeReference): string {
  switch (type.kind) {
    case "named": {
      const name = KEYWORD_OF_TYPE.get(type.fullName) ?? type.fullName;
      if (type.typeArguments.length === 0) return name;
      const tupleNames = type.tupleNames === undefined ? "" : `{${type.tupleNames.join(",")}}`;
      return `${name}<${type.typeArguments.map(printType).join(", ")}>${tupleNames}`;
    }
    case "typeParameter":
      return `${type.owner === "type" ? "!" : "!!"}${type.index}`;
    case "array":
      return `${printType(type.element)}[${",".repeat(type.rank - 1)}]`;
    case "pointer":
      return `${printType(type.element)}*`;
    case "functionPointer": {
      const parameters = type.parameters.map((each) => printByReference(each.refKind, each.type));
      const convention = type.isUnmanaged ? "unmanaged" : "managed";
      return `${convention}*<${[...parameters, printType(type.returnType)].join(", ")}>`;
    }
    case "dynamic":
      return "dynamic";
  }
}

function printAccessibility(accessibility: Accessibility): Part {
  return accessibility !== "public" && accessibility;
}

function printByReference(refKind: RefKind, type: TypeReference): string {
  return join([refKind !== "none" && refKind, printType(type)]);
}

function printParameters(parameters: readonly Parameter[]): string {
  const printed = parameters.map((parameter) =>
    join([
      printAttributes(parameter.attributes),
      parameter.isParams && "params",
      parameter.isOptional && "optional",
      printByReference(parameter.refKind, parameter.type),
      parameter.name,
      printValue(parameter.defaultValue),
    ]),
  );
  return `(${printed.join(", ")})`;
}

function printTypeParameters(parameters: readonly TypeParameter[]): Part {
  const printed = parameters.map((parameter) =>
    join([
      parameter.name,
      parameter.variance !== "none" && parameter.variance,
      parameter.constraintKind !== "none" && parameter.constraintKind,
      parameter.hasConstructorConstraint && "new",
      parameter.allowsRefStruct && "allowsRef",
      parameter.constraintTypes.length > 0 && `: ${parameter.constraintTypes.map(printType).join(" & ")}`,
    ]),
  );
  return printed.length > 0 && `<${printed.join(", ")}>`;
}

function printAttributes(attributes: readonly Attribute[]): string {
  return join(attributes.map(({ name, arguments: values }) => `[${name}(${values.map(printConstant).join(", ")})]`));
}

function printValue(value: ConstantValue | undefined): Part {
  return value !== undefined && `= ${printConstant(value)}`;
}

function printConstant(value: ConstantValue): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  return Object.is(value, -0) ? "-0" : String(value);
}

function join(parts: readonly Part[]): string {
  return parts.filter((part) => part).join(" ");
}
