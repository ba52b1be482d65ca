// The three ways in which an editor sees the lifetime view: the hover, `disposal/lifetime` and inlay hints.
import type {
  CancellationToken,
  Hover,
  InlayHint,
  InlayHintParams,
  Range,
  TextDocumentPositionParams,
} from "vscode-languageserver/node";
import type { Lifetime } from "../../../shared/protocol.ts";
import { collectionMarks, lifetimeAt } from "../lifetime/collection/view.ts";
import type { Span } from "../syntax/span.ts";
import { markupOf, plainTextOf, printable } from "./markup.ts";
import { documentUri, validPosition, validRange } from "./parameters.ts";
import type { Session } from "./session.ts";

export async function hover(
  session: Session,
  params: TextDocumentPositionParams,
  token: CancellationToken,
): Promise<Hover | null> {
  const [uri, position] = [documentUri(params), validPosition(params.position)];
  if (session.settings.hover?.enabled === false) return null;
  return session.ask(uri, token, (context): Hover | null => {
    const { file, settings } = context;
    const found = settings.hover ? lifetimeAt(context, session.positions.offsetAt(file, position)) : undefined;
    if (!found || found.lines.length === 0) return null;
    return { contents: markupOf(found.lines, session.client.markup), range: session.positions.rangeOf(file, found.at) };
  });
}

export function lifetime(
  session: Session,
  params: TextDocumentPositionParams,
  token: CancellationToken,
): Promise<Lifetime | null> {
  const [uri, position] = [documentUri(params), validPosition(params.position)];
  return session.ask(uri, token, (context): Lifetime | null => {
    const found = lifetimeAt(context, session.positions.offsetAt(context.file, position));
    if (!found) return null;
    const rangeOf = (span: Span): Range => session.positions.rangeOf(context.file, span);
    return {
      name: found.name,
      state: found.state,
      reason: found.reason,
      lastUses: found.lastUses.map(rangeOf),
      collectableAt: found.collectableAt.map(rangeOf),
      liveRanges: found.liveRanges.map(rangeOf),
    };
  });
}

export async function inlayHints(
  session: Session,
  params: InlayHintParams,
  token: CancellationToken,
): Promise<InlayHint[] | null> {
  const [uri, range] = [documentUri(params), validRange(params.range)];
  if (session.settings.inlayHints?.enabled === false) return [];
  return session.ask(uri, token, (context): InlayHint[] => {
    if (!context.settings.inlayHints) return [];
    return collectionMarks(context, session.positions.spanOf(context.file, range)).map((mark) => ({
      position: session.positions.positionAt(context.file, mark.offset),
      label: printable(mark.label),
      tooltip: plainTextOf(mark.tooltip),
      paddingLeft: true,
    }));
  });
}
