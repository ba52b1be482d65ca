import type { Graph } from "../flow/graph.ts";
import type { Program } from "../lifetime/program.ts";
import type { Compilation } from "../semantics/compilation.ts";
import type { TypeSymbol } from "../semantics/symbols.ts";
import type { SourceFile } from "../syntax/source-file.ts";

/** The `.editorconfig` properties that apply to one file, with keys in lower case. */
export type EditorConfig = ReadonlyMap<string, string>;

export interface Site {
  readonly program: Program;
  readonly compilation: Compilation;
  /** Asked only where the file itself does not show its style. */
  readonly editorConfigOf?: (file: SourceFile) => EditorConfig;
}

/** The body in which a finding lies. The spans of a request are in its file. */
export interface BodySite extends Site {
  readonly graph: Graph;
}

/** The type that a finding is about. */
export interface TypeSite extends Site {
  readonly type: TypeSymbol;
}
