import type { CheckReport, FormatName } from "../report.ts";
import { painterFor, printLines, warn } from "../terminal.ts";
import { githubLine } from "./github.ts";
import { jsonReport, toJson } from "./json.ts";
import { msbuildLine } from "./msbuild.ts";
import { sarifLog } from "./sarif.ts";
import { caveatsOf } from "./summary.ts";
import { textReport } from "./text.ts";

export function printReport(report: CheckReport, format: FormatName, isVerbose: boolean): void {
  const caveats = caveatsOf(report, isVerbose);
  printLines(linesOf(report, format, caveats));
  // The other formats have no summary that a person would see in a log.
  if (format !== "text" && format !== "json") for (const caveat of caveats) warn(caveat);
}

function linesOf(report: CheckReport, format: FormatName, caveats: readonly string[]): string[] {
  switch (format) {
    case "text":
      return textReport(report, caveats, painterFor(process.stdout));
    case "json":
      return [toJson(jsonReport(report))];
    case "sarif":
      return [toJson(sarifLog(report, caveats))];
    case "msbuild":
      return report.findings.map(msbuildLine);
    case "github":
      return report.findings.map(githubLine);
  }
}
