// Reads `.editorconfig` and `.globalconfig` in the C# compiler's dialect. The `editorconfig` package will not do: it
// gives no line numbers, which a message about a mistake needs, and it knows nothing of global files.
import { LineMap } from "../../syntax/line-map.ts";
import type { Span } from "../../syntax/span.ts";

export interface Property {
  /** In lower case. */
  readonly key: string;
  readonly writtenKey: string;
  readonly value: string;
  readonly valueSpan: Span;
  /** From 1. */
  readonly line: number;
}

export interface Section {
  /** What stands between the brackets. */
  readonly glob: string;
  readonly properties: readonly Property[];
}

export interface ConfigFile {
  /** The properties before the first section. */
  readonly preamble: readonly Property[];
  readonly sections: readonly Section[];
  /** The lines that are neither a section, a property nor a comment. */
  readonly strayLines: readonly { readonly line: number; readonly text: string }[];
}

const SECTION = /^\s*\[((?:\\.|[^#;\\])+)\]\s*(?:[#;].*)?$/;
const PROPERTY = /^\s*([\w.-]+)\s*[=:]\s*/;
/** The compiler ends a value at any `#` or `;`. Those inside `Pool.#ctor` and `A;B` are kept, as nobody means a comment. */
const TRAILING_COMMENT = /(?:^|\s)[#;].*$/;

export function parseConfigFile(text: string): ConfigFile {
  const lines = new LineMap(text);
  const preamble: Property[] = [];
  const sections: Section[] = [];
  const strayLines: { line: number; text: string }[] = [];
  let properties = preamble;
  for (let index = 0; index < lines.count; index++) {
    const content = text.slice(lines.lineStart(index), lines.lineEnd(index));
    if (/^\s*(?:[#;]|$)/.test(content)) continue;
    const glob = SECTION.exec(content)?.[1];
    const [head, writtenKey] = PROPERTY.exec(content) ?? [];
    if (glob !== undefined) {
      properties = [];
      sections.push({ glob, properties });
    } else if (head !== undefined && writtenKey !== undefined) {
      const value = content.slice(head.length).replace(TRAILING_COMMENT, "").trimEnd();
      const start = lines.lineStart(index) + head.length;
      const valueSpan = { start, end: start + value.length };
      properties.push({ key: writtenKey.toLowerCase(), writtenKey, value, valueSpan, line: index + 1 });
    } else {
      strayLines.push({ line: index + 1, text: content.trim() });
    }
  }
  return { preamble, sections, strayLines };
}

export function preambleValue(file: ConfigFile, key: string): string | undefined {
  return file.preamble.findLast((property) => property.key === key)?.value.toLowerCase();
}
