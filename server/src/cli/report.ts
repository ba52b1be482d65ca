// The outcome of a check as plain data. It keeps no parsed file alive, so a large run holds one project at a time.
import type { Fix } from "../fixes/fix.ts";
import type { Finding } from "../rules/finding.ts";
import type { Rule, Severity } from "../rules/rule.ts";
import type { Location } from "../semantics/symbols.ts";
import type { UnresolvedReference } from "../workspace/workspace.ts";
import { displayPath } from "./terminal.ts";

export const FORMAT_NAMES = ["text", "json", "sarif", "msbuild", "github"] as const;

export type FormatName = (typeof FORMAT_NAMES)[number];

/** Lines and columns count from 1, and columns are in UTF-16 units. */
export interface Place {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  /** The text of the line on which it starts. */
  readonly sourceLine: string;
  readonly message: string;
}

export interface ReportedFinding extends Place {
  readonly rule: Rule;
  readonly severity: Severity;
  readonly related: readonly Place[];
  /** The one that `fix` would apply, with `--unsafe` if need be. */
  readonly fix: Pick<Fix, "title" | "safety"> | undefined;
  readonly fingerprint: string;
}

export interface Totals {
  files: number;
  lines: number;
  skippedMembers: number;
  calls: number;
  unresolvedCalls: number;
  internalErrors: number;
}

export interface CheckReport {
  readonly version: string;
  /** Sorted by path, position and code. */
  readonly findings: readonly ReportedFinding[];
  /** The least severity that is shown. */
  readonly severity: Severity;
  readonly totals: Readonly<Totals>;
  readonly unresolved: readonly UnresolvedReference[];
  /** There when a baseline was used: the findings that it hid, and its entries that no longer match any. */
  readonly baseline: { readonly matched: number; readonly stale: number } | undefined;
}

export function reportFinding(finding: Finding, fixes: readonly Fix[], fingerprint: string): ReportedFinding {
  const fix = fixes.find(({ safety }) => safety === "safe") ?? fixes[0];
  return {
    ...placeOf(finding),
    rule: finding.rule,
    severity: finding.severity,
    related: finding.related.map(placeOf),
    fix: fix && { title: fix.title, safety: fix.safety },
    fingerprint,
  };
}

function placeOf({ file, span, message }: Location & { readonly message: string }): Place {
  const [start, end] = [file.lines.positionAt(span.start), file.lines.positionAt(span.end)];
  return {
    path: displayPath(file.path),
    line: start.line + 1,
    column: start.column + 1,
    endLine: end.line + 1,
    endColumn: end.column + 1,
    sourceLine: file.text.slice(file.lines.lineStart(start.line), file.lines.lineEnd(start.line)),
    message,
  };
}
