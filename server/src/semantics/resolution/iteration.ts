import { membersOf } from "../names/member-lookup.ts";
import type { Type } from "../symbols.ts";
import { substituteIn, UNKNOWN } from "../types/construction.ts";
import { asInstanceOf, hasUnknownAncestry, inheritsFrom } from "../types/hierarchy.ts";
import { arrayInterfaceElement, ENUMERABLE, hasAttribute, isNamed, spanElement } from "../types/shapes.ts";

/** The type of the items of what a collection expression or a `params` list can make, if it can make this type. */
export function collectionElement(type: Type): Type | undefined {
  if (type.kind === "array") return type.rank === 1 ? type.element : undefined;
  const element = spanElement(type) ?? arrayInterfaceElement(type);
  if (element) return element;
  if (type.kind === "named" && !hasAttribute(type.symbol, "CollectionBuilder")) {
    if (type.symbol.typeKind === "interface" || type.symbol.isAbstract || type.symbol.keyword) return undefined;
  }
  const generic = asInstanceOf(type, ENUMERABLE);
  if (generic) return generic.arguments[0];
  if (!inheritsFrom(type, "System.Collections.IEnumerable")) return hasUnknownAncestry(type) ? UNKNOWN : undefined;
  // The items of an untyped collection are what its one `Add` takes.
  const [add, overload] = membersOf(type, "Add");
  const parameter = add?.member.kind === "method" && !overload ? add.member.parameters[0] : undefined;
  return add && parameter && !isNamed(parameter.type, "System.Object")
    ? substituteIn(add.owner, parameter.type)
    : UNKNOWN;
}
