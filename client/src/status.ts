import { commands, Disposable, languages, MarkdownString, StatusBarAlignment, ThemeColor, window } from "vscode";
import { type LanguageClient, State } from "vscode-languageclient/node";
import { STATUS_NOTIFICATION, type Status } from "../../shared/protocol.ts";
import { CSHARP_FILES } from "./client.ts";

const MENU_COMMAND = "disposal.showMenu";
const STARTING: Status = { busy: true, problems: [] };
/** More would push the tooltip off the screen. The log has them all. */
const MOST_PROBLEMS_SHOWN = 8;

/** Shows the state of the server in the status bar while a C# file has the focus. */
export function showStatus(client: LanguageClient): Disposable {
  const item = window.createStatusBarItem("disposal.status", StatusBarAlignment.Right);
  item.name = "Disposal";
  item.command = MENU_COMMAND;

  const display = (status: Status | "stopped"): void => {
    item.text = `$(${iconOf(status)}) Disposal`;
    item.tooltip = tooltipOf(status);
    item.backgroundColor = status === "stopped" ? new ThemeColor("statusBarItem.errorBackground") : undefined;
  };
  const followFocus = (): void => {
    const document = window.activeTextEditor?.document;
    if (document && languages.match(CSHARP_FILES, document) > 0) item.show();
    else item.hide();
  };
  display(STARTING);
  followFocus();

  return Disposable.from(
    item,
    window.onDidChangeActiveTextEditor(followFocus),
    client.onNotification(STATUS_NOTIFICATION, display),
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Starting) display(STARTING);
      else if (newState !== State.Running) display("stopped");
    }),
    commands.registerCommand(MENU_COMMAND, showMenu),
  );
}

function iconOf(status: Status | "stopped"): string {
  if (status === "stopped") return "error";
  if (status.busy) return "loading~spin";
  return status.problems.length > 0 ? "warning" : "check";
}

function tooltipOf(status: Status | "stopped"): MarkdownString {
  const tooltip = new MarkdownString();
  if (status === "stopped") return tooltip.appendText("The server has stopped. Click to restart it or read its log.");
  if (status.problems.length === 0) return tooltip.appendText(status.busy ? "Working…" : "Checking open C# files.");
  tooltip.appendMarkdown("**Findings may be incomplete**\n");
  for (const problem of status.problems.slice(0, MOST_PROBLEMS_SHOWN)) tooltip.appendMarkdown(`\n- ${asText(problem)}`);
  const hidden = status.problems.length - MOST_PROBLEMS_SHOWN;
  return hidden > 0 ? tooltip.appendMarkdown(`\n\nThe log has ${hidden} more.`) : tooltip;
}

/** `appendText` would also do, but its spaces do not break, so lines would wrap in the middle of words. */
function asText(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, "\\$&");
}

async function showMenu(): Promise<void> {
  const choice = await window.showQuickPick(
    [
      { label: "$(checklist) Check the whole workspace", command: "disposal.checkAll" },
      { label: "$(eye) Toggle the lifetime view", command: "disposal.toggleLifetimeView" },
      { label: "$(output) Show the log", command: "disposal.showLog" },
      { label: "$(debug-restart) Restart the server", command: "disposal.restart" },
    ],
    { title: "Disposal" },
  );
  if (choice) await commands.executeCommand(choice.command);
}
