// The types in compiled signatures.
import type * as metadata from "../../metadata/declarations.ts";
import { NONE } from "../../syntax/collections.ts";
import { GenericParameter } from "../members.ts";
import type { Type, TypeParameter } from "../symbols.ts";
import { arrayOf, construct, DYNAMIC, pointerTo, UNKNOWN, VOID } from "../types/construction.ts";
import type { AssemblySet } from "./assembly-set.ts";

/** What the names and the numbered type parameters in a signature refer to. */
export interface SignatureScope {
  readonly set: AssemblySet;
  readonly assembly: metadata.Assembly;
  readonly ofType: readonly TypeParameter[];
  readonly ofMethod: readonly TypeParameter[];
}

export function importType(reference: metadata.TypeReference, scope: SignatureScope): Type {
  switch (reference.kind) {
    case "named": {
      if (reference.fullName === "System.Void") return VOID;
      const symbol = scope.set.resolve(reference.fullName, scope.assembly);
      const typeArguments = reference.typeArguments.map((argument) => importType(argument, scope));
      return construct(symbol, typeArguments, reference.tupleNames);
    }
    case "typeParameter":
      return (reference.owner === "type" ? scope.ofType : scope.ofMethod)[reference.index] ?? UNKNOWN;
    case "array":
      return arrayOf(importType(reference.element, scope), reference.rank);
    case "pointer":
      return pointerTo(importType(reference.element, scope));
    case "functionPointer":
      return {
        kind: "functionPointer",
        isUnmanaged: reference.isUnmanaged,
        parameters: reference.parameters.map((parameter) => importType(parameter.type, scope)),
        returnType: importType(reference.returnType, scope),
      };
    case "dynamic":
      return DYNAMIC;
  }
}

/** The scope is asked for later, since it holds the very type parameters that are made here. */
export function importTypeParameters(
  parameters: readonly metadata.TypeParameter[],
  scope: () => SignatureScope,
): readonly TypeParameter[] {
  if (parameters.length === 0) return NONE;
  return parameters.map(
    (parameter) =>
      new GenericParameter(parameter, () => parameter.constraintTypes.map((type) => importType(type, scope()))),
  );
}
