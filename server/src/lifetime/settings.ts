import type { MethodSymbol, TypeSymbol } from "../semantics/symbols.ts";

/** What users say about code that we get wrong. It is asked for the file that holds the call. */
export interface OwnershipSettings {
  isHarmless(type: TypeSymbol): boolean;
  /** Whether the method takes over the disposables that it is given. */
  takesOwnership(method: MethodSymbol): boolean;
  returnsOwned(method: MethodSymbol): boolean;
  returnsShared(method: MethodSymbol): boolean;
  retainsCallback(method: MethodSymbol): boolean;
}

const never = (): boolean => false;

export const NO_OWNERSHIP_SETTINGS: OwnershipSettings = {
  isHarmless: never,
  takesOwnership: never,
  returnsOwned: never,
  returnsShared: never,
  retainsCallback: never,
};
