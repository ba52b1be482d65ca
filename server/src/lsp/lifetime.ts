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
import { collectionMarks, type FileContext, lifetimeAt } from "../lifetime/collection/view.ts";
import type { Span } from "../syntax/span.ts";
import { markupOf, plainTextOf, printable } from "./markup.ts";
import { documentUri, validPosition, validRange } from "./parameters.ts";
import type { Session } from "./session.ts";

/** More keeps the server from its input for longer; with fewer, a long method is looked at more often. */
const LINES_PER_STEP = 100;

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
  return session.askInSteps(uri, "refresh", token, function* (context) {
    const { file, settings } = context;
    const hints: InlayHint[] = [];
    if (!settings.inlayHints) return hints;
    const { start, end } = session.positions.spanOf(file, range);
    const lastLine = file.lines.lineAt(end);
    for (let line = file.lines.lineAt(start); line <= lastLine; line += LINES_PER_STEP) {
      const stepEnd = file.lines.lineEnd(Math.min(line + LINES_PER_STEP - 1, lastLine));
      hints.push(...hintsIn(session, context, { start: file.lines.lineStart(line), end: stepEnd }));
      yield;
    }
    return hints;
  });
}

/** Inside a statement a hint would read as code, so each goes to the end of its line, and its tooltip is exact. */
function hintsIn({ positions }: Session, context: FileContext, span: Span): Iterable<InlayHint> {
  const { file } = context;
  const hints = new Map<string, InlayHint>();
  for (const { offset, label, tooltip } of collectionMarks(context, span)) {
    const lineEnd = file.lines.lineEnd(file.lines.lineAt(offset));
    hints.set(`${lineEnd} ${label}`, {
      position: positions.positionAt(file, lineEnd),
      label: printable(label),
      tooltip: plainTextOf(tooltip),
      paddingLeft: true,
    });
  }
  return hints.values();
}
