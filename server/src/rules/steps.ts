/** Work that yields often, so that a caller can attend to other things or drop it. Drop it when anything changes. */
export type Steps<Result> = Generator<void, Result, void>;

/** Runs steps to their end without a pause. */
export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
