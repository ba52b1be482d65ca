import type { ReportedFinding } from "../report.ts";
import { inert } from "../terminal.ts";

/** The compiler's own form, which MSBuild and the problem matchers of editors read. */
export function msbuildLine({ path, line, column, severity, rule, message }: ReportedFinding): string {
  return inert(`${path}(${line},${column}): ${severity === "hint" ? "info" : severity} ${rule.code}: ${message}`);
}
