import type { SourceFile } from "../syntax/source-file.ts";
import type { Fix, TextEdit } from "./fix.ts";
import type { BodySite, Site } from "./site.ts";
import { Editor } from "./text/editor.ts";

/** Gives the editor of a file, as the parts of a type may be in several. */
export type Editors = (file: SourceFile) => Editor;

/** Changes that have been found possible, and are worked out only when someone wants the edits. */
export type Plan = (editors: Editors) => void;

export function defineFix(site: Site, title: string, isSafe: boolean, plan: Plan): Fix {
  return {
    title,
    safety: isSafe ? "safe" : "unsafe",
    edits(): TextEdit[] {
      const editors = new Map<SourceFile, Editor>();
      plan((file) => {
        const editor = editors.get(file) ?? new Editor(site, file);
        editors.set(file, editor);
        return editor;
      });
      return [...editors.values()].flatMap((editor) => editor.finish());
    },
  };
}

/** A fix that edits only the file of the body. */
export function defineBodyFix(site: BodySite, title: string, isSafe: boolean, edit: (editor: Editor) => void): Fix {
  return defineFix(site, title, isSafe, (editors) => edit(editors(site.graph.body.file)));
}
