// The statements of a body or a branch as one list, whether or not it has braces or any statements.

import type { MethodSymbol } from "../../semantics/symbols.ts";
import type { Block, Declaration, Node, Statement } from "../../syntax/ast.ts";
import type { Span } from "../../syntax/span.ts";
import type { Editors } from "../define.ts";
import type { BodySite, Site } from "../site.ts";
import { type Code, dedent, indent, isMultiline, PIN } from "../text/code.ts";
import type { Editor } from "../text/editor.ts";
import {
  hasBalancedDirectives,
  isBlankLine,
  previousTokenEnd,
  skipSpaceBack,
  spanning,
  withComments,
  withLeadingComments,
  withTrailingComment,
} from "../text/layout.ts";
import { descendantsOf } from "./control.ts";
import { lower, nearest, type Path, pathTo } from "./path.ts";
import { removeLines, removeStatement } from "./removal.ts";
import { fillBlock, rewriteSlot, type Slot, slotAt, slotOf, statementSlot } from "./slot.ts";
import { unfold } from "./unfold.ts";

export interface StatementList {
  readonly site: BodySite;
  /** Ends at the member or the statement whose body this is. */
  readonly path: Path;
  readonly block: Block | undefined;
  readonly slots: readonly Slot[];
}

export interface MethodBody extends StatementList {
  readonly method: MethodSymbol;
  readonly declaration: Node & Declaration;
  /** From the end of the signature through the body. */
  readonly extent: Span;
}

/** Missing when the method has no body, or one that cannot be read. */
export function methodBodyOf(outer: Site, method: MethodSymbol | undefined): MethodBody | undefined {
  const graph = method && outer.program.graphOf(method);
  if (!method?.declaration || !graph) return undefined;
  const { file } = graph.body;
  const site = { ...outer, graph };
  const fullPath = pathTo(file, method.declaration.span);
  const declaration = nearest(fullPath, "method", "finalizer", "constructor", "accessor", "property", "indexer");
  const body = declaration && lower(file, "body" in declaration ? declaration.body : declaration.expressionBody);
  if (!declaration || !body) return undefined;
  const path = fullPath.slice(0, fullPath.indexOf(declaration) + 1);
  const extent = { start: previousTokenEnd(file, body.start), end: body.end };
  if (body.kind === "block") return { ...branchOf(site, path, body), method, declaration, extent };
  const slot = body.kind === "expression-body" && slotOf(site, [...path, body, body.expression]);
  if (!slot) return undefined;
  return {
    site,
    path,
    block: undefined,
    slots: [slot],
    method,
    declaration,
    extent: withTrailingComment(file, extent),
  };
}

/** The path must end at the owner of `body`. */
export function branchOf(site: BodySite, path: Path, body: Statement): StatementList {
  const { file } = site.graph.body;
  if (body.kind !== "block")
    return { site, path, block: undefined, slots: [statementSlot(file, [...path, body]) ?? []].flat() };
  const slots = body.statements.flatMap((statement) => statementSlot(file, [...path, body, statement]) ?? []);
  return { site, path, block: body, slots };
}

/** Puts code before the statement at `index`, or at the end. A list without braces takes one insertion only. */
export function insertInto(editor: Editor, list: StatementList, index: number, code: Code): void {
  const { file, print, style } = editor;
  const { block, slots } = list;
  const [previous, next] = [slots[index - 1], slots[index]];
  const join = (first: Code, second: Code): Code =>
    isMultiline(first) || isMultiline(second) ? print.paragraphs(first, second) : print.lines(first, second);
  if (!block) {
    const [only] = slots;
    if (only) rewriteSlot(editor, only, (old) => (next ? join(code, old) : join(old, code)));
    return;
  }
  const anchor = previous ?? next;
  if (!anchor) {
    const isMember = ["method", "finalizer", "constructor"].includes(list.path.at(-1)?.kind ?? "");
    fillBlock(editor, list.path, block, code, isMember ? "member" : "control");
    return;
  }

  const indentation = unfold(editor, anchor.path);
  const isBlock = (statement: Statement | undefined): boolean =>
    statement !== undefined &&
    (isMultiline(code) ||
      (isMultiline(file.text.slice(statement.start, statement.end)) && statement.kind !== "expression-statement"));
  const gap = (isWide: boolean): string => style.lineBreak.repeat(isWide ? 2 : 1);
  const placed = indent(code, indentation);
  const isOutsideConditions = (offset: number): boolean =>
    hasBalancedDirectives(file, { start: block.start, end: offset });
  if (previous && isOutsideConditions(previous.statement.end)) {
    const { end } = withTrailingComment(file, previous.statement);
    const isCrowded = next && isMultiline(code) && !isBlankLine(file, file.lines.lineAt(end) + 1);
    editor.insert(end, gap(isBlock(previous.statement)) + indentation + placed + (isCrowded ? style.lineBreak : ""));
  } else if (next && isOutsideConditions(next.statement.start)) {
    const { start } = withLeadingComments(file, next.statement);
    editor.insert(start, placed + gap(isBlock(next.statement)) + indentation);
  } else {
    editor.insert(previous ? skipSpaceBack(file, block.end - 1) : block.start + 1, gap(false) + indentation + placed);
  }
}

/** What stands between the braces or after the arrow, with the changes made so far. */
export function liftContents(editor: Editor, extent: Span): Code {
  const edges = new RegExp(`^[\\s${PIN}]+|[\\s${PIN}]+$`, "g");
  const text = editor.lift(extent).replace(edges, "");
  const inner = text.startsWith("{") ? text.slice(1, text.lastIndexOf("}")) : text.replace(/^=>/, "");
  const margin = /[\r\n]([ \t]+)[^\s]/.exec(inner)?.[1];
  const startsOnNewLine = /^[ \t]*[\r\n]/.test(inner);
  const lines = dedent(inner, startsOnNewLine && margin ? margin : "");
  // A directive keeps its pin, which tells the code that holds it not to indent that first line.
  return lines.replace(new RegExp(`^(?:\\s|${PIN}(?!#))+|[\\s${PIN}]+$`, "g"), "");
}

/** Gives a method another body, dropping the changes made in the old one. */
export function replaceBody(editor: Editor, body: MethodBody, code: Code): void {
  editor.replace(body.extent, indent(editor.print.braces(code, "member"), unfold(editor, body.path)));
}

/** A statement with its comments and the changes made so far, also one that is written after an arrow. */
function liftStatements(editor: Editor, first: Slot, last: Statement = first.statement): Code {
  const { file } = editor;
  if (first.form === "arrow") return `${editor.lift(first.statement)};`;
  return editor.lift(withComments(file, spanning(first.statement, last)));
}

/** The slots, which are in one list, as stretches of neighbours. */
function runsOf(slots: readonly Slot[]): { first: Slot; last: Statement }[] {
  const runs: { first: Slot; last: Statement }[] = [];
  for (const slot of slots) {
    const run = runs.at(-1);
    if (run && slot.siblings[slot.siblings.indexOf(slot.statement) - 1] === run.last) run.last = slot.statement;
    else runs.push({ first: slot, last: slot.statement });
  }
  return runs;
}

export function liftAll(editors: Editors, slots: readonly Slot[]): Code {
  const lifted = runsOf(slots).map(({ first, last }) => liftStatements(editors(first.file), first, last));
  return slots[0] ? editors(slots[0].file).print.statements(...lifted) : "";
}

/** Removes statements with their comments, which have gone elsewhere with them. */
export function removeAll(editors: Editors, slots: readonly Slot[]): void {
  for (const { first, last } of runsOf(slots)) {
    const editor = editors(first.file);
    if (first.form === "listed") removeLines(editor, withComments(first.file, spanning(first.statement, last)));
    else removeStatement(editor, first);
  }
}

/** The expression statements and `return`s of a body, at any depth. */
export function simpleSlotsIn({ site, slots }: StatementList): Slot[] {
  return slots.flatMap((slot) => {
    const nodes = descendantsOf(slot.statement).filter(
      ({ kind }) => kind === "return" || kind === "expression-statement",
    );
    return nodes.flatMap((node) => (node === slot.statement ? slot : (slotAt(site, node) ?? [])));
  });
}
