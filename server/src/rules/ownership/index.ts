import type { Rule } from "../rule.ts";

export const ownershipRules: readonly Rule[] = [];
