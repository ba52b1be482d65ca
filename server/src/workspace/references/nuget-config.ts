// Where NuGet puts the packages of a project.
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import type { ProjectFiles } from "../msbuild/evaluation.ts";
import { childOf, foldersFrom, resolveWritten, sameText } from "../paths.ts";
import { findSolutionsAbove } from "../projects/solution.ts";
import { descendants } from "../xml.ts";

/** The folder of all packages on the machine, in which each is at `name/version`. */
export function packageCacheOf(files: ProjectFiles, projectFolder: string): string {
  const fromEnvironment = process.env.NUGET_PACKAGES;
  if (fromEnvironment) return resolve(fromEnvironment);
  return configuredFolder(files, projectFolder, "globalPackagesFolder") ?? join(homedir(), ".nuget", "packages");
}

/** The solution's own folder for `packages.config`, in which each package is at `Name.Version`. */
export function packageRepositoryOf(files: ProjectFiles, projectFolder: string): string {
  const [solution] = findSolutionsAbove(files.disk, projectFolder);
  return (
    configuredFolder(files, projectFolder, "repositoryPath") ?? join(dirname(solution ?? projectFolder), "packages")
  );
}

function configuredFolder({ disk, xml }: ProjectFiles, projectFolder: string, key: string): string | undefined {
  for (const folder of foldersFrom(projectFolder)) {
    const path = disk.findFile(childOf(folder, "nuget.config"));
    const settings = path ? descendants(xml.read(path), "config").flatMap(({ children }) => children) : [];
    const value = settings.find(({ attributes }) => sameText(attributes.key ?? "", key))?.attributes.value;
    if (value) return resolveWritten(folder, value);
  }
  return undefined;
}
