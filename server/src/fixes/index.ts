// Every fix. Each function gives the fixes that are correct at that place, best first, and often none. A function
// that takes a bare span takes that of the instruction which the finding is about.
export { awaitTaskFixes, disposeAsynchronouslyFixes } from "./body/awaiting.ts";
export { keepAliveFixes } from "./body/keep-alive.ts";
export { freeAllocationFixes, guardSecondDisposeFixes } from "./body/native.ts";
export { disposeBeforeAssignmentFixes, disposeElementsFixes, disposeLocalElementsFixes } from "./body/overwrite.ts";
export { removeStatementFixes, removeUsingFixes, replaceExpressionFixes } from "./body/statements.ts";
export { usingFixes } from "./body/using/index.ts";
export type { Fix, TextEdit } from "./fix.ts";
export type * from "./requests.ts";
export type * from "./site.ts";
export { disposeMembersFixes } from "./type/dispose-members.ts";
export { disposePatternFixes, moveUnderDisposingFixes } from "./type/dispose-pattern.ts";
export { ownershipFlagFixes } from "./type/ownership-flag.ts";
export { sealTypeFixes } from "./type/seal.ts";
export {
  addInterfaceFixes,
  callBaseFixes,
  disposedCheckFixes,
  moveFinalizerToDisposeFixes,
  removeFinalizerFixes,
  suppressFinalizeFixes,
} from "./type/small-fixes.ts";
export { storeInFieldFixes } from "./type/store-in-field.ts";
export { unsubscribeFixes } from "./type/unsubscribe.ts";
