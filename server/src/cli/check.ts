import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Fix } from "../fixes/fix.ts";
import type { RuleFilter, Skip } from "../rules/driver.ts";
import type { Finding } from "../rules/finding.ts";
import type { Severity } from "../rules/rule.ts";
import { isAtLeast } from "../rules/severity.ts";
import { finish } from "../rules/steps.ts";
import type { MethodSymbol, TypeSymbol } from "../semantics/symbols.ts";
import { compareText } from "../syntax/collections.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { type BaselineEntry, writeBaseline } from "../workspace/baseline-file.ts";
import { fingerprintsOf } from "../workspace/baseline-fingerprint.ts";
import type { CheckedFile, Workspace } from "../workspace/workspace.ts";
import { boundAhead } from "./batches.ts";
import { CommandError, EXIT_CLEAN, EXIT_FAILURE, EXIT_FINDINGS } from "./exit.ts";
import { printReport } from "./formats/print.ts";
import { Progress } from "./progress.ts";
import { type CheckReport, type FormatName, type ReportedFinding, reportFinding, type Totals } from "./report.ts";
import { openSources, rootsOf, type SourceOptions, strictBaselines } from "./sources.ts";
import { counted, warn, warnAbout } from "./terminal.ts";

export interface CheckOptions extends SourceOptions {
  readonly format: FormatName;
  readonly severity: Severity;
  /** False for `--no-baseline`. */
  readonly baseline?: string | false;
  readonly writeBaseline?: string;
  readonly exitZero?: boolean;
  readonly failOnUnresolved?: boolean;
  readonly verbose?: boolean;
}

const SKIP_CAUSES: Readonly<Record<Skip["cause"], string>> = {
  "syntax-error": "it has a syntax error",
  "too-deep": "it is nested too deeply",
  "too-large": "it has too many paths to follow",
};

export async function check(paths: readonly string[], options: CheckOptions, version: string): Promise<number> {
  if (options.baseline && options.writeBaseline !== undefined) {
    throw new CommandError("--baseline and --write-baseline cannot be used together");
  }
  const run = new CheckRun(await openSources(rootsOf(paths), options), options);
  run.checkAll();
  if (options.writeBaseline !== undefined) run.writeBaseline(options.writeBaseline);
  const report = run.report(version);
  printReport(report, options.format, options.verbose ?? false);

  if (options.failOnUnresolved && report.unresolved.length > 0) {
    warn(`--fail-on-unresolved: ${counted(report.unresolved.length, "reference")} could not be found`);
    return EXIT_FAILURE;
  }
  const hasWarnings = report.findings.some(({ severity }) => isAtLeast(severity, "warning"));
  return hasWarnings && !options.exitZero ? EXIT_FINDINGS : EXIT_CLEAN;
}

class CheckRun {
  readonly #workspace: Workspace;
  readonly #options: CheckOptions;
  readonly #baselines = strictBaselines();
  readonly #findings: ReportedFinding[] = [];
  readonly #newEntries: BaselineEntry[] = [];
  readonly #checkedPaths = new Set<string>();
  readonly #totals: Totals = { files: 0, lines: 0, skippedMembers: 0, calls: 0, unresolvedCalls: 0, internalErrors: 0 };
  /** Undefined until a baseline is used. */
  #baselined: number | undefined;

  constructor(workspace: Workspace, options: CheckOptions) {
    this.#workspace = workspace;
    this.#options = options;
  }

  checkAll(): void {
    if (this.#options.baseline) {
      this.#baselines.load(resolve(this.#options.baseline));
      this.#baselined = 0;
    }
    const projects = finish(this.#workspace.listFilesByProject());
    const total = projects.flat().length;
    const progress = new Progress();
    let done = 0;
    for (const paths of projects) {
      for (const path of boundAhead(this.#workspace, paths)) {
        progress.update(path, done++, total);
        this.#checkFile(path);
      }
    }
    progress.clear();
  }

  writeBaseline(path: string): void {
    // Checking one folder of a solution must not drop the entries of the others.
    const refusal = writeBaseline(resolve(path), this.#newEntries, (entry) => !this.#wasLookedFor(entry));
    if (refusal) throw new CommandError(`The baseline ${path} was not written: ${refusal.refused}.`);
    warn(`recorded ${counted(this.#newEntries.length, "finding")} in ${path}`);
    this.#baselined = this.#newEntries.length;
  }

  report(version: string): CheckReport {
    const stale = this.#baselines.unmatched().filter((entry) => this.#wasLookedFor(entry)).length;
    return {
      version,
      // The findings of each file are in order already, and the sort is stable.
      findings: this.#findings.sort((left, right) => compareText(left.path, right.path)),
      severity: this.#options.severity,
      totals: this.#totals,
      unresolved: this.#workspace.unresolvedReferences(),
      baseline: this.#baselined === undefined ? undefined : { matched: this.#baselined, stale },
    };
  }

  #checkFile(path: string): void {
    const { severity: least, format, writeBaseline } = this.#options;
    const isShown: RuleFilter = (_rule, severity) => isAtLeast(severity, least);
    const baseline = this.#baselineFor(path);
    // Findings that look alike are numbered in their fingerprints, which must not depend on what is shown.
    const needsAll = baseline !== undefined || writeBaseline !== undefined || format === "sarif";
    const checked = finish(this.#workspace.check(path, needsAll ? undefined : isShown));
    if (!checked) return;
    this.#checkedPaths.add(path);
    this.#count(checked);

    const { findings } = checked;
    const fingerprints = fingerprintsOf(findings);
    const unknown = new Set(this.#baselines.filter(baseline, findings));
    if (baseline !== undefined) this.#baselined = (this.#baselined ?? 0) + findings.length - unknown.size;
    for (const [index, finding] of findings.entries()) {
      const fingerprint = fingerprints[index] ?? "";
      if (writeBaseline !== undefined) {
        this.#newEntries.push({ path, code: finding.rule.code, fingerprint, message: finding.message });
      } else if (unknown.has(finding) && isShown(finding.rule, finding.severity)) {
        this.#findings.push(reportFinding(finding, this.#fixesOf(finding), fingerprint));
      }
    }
  }

  #baselineFor(path: string): string | undefined {
    const { baseline, writeBaseline } = this.#options;
    if (baseline === false || writeBaseline !== undefined) return undefined;
    return baseline === undefined ? finish(this.#workspace.contextOf(path))?.settings.baseline : resolve(baseline);
  }

  /** Whether this run would have met the entry's finding, if it were still there. */
  #wasLookedFor({ path }: BaselineEntry): boolean {
    return this.#checkedPaths.has(path) || !existsSync(path);
  }

  #count({ context: { file }, calls, unresolvedCalls, skipped, crashes }: CheckedFile): void {
    const totals = this.#totals;
    const endsWithLineBreak = file.lines.lineStart(file.lines.count - 1) === file.text.length;
    totals.files++;
    totals.lines += file.lines.count - Number(endsWithLineBreak);
    totals.calls += calls;
    totals.unresolvedCalls += unresolvedCalls;
    totals.skippedMembers += skipped.length + crashes.filter(({ rule }) => rule === undefined).length;
    for (const { member, span, cause } of skipped) {
      warnAt(file, span.start, `skipped ${nameOf(member)}: ${SKIP_CAUSES[cause]}`);
    }
    for (const { rule, symbol, span, error } of crashes) {
      this.#reportCrash(file, span.start, `skipped ${rule ? `${rule.code} on ` : ""}${nameOf(symbol)}`, error);
    }
  }

  #fixesOf(finding: Finding): readonly Fix[] {
    try {
      return finding.fixes();
    } catch (error) {
      this.#reportCrash(finding.file, finding.span.start, `no fix for ${finding.rule.code}`, error);
      return [];
    }
  }

  #reportCrash(file: SourceFile, offset: number, loss: string, error: unknown): void {
    this.#totals.internalErrors++;
    warnAt(file, offset, `${loss}, because disposal-ls crashed (${error})`);
    if (!this.#options.verbose || !(error instanceof Error)) return;
    for (const frame of error.stack?.split("\n").slice(1) ?? []) warn(frame);
  }
}

function warnAt(file: SourceFile, offset: number, message: string): void {
  warnAbout({ path: file.path, line: file.lines.lineAt(offset) + 1, message });
}

function nameOf(symbol: MethodSymbol | TypeSymbol): string {
  if (symbol.kind === "type") return `'${symbol.name}'`;
  if (symbol.methodKind === "topLevel") return "the top-level statements";
  const type = symbol.containingType.name;
  return symbol.name.startsWith(".") ? `a constructor of '${type}'` : `'${type}.${(symbol.associated ?? symbol).name}'`;
}
