import type { Type, TypeSymbol } from "../../../semantics/symbols.ts";
import { baseTypesOf, hasUnknownBase, symbolOf, withoutNullable } from "../../../semantics/types.ts";
import { hasTrait } from "../../library/table.ts";
import { givesOwnership } from "../annotations.ts";
import { isDisposable, isDisposalInterface } from "../disposability.ts";
import { Weight } from "../vocabulary.ts";

export function weightOfDeclared(type: Type): Weight {
  const symbol = symbolOf(withoutNullable(type));
  return symbol ? listedWeight(symbol) : Weight.moderate;
}

function listedWeight(type: TypeSymbol): Weight {
  if (hasTrait(type, "harmless") || hasTrait(type, "harmlessWithSubclasses")) return Weight.none;
  if (hasTrait(type, "lightweight")) return Weight.light;
  // What is known only as disposable is mostly a scope or a subscription.
  const isModerate = type.origin !== "framework" || hasTrait(type, "moderate") || isDisposalInterface(type.selfType);
  return isModerate ? Weight.moderate : Weight.heavy;
}

/** The weight of the part of an object that its compiled base class has. */
export function inheritedWeight(type: TypeSymbol): Weight {
  if (givesOwnership(type)) return Weight.moderate;
  const base = baseTypesOf(type).find(({ origin }) => origin !== "source");
  if (hasUnknownBase(type) || !base || !isDisposable(base.selfType) || hasTrait(base, "emptyDispose"))
    return Weight.light;
  if (hasTrait(base, "harmless") || hasTrait(base, "reader") || hasTrait(base, "writer")) return Weight.light;
  // An abstract class leaves the resource to its subclass.
  return base.isAbstract ? Weight.light : listedWeight(base);
}
