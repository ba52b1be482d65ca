import type { CreateFile, TextDocumentEdit, TextEdit, WorkspaceEdit } from "vscode-languageserver/node";
import type { Span } from "../syntax/span.ts";
import type { LinedText } from "./positions.ts";
import type { Session } from "./session.ts";

export interface FileEdit extends Span {
  readonly file: LinedText & { readonly path: string };
  readonly text: string;
}

/** Where the client takes versions, an edit carries them, so that it cannot land on a text that has since changed. */
export function workspaceEditOf(session: Session, edits: readonly FileEdit[], newFile?: string): WorkspaceEdit {
  const { client, documents, positions } = session;
  const byPath = new Map<string, TextEdit[]>();
  for (const edit of edits) {
    if (edit.start === edit.end && edit.text === "") continue;
    const ofFile = byPath.get(edit.file.path) ?? [];
    ofFile.push({ range: positions.rangeOf(edit.file, edit), newText: edit.text });
    byPath.set(edit.file.path, ofFile);
  }
  if (!client.takesDocumentChanges) {
    return { changes: Object.fromEntries([...byPath].map(([path, ofFile]) => [documents.uriOf(path), ofFile])) };
  }
  const creations: CreateFile[] = newFile
    ? [{ kind: "create", uri: documents.uriOf(newFile), options: { ignoreIfExists: true } }]
    : [];
  const changes = [...byPath].map(
    ([path, ofFile]): TextDocumentEdit => ({
      textDocument: { uri: documents.uriOf(path), version: documents.get(path)?.version ?? null },
      edits: ofFile,
    }),
  );
  return { documentChanges: [...creations, ...changes] };
}
