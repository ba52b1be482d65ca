import type { SourceFile } from "../syntax/source-file.ts";
import type { Span } from "../syntax/span.ts";

/** Replaces a span of the file's text. */
export interface TextEdit extends Span {
  readonly file: SourceFile;
  readonly text: string;
}

/** One way to repair a finding. In a list of fixes, the best comes first. */
export interface Fix {
  readonly title: string;
  /** A safe fix changes nothing but the defect. An unsafe one changes public API, or may change behaviour. */
  readonly safety: "safe" | "unsafe";
  /**
   * Computed on demand. The edits neither overlap nor touch. Those of two fixes touch when the fixes must not be
   * applied together, for which an edit may be empty.
   */
  edits(): readonly TextEdit[];
}
