import type { Body, BodyRef, CompilationUnit } from "./ast.ts";
import type { LineMap } from "./line-map.ts";
import type { Span } from "./span.ts";

/** One version of one file, parsed. It never changes, and it holds no WebAssembly memory. */
export interface SourceFile {
  readonly path: string;
  readonly text: string;
  readonly lines: LineMap;
  /** The declarations. They refer to their bodies, which `body` lowers. */
  readonly unit: CompilationUnit;
  /** The comments of active code in source order, with their delimiters and without a final line break. */
  readonly comments: readonly Span[];
  readonly pragmas: readonly PragmaWarning[];
  readonly nullableDirectives: readonly NullableDirective[];
  /** Each directive outside the inactive regions, from its `#` to the end of its line. */
  readonly directives: readonly Directive[];
  /** The whole lines that an `#if`, `#elif` or `#else` leaves out. */
  readonly inactiveRegions: readonly Span[];
  /** Whether any code is broken or nested too deep. The first use may have to lower every body. */
  readonly hasSyntaxErrors: boolean;
  /** Lowers a body. Each call makes new nodes and the file keeps none, so a caller that compares nodes keeps them. */
  body<Kind extends Body["kind"]>(ref: BodyRef<Kind>): Extract<Body, { kind: Kind }> | SkippedBody;
}

/** Tell it from a body with `"skipped" in result`. */
export interface SkippedBody {
  readonly skipped: "syntax-error" | "too-deep";
}

export interface Directive extends Span {
  /** The word after the `#`, such as `if` or `region`. */
  readonly name: string;
}

/** `#pragma warning disable A, B` or `restore`. */
export interface PragmaWarning extends Span {
  readonly action: "disable" | "restore";
  /** As written. Empty when the directive is about all warnings. */
  readonly codes: readonly string[];
}

export interface NullableDirective extends Span {
  readonly action: "enable" | "disable" | "restore";
  /** Absent when the directive sets both. */
  readonly target: "annotations" | "warnings" | undefined;
}

export function textAt({ text }: SourceFile, { start, end }: Span): string {
  return text.slice(start, end);
}
