import { isAbsolute } from "node:path";
import { inspect } from "node:util";
import {
  type CancellationToken,
  type Connection,
  createConnection,
  DidChangeConfigurationNotification,
  DidChangeWorkspaceFoldersNotification,
  ErrorCodes,
  type InitializeParams,
  ResponseError,
  type ServerCapabilities,
  TextDocumentSyncKind,
  type WorkspaceFolder,
} from "vscode-languageserver/node";
import { type EditorSettings, LIFETIME_REQUEST, SETTINGS_SECTION } from "../../../shared/protocol.ts";
import { type ClientProfile, profileOf } from "./client-profile.ts";
import { CODE_ACTION_KINDS, codeActions, resolveCodeAction } from "./code-actions.ts";
import { COMMANDS, executeCommand } from "./commands.ts";
import { pullDiagnostics } from "./diagnostics.ts";
import { pathOf } from "./documents.ts";
import { FileEvents } from "./file-events.ts";
import { hover, inlayHints, lifetime } from "./lifetime.ts";
import { documentUri, validString } from "./parameters.ts";
import { Refresher } from "./refresher.ts";
import { Session } from "./session.ts";

/** Serves one editor over standard input and output. The process exits when that editor says so, or is gone. */
export function startServer(version: string): void {
  // Given no streams, the library takes those that `--stdio` names and sends `console` output to the editor's log.
  const connection = createConnection();
  const logFailure = (error: unknown): void => void process.stderr.write(`disposal-ls: ${inspect(error)}\n`);
  process.on("uncaughtException", logFailure).on("unhandledRejection", logFailure);
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => process.exit(1));

  let isInitialized = false;
  connection.onRequest((method) =>
    isInitialized
      ? new ResponseError(ErrorCodes.MethodNotFound, `Unknown method ${method}.`)
      : new ResponseError(ErrorCodes.ServerNotInitialized, "The server is not initialized."),
  );
  connection.onInitialize(async (params) => {
    if (isInitialized) return new ResponseError(ErrorCodes.InvalidRequest, "Already initialized.", { retry: false });
    const client = profileOf(params.capabilities ?? {});
    const session = await Session.open(connection, client, rootsOf(params), settingsIn(params.initializationOptions));
    const refresher = new Refresher(session);
    const fileEvents = new FileEvents(session, refresher);
    followDocuments(session, refresher, fileEvents);
    followWorkspace(session, refresher, fileEvents);
    answerRequests(connection, session, refresher);
    isInitialized = true;
    return { capabilities: capabilitiesFor(client), serverInfo: { name: "disposal-ls", version } };
  });
  connection.listen();
}

function capabilitiesFor(client: ClientProfile): ServerCapabilities {
  return {
    positionEncoding: client.encoding,
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
    hoverProvider: true,
    inlayHintProvider: true,
    codeActionProvider: { codeActionKinds: CODE_ACTION_KINDS, resolveProvider: true },
    executeCommandProvider: { commands: COMMANDS },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    // Neovim stops refreshing open files for a server that has workspace diagnostics, so we do not offer those.
    ...(client.pullsDiagnostics && {
      diagnosticProvider: { identifier: "disposal", interFileDependencies: true, workspaceDiagnostics: false },
    }),
  };
}

function rootsOf({ workspaceFolders, rootUri, rootPath }: InitializeParams): string[] {
  if (workspaceFolders?.length) return pathsOf(workspaceFolders);
  const root = rootUri ? pathOf(rootUri) : rootPath;
  return root && isAbsolute(root) ? [root] : [];
}

function pathsOf(folders: readonly WorkspaceFolder[]): string[] {
  return folders.map(({ uri }) => pathOf(uri)).filter((path) => isAbsolute(path));
}

/** Editors differ on whether the settings come inside their section. */
function settingsIn(value: { [SETTINGS_SECTION]?: EditorSettings } & EditorSettings): EditorSettings {
  return value?.[SETTINGS_SECTION] ?? value ?? {};
}

function followDocuments(session: Session, refresher: Refresher, fileEvents: FileEvents): void {
  const { connection, documents } = session;
  connection.onDidOpenTextDocument((params) => {
    const uri = documentUri(params);
    const path = pathOf(uri);
    documents.open(uri, params.textDocument.version, validString(params.textDocument.text, "textDocument.text"));
    session.syncText(path);
    session.status.setTyping(false);
    refresher.edited(path);
    void fileEvents.opened(path);
  });
  connection.onDidChangeTextDocument((params) => {
    const path = pathOf(documentUri(params));
    const document = documents.get(path);
    if (!document) return;
    documents.change(document, params.textDocument.version, params.contentChanges);
    session.syncText(path);
    session.status.setTyping(true);
    refresher.edited(path);
  });
  connection.onDidCloseTextDocument((params) => {
    const path = pathOf(documentUri(params));
    const document = documents.get(path);
    if (!document) return;
    documents.close(path);
    session.syncText(path);
    // The editor may have saved the file just now, and the event for that may be yet to come.
    if (isAbsolute(path)) session.pathsChanged([path]);
    refresher.closed(path, document.uri);
  });
}

function followWorkspace(session: Session, refresher: Refresher, fileEvents: FileEvents): void {
  const { connection, client } = session;
  const readSettings = async (pushed: EditorSettings | null | undefined): Promise<void> => {
    const asked =
      client.answersConfiguration && (await connection.workspace.getConfiguration(SETTINGS_SECTION).catch(() => null));
    const settings = settingsIn(asked || pushed || session.settings);
    if (JSON.stringify(settings) === JSON.stringify(session.settings)) return;
    await session.configure(settings);
    refresher.refreshOpenFiles();
  };
  connection.onInitialized(() => {
    if (client.registersConfiguration) {
      void connection.client.register(DidChangeConfigurationNotification.type, { section: SETTINGS_SECTION });
    }
    void fileEvents.start();
    void readSettings(undefined);
    session.reportStatus();
  });
  connection.onDidChangeConfiguration((params) => void readSettings(params?.settings));
  connection.onDidChangeWatchedFiles(({ changes }) => fileEvents.changed(changes.map(({ uri }) => pathOf(uri))));
  connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event }) => {
    const removed = pathsOf(event.removed);
    session.setRoots([
      ...new Set([...session.roots.filter((root) => !removed.includes(root)), ...pathsOf(event.added)]),
    ]);
    refresher.rootsChanged();
    void fileEvents.rootsChanged(removed);
  });
}

function answerRequests(connection: Connection, session: Session, refresher: Refresher): void {
  /** A crash fails the one request, and its stack goes to the log. */
  function guarded<Params, Result>(
    handler: (session: Session, params: Params, token: CancellationToken) => Promise<Result>,
  ): (params: Params, token: CancellationToken) => Promise<Result> {
    return async (params, token) => {
      try {
        return await handler(session, params, token);
      } catch (error) {
        if (!(error instanceof ResponseError)) session.status.logCrash("A request", error);
        throw error;
      }
    };
  }
  if (session.client.pullsDiagnostics) connection.languages.diagnostics.on(guarded(pullDiagnostics));
  connection.onHover(guarded(hover));
  connection.onRequest(LIFETIME_REQUEST, guarded(lifetime));
  connection.languages.inlayHint.on(guarded(inlayHints));
  connection.onCodeAction(guarded(codeActions));
  connection.onCodeActionResolve(guarded(resolveCodeAction));
  connection.onExecuteCommand(guarded((_, params, token) => executeCommand(session, refresher, params, token)));
}
