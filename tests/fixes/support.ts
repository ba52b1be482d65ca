// Applies fixes to C# that is held in memory, through the real rules.
import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import type { Fix } from "../../server/src/fixes/fix.ts";
import { Program } from "../../server/src/lifetime/program.ts";
import { checkFileNow } from "../../server/src/rules/driver.ts";
import type { Finding } from "../../server/src/rules/finding.ts";
import { Compilation } from "../../server/src/semantics/compilation.ts";
import { applyEdits, EditSet } from "../../server/src/workspace/edit-set.ts";
import { IMPLICIT_USINGS } from "../support/check.ts";
import { modernFramework } from "../support/frameworks.ts";
import { parse } from "../support/parser.ts";

const FIXTURES = join(import.meta.dirname, "../../test-fixtures");
const MAX_ROUNDS = 40;
const assemblies = modernFramework().map((assembly) => ({ assembly, origin: "framework" as const }));

export interface Options {
  /** Below 10 there are no implicit usings. */
  languageVersion?: number;
  /** The rules whose fixes are wanted. Those that are off by default are switched on. Left out, it is all the others. */
  codes?: string[];
  /** Whether `fixAll` leaves out the unsafe ones. */
  isSafeOnly?: boolean;
  editorConfig?: Record<string, string>;
  nullable?: boolean;
  oldestLanguageVersion?: number;
  oldestRuntimeVersion?: number;
}

export interface Fixture {
  name: string;
  path: string;
  text: string;
  options: Options;
}

/** A first line such as `// fix: DL201 DL202; language: 7.3` gives the options. */
function fixtureAt(path: string): Fixture {
  const text = readFileSync(path, "utf8");
  const [, codes, language] = /^\/\/ fix: ([\w ]+)(?:; language: ([\d.]+))?/.exec(text) ?? [];
  const options = { codes: codes?.split(" "), languageVersion: Number(language ?? 14) };
  return { name: relative(FIXTURES, path).replaceAll("\\", "/"), path, text, options };
}

const everyFixture = readdirSync(FIXTURES, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".cs") && !name.endsWith(".fixed.cs"))
  .sort()
  .map((name) => fixtureAt(join(FIXTURES, name)));

/** Those that have a `.fixed.cs` beside them. */
export const goldenFixtures = everyFixture.filter(({ options }) => options.codes);
/** These and the rules' own. */
export const fixturesWithFindings = everyFixture.filter(
  ({ options, text }) => options.codes || text.includes("// expect: DL"),
);

export function findingsOf(sources: string | Record<string, string>, options: Options = {}) {
  const { languageVersion = 14, codes = [], editorConfig = {}, isSafeOnly: _, ...project } = options;
  const texts = typeof sources === "string" ? { "Test.cs": sources } : sources;
  const files = Object.entries(texts).map(([path, text]) => parse(text, { path }));
  const globalUsings = languageVersion < 10 ? [] : IMPLICIT_USINGS.map((name) => ({ name }));
  const compilation = new Compilation({ name: "Test", files, assemblies, languageVersion, globalUsings, ...project });
  const settings = {
    severityOf: ({ code, severity }) => (severity === "off" && codes.includes(code) ? ("info" as const) : undefined),
    isExempt: () => false,
    editorConfig: new Map(Object.entries(editorConfig)),
  };
  const program = new Program();
  return files.flatMap((file) => {
    if (file.hasSyntaxErrors) throw new Error(`This does not parse:\n${file.text}`);
    const { findings, crashes } = checkFileNow(program, compilation, file, settings);
    if (crashes.length > 0) throw crashes[0].error;
    return findings;
  });
}

export function wanted(findings: readonly Finding[], { codes }: Options) {
  return findings.filter(({ rule }) => codes?.includes(rule.code) ?? true);
}

export function applied(text: string, fix: Fix) {
  return applyEdits(text, fix.edits());
}

/** Applies the best fix of each finding, round after round, as the command line does. */
export function fixAllFiles(sources: Record<string, string>, options: Options = {}) {
  let texts = sources;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const edits = new EditSet();
    const fixes = wanted(findingsOf(texts, options), options).flatMap((finding) =>
      finding
        .fixes()
        .filter(({ safety }) => safety === "safe" || !options.isSafeOnly)
        .slice(0, 1),
    );
    if (fixes.length === 0) return texts;
    for (const fix of fixes) edits.add(fix.edits().map((edit) => ({ ...edit, path: edit.file.path })));
    texts = Object.fromEntries(
      Object.entries(texts).map(([path, text]) => [path, applyEdits(text, edits.editsIn(path))]),
    );
  }
  throw new Error(`The fixes do not come to an end:\n${Object.values(texts).join("\n")}`);
}

export function fixAll(text: string, options?: Options) {
  return fixAllFiles({ "Test.cs": text }, options)["Test.cs"];
}

/** Each fix of each finding, applied alone. Fixes that give the same text are listed once. */
export function singleFixesOf({ text, options }: Fixture) {
  const results = wanted(findingsOf(text, options), options).flatMap((finding) =>
    finding.fixes().map((fix) => {
      const label = `${finding.rule.code} at line ${finding.file.lines.lineAt(finding.span.start) + 1}: ${fix.title}`;
      return { finding, fix, label, text: applied(text, fix) };
    }),
  );
  return results.filter((result, index) => results.findIndex((other) => other.text === result.text) === index);
}

export const fixesIn = (text: string, code: string, options?: Options) =>
  findingsOf(text, options).flatMap((finding) => (finding.rule.code === code ? finding.fixes() : []));
