import { commands, type ExtensionContext, Uri, window, workspace } from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { CHECK_WORKSPACE_COMMAND, SAVE_COMMAND, type WorkspaceReport } from "../../shared/protocol.ts";
import { createClient } from "./client.ts";
import { LifetimeView, toggleLifetimeView } from "./lifetime-view.ts";
import { showStatus } from "./status.ts";

let running: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const log = window.createOutputChannel("Disposal", { log: true });
  const client = createClient(context.asAbsolutePath("server/disposal-ls.cjs"), log);
  running = client;
  context.subscriptions.push(
    log,
    showStatus(client),
    new LifetimeView(client),
    commands.registerCommand("disposal.checkAll", () => checkAll(client)),
    commands.registerCommand("disposal.toggleLifetimeView", toggleLifetimeView),
    commands.registerCommand("disposal.restart", () => (client.isRunning() ? client.restart() : client.start())),
    commands.registerCommand("disposal.showLog", () => log.show(true)),
    commands.registerCommand(SAVE_COMMAND, async (uri: string) =>
      (await workspace.openTextDocument(Uri.parse(uri))).save(),
    ),
  );
  await client.start();
}

export async function deactivate(): Promise<void> {
  if (running?.isRunning()) await running.stop();
}

async function checkAll(client: LanguageClient): Promise<void> {
  // The server's own command exists only while the server runs.
  await client.start();
  const report = await commands.executeCommand<WorkspaceReport | null>(CHECK_WORKSPACE_COMMAND);
  if (report?.documents.length) await commands.executeCommand("workbench.actions.view.problems");
}
