import type { Severity } from "./rule.ts";

/** From the faintest to the loudest. */
export const SEVERITIES: readonly Severity[] = ["hint", "info", "warning", "error"];

export function isAtLeast(severity: Severity, least: Severity): boolean {
  return SEVERITIES.indexOf(severity) >= SEVERITIES.indexOf(least);
}
