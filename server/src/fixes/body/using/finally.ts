import type { Instruction } from "../../../flow/graph.ts";
import { disposedOperandOf } from "../../../lifetime/ownership/disposals.ts";
import type { Statement } from "../../../syntax/ast.ts";
import { textAt } from "../../../syntax/source-file.ts";
import { encloses, type Span } from "../../../syntax/span.ts";
import { defineBodyFix } from "../../define.ts";
import type { Fix } from "../../fix.ts";
import type { BodySite } from "../../site.ts";
import { isPure } from "../../structure/control.ts";
import { pathTo } from "../../structure/path.ts";
import { siblingSlot, slotAt } from "../../structure/slot.ts";
import { branchOf, insertInto } from "../../structure/statement-list.ts";
import { type Code, indent } from "../../text/code.ts";
import type { Editor } from "../../text/editor.ts";
import { indentationAt } from "../../text/layout.ts";
import { annotatesNull } from "../../text/type-names.ts";
import type { Declared } from "./holder.ts";
import { isConfined, type Lifetime, repeatsRelease, shortestRegion } from "./region.ts";
import { wrapRegion } from "./wrap.ts";

export interface CleanUp {
  readonly creation: Span;
  readonly title: string;
  readonly isSafe: boolean;
  /** What a variable that is declared without a value is to start with. */
  readonly emptyValue: ((editor: Editor) => Code) | undefined;
  /** Set when a second release would do harm, so that every existing one must go. */
  readonly mustRunOnce?: boolean;
  release(editor: Editor): Code;
}

/** A `try` after the declaration, for a variable that a `using` cannot take. */
export function finallyFixes(site: BodySite, declared: Declared, lifetime: Lifetime, cleanUp: CleanUp): Fix[] {
  const { slot, statement, declarator } = declared;
  const { initializer } = declarator;
  const later = slot.siblings.slice(slot.siblings.indexOf(statement) + 1);
  const isEmpty = !initializer || isPure(initializer);
  const first = later.find((next) =>
    isEmpty ? lifetime.uses.some((use) => encloses(next, use)) : !onlyDeclares(next),
  );
  if (!first || (!initializer && !cleanUp.emptyValue)) return [];
  const rest = {
    ...lifetime,
    slot: siblingSlot(slot, first),
    uses: lifetime.uses.filter((use) => !encloses(statement, use)),
  };
  const region = isConfined(rest) ? shortestRegion(site, rest) : undefined;
  // A release that is in a `finally` already would only be wrapped in another.
  const isProtected = lifetime.releases.some((release) =>
    pathTo(slot.file, release).some(
      (node) =>
        node.kind === "try" &&
        node.finallyBlock &&
        encloses(node.finallyBlock, release) &&
        encloses(node.block, cleanUp.creation),
    ),
  );
  const existing = region?.last === first && region.dropped.length === 0 && first.kind === "try" ? first : undefined;
  // Its `finally` has released the variable's later value already.
  const isRepeat = [...lifetime.uses, ...lifetime.releases].some(
    (use) => existing?.finallyBlock && isDisposalIn(site, existing.finallyBlock, use),
  );
  if (!region || isProtected || isRepeat || (cleanUp.mustRunOnce && region.dropped.length < lifetime.releases.length))
    return [];

  const isSafe = cleanUp.isSafe && !repeatsRelease(site, lifetime, region);
  const fix = defineBodyFix(site, cleanUp.title, isSafe, (editor) => {
    const { type, declarators } = statement.declaration;
    if (!initializer) {
      const value = cleanUp.emptyValue?.(editor);
      editor.insert(declarator.end, ` = ${value}`);
      const isAnnotated =
        textAt(editor.file, type).endsWith("?") || declarators.length > 1 || type.kind === "pointer-type";
      if (value === "null" && annotatesNull(editor, type.start) && !isAnnotated) editor.insert(type.end, "?");
    }
    const release = cleanUp.release(editor);
    if (!existing) {
      wrapRegion(editor, region, { block: (body) => editor.print.tryFinally(body, release) });
    } else if (existing.finallyBlock) {
      const list = branchOf(site, region.slot.path, existing.finallyBlock);
      insertInto(editor, list, list.slots.length, release);
    } else {
      editor.insert(
        existing.end,
        indent(editor.print.finallyClause(release), indentationAt(editor.file, existing.start)),
      );
    }
  });
  return [fix];
}

/** Such a statement cannot throw, and an earlier fix may have moved it ahead of its `try`. */
function onlyDeclares(statement: Statement): boolean {
  return statement.kind === "local-declaration" && statement.declaration.declarators.every((one) => !one.initializer);
}

function isDisposalIn(site: BodySite, block: Span, value: Span): boolean {
  const isOfValue = (release: Instruction): boolean =>
    disposedOperandOf(release) !== undefined && encloses(slotAt(site, release)?.statement ?? release, value);
  return encloses(block, value) && site.graph.calls.some(isOfValue);
}
