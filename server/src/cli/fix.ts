import type { RuleFilter } from "../rules/driver.ts";
import type { Severity } from "../rules/rule.ts";
import { isAtLeast } from "../rules/severity.ts";
import { finish } from "../rules/steps.ts";
import { compareText } from "../syntax/collections.ts";
import { type AppliedFix, type FileChange, fixAll, type Leftovers } from "../workspace/fix-all.ts";
import { writeTextFile } from "../workspace/text-file.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { EXIT_CLEAN, EXIT_FAILURE } from "./exit.ts";
import { ruleNamed } from "./explain.ts";
import { printPatch } from "./patch.ts";
import { Progress } from "./progress.ts";
import { openSources, rootsOf, type SourceOptions, strictBaselines } from "./sources.ts";
import { counted, displayPath, inert, printLines, warn, warnAbout } from "./terminal.ts";

export interface FixCommandOptions extends SourceOptions {
  readonly unsafe?: boolean;
  readonly diff?: boolean;
  readonly rule?: readonly string[];
  readonly severity: Severity;
  /** False for `--no-baseline`. */
  readonly baseline: boolean;
}

export async function fix(paths: readonly string[], options: FixCommandOptions): Promise<number> {
  const rules = options.rule?.flatMap((list) => list.split(",")).map(ruleNamed);
  const isWanted: RuleFilter = (rule, severity) =>
    isAtLeast(severity, options.severity) && (rules?.includes(rule) ?? true);
  const workspace = await openSources(rootsOf(paths), options);
  const progress = new Progress();
  const outcome = finish(
    fixAll(workspace, finish(workspace.listFiles()), {
      unsafe: options.unsafe ?? false,
      isWanted,
      baselines: options.baseline ? strictBaselines() : undefined,
      onProgress: (path, done, total) => progress.update(path, done, total),
    }),
  );
  progress.clear();
  for (const problem of outcome.problems) warnAbout(problem);
  const changes = outcome.changes.toSorted((left, right) => compareText(left.path, right.path));

  if (options.diff) {
    for (const change of changes) printPatch(change, workspace.diskFile(change.path));
    const [findings, files] = [counted(outcome.fixed.length, "finding"), counted(changes.length, "file")];
    for (const line of [`Would fix ${findings} in ${files}.`, ...leftoverLines(outcome.leftovers)]) warn(line);
    return EXIT_CLEAN;
  }

  const written = new Set(changes.filter((change) => write(workspace, change)).map(({ path }) => path));
  const fixed = outcome.fixed.filter((applied) => applied.paths.every((path) => written.has(path)));
  printLines([
    ...fileLines(written, fixed),
    `Fixed ${counted(fixed.length, "finding")} in ${counted(written.size, "file")}.`,
    ...leftoverLines(outcome.leftovers),
  ]);
  return written.size === changes.length ? EXIT_CLEAN : EXIT_FAILURE;
}

function write(workspace: Workspace, { path, before, after }: FileChange): boolean {
  const original = workspace.diskFile(path);
  const refusal =
    original?.text === before ? writeTextFile(original, after) : { refused: "it has changed since it was read" };
  if (refusal) warnAbout({ path, message: `not written: ${refusal.refused}` });
  return refusal === undefined;
}

/** Such as "src/Report.cs: DL201 ×2, DL206". */
function fileLines(paths: ReadonlySet<string>, fixed: readonly AppliedFix[]): string[] {
  const countsByPath = new Map([...paths].map((path) => [path, new Map<string, number>()]));
  for (const { code, paths: edited } of fixed) {
    for (const counts of edited.map((path) => countsByPath.get(path))) counts?.set(code, (counts.get(code) ?? 0) + 1);
  }
  return [...countsByPath].map(([path, counts]) => {
    const codes = [...counts].map(([code, count]) => (count === 1 ? code : `${code} ×${count}`));
    return `${inert(displayPath(path))}: ${codes.sort().join(", ")}`;
  });
}

function leftoverLines({ warnings, unsafelyFixable }: Leftovers): string[] {
  return [
    warnings > 0 && `${counted(warnings, "warning remains", "warnings remain")}: see 'disposal-ls check'.`,
    unsafelyFixable > 0 && `--unsafe would fix ${counted(unsafelyFixable, "more finding")}.`,
  ].filter((line) => line !== false);
}
