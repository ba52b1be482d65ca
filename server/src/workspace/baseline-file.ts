// The baseline on disk: versioned JSON, with paths relative to the file, and an entry a line so that merges are easy.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { describeFailure, type Refusal, readTextFile, writeTextFile } from "./text-file.ts";

export const BASELINE_VERSION = 1;

/** Room for a million entries. */
const MAX_BASELINE_BYTES = 256 * 1024 * 1024;

export interface BaselineEntry {
  /** Absolute. */
  readonly path: string;
  readonly code: string;
  readonly fingerprint: string;
  /** Only for people who read the file. */
  readonly message: string;
}

export function readBaseline(path: string): BaselineEntry[] | Refusal {
  const file = readTextFile(path, MAX_BASELINE_BYTES);
  return "refused" in file ? file : parse(file.text, dirname(path));
}

/**
 * Writes `entries`, and those of the file's present entries that `keeps` accepts. A file that is not a baseline which
 * this version can read is left as it is.
 */
export function writeBaseline(
  path: string,
  entries: readonly BaselineEntry[],
  keeps: (entry: BaselineEntry) => boolean,
): Refusal | undefined {
  const folder = dirname(path);
  if (!existsSync(path)) return create(path, print(entries, folder));
  const file = readTextFile(path, MAX_BASELINE_BYTES);
  if ("refused" in file) return file;
  const present = file.text === "" ? [] : parse(file.text, folder);
  if ("refused" in present) return present;
  return writeTextFile(file, print([...present.filter(keeps), ...entries], folder));
}

function create(path: string, text: string): Refusal | undefined {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag: "wx" });
    return undefined;
  } catch (error) {
    return { refused: describeFailure(error) };
  }
}

function parse(text: string, folder: string): BaselineEntry[] | Refusal {
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch {
    return { refused: /^<{7} /m.test(text) ? "it has an unresolved merge conflict" : "it is not valid JSON" };
  }
  const { version, findings } = isRecord(content) ? content : ({} as Record<string, unknown>);
  if (typeof version === "number" && version > BASELINE_VERSION) {
    return { refused: `its format is version ${version}, and a newer disposal-ls is needed to read that` };
  }
  if (version !== BASELINE_VERSION || !Array.isArray(findings)) return { refused: "it is not a disposal-ls baseline" };
  const entries: BaselineEntry[] = [];
  for (const entry of findings) {
    const { path, code, fingerprint, message } = isRecord(entry) ? entry : ({} as Record<string, unknown>);
    if (typeof path !== "string" || typeof code !== "string" || typeof fingerprint !== "string") {
      return { refused: `its entry ${entries.length + 1} lacks a path, a code or a fingerprint` };
    }
    entries.push({ path: resolve(folder, path), code, fingerprint, message: String(message ?? "") });
  }
  return entries;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function print(entries: readonly BaselineEntry[], folder: string): string {
  const lines = entries
    .map(({ path, code, fingerprint, message }) => {
      const portablePath = relative(folder, path).replaceAll(sep, "/");
      return `\n    ${JSON.stringify({ path: portablePath, code, fingerprint, message })}`;
    })
    .sort();
  const list = lines.length === 0 ? "[]" : `[${lines.join(",")}\n  ]`;
  return `{\n  "version": ${BASELINE_VERSION},\n  "findings": ${list}\n}\n`;
}
