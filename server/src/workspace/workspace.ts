// The one analysis host, under both the command line and the language server. It is lazy: opening it reads nothing,
// and a question about one file reads only the projects that the answer needs. Paths are absolute, as the system
// spells them. Any other name, such as that of an untitled buffer, stands for a file that exists only as an overlay.
import type { Program } from "../lifetime/program.ts";
import type { FileResult, RuleFilter } from "../rules/driver.ts";
import type { Steps } from "../rules/steps.ts";
import type { Compilation } from "../semantics/compilation.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import type { Settings } from "./settings/settings.ts";
import type { TextFile } from "./text-file.ts";

export interface WorkspaceOptions {
  /** Folders, C# files, projects and solutions. */
  readonly roots: readonly string[];
  /** The target framework to read where a project has several, such as "net48". Otherwise it is the newest. */
  readonly framework?: string | undefined;
  /** Preprocessor symbols on top of each project's own. */
  readonly defines?: readonly string[] | undefined;
  /** Globs for files that are read but not reported on, relative to the working directory or to a root. */
  readonly excludes?: readonly string[] | undefined;
  readonly includeGenerated?: boolean | undefined;
  /** Called once for each problem, when it is met. */
  readonly onProblem?: ((problem: Problem) => void) | undefined;
  /** Called before the sources of a project are read, with the project's name. */
  readonly onProgress?: ((project: string) => void) | undefined;
}

/** A file that could not be used, or only in part. The rest is still checked. */
export interface Problem {
  readonly path: string;
  /** From 1. Missing when the problem is with the whole file. */
  readonly line?: number;
  /** The cause, to be shown after the path: "skipped: it is not a text file". */
  readonly message: string;
}

/** Something that a project refers to and that was not found. Calls into it are not checked. */
export interface UnresolvedReference {
  readonly kind: "project" | "framework" | "package" | "assembly" | "namespace" | "type";
  readonly name: string;
  /** One sentence on what to do about it. References that have the same cause have the same advice. */
  readonly advice: string;
}

/** A file as its project sees it. It holds until the next change to the workspace. */
export interface FileContext {
  readonly file: SourceFile;
  readonly compilation: Compilation;
  readonly program: Program;
  readonly settings: Settings;
  readonly isGenerated: boolean;
  /** False for a file that is generated, excluded, or left out by the project around it. */
  readonly isReported: boolean;
  /** The `.csproj` in whose scope the file is read. */
  readonly projectPath: string | undefined;
}

export interface CheckedFile extends FileResult {
  readonly context: FileContext;
}

export interface Workspace {
  /**
   * The files under the roots to report on, each once, in the order that keeps the least in memory. It reads projects
   * but no sources, so a file that only its header marks as generated is still listed.
   */
  listFiles(): Steps<string[]>;
  /** The same files in the same order, with those of one project together. */
  listFilesByProject(): Steps<string[][]>;
  /** Reads what a file needs. There is no context for a file that cannot be read. */
  contextOf(path: string): Steps<FileContext | undefined>;
  /** Yields between files while it reads, then between members. No result for a file that is not reported on. */
  check(path: string, isWanted?: RuleFilter): Steps<CheckedFile | undefined>;
  /** The file as it was last read from disk, which `writeTextFile` needs. */
  diskFile(path: string): TextFile | undefined;

  /** Makes `text` stand for the file until `closeOverlay`. Further calls reparse only what differs. */
  setOverlay(path: string, text: string): void;
  closeOverlay(path: string): void;
  /** Takes note of files or folders that were created, changed or deleted. False when no answer can have changed. */
  pathsChanged(paths: readonly string[]): boolean;
  setRoots(roots: readonly string[]): void;

  /** What has gone wrong in all that was read so far, sorted by path. */
  problems(): Problem[];
  /** What is missing for the files that were asked about so far, sorted by kind and name. */
  unresolvedReferences(): UnresolvedReference[];
  /** Frees the parser's memory for open overlays. */
  dispose(): void;
}
