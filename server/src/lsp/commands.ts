import {
  type CancellationToken,
  CancellationTokenSource,
  type Diagnostic,
  type ExecuteCommandParams,
  MessageType,
  type WorkDoneProgressReporter,
} from "vscode-languageserver/node";
import { CHECK_WORKSPACE_COMMAND, EXPLAIN_COMMAND, type WorkspaceReport } from "../../../shared/protocol.ts";
import { findRule } from "../rules/catalogue.ts";
import { diagnosticsOf, rulePageUri } from "./diagnostics.ts";
import { pathOf } from "./documents.ts";
import { invalid, validString } from "./parameters.ts";
import type { Refresher } from "./refresher.ts";
import type { Session } from "./session.ts";
import { createProgress, showMessage } from "./status.ts";

export const COMMANDS = [CHECK_WORKSPACE_COMMAND, EXPLAIN_COMMAND];

export function executeCommand(
  session: Session,
  refresher: Refresher,
  params: ExecuteCommandParams | undefined,
  token: CancellationToken,
): Promise<WorkspaceReport | null> {
  switch (params?.command) {
    case CHECK_WORKSPACE_COMMAND:
      return checkWorkspace(session, refresher, token);
    case EXPLAIN_COMMAND:
      return explain(session, validString(params.arguments?.[0], "the rule"));
    default:
      throw invalid(`one of the commands ${COMMANDS.join(", ")}`);
  }
}

async function explain({ client, connection }: Session, codeOrName: string): Promise<null> {
  const rule = findRule(codeOrName);
  if (!rule) throw invalid("the code or the name of a rule");
  const uri = rulePageUri(rule);
  if (client.showsDocuments) await connection.window.showDocument({ uri, takeFocus: true });
  else showMessage(connection, MessageType.Info, `${rule.code} ${rule.name}: ${rule.summary} See ${pathOf(uri)}`);
  return null;
}

/** The user can stop it by cancelling either the request or its progress. */
async function checkWorkspace(
  session: Session,
  refresher: Refresher,
  token: CancellationToken,
): Promise<WorkspaceReport | null> {
  const progress = await createProgress(session.connection);
  const stop = new CancellationTokenSource();
  for (const cause of [token, progress.token]) {
    if (cause?.isCancellationRequested) stop.cancel();
    cause?.onCancellationRequested(() => stop.cancel());
  }
  progress.begin("Disposal: checking the workspace", 0, undefined, true);
  try {
    const report = await checkEachFile(session, refresher, stop.token, progress);
    showMessage(session.connection, MessageType.Info, summaryOf(report));
    return report;
  } catch (error) {
    if (stop.token.isCancellationRequested) return null;
    throw error;
  } finally {
    progress.done();
  }
}

/** Each file is a job of its own, so an edit in the meantime costs one file's work and open files go first. */
async function checkEachFile(
  session: Session,
  refresher: Refresher,
  token: CancellationToken,
  progress: WorkDoneProgressReporter,
): Promise<WorkspaceReport> {
  const { scheduler } = session;
  session.status.setTyping(false);
  const paths = await scheduler.run("background", token, () => session.workspace.listFiles());
  const documents: { uri: string; diagnostics: Diagnostic[] }[] = [];
  let reported = 0;
  for (const [index, path] of paths.entries()) {
    const percentage = Math.floor((100 * index) / paths.length);
    if (percentage > reported) progress.report(percentage, `${index} of ${paths.length} files`);
    reported = percentage;
    try {
      const diagnostics = await scheduler.run("background", token, () => diagnosticsOf(session, path));
      refresher.checked(path, diagnostics);
      if (diagnostics.length > 0) documents.push({ uri: session.documents.uriOf(path), diagnostics });
    } catch (error) {
      if (token.isCancellationRequested) throw error;
      session.status.logCrash(`${path}: the check`, error);
    }
  }
  return { checkedFiles: paths.length, documents };
}

function summaryOf({ checkedFiles, documents }: WorkspaceReport): string {
  const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? "" : "s"}`;
  const findings = documents.reduce((sum, { diagnostics }) => sum + diagnostics.length, 0);
  return `checked ${count(checkedFiles, "file")}, ${count(findings, "finding")}.`;
}
