import type { Fix } from "../../fixes/fix.ts";
import type { Location } from "../../semantics/symbols.ts";
import type { SourceFile } from "../../syntax/source-file.ts";
import { type Span, touches } from "../../syntax/span.ts";
import { defineRule, type Report, type Rule } from "../rule.ts";
import { IGNORE_KEYWORD, type IgnoreComment } from "./comments.ts";

/** The driver runs it after the other rules, through `reportUnusedComments`. */
export const unusedSuppression: Rule = defineRule({
  code: "DL001",
  name: "unused-suppression",
  severity: "hint",
  peers: [],
  summary: "A `disposal-ignore` comment silences nothing, or names no rule.",
  why: `A comment that has outlived its finding tells readers of a defect that is not there, and will hide the next real
one on that line. One with a misspelt rule never worked.

A comment is left alone when its rule is switched off, and in a member with a syntax error or an unresolved call, because
there the finding may be missing for that reason only.`,
  bad: `class Settings
{
    public string Load(string path)
    {
        // disposal-ignore DL201: the caller closes it
        using var reader = new StreamReader(path);
        return reader.ReadToEnd();
    }
}
`,
  good: `class Settings
{
    public string Load(string path)
    {
        using var reader = new StreamReader(path);
        return reader.ReadToEnd();
    }
}
`,
  fix: "Removes the comment. That is unsafe when the comment names no rule, as correcting the name may be what is needed.",
});

/** What the driver knows about the run in which the comments went unused. */
export interface RunFacts {
  findRule(codeOrName: string): Rule | undefined;
  readonly rulesRun: readonly Rule[];
  readonly blindSpots: readonly Span[];
}

export function reportUnusedComments(
  file: SourceFile,
  unused: readonly IgnoreComment[],
  run: RunFacts,
): Report<Location>[] {
  return unused.flatMap((comment) => {
    const at = { file, span: { start: comment.start, end: comment.end } };
    const rules = comment.names.flatMap((name) => run.findRule(name) ?? []);
    if (rules.length === 0) {
      const [name] = comment.names;
      const message = name
        ? `There is no rule '${name}', so this comment silences nothing.`
        : `This comment names no rule, so it silences nothing. Write '${IGNORE_KEYWORD} DL201: reason'.`;
      return [{ at, message, fixes: () => [removal(file, comment, "unsafe")] }];
    }
    if (rules.some((rule) => rule === unusedSuppression || !run.rulesRun.includes(rule))) return [];
    if (run.blindSpots.some((span) => touches(span, file.lines.lineEnd(comment.line)))) return [];
    const codes = rules.map(({ code }) => code).join(" or ");
    const message = `There is no ${codes} finding on ${comment.standsAlone ? "the next" : "this"} line to silence.`;
    return [{ at, message, fixes: () => [removal(file, comment, "safe")] }];
  });
}

function removal(file: SourceFile, comment: IgnoreComment, safety: Fix["safety"]): Fix {
  const { text, lines } = file;
  const lineStart = lines.lineStart(lines.lineAt(comment.start));
  const codeBefore = text.slice(lineStart, comment.start).trimEnd();
  const spaceAfter = /^[ \t]*/.exec(text.slice(comment.end, lines.lineEnd(lines.lineAt(comment.end))))?.[0] ?? "";
  let span: Span;
  if (comment.standsAlone) span = { start: lineStart, end: lines.lineStart(lines.lineAt(comment.end) + 1) };
  else if (text.startsWith("//", comment.start)) span = { start: lineStart + codeBefore.length, end: comment.end };
  // The space before a block comment stays, because it may be all that parts two words.
  else
    span = {
      start: comment.start,
      end: comment.end + (/\s/.test(text.charAt(comment.start - 1)) ? spaceAfter.length : 0),
    };
  return { title: "Remove the comment", safety, edits: () => [{ file, ...span, text: "" }] };
}
