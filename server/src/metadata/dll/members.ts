/** Lists a type's members by their C# names, and decodes them one at a time. */

import { append } from "../../syntax/collections.ts";
import {
  type Accessibility,
  CONSTRUCTOR_NAME,
  type Event,
  type ExtensionBlock,
  type Field,
  INDEXER_NAME,
  type Member,
  type Method,
  type NamedTypeReference,
  type OverridableMember,
  type Property,
  type TypeKind,
} from "../declarations.ts";
import { annotate } from "./annotations.ts";
import { constantOf, decimalOf } from "./constants.ts";
import { type AttributeSet, memberOwner } from "./custom-attributes.ts";
import { AccessorFlags, FieldFlags, MethodFlags, memberAccessibility, reusesSlot, TypeFlags } from "./flags.ts";
import { isGeneratedName, type Module } from "./module.ts";
import { decodeResult, decodeSignature } from "./parameters.ts";
import { decodeIndex, encodeIndex, HAS_SEMANTICS, METHOD_DEF_OR_REF } from "./schema.ts";

/** Where a member is. `type` is the TypeDef row that holds it: in an extension block, a generated nested type. */
export interface MemberRow {
  readonly table: "Field" | "MethodDef" | "Property" | "Event";
  readonly row: number;
  readonly type: number;
}

type Modifiers = Omit<OverridableMember, "name" | "type" | "refKind" | "attributes">;

const ACCESSOR_NAME = /(?:^|\.)(?:get|set|put|add|remove|raise)_[^.]*$/;
const RECEIVER_METHOD = "<Extension>$";
/** From the least to the most accessible. */
const ACCESS_ORDER: readonly (Accessibility | undefined)[] = [
  undefined,
  "privateProtected",
  "internal",
  "protected",
  "protectedInternal",
  "public",
];

export function indexMembers(module: Module, type: number, kind: TypeKind): Map<string, MemberRow[]> {
  const { Field, MethodDef, TypeDef } = module.metadata;
  const attributes = module.attributes.on("TypeDef", type);
  const indexerName = attributes.argumentsOf("DefaultMember")[0]?.[0];
  const index = new Map<string, MemberRow[]>();

  function add(table: MemberRow["table"], row: number, owner: number): void {
    const name = module.nameOf(table, row);
    if (isGeneratedName(name) || (kind === "delegate" && name !== "Invoke")) return;
    if (table === "MethodDef" && !isListedMethod(name, MethodDef.get(row, "flags"))) return;
    append(index, table === "Property" && name === indexerName ? INDEXER_NAME : name, { table, row, type: owner });
  }

  for (const row of module.fieldRows(type)) {
    if (!(Field.get(row, "flags") & FieldFlags.specialName)) add("Field", row, type);
  }
  for (const row of module.methodRows(type)) add("MethodDef", row, type);
  for (const row of module.propertyRows(type)) add("Property", row, type);
  for (const row of module.eventRows(type)) add("Event", row, type);
  if (!attributes.has("Extension")) return index;

  for (const group of module.nestedRows(type)) {
    if (!(TypeDef.get(group, "flags") & TypeFlags.specialName)) continue;
    for (const row of module.propertyRows(group)) add("Property", row, group);
    for (const row of module.methodRows(group)) {
      if (MethodDef.get(row, "flags") & (MethodFlags.static | MethodFlags.specialName)) add("MethodDef", row, group);
    }
  }
  return index;
}

export function declaresFinalizer(module: Module, type: number): boolean {
  const { MethodDef } = module.metadata;
  return module
    .methodRows(type)
    .some((row) => reusesSlot(MethodDef.get(row, "flags")) && module.nameOf("MethodDef", row) === "Finalize");
}

/** Undefined for a member that no other assembly can use. */
export function decodeMember(module: Module, name: string, at: MemberRow): Member | undefined {
  switch (at.table) {
    case "Field":
      return decodeField(module, name, at);
    case "MethodDef":
      return decodeMethod(module, name, at);
    case "Property":
      return decodeProperty(module, name, at);
    case "Event":
      return decodeEvent(module, name, at);
  }
}

function isListedMethod(name: string, flags: number): boolean {
  if (flags & MethodFlags.specialName) return name !== ".cctor" && !ACCESSOR_NAME.test(name);
  return name !== "Finalize" || !(flags & MethodFlags.virtual);
}

function decodeField(module: Module, name: string, { row }: MemberRow): Field | undefined {
  const { metadata } = module;
  const flags = metadata.Field.get(row, "flags");
  const accessibility = memberAccessibility(flags);
  if (accessibility === undefined) return undefined;
  const attributes = module.attributes.on("Field", row);
  const constantValue =
    flags & FieldFlags.literal
      ? constantOf(metadata, "Field", row)
      : decimalOf(attributes.argumentsOf("DecimalConstant")[0]);
  return {
    kind: "field",
    name,
    accessibility,
    isStatic: (flags & FieldFlags.static) !== 0,
    ...decodeResult(module.signatures.field(metadata.Field.get(row, "signature")), attributes),
    isReadonly: constantValue === undefined && (flags & FieldFlags.initOnly) !== 0,
    constantValue,
  };
}

function decodeMethod(module: Module, name: string, { row, type }: MemberRow): Method | undefined {
  const attributes = module.attributes.on("MethodDef", row);
  const modifiers = decodeModifiers(module, type, row, attributes);
  if (modifiers === undefined) return undefined;
  const flags = module.metadata.MethodDef.get(row, "flags");
  const { result, parameters } = decodeSignature(module, row);
  const isOperator = (flags & MethodFlags.specialName) !== 0 && name.startsWith("op_");
  return {
    kind: name === CONSTRUCTOR_NAME ? "constructor" : isOperator ? "operator" : "method",
    name,
    ...modifiers,
    ...result,
    attributes: [...attributes.kept(), ...result.attributes],
    typeParameters: module.typeParameters("MethodDef", row),
    parameters,
    isExtension: modifiers.isStatic && parameters.length > 0 && attributes.has("Extension"),
    isExtern: (flags & MethodFlags.platformInvoke) !== 0,
  };
}

function decodeProperty(module: Module, name: string, at: MemberRow): Property | undefined {
  const getter = findAccessor(module, "Property", at.row, AccessorFlags.getter);
  const setter = findAccessor(module, "Property", at.row, AccessorFlags.setter);
  const rank = (method: number | undefined): number =>
    method === undefined
      ? -1
      : ACCESS_ORDER.indexOf(memberAccessibility(module.metadata.MethodDef.get(method, "flags")));
  const widest = rank(setter) > rank(getter) ? setter : getter;
  if (widest === undefined) return undefined;
  const accessorAttributes = module.attributes.on("MethodDef", widest);
  const modifiers = decodeModifiers(module, at.type, widest, accessorAttributes);
  if (modifiers === undefined) return undefined;

  const { result, parameters } = decodeSignature(module, widest);
  const value = widest === getter ? result : parameters.pop();
  const isExplicit = modifiers.explicitInterface !== undefined;
  // Other languages can give any property parameters, but C# can use only the indexer's.
  if (value === undefined || (!isExplicit && parameters.length > 0 !== (name === INDEXER_NAME))) return undefined;
  const isUsable = (accessor: number | undefined): boolean => rank(accessor) > (isExplicit ? -1 : 0);
  return {
    kind: "property",
    name,
    ...modifiers,
    type: value.type,
    refKind: value.refKind,
    attributes: [...module.attributes.on("Property", at.row).kept(), ...accessorAttributes.kept(), ...value.attributes],
    parameters,
    hasGetter: isUsable(getter),
    hasSetter: isUsable(setter),
  };
}

function decodeEvent(module: Module, name: string, { row, type }: MemberRow): Event | undefined {
  const adder = findAccessor(module, "Event", row, AccessorFlags.adder);
  if (adder === undefined) return undefined;
  const modifiers = decodeModifiers(module, type, adder, module.attributes.on("MethodDef", adder));
  if (modifiers === undefined) return undefined;
  const attributes = module.attributes.on("Event", row);
  return {
    kind: "event",
    name,
    ...modifiers,
    type: annotate(module.signatures.typeOfToken(module.metadata.Event.get(row, "type")), attributes),
    refKind: "none",
    attributes: attributes.kept(),
  };
}

function findAccessor(module: Module, table: "Property" | "Event", owner: number, role: number): number | undefined {
  const { MethodSemantics } = module.metadata;
  const rows = MethodSemantics.rowsWith("owner", encodeIndex(HAS_SEMANTICS, table, owner));
  const found = rows.find((row) => MethodSemantics.get(row, "semantics") & role);
  return found === undefined ? undefined : MethodSemantics.get(found, "method");
}

/** The modifiers of a method, or of a property or an event by way of an accessor. Undefined when it is private. */
function decodeModifiers(
  module: Module,
  type: number,
  method: number,
  attributes: AttributeSet,
): Modifiers | undefined {
  const flags = module.metadata.MethodDef.get(method, "flags");
  const accessibility = memberAccessibility(flags);
  const explicitInterface = accessibility === undefined ? implementedInterface(module, type, method) : undefined;
  if (accessibility === undefined && explicitInterface === undefined) return undefined;
  // An override with a covariant return type gets a new slot, and this attribute.
  const isOverride = accessibility !== undefined && (reusesSlot(flags) || attributes.has("PreserveBaseOverrides"));
  const isFinal = (flags & MethodFlags.final) !== 0;
  const isAbstract = (flags & MethodFlags.abstract) !== 0;
  return {
    accessibility: accessibility ?? "public",
    isStatic: (flags & MethodFlags.static) !== 0,
    // A method that merely implements an interface is virtual and final in metadata.
    isVirtual: (flags & MethodFlags.virtual) !== 0 && !isFinal && !isAbstract && !isOverride,
    isAbstract,
    isOverride,
    isSealed: isOverride && isFinal,
    explicitInterface,
    extensionBlock: decodeExtensionBlock(module, type, attributes),
  };
}

function implementedInterface(module: Module, type: number, method: number): NamedTypeReference | undefined {
  if (!module.nameOf("MethodDef", method).includes(".")) return undefined;
  const { MethodImpl } = module.metadata;
  const body = encodeIndex(METHOD_DEF_OR_REF, "MethodDef", method);
  const found = MethodImpl.rowsWith("type", type).find((row) => MethodImpl.get(row, "body") === body);
  if (found === undefined) return undefined;
  const { table, row } = decodeIndex(METHOD_DEF_OR_REF, MethodImpl.get(found, "declaration"));
  const owner = memberOwner(module.metadata, module.signatures, table, row);
  return owner.kind === "named" ? owner : undefined;
}

/** A member of an extension block names a marker type, whose one method takes the block's receiver. */
function decodeExtensionBlock(module: Module, group: number, attributes: AttributeSet): ExtensionBlock | undefined {
  const markerName = attributes.argumentsOf("ExtensionMarker")[0]?.[0];
  if (markerName === undefined) return undefined;
  const marker = module.nestedRows(group).find((row) => module.nameOf("TypeDef", row) === markerName);
  if (marker === undefined) return undefined;
  const method = module.methodRows(marker).find((row) => module.nameOf("MethodDef", row) === RECEIVER_METHOD);
  const receiver = method === undefined ? undefined : decodeSignature(module, method).parameters[0];
  return receiver && { typeParameters: module.typeParameters("TypeDef", marker), receiver };
}
