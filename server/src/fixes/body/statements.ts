// The fixes that take something away, or change one expression.
import type { Span } from "../../syntax/span.ts";
import { defineBodyFix } from "../define.ts";
import type { Fix } from "../fix.ts";
import type { RemovalRequest, ReplacementRequest } from "../requests.ts";
import type { BodySite } from "../site.ts";
import { contains, isPure } from "../structure/control.ts";
import { removeStatement, tryOnlyFor, withItsGuard } from "../structure/removal.ts";
import { slotAt, statementSlot } from "../structure/slot.ts";
import { unwrap } from "../structure/unwrap.ts";
import { hasBalancedDirectives } from "../text/layout.ts";

export function replaceExpressionFixes(site: BodySite, { at, text, title, isUnsafe }: ReplacementRequest): Fix[] {
  return [defineBodyFix(site, title, !isUnsafe, (editor) => editor.replace(at, text))];
}

export function removeStatementFixes(site: BodySite, { at, title, isUnsafe }: RemovalRequest): Fix[] {
  const own = slotAt(site, at);
  if (own?.statement.kind !== "expression-statement") return [];
  // `Take().Dispose();` does more than the finding is about.
  const doesMore = contains(
    own.statement,
    (node) =>
      (node.kind === "invocation" || node.kind === "assignment" || node.kind === "object-creation") &&
      node.end < at.end,
  );
  if (doesMore) return [];

  const slot = withItsGuard(own);
  const tryPath = tryOnlyFor(slot.file, slot.statement);
  const outer = tryPath && statementSlot(slot.file, tryPath);
  const fix = defineBodyFix(site, title, !isUnsafe, (editor) => {
    if (outer?.statement.kind === "try") unwrap(editor, site, outer, outer.statement.block);
    else removeStatement(editor, slot);
  });
  return [fix];
}

export function removeUsingFixes(site: BodySite, at: Span): Fix[] {
  const title = "Remove the 'using', so that the object is not disposed here";
  const slot = slotAt(site, at);
  const statement = slot?.statement;
  if (statement?.kind === "local-declaration" && statement.isUsing && statement.declaration.declarators.length === 1) {
    const keywords = { start: statement.start, end: statement.declaration.start };
    return [defineBodyFix(site, title, false, (editor) => editor.replace(keywords, ""))];
  }
  if (!slot || statement?.kind !== "using") return [];
  const { resource, body } = statement;
  const isStatement = ["variable-declaration", "invocation", "object-creation", "assignment", "await"].includes(
    resource.kind,
  );
  const isSeveral = resource.kind === "variable-declaration" && resource.declarators.length > 1;
  if (
    isSeveral ||
    (!isStatement && !isPure(resource)) ||
    !hasBalancedDirectives(slot.file, { start: statement.start, end: body.start })
  ) {
    return [];
  }
  return [
    defineBodyFix(site, title, false, (editor) => unwrap(editor, site, slot, body, isStatement ? resource : undefined)),
  ];
}
