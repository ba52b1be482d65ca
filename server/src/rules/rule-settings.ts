import type { EditorConfig } from "../fixes/site.ts";
import type { MemberSymbol, TypeSymbol } from "../semantics/symbols.ts";
import type { Rule, Severity } from "./rule.ts";

/** What users have said about the rules, for one file. */
export interface RuleSettings {
  /** The severity that all of the rule's findings get. Undefined where the user has set none. */
  severityOf(rule: Rule): Severity | "off" | undefined;
  /** Whether the user has exempted a member or a type from the rule, by its name or its base. */
  isExempt(rule: Rule, symbol: MemberSymbol | TypeSymbol): boolean;
  /** Fixes read their style from it. */
  readonly editorConfig: EditorConfig;
}

export const DEFAULT_RULE_SETTINGS: RuleSettings = {
  severityOf: () => undefined,
  isExempt: () => false,
  editorConfig: new Map(),
};
