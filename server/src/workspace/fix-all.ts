// Applies fixes until none remain. It works on overlays, so nothing here touches the disk.
import { diffArrays } from "diff";
import type { RuleFilter } from "../rules/driver.ts";
import type { Finding } from "../rules/finding.ts";
import { isAtLeast } from "../rules/severity.ts";
import { finish, type Steps } from "../rules/steps.ts";
import { qualifiedName } from "../rules/suppression/symbol-pattern.ts";
import { append } from "../syntax/collections.ts";
import type { Span } from "../syntax/span.ts";
import type { Baselines } from "./baseline.ts";
import { applyEdits, type Edit, EditSet } from "./edit-set.ts";
import type { FileContext, Problem, Workspace } from "./workspace.ts";

/**
 * Fixes that touch each other go one a round, so a long method can need dozens. The limit is for fixes that undo each
 * other; a lower one would leave work for a second run.
 */
const MAX_ROUNDS = 200;

export interface FixOptions {
  readonly unsafe: boolean;
  readonly isWanted?: RuleFilter | undefined;
  /** What a baseline hides is not fixed. */
  readonly baselines?: Baselines | undefined;
  /** Whether a fix may edit a file. Without it, any that is reported on or generated may be edited. */
  readonly mayEdit?: ((path: string) => boolean) | undefined;
  /** Called before each check of a file. */
  readonly onProgress?: ((path: string, done: number, total: number) => void) | undefined;
}

export interface FileChange {
  readonly path: string;
  readonly before: string;
  readonly after: string;
}

/** The findings of one file that have no fix which may be applied. */
export interface Leftovers {
  readonly warnings: number;
  /** Those, of any severity, that only an unsafe fix would clear. */
  readonly unsafelyFixable: number;
}

export interface FixOutcome {
  /** The workspace holds each `after` as an overlay. */
  readonly changes: readonly FileChange[];
  /** The findings that were fixed, with the files that each one's fix edited. */
  readonly fixed: readonly AppliedFix[];
  readonly leftovers: Leftovers;
  readonly problems: readonly Problem[];
}

export interface AppliedFix {
  readonly code: string;
  readonly paths: readonly string[];
}

/** Fixes the findings of the given files. */
export function* fixAll(workspace: Workspace, paths: readonly string[], options: FixOptions): Steps<FixOutcome> {
  const run = new FixRun(workspace, options);
  let [due, isFullRound] = [paths, true];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const touched = yield* run.round(due);
    if (touched.size === 0 && isFullRound) return run.outcome();
    // A fix can give a finding to a file that it did not touch, as when a type becomes disposable. So once the
    // touched files have settled, all are checked again.
    due = touched.size === 0 ? paths : paths.filter((path) => touched.has(path));
    isFullRound = due.length === paths.length;
  }
  return run.outcome(due.map((path) => ({ path, message: `fixes were still left after ${MAX_ROUNDS} rounds` })));
}

/** The edits, against its present text, that fix one open file without editing any other. */
export function fixAllInFile(workspace: Workspace, path: string, options: FixOptions): Edit[] {
  const before = finish(workspace.contextOf(path))?.file.text;
  if (before === undefined) return [];
  try {
    const [change] = finish(fixAll(workspace, [path], { ...options, mayEdit: (other) => other === path })).changes;
    return change ? editsBetween(before, change.after) : [];
  } finally {
    workspace.setOverlay(path, before);
  }
}

class FixRun {
  readonly #workspace: Workspace;
  readonly #options: FixOptions;
  readonly #changes = new Map<string, FileChange>();
  readonly #fixed: AppliedFix[] = [];
  readonly #leftovers = new Map<string, Leftovers>();
  readonly #problems = new Map<string, Problem>();
  /** Files that a fix would have broken. Nothing more is done to them. */
  readonly #frozen = new Set<string>();
  /** For findings that read alike: the most that were there at once, and how many fixes they have had. */
  readonly #tallies = new Map<string, { seen: number; fixed: number }>();

  constructor(workspace: Workspace, options: FixOptions) {
    this.#workspace = workspace;
    this.#options = options;
  }

  /** Returns the files that need another look. */
  *round(paths: readonly string[]): Steps<Set<string>> {
    const batch: Batch = { edits: new EditSet(), fixes: [], originals: new Map(), touched: new Set() };
    for (const [index, path] of paths.entries()) {
      this.#options.onProgress?.(path, index, paths.length);
      yield* this.#gather(path, batch);
    }
    // Every overlay discards what is known about its project, so all are set before any is read.
    const texts = new Map<string, string>();
    for (const [path, { text }] of batch.originals) texts.set(path, applyEdits(text, batch.edits.editsIn(path)));
    for (const [path, text] of texts) this.#workspace.setOverlay(path, text);

    const undone = yield* this.#brokenWithPartners(batch);
    for (const [path, { text }] of batch.originals) {
      if (undone.has(path)) this.#workspace.setOverlay(path, text);
      else
        this.#changes.set(path, {
          path,
          before: this.#changes.get(path)?.before ?? text,
          after: texts.get(path) ?? text,
        });
    }
    for (const fix of batch.fixes) if (!fix.paths.some((path) => undone.has(path))) this.#fixed.push(fix);
    return batch.touched;
  }

  outcome(moreProblems: readonly Problem[] = []): FixOutcome {
    const sum = (key: keyof Leftovers): number => [...this.#leftovers.values()].reduce((all, own) => all + own[key], 0);
    return {
      changes: [...this.#changes.values()].filter(({ before, after }) => before !== after),
      fixed: this.#fixed,
      leftovers: { warnings: sum("warnings"), unsafelyFixable: sum("unsafelyFixable") },
      problems: [...this.#problems.values(), ...moreProblems],
    };
  }

  *#gather(path: string, batch: Batch): Steps<void> {
    const { isWanted, baselines } = this.#options;
    const baseline = baselines && (yield* this.#workspace.contextOf(path))?.settings.baseline;
    const checked = yield* this.#workspace.check(path, baseline ? undefined : isWanted);
    if (!checked) return;
    const findings = (baselines?.filter(baseline, checked.findings) ?? checked.findings).filter(
      ({ rule, severity }) => isWanted?.(rule, severity) ?? true,
    );

    const leftovers = { warnings: 0, unsafelyFixable: 0 };
    this.#leftovers.set(path, leftovers);
    for (const [key, alike] of groupAlike(findings)) {
      const tally = this.#tallies.get(key) ?? { seen: 0, fixed: 0 };
      tally.seen = Math.max(tally.seen, alike.length);
      this.#tallies.set(key, tally);
      for (const finding of alike) {
        // A finding that outlives its fix would otherwise get the same edit in every round.
        const result = tally.fixed < tally.seen ? yield* this.#take(finding, batch) : "none";
        if (result === "taken") tally.fixed++;
        if (result === "taken" || result === "later") batch.touched.add(path);
        if (result === "unsafe") leftovers.unsafelyFixable++;
        if (isAtLeast(finding.severity, "warning")) leftovers.warnings++;
      }
    }
  }

  *#take(finding: Finding, batch: Batch): Steps<"taken" | "later" | "unsafe" | "none"> {
    const edits = this.#editsFor(finding);
    if (typeof edits === "string") return edits;
    const paths = [...new Set(edits.map(({ path }) => path))];
    const contexts: FileContext[] = [];
    for (const path of paths) {
      const context = yield* this.#workspace.contextOf(path);
      if (!context || this.#frozen.has(path)) return "none";
      if (!(this.#options.mayEdit?.(path) ?? (context.isReported || context.isGenerated))) return "none";
      contexts.push(context);
    }
    if (!batch.edits.add(edits)) return "later";
    batch.fixes.push({ code: finding.rule.code, paths });
    for (const context of contexts) {
      const { path, text } = context.file;
      if (!batch.originals.has(path)) batch.originals.set(path, { text, damage: damageOf(context) });
      batch.touched.add(path);
    }
    return "taken";
  }

  /** The edits are copied, so that they keep no parsed file in memory. */
  #editsFor(finding: Finding): (Edit & { readonly path: string })[] | "unsafe" | "none" {
    try {
      const fixes = finding.fixes();
      const fix = fixes.find(({ safety }) => this.#options.unsafe || safety === "safe");
      if (!fix) return fixes.length > 0 ? "unsafe" : "none";
      const edits = fix.edits().map(({ file, start, end, text }) => ({ path: file.path, start, end, text }));
      return edits.length > 0 ? edits : "none";
    } catch (error) {
      this.#complain(finding.file.path, `a fix for ${finding.rule.code} failed inside disposal-ls: ${error}`);
      return "none";
    }
  }

  /** The files that no longer parse, with all that were edited together with them: half a fix is worse than none. */
  *#brokenWithPartners({ originals, fixes }: Batch): Steps<Set<string>> {
    const undone = new Set<string>();
    for (const [path, { damage }] of originals) {
      const context = yield* this.#workspace.contextOf(path);
      if (context && damageOf(context) <= damage) continue;
      this.#complain(path, "not fixed any further, because the result would not parse");
      undone.add(path);
    }
    for (const path of undone) {
      this.#frozen.add(path);
      for (const fix of fixes) if (fix.paths.includes(path)) for (const partner of fix.paths) undone.add(partner);
    }
    return undone;
  }

  #complain(path: string, message: string): void {
    this.#problems.set(`${path}\n${message}`, { path, message });
  }
}

/** What one round is about to do. */
interface Batch {
  readonly edits: EditSet;
  readonly fixes: AppliedFix[];
  /** The files to edit, as they are before the round. */
  readonly originals: Map<string, { readonly text: string; readonly damage: number }>;
  readonly touched: Set<string>;
}

function groupAlike(findings: readonly Finding[]): Map<string, Finding[]> {
  const groups = new Map<string, Finding[]>();
  for (const finding of findings) {
    const { file, rule, container, message } = finding;
    const key = [file.path, rule.code, container && qualifiedName(container), message].join("\n");
    append(groups, key, finding);
  }
  return groups;
}

/** Grows when an edit breaks the syntax, also in a file that had an error somewhere else. */
function damageOf({ file, compilation, program }: FileContext): number {
  if (!file.hasSyntaxErrors) return 0;
  const unreadable = compilation.methodsIn(file).filter((method) => program.bodyOf(method) === undefined);
  return 1 + unreadable.length + compilation.typesIn(file).filter((type) => type.hasUnseenPart).length;
}

/** Whole lines, so that an editor keeps its cursor and its marks in the lines that stay. */
function editsBetween(before: string, after: string): Edit[] {
  const linesOf = (text: string): string[] => text.split(/(?<=\n|\r(?!\n))/);
  const edits: Edit[] = [];
  let offset = 0;
  for (const { value, added, removed } of diffArrays(linesOf(before), linesOf(after))) {
    const text = value.join("");
    const span: Span = { start: offset, end: added ? offset : offset + text.length };
    offset = span.end;
    if (!added && !removed) continue;
    const previous = edits.at(-1)?.end === span.start ? edits.pop() : undefined;
    edits.push({
      start: previous?.start ?? span.start,
      end: span.end,
      text: (previous?.text ?? "") + (added ? text : ""),
    });
  }
  return edits;
}
