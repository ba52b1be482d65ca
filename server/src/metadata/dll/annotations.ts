/** Restores what C# erases from a signature and records in attributes: `dynamic` and the names of tuple elements. */
import type { ConstantValue, NamedTypeReference, TypeReference } from "../declarations.ts";
import type { AttributeSet } from "./custom-attributes.ts";
import type { Slot } from "./signatures.ts";

/** A tuple of more elements keeps the others in a nested tuple, its last type argument. */
const ELEMENTS_BEFORE_REST = 7;

export function annotateSlot(slot: Slot, attributes: AttributeSet): TypeReference {
  return annotate(slot.type, attributes, slot.modifiers.length + Number(slot.isByReference));
}

/** Both attributes list their values in the order of a walk over the type, outside in. */
export function annotate(type: TypeReference, attributes: AttributeSet, prefixLength = 0): TypeReference {
  const [dynamicFlags] = attributes.argumentsOf("Dynamic");
  const [tupleNames] = attributes.argumentsOf("TupleElementNames");
  if (dynamicFlags === undefined && tupleNames === undefined) return type;
  const flags: ConstantValue[] = dynamicFlags?.length === 0 ? [true] : (dynamicFlags?.slice(prefixLength) ?? []);
  const names = [...(tupleNames ?? [])];

  function visit(part: TypeReference): TypeReference {
    if (flags.shift() === true) return { kind: "dynamic" };
    switch (part.kind) {
      case "array":
      case "pointer":
        return { ...part, element: visit(part.element) };
      case "functionPointer":
        return {
          ...part,
          returnType: visit(part.returnType),
          parameters: part.parameters.map((parameter) => ({ ...parameter, type: visit(parameter.type) })),
        };
      case "named": {
        const own = names.splice(0, tupleLength(part)).map((name) => (typeof name === "string" ? name : undefined));
        const named = { ...part, typeArguments: part.typeArguments.map(visit) };
        return own.some((name) => name !== undefined) ? { ...named, tupleNames: own } : named;
      }
      default:
        return part;
    }
  }
  return visit(type);
}

function tupleLength(type: NamedTypeReference): number {
  if (!type.fullName.startsWith("System.ValueTuple`")) return 0;
  const rest = type.typeArguments[ELEMENTS_BEFORE_REST];
  if (rest === undefined) return type.typeArguments.length;
  const restLength = rest.kind === "named" ? tupleLength(rest) : 0;
  return restLength === 0 ? 0 : ELEMENTS_BEFORE_REST + restLength;
}
