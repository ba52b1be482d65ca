// The place of a statement, so that a fix can put other statements around it whatever holds it: a block, an unbraced
// branch, or the `=>` of a member or a lambda.
import type { Expression, Node, Statement } from "../../syntax/ast.ts";
import type { SourceFile } from "../../syntax/source-file.ts";
import type { Span } from "../../syntax/span.ts";
import type { BodySite } from "../site.ts";
import { type Code, dedent, indent, isMultiline } from "../text/code.ts";
import type { Editor } from "../text/editor.ts";
import {
  commentsIn,
  hasDirectives,
  indentationAt,
  onOneLine,
  previousTokenEnd,
  skipSpace,
  spanning,
  startsLine,
  withTrailingComment,
} from "../text/layout.ts";
import { functionAt, isExpressionTree } from "./body-index.ts";
import { isStatement, type Path, pathTo } from "./path.ts";
import { unfold } from "./unfold.ts";

export interface Slot {
  readonly file: SourceFile;
  readonly form: "listed" | "embedded" | "arrow";
  /** Ends at the statement. After an arrow, it ends at the expression. */
  readonly path: Path;
  /** After an arrow, this is the statement that the expression stands for, with the span of the expression. */
  readonly statement: Statement;
  /** The statements of its list, or only itself. */
  readonly siblings: readonly Statement[];
  /** Where a local that is declared here can be seen. */
  readonly scope: Span;
}

/** The slot of the innermost statement around a span. There is none in an initializer, a query or an expression tree. */
export function slotAt(site: BodySite, span: Span): Slot | undefined {
  return slotOf(site, pathTo(site.graph.body.file, span));
}

export function slotOf(site: BodySite, fullPath: Path): Slot | undefined {
  const { file } = site.graph.body;
  for (let index = fullPath.length - 1; index > 0; index--) {
    const [parent, node] = [fullPath[index - 1], fullPath[index]];
    if (!parent || !node || (parent.kind === "query" && parent.clauses[0] !== node)) return undefined;
    const expression = arrowExpressionOf(parent);
    if (expression === node) {
      return isExpressionTree(site, parent) ? undefined : arrowSlot(site, fullPath.slice(0, index + 1), expression);
    }
    if (isStatement(node) && node.kind !== "block") return statementSlot(file, fullPath.slice(0, index + 1));
  }
  return undefined;
}

/** The path must end at a statement. */
export function statementSlot(file: SourceFile, path: Path): Slot | undefined {
  const [parent, statement] = [path.at(-2), path.at(-1)];
  if (!parent || !statement || !isStatement(statement)) return undefined;
  if ("statements" in parent) {
    // The sections of a switch share one scope.
    const scope = parent.kind === "switch-section" ? (path.at(-3) ?? parent) : parent;
    return { file, form: "listed", path, statement, siblings: parent.statements, scope };
  }
  if (!isStatement(parent) || (parent.kind === "labeled" && statement.kind === "local-declaration")) return undefined;
  if (hasDirectives(file, { start: headerEndBefore(parent, statement), end: statement.start })) return undefined;
  return { file, form: "embedded", path, statement, siblings: [statement], scope: statement };
}

function headerEndBefore(parent: Statement, statement: Statement): number {
  return parent.kind === "if" && parent.whenFalse === statement ? parent.whenTrue.end : parent.start;
}

export function siblingSlot(slot: Slot, statement: Statement): Slot {
  return statement === slot.statement ? slot : { ...slot, statement, path: [...slot.path.slice(0, -1), statement] };
}

function arrowExpressionOf(node: Node): Expression | undefined {
  if (node.kind === "expression-body") return node.expression;
  return node.kind === "lambda" && node.body.kind !== "block" ? node.body : undefined;
}

function arrowSlot(site: BodySite, path: Path, expression: Expression): Slot | undefined {
  const { file } = site.graph.body;
  const [owner, arrow] = [path.at(-3), path.at(-2)];
  if (!owner || !arrow || hasDirectives(file, arrow.kind === "lambda" ? arrow : spanning(owner, arrow)))
    return undefined;
  const { start, end } = expression;
  const givesValue = functionAt(site, expression).block.statements.at(-1)?.kind === "return";
  const statement: Statement =
    expression.kind === "throw-expression"
      ? { kind: "throw", start, end, expression: expression.operand }
      : { kind: givesValue ? "return" : "expression-statement", start, end, expression };
  return { file, form: "arrow", path, statement, siblings: [statement], scope: expression };
}

/**
 * Replaces the statement, or those from it through `last`, by what `transform` makes of their code. Braces are added
 * where the slot has none. A slot without braces can be rewritten only once.
 */
export function rewriteSlot(editor: Editor, slot: Slot, transform: (code: Code) => Code, last = slot.statement): void {
  if (slot.form === "listed") rewriteListed(editor, slot, transform, last);
  else if (slot.form === "embedded") addBraces(editor, slot, transform);
  else replaceArrow(editor, slot, transform);
}

/** A new block or branch is set off from its neighbours by blank lines. */
function rewriteListed(editor: Editor, slot: Slot, transform: (code: Code) => Code, last: Statement): void {
  const { file, style } = editor;
  const { siblings, statement } = slot;
  const indentation = unfold(editor, slot.path);
  const range = withTrailingComment(file, spanning(statement, last));
  const [previous, next] = [siblings[siblings.indexOf(statement) - 1], siblings[siblings.indexOf(last) + 1]];
  const isDirectlyAbove = (upper: number, lower: number): boolean =>
    file.lines.lineAt(lower) - file.lines.lineAt(upper) === 1;
  const following = skipSpace(file, range.end);
  const hasNext =
    next && next.kind !== "break" && isDirectlyAbove(range.end, following) && file.text[following] !== "#";
  const hasPrevious =
    previous?.kind === "expression-statement" &&
    isDirectlyAbove(previous.end, range.start) &&
    last === statement &&
    startsLine(file, range.start);
  const isBranch = (code: Code): boolean => /^(?:if|foreach)\b/.test(code) && isMultiline(code);
  const endsNested = (code: Code): boolean => /(?:\}|\)[\r\n]+[ \t]+[^\r\n]*;)$/.test(code);
  // The blank line goes above the indentation, which the rewrite therefore takes in.
  const margin = hasPrevious ? indentation.length : 0;

  editor.rewrite({ start: range.start - margin, end: range.end }, (text) => {
    const before = dedent(text.slice(margin), indentation);
    const after = transform(before);
    const isNewEnd = before === "" || !after.endsWith(before);
    const head = hasPrevious && isBranch(after) && !isBranch(before) ? style.lineBreak : "";
    return (
      head +
      indentation.slice(0, margin) +
      indent(after, indentation) +
      (hasNext && isNewEnd && endsNested(after) ? style.lineBreak : "")
    );
  });
}

/** Adds braces only if the new code needs them. */
export function replaceStatement(editor: Editor, slot: Slot, code: Code): void {
  const isSimple = code.indexOf(";") === code.length - 1 && !/^(?:if|foreach)\b/.test(code);
  if (isSimple) {
    editor.replaceCode(slot.statement, slot.form === "arrow" ? code.slice(0, -1) : code);
  } else {
    editor.replace(slot.statement, "");
    rewriteSlot(editor, slot, (comment) => code + comment);
  }
}

export function insertBefore(editor: Editor, slot: Slot, code: Code): void {
  rewriteSlot(editor, slot, (statement) => editor.print.lines(code, statement));
}

export function insertAfter(editor: Editor, slot: Slot, code: Code): void {
  const isCompound = editor.file.text[slot.statement.end - 1] === "}" || slot.statement.kind === "if";
  const { print } = editor;
  rewriteSlot(editor, slot, (statement) =>
    isCompound ? print.paragraphs(statement, code) : print.lines(statement, code),
  );
}

function addBraces(editor: Editor, { path, statement }: Slot, transform: (code: Code) => Code): void {
  const { file, print } = editor;
  const parent = path.at(-2);
  const headerEnd = previousTokenEnd(file, statement.start);
  const isElse = parent?.kind === "if" && parent.whenFalse === statement;
  const indentation =
    isElse && !onOneLine(file, parent.start, headerEnd)
      ? indentationAt(file, headerEnd)
      : unfold(editor, path.slice(0, -1));
  const gap = { start: headerEnd, end: statement.start };
  const comments = commentsIn(file, gap).map((comment) => editor.lift(comment));
  let { end } = withTrailingComment(file, statement);
  const next = skipSpace(file, end);
  const hasElse = parent?.kind === "if" && !isElse && parent.whenFalse && file.text.startsWith("else", next);
  const separator = hasElse ? (editor.style.clauseOnNewLine ? editor.style.lineBreak : " ") : "";
  if (hasElse) {
    editor.replace({ start: end, end: next }, "");
    end = next;
  }
  editor.replace(gap, "");
  editor.rewrite({ start: headerEnd, end }, (text) => {
    const body = print.lines(...comments, transform(dedent(text, indentationAt(file, statement.start))));
    return indent(print.braces(body) + separator, indentation);
  });
}

function replaceArrow(editor: Editor, { path, statement }: Slot, transform: (code: Code) => Code): void {
  const { file, print } = editor;
  const [owner, arrow] = [path.at(-3), path.at(-2)];
  if (!owner || !arrow) return;
  const isLambda = arrow.kind === "lambda";
  const start = previousTokenEnd(file, isLambda ? statement.start : arrow.start);
  const { end } = isLambda ? statement : withTrailingComment(file, arrow);
  const indentation = unfold(editor, path.slice(0, isLambda ? -1 : -2));
  const lifted = (span: Span): Code[] => commentsIn(file, span).map((comment) => editor.lift(comment));
  const gap = { start, end: statement.start };
  const rest = { start: statement.end, end };
  const [leading, trailing] = [lifted(gap), lifted(rest)];

  editor.replace(gap, "");
  if (rest.start < rest.end) editor.replace(rest, "");
  editor.rewrite({ start, end }, (text) => {
    const expression = dedent(text, indentationAt(file, statement.start));
    const code = expression && [`${statement.kind === "return" ? "return " : ""}${expression};`, ...trailing].join(" ");
    const body = print.lines(...leading, transform(code));
    if (!isLambda && (owner.kind === "property" || owner.kind === "indexer")) {
      return indent(print.braces(`get${print.braces(body)}`), indentation);
    }
    return indent(print.braces(body, isLambda || owner.kind === "accessor" ? "control" : "member"), indentation);
  });
}

/** The first statement in the body of a loop, a branch, a `using` or a function. */
export function firstSlotIn(file: SourceFile, path: Path, body: Statement): Slot | undefined {
  if (body.kind !== "block") return statementSlot(file, [...path, body]);
  const [first] = body.statements;
  return first && statementSlot(file, [...path, body, first]);
}

/** Fills a block that has no statements, keeping its comments. */
export function fillBlock(editor: Editor, path: Path, block: Span, code: Code, place: "member" | "control"): void {
  const { file, print } = editor;
  const inside = editor.lift({ start: skipSpace(file, block.start + 1), end: block.end - 1 }).trimEnd();
  const start = previousTokenEnd(file, block.start);
  const braces = indent(
    print.braces(print.lines(inside.replace(/\s*\uFFFF\s*$/, ""), code), place),
    unfold(editor, path),
  );
  const hasOnlySpaceBefore =
    skipSpace(file, start) === block.start && !hasDirectives(file, spanning(path.at(-1) ?? block, block));
  if (hasOnlySpaceBefore) editor.replace({ start, end: block.end }, braces);
  else editor.replace(block, braces.trimStart());
}
