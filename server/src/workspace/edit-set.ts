import { append } from "../syntax/collections.ts";
import type { Span } from "../syntax/span.ts";

/** Replaces a span of one text. */
export interface Edit extends Span {
  readonly text: string;
}

/** The edits of fixes that can be applied together. */
export class EditSet {
  readonly #editsByPath = new Map<string, Edit[]>();

  /**
   * Takes all the edits of one fix, or none. Edits that merely touch are refused too: the order of two insertions at
   * one place matters, and fixes that must not be combined claim a common place on purpose.
   */
  add(edits: readonly (Edit & { readonly path: string })[]): boolean {
    const collides = edits.some(({ path, start, end }) =>
      this.editsIn(path).some((taken) => start <= taken.end && taken.start <= end),
    );
    if (collides) return false;
    for (const edit of edits) append(this.#editsByPath, edit.path, edit);
    return true;
  }

  editsIn(path: string): readonly Edit[] {
    return this.#editsByPath.get(path) ?? [];
  }
}

/** The edits must not overlap. Insertions at one place keep their order. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let offset = 0;
  for (const edit of edits.toSorted((left, right) => left.start - right.start || left.end - right.end)) {
    result += text.slice(offset, edit.start) + edit.text;
    offset = edit.end;
  }
  return result + text.slice(offset);
}
