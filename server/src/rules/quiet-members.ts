// Most members have nothing to report. That stays known across edits, so they need not even be bound again.
import type { EditorConfig } from "../fixes/site.ts";
import type { Program } from "../lifetime/program.ts";
import { definePairQuery } from "../lifetime/query.ts";
import type { BoundMember } from "../semantics/bodies.ts";
import type { MethodSymbol } from "../semantics/symbols.ts";
import { allRules } from "./catalogue.ts";
import type { Rule } from "./rule.ts";
import { DEFAULT_RULE_SETTINGS } from "./rule-settings.ts";

/** All that there is to say about a quiet member. */
export type CallCounts = Pick<BoundMember, "calls" | "unresolvedCalls">;

/** Gives the counts of a member on which these rules are silent, and which can hide no report of another. */
export function quietMembers(
  program: Program,
  rules: readonly Rule[],
): (member: MethodSymbol) => CallCounts | undefined {
  // A single run would only check the other members twice.
  if (!program.expectsEdits) return () => undefined;
  const choice = allRules.map((rule) => Number(rules.includes(rule))).join("");
  return (member) => countsIfQuiet(program, member, choice);
}

/** `choice` has a digit for each rule of the catalogue. */
const countsIfQuiet = definePairQuery((program, member: MethodSymbol, choice: string): CallCounts | undefined => {
  const { compilation } = member.containingType;
  const binding = program.bind(member);
  if (!compilation || !binding || "skipped" in binding) return undefined;
  const { functions, calls, unresolvedCalls } = binding;
  const graphs = program.graphsIn(member);
  if (graphs.length <= functions.length || functions.some(({ method }) => method.attributes.length > 0))
    return undefined;
  const rules = allRules.filter((_, index) => choice[index] === "1");
  // Only fixes look at the style.
  const editorConfigOf = (): EditorConfig => DEFAULT_RULE_SETTINGS.editorConfig;
  try {
    for (const graph of graphs) {
      const context = { program, compilation, editorConfigOf, member, graph };
      for (const rule of rules) for (const _report of rule.checkBody?.(context) ?? []) return undefined;
    }
  } catch {
    // The driver meets the same crash, and reports it.
    return undefined;
  }
  return { calls, unresolvedCalls };
});
