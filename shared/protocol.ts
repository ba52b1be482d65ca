// What the server adds to the Language Server Protocol. docs/protocol.md describes it for the authors of other clients.
import type { Diagnostic, Range } from "vscode-languageserver";

/** Takes `{ textDocument, position }` and answers a `Lifetime` or `null`. */
export const LIFETIME_REQUEST = "disposal/lifetime";

/** The life of the object that a local, a parameter, `this` or a `new` holds at one position. */
export interface Lifetime {
  readonly name: string;
  readonly state: "collectable" | "escapes" | "unknown";
  readonly reason: string;
  /** The last use on each normal path. */
  readonly lastUses: readonly Range[];
  /** The earliest point on each path where the collector may take the object. */
  readonly collectableAt: readonly Range[];
  readonly liveRanges: readonly Range[];
}

/** Carries a `Status`, to a client that has the capability `experimental.disposalStatus`. */
export const STATUS_NOTIFICATION = "disposal/status";

export interface Status {
  readonly busy: boolean;
  /** Whatever makes the findings incomplete, such as missing packages or a misspelt setting. Plain text. */
  readonly problems: readonly string[];
}

export interface ExperimentalCapabilities {
  readonly disposalStatus?: boolean;
  /** The client runs `SAVE_COMMAND` itself. */
  readonly disposalSave?: boolean;
}

/** Takes a URI. It follows an edit to `.editorconfig`, which takes effect only once the file is saved. */
export const SAVE_COMMAND = "disposal.save";

/** Takes no argument and answers a `WorkspaceReport`, or `null` when it was cancelled. */
export const CHECK_WORKSPACE_COMMAND = "disposal.checkWorkspace";

export interface WorkspaceReport {
  readonly checkedFiles: number;
  /** The files that have findings. */
  readonly documents: readonly { readonly uri: string; readonly diagnostics: readonly Diagnostic[] }[];
}

/** Takes a rule's code or name, and shows the rule's page. */
export const EXPLAIN_COMMAND = "disposal.explain";

/** The section of the editor's configuration that holds `EditorSettings`. */
export const SETTINGS_SECTION = "disposal";

export interface EditorSettings {
  readonly hover?: { readonly enabled?: boolean };
  readonly inlayHints?: { readonly enabled?: boolean };
  /** The target framework to check in projects that have several. */
  readonly framework?: string;
}
