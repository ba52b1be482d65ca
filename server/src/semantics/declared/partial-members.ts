import type * as ast from "../../syntax/ast.ts";
import { hasModifier } from "../../syntax/ast.ts";
import { NONE } from "../../syntax/collections.ts";
import type { TypeEntry } from "./file-index.ts";

type Splittable = ast.MethodDeclaration | ast.PropertyDeclaration | ast.ConstructorDeclaration;

export function hasBody(member: Splittable): boolean {
  if (member.kind === "method" || member.kind === "constructor") return member.body !== undefined;
  return member.expressionBody !== undefined || member.accessors.some((accessor) => accessor.body);
}

/** Parts may qualify a type differently, so only its last name counts. */
function outlineOf(type: ast.TypeNode | undefined): string {
  if (type?.kind === "named-type") return `${type.name.text}<${type.typeArguments.map(outlineOf).join()}>`;
  if (type?.kind === "predefined-type") return type.keyword;
  return type && "element" in type ? `${type.kind} ${outlineOf(type.element)}` : (type?.kind ?? "");
}

function keyOf({ kind, name, parameters }: Splittable, isImplementation: boolean): string {
  return `${isImplementation} ${kind} ${name.text}(${parameters.map(({ type }) => outlineOf(type)).join()})`;
}

function isSplittable(member: ast.Member | ast.EnumMember): member is Splittable {
  return ["method", "constructor", "property", "indexer", "event"].includes(member.kind);
}

/** Pairs the defining and the implementing parts of a type's partial members. Each pair has one symbol. */
export class PartialMembers {
  readonly #parts: readonly TypeEntry[];
  #byKey: Map<string, Splittable> | undefined;

  constructor(parts: readonly TypeEntry[]) {
    this.#parts = parts;
  }

  /** Whether the symbol is made from this declaration: it has the body, or no part that we see has one. */
  standsForBoth(member: Splittable): boolean {
    return hasBody(member) || !this.#otherPart(member);
  }

  /** Adds what only the defining part states: its attributes and default values. */
  withDefinition<Member extends Splittable>(member: Member): Member {
    const definition = this.#otherPart(member);
    if (!definition) return member;
    const parameters = member.parameters.map((parameter, index) => ({
      ...parameter,
      attributes: parameter.attributes.concat(definition.parameters[index]?.attributes ?? NONE),
      defaultValue: definition.parameters[index]?.defaultValue,
    }));
    return { ...member, parameters, attributes: member.attributes.concat(definition.attributes) };
  }

  #otherPart(member: Splittable): Splittable | undefined {
    if (!hasModifier(member, "partial")) return undefined;
    if (!this.#byKey) {
      this.#byKey = new Map();
      for (const { syntax } of this.#parts) {
        for (const other of "members" in syntax ? syntax.members : NONE) {
          if (isSplittable(other) && hasModifier(other, "partial"))
            this.#byKey.set(keyOf(other, hasBody(other)), other);
        }
      }
    }
    return this.#byKey.get(keyOf(member, !hasBody(member)));
  }
}
