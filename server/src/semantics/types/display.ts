// Types and members as text.
import type { MemberSymbol, NamedType, ParameterSymbol, Type } from "../symbols.ts";
import { isNativeInteger } from "./keywords.ts";
import { argumentOf, NULLABLE, tupleElements } from "./shapes.ts";

/** A type as C# is written, without namespaces. */
export function displayType(type: Type): string {
  return print(type, false);
}

function print(type: Type, qualifies: boolean): string {
  switch (type.kind) {
    case "named":
      return printNamed(type, qualifies);
    case "array": {
      // The outermost array's brackets are written first.
      let ranks = "";
      let element: Type = type;
      for (; element.kind === "array"; element = element.element) ranks += `[${",".repeat(element.rank - 1)}]`;
      return print(element, qualifies) + ranks;
    }
    case "pointer":
      return `${print(type.element, qualifies)}*`;
    case "functionPointer": {
      const types = printAll([...type.parameters, type.returnType], qualifies);
      return `delegate*${type.isUnmanaged ? " unmanaged" : ""}<${types}>`;
    }
    case "typeParameter":
      return type.name;
    case "unknown":
      return "?";
    default:
      return type.kind;
  }
}

function printAll(types: readonly Type[], qualifies: boolean): string {
  return types.map((type) => print(type, qualifies)).join(", ");
}

function printNamed(type: NamedType, qualifies: boolean): string {
  const { symbol } = type;
  // `IntPtr` is the spelling that every version of the language accepts.
  if (symbol.keyword && !isNativeInteger(symbol.keyword)) return symbol.keyword;
  const underlying = argumentOf(type, NULLABLE);
  if (underlying) return `${print(underlying, qualifies)}?`;
  const elements = tupleElements(type);
  if (elements && elements.length > 1) {
    const names = qualifies ? undefined : type.tupleNames;
    const items = elements.map((element, index) => `${print(element, qualifies)} ${names?.[index] ?? ""}`.trimEnd());
    return `(${items.join(", ")})`;
  }
  const outerCount = type.arguments.length - symbol.typeParameters.length;
  const own = type.arguments.slice(outerCount);
  const suffix = own.length > 0 ? `<${printAll(own, qualifies)}>` : "";
  if (!symbol.containingType) return (qualifies ? symbol.fullName.replace(/`\d+$/, "") : symbol.name) + suffix;
  const outer = { ...symbol.containingType.selfType, arguments: type.arguments.slice(0, outerCount) };
  return `${printNamed(outer, qualifies)}.${symbol.name}${suffix}`;
}

function printParameter(parameter: ParameterSymbol): string {
  return (parameter.refKind === "none" ? "" : `${parameter.refKind} `) + print(parameter.type, true);
}

/**
 * A name for a member that is the same from one run to the next: "System.IO.Stream.Read(byte[], int, int)".
 * Overloads that differ only in types that were not found share it.
 */
export function memberId(member: MemberSymbol): string {
  const contract = member.explicitInterface ? `${print(member.explicitInterface, true)}.` : "";
  const name = `${member.containingType.fullName}.${contract}${member.name}`;
  if (member.kind === "field" || member.kind === "event") return name;
  const parameters = member.parameters.map(printParameter).join(", ");
  if (member.kind === "property") return parameters ? `${name}[${parameters}]` : name;
  const arity = member.typeParameters.length > 0 ? `\`${member.typeParameters.length}` : "";
  if (member.containingMethod) {
    return `${memberId(member.containingMethod)}/${member.name}@${member.declaration?.span.start}`;
  }
  const result = member.methodKind === "conversion" ? `: ${print(member.returnType, true)}` : "";
  return `${name}${arity}(${parameters})${result}`;
}
