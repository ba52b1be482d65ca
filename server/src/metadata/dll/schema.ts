/** The layout of the metadata tables (ECMA-335 II.22 and II.24.2.6). */

/** In the order of their numbers, which is their order in the file. */
// biome-ignore format: one name a line would triple the length of this list.
export const TABLE_NAMES = [
  "Module", "TypeRef", "TypeDef", "FieldPtr", "Field", "MethodPtr", "MethodDef", "ParamPtr", "Param", "InterfaceImpl",
  "MemberRef", "Constant", "CustomAttribute", "FieldMarshal", "DeclSecurity", "ClassLayout", "FieldLayout",
  "StandAloneSig", "EventMap", "EventPtr", "Event", "PropertyMap", "PropertyPtr", "Property", "MethodSemantics",
  "MethodImpl", "ModuleRef", "TypeSpec", "ImplMap", "FieldRva", "EncLog", "EncMap", "Assembly", "AssemblyProcessor",
  "AssemblyOs", "AssemblyRef", "AssemblyRefProcessor", "AssemblyRefOs", "File", "ExportedType", "ManifestResource",
  "NestedClass", "GenericParam", "MethodSpec", "GenericParamConstraint",
] as const;

export type TableName = (typeof TABLE_NAMES)[number];

/** A coded index points into one of several tables; its low bits say which. Undefined marks an unused tag. */
export type CodedIndex = readonly (TableName | undefined)[];

export const TYPE_DEF_OR_REF: CodedIndex = ["TypeDef", "TypeRef", "TypeSpec"];
export const HAS_CONSTANT: CodedIndex = ["Field", "Param", "Property"];
// biome-ignore format: one name a line would triple the length of this list.
export const HAS_CUSTOM_ATTRIBUTE: CodedIndex = [
  "MethodDef", "Field", "TypeRef", "TypeDef", "Param", "InterfaceImpl", "MemberRef", "Module", "DeclSecurity",
  "Property", "Event", "StandAloneSig", "ModuleRef", "TypeSpec", "Assembly", "AssemblyRef", "File", "ExportedType",
  "ManifestResource", "GenericParam", "GenericParamConstraint", "MethodSpec",
];
export const MEMBER_REF_PARENT: CodedIndex = ["TypeDef", "TypeRef", "ModuleRef", "MethodDef", "TypeSpec"];
export const HAS_SEMANTICS: CodedIndex = ["Event", "Property"];
export const METHOD_DEF_OR_REF: CodedIndex = ["MethodDef", "MemberRef"];
export const IMPLEMENTATION: CodedIndex = ["File", "AssemblyRef", "ExportedType"];
export const CUSTOM_ATTRIBUTE_TYPE: CodedIndex = [undefined, undefined, "MethodDef", "MemberRef", undefined];
export const RESOLUTION_SCOPE: CodedIndex = ["Module", "ModuleRef", "AssemblyRef", "TypeRef"];
export const TYPE_OR_METHOD_DEF: CodedIndex = ["TypeDef", "MethodDef"];

/** A width in bytes, an index into a heap or a table, or a coded index. */
export type ColumnType = 2 | 4 | "string" | "guid" | "blob" | TableName | CodedIndex;

/** Tables that we never read are listed too, because their sizes decide where the others begin. */
export const SCHEMA = {
  Module: { generation: 2, name: "string", id: "guid", editId: "guid", baseEditId: "guid" },
  TypeRef: { scope: RESOLUTION_SCOPE, name: "string", namespace: "string" },
  TypeDef: {
    flags: 4,
    name: "string",
    namespace: "string",
    extends: TYPE_DEF_OR_REF,
    fields: "Field",
    methods: "MethodDef",
  },
  FieldPtr: { target: "Field" },
  Field: { flags: 2, name: "string", signature: "blob" },
  MethodPtr: { target: "MethodDef" },
  MethodDef: { address: 4, implFlags: 2, flags: 2, name: "string", signature: "blob", parameters: "Param" },
  ParamPtr: { target: "Param" },
  Param: { flags: 2, sequence: 2, name: "string" },
  InterfaceImpl: { type: "TypeDef", interface: TYPE_DEF_OR_REF },
  MemberRef: { parent: MEMBER_REF_PARENT, name: "string", signature: "blob" },
  Constant: { type: 2, parent: HAS_CONSTANT, value: "blob" },
  CustomAttribute: { parent: HAS_CUSTOM_ATTRIBUTE, method: CUSTOM_ATTRIBUTE_TYPE, value: "blob" },
  FieldMarshal: { parent: ["Field", "Param"], nativeType: "blob" },
  DeclSecurity: { action: 2, parent: ["TypeDef", "MethodDef", "Assembly"], permissions: "blob" },
  ClassLayout: { packing: 2, size: 4, type: "TypeDef" },
  FieldLayout: { offset: 4, field: "Field" },
  StandAloneSig: { signature: "blob" },
  EventMap: { type: "TypeDef", members: "Event" },
  EventPtr: { target: "Event" },
  Event: { flags: 2, name: "string", type: TYPE_DEF_OR_REF },
  PropertyMap: { type: "TypeDef", members: "Property" },
  PropertyPtr: { target: "Property" },
  Property: { flags: 2, name: "string", signature: "blob" },
  MethodSemantics: { semantics: 2, method: "MethodDef", owner: HAS_SEMANTICS },
  MethodImpl: { type: "TypeDef", body: METHOD_DEF_OR_REF, declaration: METHOD_DEF_OR_REF },
  ModuleRef: { name: "string" },
  TypeSpec: { signature: "blob" },
  ImplMap: { flags: 2, member: ["Field", "MethodDef"], name: "string", module: "ModuleRef" },
  FieldRva: { address: 4, field: "Field" },
  EncLog: { token: 4, operation: 4 },
  EncMap: { token: 4 },
  Assembly: { hash: 4, majorMinor: 4, buildRevision: 4, flags: 4, key: "blob", name: "string", culture: "string" },
  AssemblyProcessor: { processor: 4 },
  AssemblyOs: { platform: 4, major: 4, minor: 4 },
  AssemblyRef: {
    majorMinor: 4,
    buildRevision: 4,
    flags: 4,
    key: "blob",
    name: "string",
    culture: "string",
    hash: "blob",
  },
  AssemblyRefProcessor: { processor: 4, assembly: "AssemblyRef" },
  AssemblyRefOs: { platform: 4, major: 4, minor: 4, assembly: "AssemblyRef" },
  File: { flags: 4, name: "string", hash: "blob" },
  ExportedType: { flags: 4, hint: 4, name: "string", namespace: "string", implementation: IMPLEMENTATION },
  ManifestResource: { offset: 4, flags: 4, name: "string", implementation: IMPLEMENTATION },
  NestedClass: { nested: "TypeDef", enclosing: "TypeDef" },
  GenericParam: { index: 2, flags: 2, owner: TYPE_OR_METHOD_DEF, name: "string" },
  MethodSpec: { method: METHOD_DEF_OR_REF, instantiation: "blob" },
  GenericParamConstraint: { owner: "GenericParam", type: TYPE_DEF_OR_REF },
} as const satisfies Record<TableName, Record<string, ColumnType>>;

export function tagBits(index: CodedIndex): number {
  return 32 - Math.clz32(index.length - 1);
}

export function encodeIndex(index: CodedIndex, table: TableName, row: number): number {
  return (row << tagBits(index)) | index.indexOf(table);
}

export function decodeIndex(index: CodedIndex, value: number): { table: TableName | undefined; row: number } {
  const bits = tagBits(index);
  return { table: index[value & ((1 << bits) - 1)], row: value >>> bits };
}
