import type { Rule } from "../rule.ts";

export const rootingRules: readonly Rule[] = [];
