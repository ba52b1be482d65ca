// Runs the rules over one file, and owns all that is the same for each of them: crashes, overlap, severity, suppression.
import type { Site } from "../fixes/site.ts";
import type { Program } from "../lifetime/program.ts";
import { defineQuery } from "../lifetime/query.ts";
import type { Compilation } from "../semantics/compilation.ts";
import type { Location, MethodSymbol, TypeSymbol } from "../semantics/symbols.ts";
import { compareText } from "../syntax/collections.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import type { Span } from "../syntax/span.ts";
import { allRules, findRule } from "./catalogue.ts";
import type { Finding } from "./finding.ts";
import { winsOverAny, withoutOverlaps } from "./overlap.ts";
import { type CallCounts, quietMembers } from "./quiet-members.ts";
import type { BodyContext, Report, Rule, Severity } from "./rule.ts";
import { DEFAULT_RULE_SETTINGS, type RuleSettings } from "./rule-settings.ts";
import { finish, type Steps } from "./steps.ts";
import { Suppressions } from "./suppression/suppressions.ts";
import { reportUnusedComments, unusedSuppression } from "./suppression/unused-suppression.ts";

export interface FileResult {
  /** Sorted by position and code. */
  readonly findings: readonly Finding[];
  /** Every invocation and `new` in the bodies that were checked. */
  readonly calls: number;
  readonly unresolvedCalls: number;
  readonly skipped: readonly Skip[];
  readonly crashes: readonly Crash[];
}

export interface Skip {
  readonly member: MethodSymbol;
  readonly span: Span;
  readonly cause: "syntax-error" | "too-deep" | "too-large";
}

/** A defect of ours. Without a rule, it came before any rule ran, and cost the whole member. */
export interface Crash {
  readonly rule: Rule | undefined;
  readonly symbol: MethodSymbol | TypeSymbol;
  readonly span: Span;
  readonly error: unknown;
}

/** Says which findings a caller has a use for. A rule that can give none of them does not run. */
export type RuleFilter = (rule: Rule, severity: Severity) => boolean;

/** A report, before overlap and suppression. */
interface Candidate extends Report<Location> {
  readonly rule: Rule;
  readonly container: MethodSymbol | TypeSymbol | undefined;
}

/** Each part of a partial type is checked with its own file, and all of them share these. */
const reportsOnType = defineQuery((program, _type: TypeSymbol) => {
  program.readAnyText();
  return new Map<Rule, readonly Report<Location>[]>();
});

/** Yields between members, so that a caller can pause or drop the work. */
export function* checkFile(
  program: Program,
  compilation: Compilation,
  file: SourceFile,
  settings: RuleSettings,
  isWanted: RuleFilter = () => true,
): Steps<FileResult> {
  const check = new FileCheck(program, compilation, file, settings, isWanted);
  for (const member of compilation.methodsIn(file)) {
    check.checkMember(member);
    yield;
  }
  for (const type of compilation.typesIn(file)) {
    check.checkType(type);
    yield;
  }
  return check.result();
}

export function checkFileNow(
  program: Program,
  compilation: Compilation,
  file: SourceFile,
  settings: RuleSettings = DEFAULT_RULE_SETTINGS,
  isWanted?: RuleFilter,
): FileResult {
  return finish(checkFile(program, compilation, file, settings, isWanted));
}

class FileCheck {
  readonly #site: Site;
  readonly #file: SourceFile;
  readonly #settings: RuleSettings;
  readonly #isWanted: RuleFilter;
  readonly #suppressions: Suppressions;
  readonly #rules: readonly Rule[];
  readonly #bodyRules: readonly Rule[];
  readonly #countsIfQuiet: (member: MethodSymbol) => CallCounts | undefined;
  readonly #candidates: Candidate[] = [];
  readonly #skipped: Skip[] = [];
  readonly #crashes: Crash[] = [];
  /** Where the rules may have been silent only because they could not see everything. */
  readonly #blindSpots: Span[] = [];
  #calls = 0;
  #unresolvedCalls = 0;

  constructor(program: Program, compilation: Compilation, file: SourceFile, settings: RuleSettings, want: RuleFilter) {
    this.#site = { program, compilation, editorConfigOf: () => settings.editorConfig };
    this.#file = file;
    this.#settings = settings;
    this.#isWanted = want;
    this.#suppressions = new Suppressions(compilation, file);
    this.#rules = rulesToRun(settings, want, this.#suppressions.comments.length > 0);
    this.#bodyRules = this.#rules.filter((rule) => rule.checkBody);
    this.#countsIfQuiet = quietMembers(program, this.#rules);
  }

  checkMember(member: MethodSymbol): void {
    this.#attempt(undefined, member, () => {
      const counts = this.#countsIfQuiet(member);
      if (counts) return this.#count(member, counts);
      const { program, compilation, editorConfigOf } = this.#site;
      const binding = program.bind(member);
      if (!binding) return;
      if ("skipped" in binding) return this.#skip(member, binding.skipped);
      const graphs = program.graphsIn(member);
      if (graphs.length <= binding.functions.length) this.#skip(member, "too-large");
      this.#count(member, binding);
      for (const { method } of binding.functions) this.#suppressions.addFunction(method);

      for (const graph of graphs) {
        const context = { program, compilation, editorConfigOf, member, graph };
        for (const rule of this.#bodyRules) this.#checkBody(rule, context);
      }
    });
  }

  checkType(type: TypeSymbol): void {
    if (type.hasUnseenPart) {
      this.#blindSpots.push(this.#spanOf(type));
      return;
    }
    const { program, compilation, editorConfigOf } = this.#site;
    const known = reportsOnType(program, type);
    const context = { program, compilation, editorConfigOf, type };
    for (const rule of this.#rules) {
      if (!rule.checkType) continue;
      this.#attempt(rule, type, () => {
        const reports = known.get(rule) ?? [...(rule.checkType?.(context) ?? [])];
        known.set(rule, reports);
        for (const report of reports) this.#add(rule, type, report, this.#file);
      });
    }
  }

  result(): FileResult {
    // A report in another part of a partial type can win over one in this file, so overlap comes first.
    const candidates = withoutOverlaps(this.#candidates).filter(
      ({ rule, at, container }) =>
        at.file === this.#file &&
        !this.#suppressions.covers(rule, at.span) &&
        !(container && this.#settings.isExempt(rule, container)),
    );
    const findings = [...candidates, ...this.#unusedComments()]
      .map((candidate) => toFinding(candidate, this.#settings))
      .filter(({ rule, severity }) => this.#isWanted(rule, severity))
      .sort(compareFindings)
      .filter((finding, index, sorted) => !isRepeat(sorted[index - 1], finding));
    return {
      findings,
      calls: this.#calls,
      unresolvedCalls: this.#unresolvedCalls,
      skipped: this.#skipped,
      crashes: this.#crashes,
    };
  }

  #unusedComments(): Candidate[] {
    const rule = unusedSuppression;
    if (!this.#rules.includes(rule)) return [];
    const reports = reportUnusedComments(this.#file, this.#suppressions.unusedComments(), {
      findRule,
      rulesRun: this.#rules,
      blindSpots: this.#blindSpots,
    });
    return reports
      .filter(({ at }) => !this.#suppressions.covers(rule, at.span))
      .map((report) => ({ ...report, rule, container: undefined }));
  }

  #add(rule: Rule, container: MethodSymbol | TypeSymbol, report: Report<Span | Location>, file: SourceFile): void {
    const locate = (place: Span | Location): Location =>
      "file" in place && "span" in place ? place : { file, span: { start: place.start, end: place.end } };
    const related = report.related?.map(({ at, message }) => ({ at: locate(at), message }));
    this.#candidates.push({ ...report, at: locate(report.at), related, rule, container });
  }

  #count(member: MethodSymbol, { calls, unresolvedCalls }: CallCounts): void {
    this.#calls += calls;
    this.#unresolvedCalls += unresolvedCalls;
    if (unresolvedCalls > 0) this.#blindSpots.push(this.#spanOf(member));
  }

  #skip(member: MethodSymbol, cause: Skip["cause"]): void {
    const span = this.#spanOf(member);
    this.#skipped.push({ member, span, cause });
    // What a type rule says about the members around it may rest on this one.
    this.#blindSpots.push(span, this.#spanOf(member.containingType));
  }

  #attempt(rule: Rule | undefined, symbol: MethodSymbol | TypeSymbol, work: () => void): void {
    const reported = this.#candidates.length;
    try {
      work();
    } catch (error) {
      this.#crashed(rule, symbol, error, reported);
    }
  }

  /** This runs for every rule on every body, so it does without the closure that `#attempt` takes. */
  #checkBody(rule: Rule, context: BodyContext): void {
    const reported = this.#candidates.length;
    try {
      for (const report of rule.checkBody?.(context) ?? [])
        this.#add(rule, context.member, report, context.graph.body.file);
    } catch (error) {
      this.#crashed(rule, context.member, error, reported);
    }
  }

  #crashed(rule: Rule | undefined, symbol: MethodSymbol | TypeSymbol, error: unknown, reportedBefore: number): void {
    const span = this.#spanOf(symbol);
    this.#candidates.length = reportedBefore;
    this.#crashes.push({ rule, symbol, span, error });
    this.#blindSpots.push(span);
  }

  #spanOf(symbol: MethodSymbol | TypeSymbol): Span {
    const declarations = symbol.kind === "type" ? symbol.declarations : [symbol.declaration];
    const here = declarations.find((declaration) => declaration?.file === this.#file);
    return here?.span ?? { start: 0, end: this.#file.text.length };
  }
}

function rulesToRun(settings: RuleSettings, isWanted: RuleFilter, hasIgnoreComments: boolean): Rule[] {
  const enabled: Rule[] = [];
  const wanted: Rule[] = [];
  for (const rule of allRules) {
    const severity = settings.severityOf(rule) ?? rule.severity;
    if (severity === "off") continue;
    enabled.push(rule);
    if (isWanted(rule, severity)) wanted.push(rule);
  }
  // Whether a comment is needed shows only when every rule has had its say.
  if (hasIgnoreComments && wanted.includes(unusedSuppression)) return enabled;
  return enabled.filter((rule) => wanted.includes(rule) || winsOverAny(rule, wanted));
}

function toFinding(candidate: Candidate, settings: RuleSettings): Finding {
  const { rule, at, message, related = [], container, fixes = () => [] } = candidate;
  const severity = settings.severityOf(rule) ?? candidate.severity ?? rule.severity;
  return {
    rule,
    file: at.file,
    span: at.span,
    // A rule that is off does not run.
    severity: severity as Severity,
    message,
    related: related.map(({ at: { file, span }, message }) => ({ file, span, message })),
    container,
    fixes,
  };
}

function compareFindings(left: Finding, right: Finding): number {
  return (
    left.span.start - right.span.start ||
    compareText(left.rule.code, right.rule.code) ||
    left.span.end - right.span.end ||
    compareText(left.message, right.message)
  );
}

/** The instructions of a `finally` block are in a graph once for each way out, and so are the reports on them. */
function isRepeat(previous: Finding | undefined, finding: Finding): boolean {
  return previous !== undefined && compareFindings(previous, finding) === 0;
}
