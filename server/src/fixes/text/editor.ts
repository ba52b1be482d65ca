import type { SourceFile } from "../../syntax/source-file.ts";
import { encloses, type Span } from "../../syntax/span.ts";
import type { TextEdit } from "../fix.ts";
import type { Site } from "../site.ts";
import { type Code, dedent, indent, isMultiline, PIN, withoutPins } from "./code.ts";
import { indentationAt, sameSpan } from "./layout.ts";
import { pinnedLinesIn } from "./pinned-lines.ts";
import { Printer } from "./printer.ts";
import { type Style, styleOf } from "./style.ts";

interface Change extends Span {
  /** A function is given the span's text with the changes inside it made. A string drops those changes. */
  readonly text: string | ((text: string) => string);
  /** For a removal of whole lines: what stood on them. New lines that were put next to that are kept. */
  readonly removed?: Span;
}

/** Collects the changes to one file. They may nest, as when a block is put around a statement that is also edited. */
export class Editor {
  readonly site: Site;
  readonly file: SourceFile;
  readonly style: Style;
  readonly print: Printer;
  /** The locals that this fix has declared so far. */
  readonly newLocals: { readonly name: string; readonly scope: Span }[] = [];
  readonly #changes: Change[] = [];
  readonly #done = new Set<string>();
  readonly #claims = new Set<number>();

  constructor(site: Site, file: SourceFile) {
    this.site = site;
    this.file = file;
    this.style = styleOf(site, file);
    this.print = new Printer(this.style);
  }

  /** Insertions at one offset keep their order. */
  insert(offset: number, text: string): void {
    this.#changes.push({ start: offset, end: offset, text });
  }

  replace({ start, end }: Span, text: string): void {
    this.#changes.push({ start, end, text });
  }

  removeLines({ start, end }: Span, removed: Span): void {
    this.#changes.push({ start, end, text: "", removed });
  }

  /** Indents the code to the line on which the span starts. */
  replaceCode(span: Span, code: Code): void {
    this.replace(span, indent(code, indentationAt(this.file, span.start)));
  }

  /** Of two rewrites of one span, the later is given the result of the earlier. */
  rewrite({ start, end }: Span, transform: (text: string) => string): void {
    this.#changes.push({ start, end, text: transform });
  }

  /** The code in a span, with the changes made so far, ready to be put somewhere else. */
  lift(span: Span): Code {
    const inside = this.#changes.filter((change) => isInside(span, change));
    return dedent(this.#apply(span, inside), indentationAt(this.file, span.start));
  }

  /** True the first time that it is asked with this key. */
  once(key: string): boolean {
    return this.#done.size < this.#done.add(key).size;
  }

  /**
   * Adds an edit that changes nothing. Two fixes that claim the same offset conflict, so a bulk run applies them in
   * different rounds and the second sees the names and members that the first has added.
   */
  claim(offset: number): void {
    this.#claims.add(offset);
  }

  finish(): TextEdit[] {
    const edits: TextEdit[] = [];
    for (const { start, end, text } of this.#resolve(this.#changes)) {
      const last = edits.at(-1);
      // Clients disagree about the order of edits that touch, so they become one.
      if (last?.end === start) edits[edits.length - 1] = { ...last, end, text: last.text + text };
      else edits.push({ file: this.file, start, end, text });
    }
    const trimmed = edits.map((edit) => asInsertion({ ...edit, text: withoutPins(edit.text) }));
    const claims = [...this.#claims]
      .filter((offset) => !trimmed.some(({ start, end }) => start <= offset && offset <= end))
      .map((offset) => ({ file: this.file, start: offset, end: offset, text: "" }));
    return [...trimmed, ...claims].sort((a, b) => a.start - b.start);
  }

  /** The outermost changes in source order, each with its final text. */
  #resolve(changes: readonly Change[]): (Span & { readonly text: string })[] {
    const holds = (outer: Change, inner: Change): boolean =>
      outer !== inner &&
      isInside(outer, inner) &&
      (!sameSpan(outer, inner) || changes.indexOf(outer) > changes.indexOf(inner));
    const outermost = changes.filter((inner) => !changes.some((outer) => holds(outer, inner)));
    let reached = 0;
    return outermost
      .sort((a, b) => a.start - b.start || a.end - b.end)
      .map((change) => {
        // Two removals may both take the blank line between them.
        const start = Math.max(reached, change.start);
        reached = Math.max(start, change.end);
        const inside = changes.filter((inner) => holds(change, inner));
        if (typeof change.text === "string")
          return { start, end: reached, text: change.text + neighboursOf(change, inside) };
        return { start, end: reached, text: change.text(this.#apply(change, inside)) };
      });
  }

  #apply(span: Span, changes: readonly Change[]): string {
    const pins = pinnedLinesIn(this.file, span);
    const original = (start: number, end: number): string => {
      const cuts = [start, ...pins.filter((pin) => start <= pin && pin < end), end];
      return cuts
        .slice(1)
        .map((cut, index) => this.file.text.slice(cuts[index], cut))
        .join(PIN);
    };
    let text = "";
    let reached = span.start;
    for (const change of this.#resolve(changes)) {
      text += original(reached, change.start) + change.text;
      reached = change.end;
    }
    return text + original(reached, span.end);
  }
}

/** An insertion at an end of the span is beside it. */
function isInside(outer: Span, inner: Span): boolean {
  return inner.start < inner.end ? encloses(outer, inner) : outer.start < inner.start && inner.end < outer.end;
}

function neighboursOf({ removed }: Change, inside: readonly Change[]): string {
  const isNeighbour = ({ start, end }: Span): boolean =>
    removed !== undefined && start === end && (start <= removed.start || removed.end <= start);
  return inside
    .filter(isNeighbour)
    .map(({ text }) => (typeof text === "string" && isMultiline(text) ? asLines(text) : ""))
    .join("");
}

/**
 * An edit that only adds text before or after is made an insertion, which keeps an editor's cursor and markers in
 * place. Any other keeps its whole span, so that it conflicts with other fixes of the code that it has moved.
 */
function asInsertion(edit: TextEdit): TextEdit {
  const { file, start, end, text } = edit;
  const old = file.text.slice(start, end);
  if (text.startsWith(old)) return { file, start: end, end, text: text.slice(old.length) };
  return text.endsWith(old) ? { file, start, end: start, text: text.slice(0, text.length - old.length) } : edit;
}

/** Text that was to follow or to precede a line, as whole lines that can stand in its place. */
function asLines(text: string): string {
  const following = /^(\r\n|\r|\n)(.*)$/s.exec(text);
  if (following) return `${following[2]}${following[1]}`;
  return text.replace(/^(.*[\r\n])([ \t]*)$/s, "$2$1");
}
