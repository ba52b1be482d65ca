// Reads a text file, and writes it back changed without harm to its encoding, its permissions or another's edit.
import { randomUUID } from "node:crypto";
import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { type Decoded, decode } from "./encoding.ts";

/** No one writes a source this long. A higher limit lets a data dump take the memory that the other files need. */
export const MAX_TEXT_BYTES = 16 * 1024 * 1024;

export interface TextFile extends Decoded {
  readonly path: string;
}

/** Why a file was not read or not written, in words that follow its path: "it is not a text file". */
export interface Refusal {
  readonly refused: string;
}

export function readTextFile(path: string, maxBytes: number = MAX_TEXT_BYTES): TextFile | Refusal {
  try {
    const stats = statSync(path);
    // Reading a pipe or a device might never end.
    if (!stats.isFile()) return { refused: "it is not a regular file" };
    if (stats.size >= maxBytes) return { refused: `it is ${maxBytes / 1024 / 1024} MB or larger` };
    const decoded = decode(readFileSync(path));
    return decoded ? { path, ...decoded } : { refused: "it is not a text file" };
  } catch (error) {
    return { refused: describeFailure(error) };
  }
}

/** Replaces the file in one step, through any symbolic link. Every byte of unchanged text stays as it was. */
export function writeTextFile(original: TextFile, text: string): Refusal | undefined {
  const bytes = original.encode(text);
  if (!bytes) return { refused: "its encoding lacks a character of the new text" };
  let temporary: string | undefined;
  try {
    const target = realpathSync(original.path);
    // A rename would replace a read-only file without complaint.
    accessSync(target, constants.W_OK);
    const stats = statSync(target);
    const expected = original.encode(original.text);
    if (!expected || !readFileSync(target).equals(expected)) return { refused: "it has changed since it was read" };
    if (stats.nlink > 1) {
      // A rename would part the file from its other names.
      writeFileSync(target, bytes);
      return undefined;
    }
    temporary = join(dirname(target), `.${randomUUID()}.tmp`);
    writeFileSync(temporary, bytes, { flag: "wx", mode: stats.mode });
    copyOwner(stats, temporary);
    chmodSync(temporary, stats.mode);
    renameSync(temporary, target);
    return undefined;
  } catch (error) {
    if (temporary) rmSync(temporary, { force: true });
    return { refused: describeFailure(error) };
  }
}

function copyOwner({ uid, gid }: Stats, path: string): void {
  try {
    chownSync(path, uid, gid);
  } catch {
    // Only the administrator may give a file away; for anyone else it becomes theirs, as after saving in an editor.
  }
}

const FAILURES: Readonly<Record<string, string>> = {
  ENOENT: "it does not exist",
  ENOTDIR: "it does not exist",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "its file system is read-only",
  ELOOP: "it is a loop of symbolic links",
  ENOSPC: "the disk is full",
};

/** Words for an error of the file system, without the path that Node puts in its own. */
export function describeFailure(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return FAILURES[code ?? ""] ?? message;
}
