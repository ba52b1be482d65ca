import type { Rule } from "../rule.ts";
import { disposeNotIdempotent } from "./dispose-not-idempotent.ts";
import { disposePattern } from "./dispose-pattern.ts";
import { disposeWithoutInterface } from "./dispose-without-interface.ts";
import { missingBaseDispose } from "./missing-base-dispose.ts";
import { missingDisposedCheck } from "./missing-disposed-check.ts";
import { missingSuppressFinalize } from "./missing-suppress-finalize.ts";
import { needlessSuppressFinalize } from "./needless-suppress-finalize.ts";
import { throwInDispose } from "./throw-in-dispose.ts";
import { unmanagedNotFinalized } from "./unmanaged-not-finalized.ts";
import { wrongDisposingArgument } from "./wrong-disposing-argument.ts";

export const patternRules: readonly Rule[] = [
  disposePattern,
  missingSuppressFinalize,
  wrongDisposingArgument,
  missingBaseDispose,
  disposeWithoutInterface,
  disposeNotIdempotent,
  unmanagedNotFinalized,
  throwInDispose,
  missingDisposedCheck,
  needlessSuppressFinalize,
];
