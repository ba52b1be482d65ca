// The edit behind "change this rule's severity", as plain data.
import { existsSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import type { Rule, Severity } from "../../rules/rule.ts";
import { LineMap } from "../../syntax/line-map.ts";
import type { Span } from "../../syntax/span.ts";
import { readTextFile } from "../text-file.ts";
import { parseConfigFile } from "./config-file.ts";
import { readProperty, SEVERITY_WORDS, severityKey } from "./keys.ts";
import { EDITOR_CONFIG, isMatchedBy } from "./store.ts";

const CSHARP_SECTION = "*.cs";

/** Replaces a span of `oldText`, which is empty for a file that has yet to be created. */
export interface SettingsEdit extends Span {
  readonly path: string;
  readonly isNew: boolean;
  readonly oldText: string;
  readonly text: string;
}

/**
 * Sets a rule's severity in the `.editorconfig` that is nearest to a source file. If there is none from there up to
 * `rootFolder`, it is created in that folder. `readText` lets an editor put its unsaved text before the disk's.
 */
export function severityEdit(
  sourcePath: string,
  rootFolder: string,
  rule: Rule,
  severity: Severity | "off",
  readText: (path: string) => string | undefined = readFromDisk,
): SettingsEdit {
  const path = nearestConfig(dirname(sourcePath), rootFolder);
  const oldText = readText(path) ?? "";
  const edit = editFor(oldText, (glob) => isMatchedBy(glob, dirname(path))(sourcePath), rule, SEVERITY_WORDS[severity]);
  return { path, isNew: !existsSync(path), oldText, ...edit };
}

function editFor(text: string, applies: (glob: string) => boolean, rule: Rule, word: string): Span & { text: string } {
  const sections = parseConfigFile(text).sections.filter(({ glob }) => applies(glob));
  const existing = sections
    .flatMap(({ properties }) => properties)
    .findLast((property) => readProperty({ ...property, value: word }).entry?.[0] === severityKey(rule));
  if (existing) return { ...existing.valueSpan, text: word };

  const lineBreak = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  const setting = `dotnet_diagnostic.${rule.code}.severity = ${word}`;
  const last = sections.findLast(({ glob }) => glob === CSHARP_SECTION)?.properties.at(-1);
  if (last) {
    const end = new LineMap(text).lineEnd(last.line - 1);
    return { start: end, end, text: lineBreak + setting };
  }
  const gap = text === "" ? "" : lineBreak.repeat(/[\r\n]$/.test(text) ? 1 : 2);
  return { start: text.length, end: text.length, text: `${gap}[${CSHARP_SECTION}]${lineBreak}${setting}${lineBreak}` };
}

function nearestConfig(start: string, rootFolder: string): string {
  const prefix = rootFolder.endsWith(sep) ? rootFolder : rootFolder + sep;
  let folder = start;
  while (folder.startsWith(prefix) && folder !== dirname(folder) && !existsSync(join(folder, EDITOR_CONFIG))) {
    folder = dirname(folder);
  }
  return join(folder, EDITOR_CONFIG);
}

function readFromDisk(path: string): string | undefined {
  const file = readTextFile(path);
  return "text" in file ? file.text : undefined;
}
