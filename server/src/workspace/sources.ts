// The text of each source: an open document's if there is one, and otherwise the disk's.
import type { CSharpParser, DocumentParser } from "../syntax/parser.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { memo } from "./memo.ts";
import { isWithin } from "./paths.ts";
import type { Report } from "./problems.ts";
import { MAX_TEXT_BYTES, type Refusal, readTextFile, type TextFile } from "./text-file.ts";

interface Overlay {
  text: string;
  readonly parser: DocumentParser;
}

export class Sources {
  readonly #parser: CSharpParser;
  readonly #report: Report;
  readonly #overlays = new Map<string, Overlay>();
  readonly #onDisk = new Map<string, TextFile | Refusal>();
  /** A document may have been saved while it was open, without anyone saying so. */
  readonly #justClosed = new Set<string>();

  constructor(parser: CSharpParser, report: Report) {
    this.#parser = parser;
    this.#report = report;
  }

  /** A file that cannot be used is reported. */
  textOf(path: string): string | undefined {
    const overlay = this.#overlays.get(path);
    if (!overlay) {
      if (this.#justClosed.delete(path)) this.#onDisk.delete(path);
      return this.diskFile(path)?.text;
    }
    if (overlay.text.length < MAX_TEXT_BYTES) return overlay.text;
    this.#report({ path, message: `skipped: it is ${MAX_TEXT_BYTES / 2 ** 20} MB or larger` });
    return undefined;
  }

  diskFile(path: string): TextFile | undefined {
    const file = memo(this.#onDisk, path, () => readTextFile(path));
    if (!("refused" in file)) return file;
    this.#report({ path, message: `skipped: ${file.refused}` });
    return undefined;
  }

  /** A fault of the parser costs this file alone. */
  parse(path: string, text: string, symbols: ReadonlySet<string>): SourceFile | undefined {
    try {
      return (
        this.#overlays.get(path)?.parser.update(text, symbols) ?? this.#parser.parseSourceFile(path, text, symbols)
      );
    } catch (error) {
      this.#report({ path, message: `skipped: it could not be parsed (${String(error)})` });
      return undefined;
    }
  }

  isOpen(path: string): boolean {
    return this.#overlays.has(path);
  }

  openPaths(): string[] {
    return [...this.#overlays.keys()];
  }

  setOverlay(path: string, text: string): void {
    const overlay = this.#overlays.get(path);
    if (overlay) overlay.text = text;
    else this.#overlays.set(path, { text, parser: this.#parser.openDocument(path) });
  }

  closeOverlay(path: string): void {
    this.#overlays.get(path)?.parser.dispose();
    this.#overlays.delete(path);
    this.#justClosed.add(path);
  }

  /** Forgets what was read of a file, or below a folder. Tells whether any text in use may have changed. */
  forget(changed: string): boolean {
    const stale = this.#onDisk.has(changed)
      ? [changed]
      : [...this.#onDisk.keys()].filter((path) => isWithin(path, changed));
    for (const path of stale) this.#onDisk.delete(path);
    return stale.some((path) => !this.#overlays.has(path));
  }
}
