import {
  type CancellationToken,
  type Diagnostic,
  DiagnosticSeverity,
  DiagnosticTag,
  type DocumentDiagnosticParams,
  type FullDocumentDiagnosticReport,
} from "vscode-languageserver/node";
import type { Finding } from "../rules/finding.ts";
import { rulePageName } from "../rules/page.ts";
import type { Rule, Severity } from "../rules/rule.ts";
import type { Steps } from "../rules/steps.ts";
import { pathOf } from "./documents.ts";
import { printable } from "./markup.ts";
import { documentUri } from "./parameters.ts";
import type { Session } from "./session.ts";

const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  hint: DiagnosticSeverity.Hint,
  info: DiagnosticSeverity.Information,
  warning: DiagnosticSeverity.Warning,
  error: DiagnosticSeverity.Error,
};

/** The rules whose findings lie on code that can simply be deleted, which editors show faded. */
const FADED_RULES = new Set(["DL001", "DL211", "DL310", "DL503"]);

/** The build puts the pages beside the server, so the link works offline. */
export function rulePageUri(rule: Rule): string {
  return new URL(`rules/${rulePageName(rule)}`, import.meta.url).href;
}

export function diagnosticOf({ positions, documents }: Session, finding: Finding): Diagnostic {
  const { rule } = finding;
  return {
    range: positions.rangeOf(finding.file, finding.span),
    severity: SEVERITIES[finding.severity],
    code: rule.code,
    codeDescription: { href: rulePageUri(rule) },
    source: "disposal",
    message: printable(finding.message),
    relatedInformation: finding.related.map(({ file, span, message }) => ({
      location: { uri: documents.uriOf(file.path), range: positions.rangeOf(file, span) },
      message: printable(message),
    })),
    ...(FADED_RULES.has(rule.code) && { tags: [DiagnosticTag.Unnecessary] }),
  };
}

export function* diagnosticsOf(session: Session, path: string): Steps<Diagnostic[]> {
  return (yield* session.findingsOf(path)).map((finding) => diagnosticOf(session, finding));
}

/** An editor may also ask about a C# file that it has not opened, such as one in a restored tab. */
export async function pullDiagnostics(
  session: Session,
  params: DocumentDiagnosticParams,
  token: CancellationToken,
): Promise<FullDocumentDiagnosticReport> {
  const uri = documentUri(params);
  const path = pathOf(uri);
  const isKnown = session.documents.get(path) !== undefined || /^file:.*\.cs$/i.test(uri);
  const items = isKnown ? await session.scheduler.run("diagnostics", token, () => diagnosticsOf(session, path)) : [];
  return { kind: "full", items };
}
