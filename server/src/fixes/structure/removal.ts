import type { Statement } from "../../syntax/ast.ts";
import type { SourceFile } from "../../syntax/source-file.ts";
import type { Span } from "../../syntax/span.ts";
import type { Editor } from "../text/editor.ts";
import {
  commentsIn,
  endsLine,
  hasDirectives,
  isBlankLine,
  previousTokenEnd,
  skipSpace,
  skipSpaceBack,
  startsLine,
} from "../text/layout.ts";
import { containsKind, isPure, statementsOf } from "./control.ts";
import { type Path, pathTo } from "./path.ts";
import { rewriteSlot, type Slot, statementSlot } from "./slot.ts";

/** Removes a statement or a member with its lines, and leaves no blank line doubled or next to a brace. */
export function removeLines(editor: Editor, span: Span): void {
  const { file } = editor;
  if (!startsLine(file, span.start) || !endsLine(file, span.end)) {
    const isLast = endsLine(file, span.end);
    const start = isLast ? skipSpaceBack(file, span.start) : span.start;
    editor.replace({ start, end: isLast ? span.end : skipSpace(file, span.end) }, "");
    return;
  }
  let first = file.lines.lineAt(span.start);
  let last = file.lines.lineAt(span.end);
  const isFirstInBlock = file.text[skipSpaceBack(file, span.start) - 1] === "{";
  const isLastInBlock = file.text[skipSpace(file, span.end)] === "}";
  if (isBlankLine(file, first - 1) && (isLastInBlock || isBlankLine(file, last + 1))) first--;
  else if (isFirstInBlock && isBlankLine(file, last + 1)) last++;
  editor.removeLines({ start: file.lines.lineStart(first), end: file.lines.lineStart(last + 1) }, span);
}

/** The statement, or the `if` that has nothing else to do, as in `if (x != null) x.Dispose();`. */
export function withItsGuard(slot: Slot): Slot {
  const { file, path, statement } = slot;
  const depth = path.at(-2)?.kind === "block" ? 2 : 1;
  const guard = path.at(-1 - depth);
  if (guard?.kind !== "if" || guard.whenFalse || !isPure(guard.condition)) return slot;
  const [only, another] = statementsOf(guard.whenTrue);
  const declares = containsKind(guard.condition, "variable-designation") && statement.kind !== "expression-statement";
  if (only !== statement || another || declares || hasDirectives(file, guard)) return slot;
  const outer = statementSlot(file, path.slice(0, -depth));
  return outer && commentsIn(file, guard).length === 0 ? withItsGuard(outer) : slot;
}

export function removeStatement(editor: Editor, slot: Slot): void {
  const parent = slot.path.at(-2);
  if (slot.form === "listed") {
    removeLines(editor, slot.statement);
  } else if (parent?.kind === "if" && parent.whenFalse === slot.statement) {
    const end = previousTokenEnd(editor.file, previousTokenEnd(editor.file, slot.statement.start) - "else".length);
    editor.replace({ start: end, end: slot.statement.end }, "");
  } else {
    rewriteSlot(editor, slot, () => "");
  }
}

/** The `try` whose `finally` holds nothing but this statement, and that has no `catch`. */
export function tryOnlyFor(file: SourceFile, statement: Statement): Path | undefined {
  const path = pathTo(file, statement);
  const index = path.indexOf(statement);
  const [owner, block] = [path[index - 2], path[index - 1]];
  const isOnlyClause = owner?.kind === "try" && owner.finallyBlock === block && owner.catches.length === 0;
  return isOnlyClause && owner.finallyBlock?.statements.length === 1 ? path.slice(0, index - 1) : undefined;
}
