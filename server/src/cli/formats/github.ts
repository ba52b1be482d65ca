// Workflow commands, which GitHub Actions turns into annotations.
import type { Severity } from "../../rules/rule.ts";
import type { ReportedFinding } from "../report.ts";
import { inert } from "../terminal.ts";

const COMMANDS: Readonly<Record<Severity, string>> = {
  hint: "notice",
  info: "notice",
  warning: "warning",
  error: "error",
};

export function githubLine(finding: ReportedFinding): string {
  const { path, line, column, endLine, endColumn, rule, severity, message, related } = finding;
  // GitHub refuses columns on an annotation that spans lines.
  const columns = line === endLine ? { col: column, endColumn } : {};
  const properties = Object.entries({ file: path, line, endLine, ...columns, title: `${rule.code} ${rule.name}` })
    .map(([name, value]) => `${name}=${String(value).replace(/[%\r\n:,]/g, percentEncode)}`)
    .join(",");
  const text = [message, ...related.map((place) => `${place.path}:${place.line}: ${place.message}`)].join("\n");
  return inert(`::${COMMANDS[severity]} ${properties}::${text.replace(/[%\r\n]/g, percentEncode)}`);
}

function percentEncode(character: string): string {
  return encodeURIComponent(character);
}
