import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const UNFINISHED = ".unfinished";

export function filesUnder(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
}

/**
 * Makes a folder hold exactly `files`, a map from relative path to content. Each file is replaced in one step, and
 * only if it differs, so that a running server and a second build never see half of one.
 */
export function syncFolder(folder, files) {
  const wanted = new Map([...files].map(([name, content]) => [join(folder, name), Buffer.from(content)]));
  for (const [path, content] of wanted) {
    if (existsSync(path) && readFileSync(path).equals(content)) continue;
    const temporary = `${path}.${process.pid}${UNFINISHED}`;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(temporary, content, { mode: content.toString("latin1", 0, 2) === "#!" ? 0o755 : 0o644 });
    renameSync(temporary, path);
  }
  for (const path of filesUnder(folder)) {
    if (!wanted.has(path) && !path.endsWith(UNFINISHED)) rmSync(path, { force: true });
  }
}
