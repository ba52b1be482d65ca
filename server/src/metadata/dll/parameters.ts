/** Joins a method's signature to its Param rows, which hold names, defaults and attributes. */
import type { Attribute, Parameter, RefKind, TypeReference } from "../declarations.ts";
import { annotateSlot } from "./annotations.ts";
import { constantOf, decimalOf } from "./constants.ts";
import { type AttributeSet, NO_ATTRIBUTES } from "./custom-attributes.ts";
import { ParameterFlags } from "./flags.ts";
import type { Module } from "./module.ts";
import type { Slot } from "./signatures.ts";

export interface Result {
  readonly type: TypeReference;
  readonly refKind: RefKind;
  readonly attributes: readonly Attribute[];
}

const RESULT_SEQUENCE = 0;

export function decodeSignature(module: Module, method: number): { result: Result; parameters: Parameter[] } {
  const { MethodDef, Param, ParamPtr } = module.metadata;
  const signature = module.signatures.method(MethodDef.get(method, "signature"));
  const rows = new Map<number, number>();
  for (const row of MethodDef.ownedRows(method, "parameters", Param, ParamPtr))
    rows.set(Param.get(row, "sequence"), row);
  return {
    result: decodeResult(signature.result, attributesOf(module, rows.get(RESULT_SEQUENCE))),
    parameters: signature.parameters.map((slot, index) => decodeParameter(module, slot, rows.get(index + 1))),
  };
}

/** A method's result, or the value of a field. */
export function decodeResult(slot: Slot, attributes: AttributeSet): Result {
  const byReference = attributes.has("IsReadOnly") ? "refReadonly" : "ref";
  return {
    type: annotateSlot(slot, attributes),
    refKind: slot.isByReference ? byReference : "none",
    attributes: attributes.kept(),
  };
}

function decodeParameter(module: Module, slot: Slot, row: number | undefined): Parameter {
  const flags = row === undefined ? 0 : module.metadata.Param.get(row, "flags");
  const attributes = attributesOf(module, row);
  const hasConstant = row !== undefined && (flags & ParameterFlags.hasDefault) !== 0;
  return {
    name: row === undefined ? "" : module.nameOf("Param", row),
    type: annotateSlot(slot, attributes),
    refKind: slot.isByReference ? referenceKind(flags, attributes) : "none",
    isParams: attributes.has("ParamArray") || attributes.has("ParamCollection"),
    isOptional: (flags & ParameterFlags.optional) !== 0,
    defaultValue: hasConstant
      ? constantOf(module.metadata, "Param", row)
      : decimalOf(attributes.argumentsOf("DecimalConstant")[0]),
    attributes: attributes.kept(),
  };
}

function referenceKind(flags: number, attributes: AttributeSet): RefKind {
  if ((flags & (ParameterFlags.in | ParameterFlags.out)) === ParameterFlags.out) return "out";
  if (attributes.has("IsReadOnly")) return "in";
  return attributes.has("RequiresLocation") ? "refReadonly" : "ref";
}

function attributesOf(module: Module, row: number | undefined): AttributeSet {
  return row === undefined ? NO_ATTRIBUTES : module.attributes.on("Param", row);
}
