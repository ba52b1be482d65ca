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
    ...fixAdvice(report),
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

function fixAdvice({ findings, severity }: CheckReport): string[] {
  const count = (safety: string): number => findings.filter(({ fix }) => fix?.safety === safety).length;
  const [safe, unsafe] = [count("safe"), count("unsafe")];
  // Without the flag, `fix` would also edit for findings that were not shown.
  const command = severity === "hint" ? "disposal-ls fix" : `disposal-ls fix --severity ${severity}`;
  if (safe === 0) return unsafe === 0 ? [] : [`'${command} --unsafe' can fix ${grouped(unsafe)}.`];
  return [`'${command}' can fix ${grouped(safe)}${unsafe > 0 ? `, and ${grouped(unsafe)} more with --unsafe` : ""}.`];
}
