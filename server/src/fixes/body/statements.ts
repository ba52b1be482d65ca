// The fixes that take something away, or change one expression.
import { isDisposable } from "../../lifetime/ownership/disposability.ts";
import { encloses, type Span } from "../../syntax/span.ts";
import { defineBodyFix, defineFix } from "../define.ts";
import type { Fix } from "../fix.ts";
import type { RemovalRequest, ReplacementRequest } from "../requests.ts";
import type { BodySite } from "../site.ts";
import { boundAt, fieldOf, indexOf } from "../structure/body-index.ts";
import { contains, isPure } from "../structure/control.ts";
import { removeStatement, tryOnlyFor, withItsGuard } from "../structure/removal.ts";
import { type Slot, slotAt, statementSlot } from "../structure/slot.ts";
import { unwrap } from "../structure/unwrap.ts";
import type { Editor } from "../text/editor.ts";
import { hasDirectives } from "../text/layout.ts";
import { planCleanUp } from "../type/clean-up.ts";
import { disposalOf } from "../type/dispose-members.ts";

export function replaceExpressionFixes(site: BodySite, { at, text, title, isUnsafe }: ReplacementRequest): Fix[] {
  return [defineBodyFix(site, title, !isUnsafe, (editor) => editor.replace(at, text))];
}

export function removeStatementFixes(site: BodySite, { at, title, isUnsafe }: RemovalRequest): Fix[] {
  const own = slotAt(site, at);
  if (own?.statement.kind !== "expression-statement") return [];
  // `Take().Dispose();` and `closing = file.DisposeAsync();` do more than the finding is about.
  const doesMore = contains(own.statement, (node) => {
    if (node.kind === "assignment" && boundAt(site, node.left)?.kind === "discard") return false;
    const acts = node.kind === "invocation" || node.kind === "assignment" || node.kind === "object-creation";
    return acts && (node.end < at.end || node.start < at.start);
  });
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
  const slot = slotAt(site, at);
  const remove = slot && planUsingRemoval(site, slot);
  if (!remove) return [];
  // A field that has been given the object now owns it.
  const { file, method } = site.graph.body;
  const type = method.containingType;
  const header = slot.statement.kind === "using" ? slot.statement.resource : slot.statement;
  const owners = indexOf(site.graph.body).expressions.flatMap((node) => {
    const name =
      node.kind === "assignment" && node.value.kind === "variable" ? node.value.variable.nameSpan : undefined;
    const field = node.kind === "assignment" && name && encloses(header, name) ? fieldOf(node.target) : undefined;
    return field?.containingType === type && !field.isStatic && isDisposable(field.type) ? field : [];
  });
  const typeSite = { ...site, type };
  const cleanUp = owners.length > 0 ? planCleanUp(typeSite, disposalOf(typeSite, [...new Set(owners)])) : undefined;
  const title = cleanUp?.newInterface
    ? `Remove the 'using', and implement ${cleanUp.newInterface} to dispose the object later`
    : "Remove the 'using', so that the object is not disposed here";
  const fix = defineFix(site, title, false, (editors) => {
    remove(editors(file));
    cleanUp?.apply(editors);
  });
  return [fix];
}

function planUsingRemoval(site: BodySite, slot: Slot): ((editor: Editor) => void) | undefined {
  const { statement } = slot;
  if (statement.kind === "local-declaration" && statement.isUsing && statement.declaration.declarators.length === 1) {
    return (editor) => editor.replace({ start: statement.start, end: statement.declaration.start }, "");
  }
  if (statement.kind !== "using") return undefined;
  const { resource, body } = statement;
  const isStatement = ["variable-declaration", "invocation", "object-creation", "assignment", "await"].includes(
    resource.kind,
  );
  const isSeveral = resource.kind === "variable-declaration" && resource.declarators.length > 1;
  if (
    isSeveral ||
    (!isStatement && !isPure(resource)) ||
    hasDirectives(slot.file, { start: statement.start, end: body.start })
  ) {
    return undefined;
  }
  return (editor) => unwrap(editor, site, slot, body, isStatement ? resource : undefined);
}
