import type { Span } from "../../../syntax/span.ts";
import { rewriteSlot } from "../../structure/slot.ts";
import { type Code, PIN } from "../../text/code.ts";
import type { Editor } from "../../text/editor.ts";
import { commentsIn, spanning, withTrailingComment } from "../../text/layout.ts";
import { prepareRegion, type Region } from "./region.ts";

export interface Wrapping {
  /** Statements that go before the block. */
  readonly before?: Code;
  /** Whether the first statement of the region has become the header, and so is left out of the body. */
  readonly takesFirst?: boolean;
  readonly block: (body: Code) => Code;
}

/** Puts a block around the statements of a region. */
export function wrapRegion(editor: Editor, region: Region, { before, takesFirst, block }: Wrapping): void {
  const { file, print } = editor;
  const { slot } = region;
  // Releases at the end go with the lines that they stand on, so the rewrite takes in those lines whole.
  const statements = slot.siblings.slice(slot.siblings.indexOf(slot.statement), slot.siblings.indexOf(region.last) + 1);
  const isKept = (statement: Span): boolean => !region.dropped.some((dropped) => dropped.statement === statement);
  const lastKept = statements.findLast(isKept) ?? slot.statement;
  const trailing = statements.slice(statements.indexOf(lastKept) + 1);
  const tail = { start: withTrailingComment(file, lastKept).end, end: withTrailingComment(file, region.last).end };
  const comments = commentsIn(file, tail).map((comment) => editor.lift(comment));
  const inner = region.dropped.filter(({ statement }) => !trailing.includes(statement));
  const hoisted = prepareRegion(editor, { ...region, dropped: inner });
  if (trailing.length > 0) editor.replace(tail, "");

  const first = withTrailingComment(file, slot.statement);
  const headerComments = takesFirst ? commentsIn(file, { start: slot.statement.end, end: first.end }) : [];
  const lifted = headerComments.map((comment) => editor.lift(comment));
  if (takesFirst) editor.replace(slot.form === "listed" ? spanning(slot.statement, first) : slot.statement, "");

  const transform = (code: Code): Code => {
    const body = code.replace(new RegExp(`^(?:[ \\t${PIN}]*(?:\\r\\n|\\r|\\n))+`), "");
    return print.lines(...lifted, hoisted, before, block(print.lines(body, ...comments)));
  };
  rewriteSlot(editor, slot, transform, region.last);
}
