import {
  type CancellationToken,
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Range,
} from "vscode-languageserver/node";
import { diagnosticOf } from "./diagnostics.ts";
import { pathOf } from "./documents.ts";
import { printable } from "./markup.ts";
import { FIX_ALL_KIND, fixAllSafely, type Offer, quickFixesAt, type Subject } from "./offers.ts";
import { documentUri, validRange } from "./parameters.ts";
import { contentModified, type Session } from "./session.ts";

export const CODE_ACTION_KINDS = [CodeActionKind.QuickFix, FIX_ALL_KIND];

/** Enough to find an action again, so that the server holds nothing between a list and its resolution. */
interface Ticket {
  readonly textDocument: { readonly uri: string; readonly version: number | undefined };
  readonly range: Range;
  readonly kind: CodeActionKind;
  readonly index: number;
}

export async function codeActions(
  session: Session,
  params: CodeActionParams,
  token: CancellationToken,
): Promise<CodeAction[] | null> {
  const [uri, range] = [documentUri(params), validRange(params.range)];
  const only = params.context?.only;
  const kinds = CODE_ACTION_KINDS.filter(
    (kind) => !Array.isArray(only) || only.some((wanted) => wanted === "" || `${kind}.`.startsWith(`${wanted}.`)),
  );
  if (kinds.length === 0) return [];
  return askChecked(session, uri, token, (subject) => {
    const textDocument = { uri, version: session.documents.get(pathOf(uri))?.version };
    const offered = kinds.flatMap((kind) =>
      offersOf(subject, kind, range).map((offer, index) => ({
        offer,
        ticket: { textDocument, range, kind, index },
      })),
    );
    const plain = offered.map(({ offer, ticket }) =>
      offer.isRehearsed ? undefined : actionOf(session, offer, ticket),
    );
    return offered.flatMap(
      ({ offer, ticket }, index) => (offer.isRehearsed ? actionOf(session, offer, ticket) : plain[index]) ?? [],
    );
  });
}

export async function resolveCodeAction(
  session: Session,
  action: CodeAction,
  token: CancellationToken,
): Promise<CodeAction> {
  const ticket: Ticket | undefined = action?.data;
  if (!ticket) return action;
  const [uri, range] = [documentUri(ticket), validRange(ticket.range)];
  if (session.documents.get(pathOf(uri))?.version !== ticket.textDocument.version) throw contentModified();
  const edit = await askChecked(session, uri, token, (subject) => {
    const offer = offersOf(subject, ticket.kind, range)[ticket.index];
    return offer && printable(offer.title) === action.title ? offer.edit?.() : undefined;
  });
  if (!edit) throw contentModified();
  return { ...action, edit };
}

/** It queues behind a check of the file that is under way, and so finds the result of that one ready. */
function askChecked<Answer>(
  session: Session,
  uri: string,
  token: CancellationToken,
  answer: (subject: Subject) => Answer,
): Promise<Answer | null> {
  return session.askInSteps(uri, "diagnostics", token, function* (context) {
    return answer({ session, context, findings: yield* session.findingsOf(pathOf(uri)) });
  });
}

function offersOf(subject: Subject, kind: CodeActionKind, range: Range): Offer[] {
  if (kind === FIX_ALL_KIND) return fixAllSafely(subject);
  return quickFixesAt(subject, subject.session.positions.spanOf(subject.context.file, range));
}

/** There is none for an offer whose edit crashes. */
function actionOf(session: Session, offer: Offer, ticket: Ticket): CodeAction | undefined {
  const { title, kind, finding, isPreferred, command, edit } = offer;
  const diagnostics = finding && [diagnosticOf(session, finding)];
  const action = { title: printable(title), kind, diagnostics, isPreferred, command };
  if (!edit) return action;
  if (session.client.resolvesEdits) return { ...action, data: ticket };
  try {
    return { ...action, edit: edit() };
  } catch (error) {
    session.status.logCrash(`The action "${title}"`, error);
    return undefined;
  }
}
