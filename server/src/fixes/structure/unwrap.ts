import type { Statement } from "../../syntax/ast.ts";
import { encloses, type Span } from "../../syntax/span.ts";
import type { BodySite } from "../site.ts";
import type { Code } from "../text/code.ts";
import type { Editor } from "../text/editor.ts";
import { indexOf } from "./body-index.ts";
import { collisionsOf } from "./locals.ts";
import { rewriteSlot, type Slot } from "./slot.ts";
import { liftContents } from "./statement-list.ts";

/** Whether the locals of a statement can move to the scope around it, and none is then disposed later than before. */
function canJoinOuterScope(site: BodySite, slot: Slot, body: Statement): boolean {
  const { file, statement, scope, siblings } = slot;
  const hasUsing =
    body.kind === "block" && body.statements.some((inner) => inner.kind === "local-declaration" && inner.isUsing);
  if (hasUsing && (siblings.at(-1) !== statement || slot.path.at(-2)?.kind === "switch-section")) return false;
  const isInside = (start: number): boolean => encloses(statement, { start, end: start });
  return [...indexOf(site.graph.body).locals]
    .filter((local) => encloses(statement, local.nameSpan) && encloses(local.scope, body))
    .every(({ name }) => collisionsOf(file, name, scope).every(isInside));
}

/** Replaces a statement by `header` and its body. Braces stay where its locals would otherwise collide with others. */
export function unwrap(editor: Editor, site: BodySite, slot: Slot, body: Statement, header?: Span): void {
  const { print } = editor;
  const contents = body.kind === "block" ? liftContents(editor, body) : editor.lift(body);
  const code: Code = print.lines(header && `${editor.lift(header)};`, contents);
  editor.replace(slot.statement, "");
  const isJoined = canJoinOuterScope(site, slot, body);
  rewriteSlot(editor, slot, (comment) => (isJoined ? code : print.braces(code).trimStart()) + comment);
}
