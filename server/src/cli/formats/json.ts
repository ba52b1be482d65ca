import type { CheckReport, Place } from "../report.ts";
import { ACTIVE_CHARACTERS } from "../terminal.ts";

export function jsonReport({ findings, totals, unresolved, baseline }: CheckReport): object {
  return {
    findings: findings.map((finding) => ({
      ...rangeOf(finding),
      code: finding.rule.code,
      name: finding.rule.name,
      severity: finding.severity,
      message: finding.message,
      related: finding.related.map((place) => ({ ...rangeOf(place), message: place.message })),
      fix: finding.fix?.safety ?? null,
    })),
    summary: { ...totals, unresolvedReferences: [...new Set(unresolved.map(({ name }) => name))], baseline },
  };
}

/** JSON lets some characters through that act on a terminal. They are escaped too. */
export function toJson(value: object): string {
  return JSON.stringify(value, undefined, 2).replace(ACTIVE_CHARACTERS, (character) =>
    character === "\n" ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function rangeOf({ path, line, column, endLine, endColumn }: Place): object {
  return { path, line, column, endLine, endColumn };
}
