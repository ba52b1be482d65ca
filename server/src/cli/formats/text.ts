import type { Severity } from "../../rules/rule.ts";
import { SEVERITIES } from "../../rules/severity.ts";
import type { CheckReport, ReportedFinding } from "../report.ts";
import { counted, grouped, inert, type Paint, type Style } from "../terminal.ts";
import { sourceFrame } from "./frame.ts";

const STYLES: Readonly<Record<Severity, Style>> = { hint: "cyan", info: "cyan", warning: "yellow", error: "red" };

export function textReport(report: CheckReport, caveats: readonly string[], paint: Paint): string[] {
  return [
    ...report.findings.flatMap((finding) => findingLines(finding, paint)),
    paint("bold", verdict(report)),
    ...fixAdvice(report.findings),
    ...caveats.map(inert),
  ];
}

function findingLines(finding: ReportedFinding, paint: Paint): string[] {
  const { severity, rule, message, fix } = finding;
  const style = STYLES[severity];
  const notes = [`help: disposal-ls explain ${rule.name}`];
  if (fix) notes.unshift(`${fix.safety === "safe" ? "fix" : "unsafe fix"}: ${inert(fix.title)}`);
  return [
    `${paint(style, `${severity}[${rule.code}]`)}${paint("bold", `: ${inert(message)}`)}`,
    ...sourceFrame(finding, finding.related, notes, style, paint),
    "",
  ];
}

function verdict({ findings, totals }: CheckReport): string {
  const counts = SEVERITIES.toReversed().flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count === 0 ? [] : counted(count, severity, severity === "info" ? "info" : undefined);
  });
  const found = counts.length === 0 ? "no findings" : counts.join(", ");
  return `Checked ${counted(totals.files, "file")} (${counted(totals.lines, "line")}): ${found}.`;
}

function fixAdvice(findings: readonly ReportedFinding[]): string[] {
  const count = (safety: string): number => findings.filter(({ fix }) => fix?.safety === safety).length;
  const [safe, unsafe] = [count("safe"), count("unsafe")];
  if (safe === 0) return unsafe === 0 ? [] : [`'disposal-ls fix --unsafe' can fix ${grouped(unsafe)}.`];
  return [
    `'disposal-ls fix' can fix ${grouped(safe)}${unsafe > 0 ? `, and ${grouped(unsafe)} more with --unsafe` : ""}.`,
  ];
}
