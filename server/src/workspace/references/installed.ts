// Finds reference assemblies that we do not bundle, where an SDK, Visual Studio or Mono has installed them.
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import type { Disk } from "../disk.ts";
import { dottedVersion, majorOf, type TargetFramework } from "../msbuild/target-framework.ts";
import { compareVersions } from "../msbuild/text.ts";
import { assembliesIn, findInCache } from "./packages.ts";

/** As for the `dotnet` command, DOTNET_ROOT replaces the usual places. */
function dotnetRoots(): string[] {
  const { DOTNET_ROOT, ProgramFiles } = process.env;
  if (DOTNET_ROOT) return [resolve(DOTNET_ROOT)];
  const shared = ["/usr/share/dotnet", "/usr/lib/dotnet", "/usr/lib64/dotnet", "/usr/local/share/dotnet"];
  return [...(ProgramFiles ? [join(ProgramFiles, "dotnet")] : shared), join(homedir(), ".dotnet")];
}

/** The assemblies of a reference pack, such as "Microsoft.WindowsDesktop.App.Ref", in the target's version or a later. */
export function findPack(disk: Disk, cache: string, name: string, target: TargetFramework): readonly string[] {
  for (const range of [`${majorOf(target)}.*`, "*"]) {
    for (const folder of [...dotnetRoots().map((root) => join(root, "packs")), cache]) {
      const pack = findInCache(disk, folder, name, range);
      const assemblies = pack ? assembliesIn(disk, pack, { ...target, version: Number.POSITIVE_INFINITY }) : [];
      if (assemblies.length > 0) return assemblies;
    }
  }
  return [];
}

/** A workload's pack has the platform's version in its name, as in "Microsoft.Android.Ref.35". */
export function findPlatformPack(disk: Disk, cache: string, target: TargetFramework): readonly string[] {
  const prefix = `microsoft.${target.platform}.ref`;
  const name = dotnetRoots()
    .flatMap((root) => disk.list(join(root, "packs")))
    .findLast((entry) => entry.name.toLowerCase().startsWith(prefix))?.name;
  return name ? findPack(disk, cache, name, target) : [];
}

/** An assembly of .NET Framework, such as PresentationFramework. */
export function findFrameworkAssembly(
  disk: Disk,
  cache: string,
  name: string,
  target: TargetFramework,
): string | undefined {
  const version = dottedVersion(target);
  const fromNuGet = findInCache(
    disk,
    cache,
    `Microsoft.NETFramework.ReferenceAssemblies.net${version.replaceAll(".", "")}`,
    "*",
  );
  const programFiles = process.env["ProgramFiles(x86)"];
  const parents = [
    ...(fromNuGet ? [join(fromNuGet, "build", ".NETFramework")] : []),
    programFiles
      ? join(programFiles, "Reference Assemblies", "Microsoft", "Framework", ".NETFramework")
      : "/usr/lib/mono",
  ];
  const distance = (folder: string): number => Math.abs(compareVersions(folder, version));
  const folders = parents
    .flatMap((parent) => disk.list(parent))
    .filter((entry) => entry.isFolder && /^(v4\.[\d.]+|4\.[\d.]+-api)$/.test(entry.name))
    .sort((left, right) => distance(left.name) - distance(right.name));
  return folders.flatMap(({ path }) => disk.findFile(join(path, `${name}.dll`)) ?? []).at(0);
}
