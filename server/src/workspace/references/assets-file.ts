// Reads `project.assets.json`, in which a restore records every package that a project compiles against.
import { join, resolve } from "node:path";
import { entriesOf, keysOf, parseJson, property, stringsIn } from "../json.ts";
import type { ProjectFiles } from "../msbuild/evaluation.ts";
import { isSameTarget, parseTarget, type TargetFramework } from "../msbuild/target-framework.ts";
import { hasExtension, sameText } from "../paths.ts";
import type { Package } from "./packages.ts";

/** The packages for a target, direct and transitive. `cache` serves a file that was written on another machine. */
export function readAssetsFile(files: ProjectFiles, path: string, target: TargetFramework, cache: string): Package[] {
  const assets = parseJson(files, path);
  const folders = [...keysOf(property(assets, "packageFolders")).map((folder) => resolve(folder)), cache];
  // A key with a slash is for one runtime, and repeats the compile assets of the key without.
  const [, libraries] =
    entriesOf(property(assets, "targets")).find(
      ([key]) => !key.includes("/") && (sameText(key, target.name) || isSameTarget(parseTarget(key), target)),
    ) ?? [];

  return entriesOf(libraries).flatMap(([key, library]) => {
    if (property(library, "type") !== "package") return [];
    const place = String(property(property(property(assets, "libraries"), key), "path") ?? key);
    const compiled = keysOf(property(library, "compile")).filter((file) => hasExtension(file, ".dll", ".exe"));
    const assemblies = compiled.flatMap(
      (file) => folders.flatMap((folder) => files.disk.findFile(join(folder, place, file)) ?? []).at(0) ?? [],
    );
    return {
      name: key.replace(/\/.*/, ""),
      isFound: assemblies.length === compiled.length,
      assemblies,
      frameworks: stringsIn(property(library, "frameworkReferences")),
    };
  });
}
