// Tells the files that tools wrote, as the C# compiler does, and those whose types a tool completes.
import { basename, dirname } from "node:path";
import type { SourceFile } from "../syntax/source-file.ts";
import type { Disk } from "./disk.ts";

const MARKUP = ["razor", "xaml", "axaml", "cshtml", "aspx", "ascx", "asax", "asmx", "master"];
const MARKUP_NAME = new RegExp(`\\.(${MARKUP.join("|")})$`, "i");

export function hasGeneratedName(path: string): boolean {
  return /^TemporaryGeneratedFile_|\.(designer|generated|g|g\.i)\.cs$/i.test(basename(path));
}

/** Only the comments before the first token count. */
export function hasGeneratedHeader({ text, comments, directives }: SourceFile): boolean {
  let end = 0;
  for (const comment of comments) {
    const gap = text.slice(end, comment.start);
    const code = directives.length > 0 ? gap.replace(/#.*/g, "") : gap;
    if (code.trim() !== "") return false;
    if (/<auto-?generated/i.test(text.slice(comment.start, comment.end))) return true;
    end = comment.end;
  }
  return false;
}

export function isMarkup(name: string): boolean {
  return MARKUP_NAME.test(name);
}

/** The sources behind a page or a control: `Counter.razor.cs`, or `Counter.cs` beside `Counter.razor`. */
export function sourcesWithMarkup(disk: Disk, sources: readonly string[]): string[] {
  const folders = new Set(sources.map((source) => dirname(source)));
  const markup = [...folders].flatMap((folder) => disk.filesIn(folder, isMarkup));
  const stems = new Set(markup.map((path) => path.replace(MARKUP_NAME, "")));
  return sources.filter((source) => {
    const stem = source.slice(0, -".cs".length);
    return isMarkup(stem) || stems.has(stem);
  });
}
