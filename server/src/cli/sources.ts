// From the paths and flags of a command to a workspace.
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Baselines } from "../workspace/baseline.ts";
import { openWorkspace } from "../workspace/host.ts";
import { describeFailure } from "../workspace/text-file.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { CommandError } from "./exit.ts";
import { warnAbout } from "./terminal.ts";

export interface SourceOptions {
  readonly exclude?: readonly string[];
  readonly includeGenerated?: boolean;
  readonly define?: readonly string[];
  readonly framework?: string;
}

const CHECKABLE_FILE = /\.(?:cs|csproj|sln|slnx|slnf)$/i;
const PREPROCESSOR_SYMBOL = /^[\p{L}_][\p{L}\p{N}_]*$/u;

/**
 * Leave the interpreter early, and optimize late. Later versions lack these flags, and have a quicker compiler for code
 * that is only warm.
 */
const NODE_20_FLAGS = [
  "--interrupt-budget=330000",
  "--interrupt-budget-for-feedback-allocation=100",
  "--interrupt-budget-factor-for-feedback-allocation=1",
  "--no-baseline-batch-compilation",
];

/**
 * A command ends before V8's usual optimizing has paid for itself. Not inlining, and waiting longer before optimizing,
 * saves over a third of the processor time. Pretenuring throws optimized code away whenever it changes its mind.
 * The young heap gets its full size at once.
 */
const SHORT_RUN_FLAGS = [
  "--semi-space-growth-factor=16",
  "--no-turbo-inlining",
  "--no-turbo-inline-array-builtins",
  "--no-allocation-site-pretenuring",
  ...(process.versions.node.startsWith("20.") ? NODE_20_FLAGS : []),
];

/** Absolute paths, all of which exist. */
export function rootsOf(paths: readonly string[]): string[] {
  return (paths.length > 0 ? paths : ["."]).map((path) => {
    if (!isFolder(path) && !CHECKABLE_FILE.test(path)) {
      throw new CommandError(`${path}: it is not a folder or a .cs, .csproj, .sln, .slnx or .slnf file`);
    }
    return resolve(path);
  });
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch (error) {
    throw new CommandError(`${path}: ${describeFailure(error)}`);
  }
}

export function openSources(roots: readonly string[], options: SourceOptions): Promise<Workspace> {
  // The compiler's own -define takes a list.
  const defines = options.define?.flatMap((list) => list.split(/[;,]/)).filter(Boolean);
  const wrong = defines?.find((symbol) => !PREPROCESSOR_SYMBOL.test(symbol));
  if (wrong !== undefined) throw new CommandError(`--define: '${wrong}' is not a preprocessor symbol`);
  for (const flag of SHORT_RUN_FLAGS) setFlagsFromString(flag);
  return openWorkspace({
    roots,
    defines,
    framework: options.framework,
    excludes: options.exclude,
    includeGenerated: options.includeGenerated,
    onProblem: warnAbout,
  });
}

/** In a pipeline, going on without a baseline would bury the new findings under all the old ones. */
export function strictBaselines(): Baselines {
  return new Baselines((message) => {
    throw new CommandError(message);
  });
}
