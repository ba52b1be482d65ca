import {
  CancellationTokenSource,
  ConfigurationTarget,
  type DecorationOptions,
  Disposable,
  languages,
  OverviewRulerLane,
  type Range,
  type TextEditor,
  ThemeColor,
  window,
  workspace,
} from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { LIFETIME_REQUEST, type Lifetime, SETTINGS_SECTION } from "../../shared/protocol.ts";
import { CSHARP_FILES } from "./client.ts";

const SWITCH = "lifetimeView.enabled";
/** How long the cursor must rest. Less makes the view flicker as the cursor passes over names; more feels sluggish. */
const REST_MILLISECONDS = 150;

function isEnabled(): boolean {
  return workspace.getConfiguration(SETTINGS_SECTION).get(SWITCH, true);
}

export async function toggleLifetimeView(): Promise<void> {
  const settings = workspace.getConfiguration(SETTINGS_SECTION);
  // A value in the workspace's settings would hide a change to the user's.
  const inWorkspace = settings.inspect(SWITCH)?.workspaceValue !== undefined;
  await settings.update(SWITCH, !isEnabled(), inWorkspace ? ConfigurationTarget.Workspace : ConfigurationTarget.Global);
}

/** Draws the live range of the object under the cursor. */
export class LifetimeView {
  readonly #client: LanguageClient;
  readonly #resources: Disposable;
  #timer: NodeJS.Timeout | undefined;
  #request: CancellationTokenSource | undefined;

  readonly #live = window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new ThemeColor("disposal.liveRangeBackground"),
    borderColor: new ThemeColor("disposal.liveRangeBorder"),
    borderStyle: "solid",
    borderWidth: "0 0 0 3px",
  });
  readonly #lastUse = window.createTextEditorDecorationType({
    borderColor: new ThemeColor("disposal.lastUseBorder"),
    borderStyle: "solid",
    borderWidth: "1px",
    borderRadius: "3px",
    overviewRulerColor: new ThemeColor("disposal.lastUseBorder"),
    overviewRulerLane: OverviewRulerLane.Center,
  });
  readonly #label = window.createTextEditorDecorationType({
    after: { color: new ThemeColor("disposal.lifetimeLabelForeground"), fontStyle: "italic", margin: "0 0 0 2em" },
  });

  constructor(client: LanguageClient) {
    this.#client = client;
    const schedule = (): void => this.#schedule();
    this.#resources = Disposable.from(
      this.#live,
      this.#lastUse,
      this.#label,
      client.onDidChangeState(schedule),
      window.onDidChangeActiveTextEditor(schedule),
      window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor === window.activeTextEditor) schedule();
      }),
      workspace.onDidChangeTextDocument(({ document }) => {
        if (document === window.activeTextEditor?.document) schedule();
      }),
      workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration(SETTINGS_SECTION)) schedule();
      }),
    );
  }

  dispose(): void {
    this.#cancel();
    this.#resources.dispose();
  }

  #cancel(): void {
    clearTimeout(this.#timer);
    this.#request?.cancel();
  }

  #schedule(): void {
    this.#cancel();
    this.#timer = setTimeout(() => void this.#update(), REST_MILLISECONDS);
  }

  async #update(): Promise<void> {
    const request = new CancellationTokenSource();
    this.#request = request;
    const active = window.activeTextEditor;
    const lifetime = active ? await this.#lifetimeAtCursor(active, request) : null;
    if (request.token.isCancellationRequested) return;
    for (const editor of window.visibleTextEditors) this.#draw(editor, editor === active ? lifetime : null);
  }

  async #lifetimeAtCursor(editor: TextEditor, { token }: CancellationTokenSource): Promise<Lifetime | null> {
    const { document, selection } = editor;
    if (!isEnabled() || !this.#client.isRunning() || languages.match(CSHARP_FILES, document) === 0) return null;
    const params = this.#client.code2ProtocolConverter.asTextDocumentPositionParams(document, selection.active);
    // The server logs its own failures, and a cancelled request is no failure.
    return this.#client.sendRequest<Lifetime | null>(LIFETIME_REQUEST, params, token).catch(() => null);
  }

  #draw(editor: TextEditor, lifetime: Lifetime | null): void {
    const rangesOf = (key: "liveRanges" | "lastUses" | "collectableAt"): Range[] =>
      lifetime?.[key].map((range) => this.#client.protocol2CodeConverter.asRange(range)) ?? [];
    // Whole-line backgrounds add up where they overlap, so each line is drawn once.
    const liveLines = new Set(rangesOf("liveRanges").flatMap(linesOf));
    const lastUses = rangesOf("lastUses");
    editor.setDecorations(
      this.#live,
      [...liveLines].map((line) => editor.document.lineAt(line).range),
    );
    editor.setDecorations(this.#lastUse, lastUses);
    editor.setDecorations(
      this.#label,
      lifetime ? labels(editor, lifetime.name, lastUses, rangesOf("collectableAt")) : [],
    );
  }
}

function linesOf({ start, end }: Range): number[] {
  return Array.from({ length: end.line - start.line + 1 }, (_, index) => start.line + index);
}

/** One label at the end of each line on which something happens to the object. */
function labels(editor: TextEditor, name: string, lastUses: Range[], collectableAt: Range[]): DecorationOptions[] {
  const used = new Set(lastUses.map(({ end }) => end.line));
  return [...new Set([...used, ...collectableAt.map(({ end }) => end.line)])].map((line) => {
    const { end } = editor.document.lineAt(line).range;
    const text = used.has(line) ? `last use of ${name}` : `${name} may be collected from here`;
    return {
      range: editor.document.lineAt(line).range.with(end),
      renderOptions: { after: { contentText: `← ${text}` } },
    };
  });
}
