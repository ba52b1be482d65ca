export const EXIT_CLEAN = 0;
export const EXIT_FINDINGS = 1;
export const EXIT_FAILURE = 2;

/** A reason why a command cannot do its job. Its message is all that the user sees, on one line. */
export class CommandError extends Error {}
