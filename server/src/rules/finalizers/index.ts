import type { Rule } from "../rule.ts";

export const finalizerRules: readonly Rule[] = [];
