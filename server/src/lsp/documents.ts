import { isAbsolute } from "node:path";
import type { Position, TextDocumentContentChangeEvent } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { validRange, validString } from "./parameters.ts";
import type { Positions } from "./positions.ts";

/** The workspace's name for a document. One that is not on a disk, such as an untitled buffer, goes by its URI. */
export function pathOf(uri: string): string {
  return /^file:/i.test(uri) ? URI.parse(uri).fsPath : uri;
}

/** Where the disk ignores letter case, the workspace may spell a path otherwise than the editor does. */
function keyOf(path: string): string {
  return process.platform === "win32" || process.platform === "darwin" ? path.toLowerCase() : path;
}

/** The texts that the editor has open, by path. */
export class Documents {
  readonly #positions: Positions;
  readonly #open = new Map<string, TextDocument>();

  constructor(positions: Positions) {
    this.#positions = positions;
  }

  get(path: string): TextDocument | undefined {
    return this.#open.get(keyOf(path));
  }

  paths(): string[] {
    return [...this.#open.values()].map(({ uri }) => pathOf(uri));
  }

  /** Editors escape URIs in different ways, and some compare them as strings, so an open file keeps its spelling. */
  uriOf(path: string): string {
    return this.#open.get(keyOf(path))?.uri ?? (isAbsolute(path) ? URI.file(path).toString() : path);
  }

  open(uri: string, version: number, text: string): void {
    this.#open.set(keyOf(pathOf(uri)), TextDocument.create(uri, "csharp", version, text));
  }

  close(path: string): void {
    this.#open.delete(keyOf(path));
  }

  /** Applies all of the changes or, when one is malformed, none. */
  change(document: TextDocument, version: number, changes: readonly TextDocumentContentChangeEvent[]): void {
    const checked = changes.map((change) => ({
      text: validString(change.text, "the text of a change"),
      range: "range" in change && change.range ? validRange(change.range) : undefined,
    }));
    for (const { text, range } of checked) {
      const inUtf16 = range && { start: this.#inUtf16(document, range.start), end: this.#inUtf16(document, range.end) };
      TextDocument.update(document, [inUtf16 ? { text, range: inUtf16 } : { text }], version);
    }
  }

  /** Also clamps the position, because `TextDocument` loses count of its lines after an edit past the last one. */
  #inUtf16(document: TextDocument, { line, character }: Position): Position {
    if (line >= document.lineCount) return document.positionAt(document.getText().length);
    return { line, character: this.#positions.columnIn(document.getText(document.getLineRange(line)), character) };
  }
}
