import type { NamedTypeReference, TypeDeclaration, TypeHeader, TypeKind } from "../declarations.ts";
import { withoutArity } from "../type-names.ts";
import { annotate } from "./annotations.ts";
import type { AttributeSet } from "./custom-attributes.ts";
import { FieldFlags, TypeFlags, typeAccessibility } from "./flags.ts";
import { declaresFinalizer } from "./members.ts";
import type { Module } from "./module.ts";

const KIND_OF_BASE: ReadonlyMap<string | undefined, TypeKind> = new Map([
  ["System.Enum", "enum"],
  ["System.ValueType", "struct"],
  ["System.MulticastDelegate", "delegate"],
]);

/** Undefined for a private type. */
export function decodeHeader(
  module: Module,
  row: number,
  declaringType: TypeDeclaration | undefined,
): TypeHeader | undefined {
  const { TypeDef, InterfaceImpl, string } = module.metadata;
  const flags = TypeDef.get(row, "flags");
  const accessibility = typeAccessibility(flags);
  if (accessibility === undefined) return undefined;
  const { fullName } = module.signatures.definition(row);
  const attributes = module.attributes.on("TypeDef", row);
  const baseType = decodeSupertype(module, TypeDef.get(row, "extends"), attributes);
  const kind = kindOf(fullName, flags, baseType);
  const isAbstract = (flags & TypeFlags.abstract) !== 0;
  const isSealed = (flags & TypeFlags.sealed) !== 0;
  return {
    fullName,
    namespace: declaringType?.namespace ?? string(TypeDef.get(row, "namespace")),
    name: withoutArity(module.nameOf("TypeDef", row)),
    kind,
    accessibility,
    isStatic: isAbstract && isSealed,
    isAbstract: isAbstract && !isSealed,
    isSealed: isSealed && !isAbstract,
    isRefStruct: attributes.has("IsByRefLike"),
    isReadonly: attributes.has("IsReadOnly"),
    hasFinalizer: kind === "class" && baseType !== undefined && declaresFinalizer(module, row),
    typeParameters: module.typeParameters("TypeDef", row).slice(totalArity(declaringType)),
    baseType,
    interfaces: InterfaceImpl.rowsWith("type", row).flatMap(
      (each) =>
        decodeSupertype(module, InterfaceImpl.get(each, "interface"), module.attributes.on("InterfaceImpl", each)) ??
        [],
    ),
    enumUnderlyingType: kind === "enum" ? underlyingType(module, row) : undefined,
    attributes: attributes.kept(),
  };
}

function kindOf(fullName: string, flags: number, baseType: NamedTypeReference | undefined): TypeKind {
  if (flags & TypeFlags.interface) return "interface";
  // System.Enum derives from System.ValueType, and yet is a class.
  return fullName === "System.Enum" ? "class" : (KIND_OF_BASE.get(baseType?.fullName) ?? "class");
}

function decodeSupertype(module: Module, token: number, attributes: AttributeSet): NamedTypeReference | undefined {
  if (token === 0) return undefined;
  const type = annotate(module.signatures.typeOfToken(token), attributes);
  return type.kind === "named" ? type : undefined;
}

function underlyingType(module: Module, row: number): NamedTypeReference | undefined {
  const { Field } = module.metadata;
  const value = module.fieldRows(row).find((field) => !(Field.get(field, "flags") & FieldFlags.static));
  const type = value === undefined ? undefined : module.signatures.field(Field.get(value, "signature")).type;
  return type?.kind === "named" ? type : undefined;
}

function totalArity(type: TypeDeclaration | undefined): number {
  return type === undefined ? 0 : type.typeParameters.length + totalArity(type.declaringType);
}
