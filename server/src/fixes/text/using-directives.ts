import type { UsingDirective } from "../../syntax/ast.ts";
import { textAt } from "../../syntax/source-file.ts";
import { touches } from "../../syntax/span.ts";
import type { Editor } from "./editor.ts";
import { indentationAt, lineStartAt, openConditionsIn, withLeadingComments, withTrailingComment } from "./layout.ts";

/** Imports a namespace for the code at `offset`, in order among the other directives. False if there is no place. */
export function addUsingDirective(editor: Editor, namespace: string, offset: number): boolean {
  const { file } = editor;
  const { lineBreak } = editor.style;
  const covers = (start: number): boolean => openConditionsIn(file, { start, end: offset }) !== undefined;
  const enclosing = file.unit.members.find((member) => touches(member, offset));
  const inner = enclosing?.kind === "namespace" ? enclosing.usings : [];
  const all = (inner.length > 0 ? inner : file.unit.usings).filter(({ isGlobal, start }) => !isGlobal && covers(start));
  const sortsAfter = (directive: UsingDirective): boolean =>
    directive.isStatic || directive.alias !== undefined || sortKey(textAt(file, directive.target)) > sortKey(namespace);
  const text = `using ${namespace};`;
  const add = (at: number, inserted: string): true => {
    if (editor.once(text)) editor.insert(at, inserted);
    return true;
  };

  const next = all.find(sortsAfter);
  const previous = next
    ? all[all.indexOf(next) - 1]
    : (all.at(-1) ?? file.unit.usings.findLast((u) => covers(u.start)));
  if (previous) {
    return add(withTrailingComment(file, previous).end, lineBreak + indentationAt(file, previous.start) + text);
  }
  if (next) return add(next.start, text + lineBreak + indentationAt(file, next.start));

  const [first] = [file.unit.topLevel, ...file.unit.attributes, ...file.unit.members]
    .filter((item) => item !== undefined)
    .sort((a, b) => a.start - b.start);
  if (!first || !covers(first.start)) return false;
  // A comment above a namespace is the file's header, and one above a type is about that type.
  const isAboutFile = "kind" in first && first.kind === "namespace";
  const start = isAboutFile ? first.start : withLeadingComments(file, first).start;
  return add(lineStartAt(file, start), text + lineBreak + lineBreak);
}

function sortKey(namespace: string): string {
  return (/^System\b/.test(namespace) ? "0" : "1") + namespace.toLowerCase();
}
