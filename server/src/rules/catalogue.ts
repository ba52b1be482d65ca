import { compareText } from "../syntax/collections.ts";
import { collectionRules } from "./collection/index.ts";
import { finalizerRules } from "./finalizers/index.ts";
import { ownershipRules } from "./ownership/index.ts";
import { patternRules } from "./pattern/index.ts";
import { rootingRules } from "./rooting/index.ts";
import type { Rule } from "./rule.ts";
import { unusedSuppression } from "./suppression/unused-suppression.ts";

export interface RuleFamily {
  readonly title: string;
  readonly rules: readonly Rule[];
}

function family(title: string, rules: readonly Rule[]): RuleFamily {
  return { title, rules: rules.toSorted((left, right) => compareText(left.code, right.code)) };
}

export const ruleFamilies: readonly RuleFamily[] = [
  family("Settings", [unusedSuppression]),
  family("Collected too early", collectionRules),
  family("Ownership", ownershipRules),
  family("The dispose pattern", patternRules),
  family("Finalizers", finalizerRules),
  family("Kept alive too long", rootingRules),
];

/** In the order of their codes. */
export const allRules: readonly Rule[] = ruleFamilies.flatMap(({ rules }) => rules);

const rulesByKey = new Map(
  allRules.flatMap((rule): [string, Rule][] => [
    [rule.code.toLowerCase(), rule],
    [rule.name, rule],
  ]),
);

/** Takes "DL201" or "not-disposed", in any letter case. */
export function findRule(codeOrName: string): Rule | undefined {
  return rulesByKey.get(codeOrName.toLowerCase());
}
