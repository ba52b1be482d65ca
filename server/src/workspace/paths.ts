import { dirname, isAbsolute, resolve, sep } from "node:path";

/** Whether `path` is `folder` or lies below it. Both are absolute and normalized. */
export function isWithin(path: string, folder: string): boolean {
  if (!path.startsWith(folder)) return false;
  return path.length === folder.length || path[folder.length] === sep || folder.endsWith(sep);
}

/** The part of a path below a folder that it is within, with forward slashes. */
export function below(path: string, folder: string): string {
  const rest = path.slice(folder.endsWith(sep) ? folder.length : folder.length + 1);
  return sep === "/" ? rest : rest.replaceAll(sep, "/");
}

/** Like `path.join` for one plain name, without the cost of normalizing. */
export function childOf(folder: string, name: string): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}

/** A folder and all those above it, nearest first. */
export function foldersFrom(folder: string): string[] {
  const folders = [folder];
  for (let current = folder; dirname(current) !== current; current = dirname(current)) folders.push(dirname(current));
  return folders;
}

/** A path as a project or a solution writes it, with either kind of slash, made absolute. */
export function resolveWritten(folder: string, written: string): string {
  if (/^\w[\w.-]*$/.test(written)) return childOf(folder, written);
  // Two leading slashes would have Windows connect to whichever server a project file names.
  const path = written.replaceAll("\\", "/").replace(/^\/{2,}(?:\?\/)?/, "/");
  return written.startsWith(folder) && isAbsolute(written) && sep !== "/" ? resolve(written) : resolve(folder, path);
}

export function hasExtension(path: string, ...extensions: string[]): boolean {
  return extensions.some((extension) => path.slice(-extension.length).toLowerCase() === extension);
}

export function sameText(left: string, right: string): boolean {
  return left.toLowerCase() === right.toLowerCase();
}
