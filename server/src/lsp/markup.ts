import { type MarkupContent, MarkupKind } from "vscode-languageserver/node";
import type { TextLine } from "../lifetime/collection/view/model.ts";

export function markupOf(lines: readonly TextLine[], kind: MarkupKind): MarkupContent {
  return kind === MarkupKind.Markdown
    ? { kind, value: lines.map(markdownOf).join("  \n") }
    : { kind, value: lines.map(plainTextOf).join("\n") };
}

export function plainTextOf(line: TextLine): string {
  return line.map((part) => (typeof part === "string" ? part : `'${printable(part.code)}'`)).join("");
}

function markdownOf(line: TextLine): string {
  return line
    .map((part) => (typeof part === "string" ? part.replace(/[\\`*_[\]<&]/g, "\\$&") : codeSpan(part.code)))
    .join("");
}

/** Nothing in a code span is markup, provided that its fence is longer than any run of backticks in it. */
function codeSpan(code: string): string {
  const longestRun = (code.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
  const fence = "`".repeat(longestRun + 1);
  const padding = longestRun > 0 ? " " : "";
  return fence + padding + printable(code) + padding + fence;
}

/** A line break would end a code span, and an escape sequence would reach the terminal of a text-mode editor. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, " ");
}
