import { commands, type LogOutputChannel, workspace } from "vscode";
import {
  type ClientCapabilities,
  LanguageClient,
  RevealOutputChannelOn,
  type StaticFeature,
  TransportKind,
} from "vscode-languageclient/node";
import { type ExperimentalCapabilities, SETTINGS_SECTION } from "../../shared/protocol.ts";

export const CSHARP_FILES = { language: "csharp", scheme: "file" } as const;

/** The server runs on the editor's own Node, so there is nothing else to install. */
export function createClient(serverModule: string, log: LogOutputChannel): LanguageClient {
  const client: LanguageClient = new LanguageClient(
    SETTINGS_SECTION,
    "Disposal",
    { module: serverModule, transport: TransportKind.stdio },
    {
      documentSelector: [CSHARP_FILES, { language: "csharp", scheme: "untitled" }],
      outputChannel: log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      // The first check should already be of the right target framework.
      initializationOptions: () => workspace.getConfiguration(SETTINGS_SECTION),
      middleware: {
        window: {
          // The server shows only rule pages, which read better rendered than as Markdown source.
          async showDocument({ uri }) {
            await commands.executeCommand("markdown.showPreviewToSide", client.protocol2CodeConverter.asUri(uri));
            return { success: true };
          },
        },
      },
    },
  );
  client.registerFeature(ownCapabilities);
  return client;
}

const ownCapabilities: StaticFeature = {
  fillClientCapabilities(capabilities: ClientCapabilities): void {
    capabilities.experimental = { disposalStatus: true, disposalSave: true } satisfies ExperimentalCapabilities;
    // VS Code pulls diagnostics only for files in tabs, and a check of the workspace must reach the others too.
    delete capabilities.textDocument?.diagnostic;
  },
  initialize(): void {},
  getState: () => ({ kind: "static" }),
  clear(): void {},
};
