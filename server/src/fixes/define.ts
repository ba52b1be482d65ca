import type { SourceFile } from "../syntax/source-file.ts";
import type { Fix, TextEdit } from "./fix.ts";
import type { BodySite, Site, TypeSite } from "./site.ts";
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

/** A fix that changes how a type is disposed. Two of them are never applied to one type at once. */
export function defineTypeFix(site: TypeSite, title: string, isSafe: boolean, plan: Plan): Fix {
  return defineFix(site, title, isSafe, (editors) => {
    const edited = new Set<SourceFile>();
    plan((file) => {
      edited.add(file);
      return editors(file);
    });
    for (const { file, name } of site.type.declarations) if (edited.has(file)) editors(file).claim(name.start);
  });
}
