import type { Node } from "../../syntax/ast.ts";
import type { SourceFile } from "../../syntax/source-file.ts";
import type { Span } from "../../syntax/span.ts";
import type { Editor } from "../text/editor.ts";
import { indentationAt, onOneLine, previousTokenEnd, skipSpaceBack, startsLine } from "../text/layout.ts";
import type { Path } from "./path.ts";

/** Items that each get a line of their own once one of them grows. */
interface List {
  readonly items: readonly Span[];
  readonly braces: Span | undefined;
}

const MEMBER_KINDS: readonly Node["kind"][] = ["method", "constructor", "finalizer", "operator", "class", "struct"];

/**
 * Gives the indentation of the last node of the path. Where that node is in a list that is written on one line, as in
 * `{ get { return x; } }`, the list is first spread over several.
 */
export function unfold(editor: Editor, path: Path): string {
  const { file } = editor;
  let first = path.length - 1;
  for (; first > 0; first--) {
    const [parent, node] = [path[first - 1], path[first]];
    if (!parent || !node || startsLine(file, node.start)) break;
    if (!onOneLine(file, listOf(file, parent)?.braces?.start ?? parent.start, node.start)) break;
  }
  let indentation = indentationAt(file, path[first]?.start ?? 0);
  for (let index = first; index < path.length - 1; index++) {
    const node = path[index];
    const list = node && listOf(file, node);
    if (!node || !list) continue;
    const owner = node.kind === "block" ? path[index - 1] : node;
    spread(editor, list, indentation, owner !== undefined && MEMBER_KINDS.includes(owner.kind));
    indentation += editor.style.indentUnit;
  }
  return indentation;
}

function listOf(file: SourceFile, node: Node): List | undefined {
  switch (node.kind) {
    case "block":
      return { items: node.statements, braces: node };
    case "switch-section":
      return { items: node.statements, braces: undefined };
    case "class":
    case "struct":
      return { items: node.members, braces: node.braces };
    case "property":
    case "indexer":
    case "event": {
      const [first, last] = [node.accessors[0], node.accessors.at(-1)];
      if (!first || !last) return undefined;
      const braces = { start: previousTokenEnd(file, first.start) - 1, end: file.text.indexOf("}", last.end) + 1 };
      return { items: node.accessors, braces };
    }
    default:
      return undefined;
  }
}

/** Puts each item, and each brace that the style wants there, at the start of a line. */
export function spread(editor: Editor, { items, braces }: List, indentation: string, isMember: boolean): void {
  const { file, style } = editor;
  const breakBefore = (offset: number, by: string): void => {
    if (startsLine(file, offset) || !editor.once(`break at ${offset}`)) return;
    editor.replace({ start: skipSpaceBack(file, offset), end: offset }, style.lineBreak + by);
  };
  if (braces && (isMember ? style.memberBraceOnNewLine : style.controlBraceOnNewLine)) {
    breakBefore(braces.start, indentation);
  }
  for (const item of items) breakBefore(item.start, indentation + style.indentUnit);
  if (braces) breakBefore(braces.end - 1, indentation);
}
