import { type ClientCapabilities, MarkupKind } from "vscode-languageserver/node";
import type { ExperimentalCapabilities } from "../../../shared/protocol.ts";
import type { Encoding } from "./positions.ts";

/** What the editor has said that it can do. */
export interface ClientProfile {
  readonly encoding: Encoding;
  readonly markup: MarkupKind;
  readonly pullsDiagnostics: boolean;
  readonly refreshesDiagnostics: boolean;
  readonly refreshesInlayHints: boolean;
  readonly resolvesEdits: boolean;
  readonly takesDocumentChanges: boolean;
  readonly createsFiles: boolean;
  readonly showsDocuments: boolean;
  readonly answersConfiguration: boolean;
  readonly registersConfiguration: boolean;
  readonly watchesFiles: boolean;
  readonly showsStatus: boolean;
  readonly savesFiles: boolean;
}

/** UTF-16 comes first because it needs no conversion. */
const ENCODINGS: readonly Encoding[] = ["utf-16", "utf-8", "utf-32"];

export function profileOf({
  general,
  textDocument,
  workspace,
  window,
  experimental,
}: ClientCapabilities): ClientProfile {
  const own: ExperimentalCapabilities | undefined = experimental;
  const takesDocumentChanges = workspace?.workspaceEdit?.documentChanges === true;
  return {
    encoding: ENCODINGS.find((encoding) => general?.positionEncodings?.includes(encoding)) ?? "utf-16",
    markup:
      textDocument?.hover?.contentFormat?.[0] === MarkupKind.Markdown ? MarkupKind.Markdown : MarkupKind.PlainText,
    pullsDiagnostics: Boolean(textDocument?.diagnostic),
    refreshesDiagnostics: workspace?.diagnostics?.refreshSupport === true,
    refreshesInlayHints: workspace?.inlayHint?.refreshSupport === true,
    resolvesEdits: textDocument?.codeAction?.resolveSupport?.properties?.includes("edit") === true,
    takesDocumentChanges,
    createsFiles: takesDocumentChanges && workspace?.workspaceEdit?.resourceOperations?.includes("create") === true,
    showsDocuments: window?.showDocument?.support === true,
    answersConfiguration: workspace?.configuration === true,
    registersConfiguration: workspace?.didChangeConfiguration?.dynamicRegistration === true,
    watchesFiles: workspace?.didChangeWatchedFiles?.dynamicRegistration === true,
    showsStatus: own?.disposalStatus === true,
    savesFiles: own?.disposalSave === true,
  };
}
