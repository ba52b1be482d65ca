import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export function programOnPath(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
  if (!found) throw new Error(`${names[0]} is not on the PATH: see "Testing" in docs/editors.md.`);
  return found;
}

/** An environment in which a program neither reads nor writes the user's own configuration. */
export function isolatedIn(home) {
  const folders = ["CONFIG", "DATA", "STATE", "CACHE"].map((kind) => [
    `XDG_${kind}_HOME`,
    join(home, kind.toLowerCase()),
  ]);
  return { ...process.env, HOME: home, ...Object.fromEntries(folders) };
}
