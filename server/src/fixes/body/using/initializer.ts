import type { BoundExpression } from "../../../semantics/bound.ts";
import { isReferenceType, sameType } from "../../../semantics/types.ts";
import { hasModifier } from "../../../syntax/ast.ts";
import { textAt } from "../../../syntax/source-file.ts";
import type { Span } from "../../../syntax/span.ts";
import { defineBodyFix } from "../../define.ts";
import type { Fix } from "../../fix.ts";
import type { BodySite } from "../../site.ts";
import { boundAt, indexOf } from "../../structure/body-index.ts";
import { nearest, pathTo, pathToExpression } from "../../structure/path.ts";
import { fillBlock, firstSlotIn, insertAfter, insertBefore, type Slot } from "../../structure/slot.ts";
import { commentsIn, hasDirectives, previousTokenEnd } from "../../text/layout.ts";

/** `using var x = new X { A = F() };` loses the object if `F` throws, and `x.A = F();` after the `using` does not. */
export function splitInitializerFixes(site: BodySite, slot: Slot, creation: Span): Fix[] {
  const { file, statement } = slot;
  const found = pathToExpression(file, creation);
  const [declaration, declarator] = [found?.path.at(-3), found?.path.at(-2)];
  const initializer = found?.expression.kind === "object-creation" ? found.expression.initializer : undefined;
  const bound = boundAt(site, creation);
  if (!initializer || bound?.kind !== "new" || declarator?.kind !== "variable-declarator") return [];
  if (declaration?.kind !== "variable-declaration" || declaration.declarators.length > 1) return [];
  const local = [...indexOf(site.graph.body).locals].find(({ nameSpan }) => nameSpan.start === declarator.name.start);
  const isPlain = initializer.elements.every(
    (e) => e.kind === "assignment" && e.left.kind === "name" && e.right.kind !== "initializer",
  );
  if (!local || !sameType(local.type, bound.type) || !isReferenceType(local.type)) return [];
  if (!isPlain || !bound.initializers.every(canBeSetLater)) return [];
  if (commentsIn(file, initializer).length > 0 || hasDirectives(file, initializer)) return [];

  const fix = defineBodyFix(site, `Set the members of '${local.name}' after the 'using'`, true, (editor) => {
    const name = textAt(file, declarator.name);
    const code = editor.print.lines(...initializer.elements.map((element) => `${name}.${editor.lift(element)};`));
    const start = previousTokenEnd(file, initializer.start);
    editor.replace({ start, end: initializer.end }, file.text[start - 1] === ")" ? "" : editor.print.call(""));
    if (statement.kind !== "using") return insertAfter(editor, slot, code);
    const first = firstSlotIn(file, slot.path, statement.body);
    if (first) insertBefore(editor, first, code);
    else fillBlock(editor, slot.path, statement.body, code, "control");
  });
  return [fix];
}

/** Symbols do not say which members are `init` or `required`. The source does, and the framework's disposables have none. */
function canBeSetLater(assignment: BoundExpression): boolean {
  const target = assignment.kind === "assignment" ? assignment.target : undefined;
  const member = target?.kind === "property" ? target.property : target?.kind === "field" ? target.field : undefined;
  if (!member?.declaration) return member?.containingType.origin === "framework";
  const syntax = nearest(pathTo(member.declaration.file, member.declaration.name), "property", "field");
  if (!syntax || hasModifier(syntax, "required")) return false;
  return syntax.kind === "field" || syntax.accessors.some(({ keyword }) => keyword === "set");
}
