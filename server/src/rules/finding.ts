import type { Fix } from "../fixes/fix.ts";
import type { Location, MethodSymbol, TypeSymbol } from "../semantics/symbols.ts";
import type { Rule, Severity } from "./rule.ts";

/** A report that survived overlap, settings and suppression. */
export interface Finding extends Location {
  readonly rule: Rule;
  readonly severity: Severity;
  readonly message: string;
  readonly related: readonly (Location & { readonly message: string })[];
  /** The member or the type whose check gave it. */
  readonly container: MethodSymbol | TypeSymbol | undefined;
  fixes(): readonly Fix[];
}
