// Reads which C# projects a solution lists: `.sln`, its XML successor `.slnx`, or the filter `.slnf`.
import { dirname } from "node:path";
import type { Disk } from "../disk.ts";
import { parseJson, property, stringsIn } from "../json.ts";
import type { ProjectFiles } from "../msbuild/evaluation.ts";
import { foldersFrom, hasExtension, resolveWritten } from "../paths.ts";
import { descendants } from "../xml.ts";

export function isSolution(path: string): boolean {
  return hasExtension(path, ".sln", ".slnx", ".slnf");
}

export function isProject(path: string): boolean {
  return hasExtension(path, ".csproj");
}

/** The solutions in the nearest folder that has any. */
export function findSolutionsAbove(disk: Disk, folder: string): readonly string[] {
  for (const each of foldersFrom(folder)) {
    const solutions = disk.filesIn(each, isSolution);
    if (solutions.length > 0) return solutions;
  }
  return [];
}

/** A project that is listed but absent is reported. */
export function readSolution(files: ProjectFiles, path: string): string[] {
  return writtenProjects(files, path).flatMap(([folder, written]) => {
    if (!isProject(written)) return [];
    const project = files.disk.findFile(resolveWritten(folder, written));
    if (!project) files.report({ path, message: `lists the project '${written}', which does not exist` });
    return project ?? [];
  });
}

/** Each path as it is written, after the folder that it starts from. */
function writtenProjects(files: ProjectFiles, path: string): [string, string][] {
  const folder = dirname(path);
  if (hasExtension(path, ".slnx")) {
    return descendants(files.xml.read(path), "Project").map(({ attributes }) => [folder, attributes.Path ?? ""]);
  }
  if (hasExtension(path, ".slnf")) {
    const solution = property(parseJson(files, path), "solution");
    const solutionFolder = dirname(resolveWritten(folder, String(property(solution, "path"))));
    return stringsIn(property(solution, "projects")).map((written) => [solutionFolder, written]);
  }
  const text = files.disk.readText(path);
  if (text === undefined) return [];
  const entries = [...text.matchAll(/^[ \t]*Project\("[^"\n]*"\)\s*=\s*"[^"\n]*"\s*,\s*"([^"\n]*)"/gm)];
  if (entries.length === 0 && !text.includes("Microsoft Visual Studio Solution File")) {
    files.report({ path, message: "is not a solution file: it lacks the header and lists no project" });
  }
  return entries.map(([, written = ""]) => [folder, written]);
}
