// What the lifetime view shows, as plain data. All spans are in the file that was asked about.
import type { Compilation } from "../../../semantics/compilation.ts";
import type { SourceFile } from "../../../syntax/source-file.ts";
import type { Span } from "../../../syntax/span.ts";
import type { Program } from "../../program.ts";

export interface FileContext {
  readonly program: Program;
  readonly compilation: Compilation;
  readonly file: SourceFile;
}

/** One short line. A plain string is our own prose; `code` is text from the user's source, and has no line break. */
export type TextLine = readonly (string | { readonly code: string })[];

export interface ObjectLifetime {
  /** The variable's name, `this`, or `new T` for an object that has no variable. */
  readonly name: string;
  /** The name or the `new` that stands for the object. */
  readonly at: Span;
  readonly state: "collectable" | "escapes" | "unknown";
  /** One sentence of plain text. */
  readonly reason: string;
  readonly isFinalizable: boolean;
  /** The last use on each normal path, in source order. Empty unless the object is collectable. */
  readonly lastUses: readonly Span[];
  /** The earliest point on each path. It is empty where it lies between statements or at the start of a branch. */
  readonly collectableAt: readonly Span[];
  /** Sorted and apart from each other. */
  readonly liveRanges: readonly Span[];
  /** Where it is returned, stored or given to code that could not be resolved. Empty when it is collectable. */
  readonly escapesAt: readonly Span[];
}

export interface LifetimeHover extends ObjectLifetime {
  readonly lines: readonly TextLine[];
}

/** The point from which a finalizer may run. */
export interface CollectionMark {
  readonly offset: number;
  /** Plain text, such as "mesh collectable". */
  readonly label: string;
  readonly tooltip: TextLine;
}

export interface MethodLanes {
  /** Such as "Mesh.Simplify". */
  readonly name: string;
  /** The whole declaration. */
  readonly span: Span;
  /** `this`, the parameters, then the other objects in source order. */
  readonly lanes: readonly ObjectLifetime[];
}
