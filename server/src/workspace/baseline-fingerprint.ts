// Baselines and SARIF logs outlive this version, so any change to what goes into a fingerprint takes a new format.
import { createHash } from "node:crypto";
import type { Finding } from "../rules/finding.ts";
import { qualifiedName } from "../rules/suppression/symbol-pattern.ts";

/** How much of the flagged code counts. More would lose a finding to any edit in a long initializer or lambda. */
const FLAGGED_CHARACTERS = 80;
/** In hexadecimal digits. Findings need to differ only within one file. */
const FINGERPRINT_LENGTH = 16;

/**
 * The fingerprints of all the findings of one file, in their order. Each is made from the rule, the member, and the
 * code from the start of the line through the finding, without white space; findings that agree in those are numbered.
 */
export function fingerprintsOf(findings: readonly Finding[]): string[] {
  const counts = new Map<string, number>();
  return findings.map(({ rule, container, file: { text, lines }, span }) => {
    const before = text.slice(lines.lineStart(lines.lineAt(span.start)), span.start).replace(/\s+/g, "");
    const flagged = text.slice(span.start, span.end).replace(/\s+/g, "").slice(0, FLAGGED_CHARACTERS);
    // A file in a legacy code page is read with other characters than its copy in UTF-8.
    const code = (before + flagged).replace(/[^ -~]/g, "");
    const identity = [rule.code, container ? qualifiedName(container) : "", code].join("\n");
    const occurrence = (counts.get(identity) ?? 0) + 1;
    counts.set(identity, occurrence);
    return createHash("sha256").update(`${identity}\n${occurrence}`).digest("hex").slice(0, FINGERPRINT_LENGTH);
  });
}
