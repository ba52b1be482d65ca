import type { Rule } from "../rule.ts";
import { finalizerBlocksOrThrows } from "./finalizer-blocks-or-throws.ts";
import { logicInFinalizer } from "./logic-in-finalizer.ts";
import { managedInFinalizer } from "./managed-in-finalizer.ts";
import { needlessFinalizer } from "./needless-finalizer.ts";
import { resurrection } from "./resurrection.ts";

export const finalizerRules: readonly Rule[] = [
  managedInFinalizer,
  needlessFinalizer,
  finalizerBlocksOrThrows,
  resurrection,
  logicInFinalizer,
];
