// The property functions that we evaluate. All are pure or only look at which files exist; any other has no value.
import { basename, dirname, extname, relative, sep } from "node:path";
import { runInNewContext } from "node:vm";
import type { Disk } from "../disk.ts";
import { resolveWritten, sameText } from "../paths.ts";
import { canUse, dottedVersion, IDENTIFIERS, parseTarget } from "./target-framework.ts";
import { compareVersions, escapeText, isTrue } from "./text.ts";

/** `undefined` is the value of a call that we do not evaluate. */
export type Value = string | number | boolean | readonly string[] | undefined;

export interface Surroundings {
  readonly disk: Disk;
  /** Relative paths start here. */
  readonly projectFolder: string;
  /** The folder of the file in which the call is written. */
  readonly fileFolder: string;
}

type Arguments = readonly string[];
type StaticFunction = (values: Arguments, surroundings: Surroundings) => Value;
type Method = (text: string, values: Arguments) => Value;

/** A project's patterns match in microseconds. Longer only prolongs one that backtracks without end. */
const PATTERN_TIMEOUT_MS = 250;

const PLATFORMS: Readonly<Record<string, string>> = { win32: "windows", darwin: "osx" };

const isPlatform: StaticFunction = ([name = ""]) => sameText(name, PLATFORMS[process.platform] ?? process.platform);
const slashed = (path: string): string => path.replaceAll("\\", "/");
const withTrailingSlash = (path: string): string => (path === "" || /[\\/]$/.test(path) ? path : path + sep);

function combine(parts: Arguments): string {
  return parts.reduce((path, part) => (/^([\\/]|[a-z]:)/i.test(part) ? part : withTrailingSlash(path) + part), "");
}

function fullPath(parts: Arguments, { projectFolder }: Surroundings): string {
  const written = combine(parts);
  const path = resolveWritten(projectFolder, written);
  return /[\\/]$/.test(written) ? withTrailingSlash(path) : path;
}

function folderOfFileAbove(start: string, name: string, { disk, projectFolder }: Surroundings): string | undefined {
  const inner = slashed(name).split("/").length;
  const found = disk.findAbove(resolveWritten(projectFolder, start), slashed(name).replaceAll("/", sep));
  return found && resolveWritten(found, "../".repeat(inner));
}

function withPattern(pattern: string, use: (expression: RegExp) => Value): Value {
  const flags = pattern.startsWith("(?i)") ? "gi" : "g";
  try {
    const run = (): Value => use(new RegExp(pattern.replace(/^\(\?i\)/, ""), flags));
    return runInNewContext("run()", { run }, { timeout: PATTERN_TIMEOUT_MS });
  } catch {
    return undefined;
  }
}

const onVersions =
  (holds: (order: number) => boolean): StaticFunction =>
  ([left = "", right = ""]) =>
    holds(compareVersions(left, right));

const onNumbers =
  (compute: (left: number, right: number) => number): StaticFunction =>
  ([left, right]) =>
    compute(Number(left), Number(right));

const STATIC_FUNCTIONS = byLowerCase<StaticFunction>({
  "MSBuild::GetDirectoryNameOfFileAbove": ([start = "", name = ""], around) =>
    folderOfFileAbove(start, name, around) ?? "",
  "MSBuild::GetPathOfFileAbove": ([name = "", start], { disk, projectFolder, fileFolder }) =>
    disk.findAbove(resolveWritten(projectFolder, start ?? fileFolder), name) ?? "",
  "MSBuild::NormalizePath": fullPath,
  "MSBuild::NormalizeDirectory": (parts, around) => withTrailingSlash(fullPath(parts, around)),
  "MSBuild::EnsureTrailingSlash": ([path = ""]) => withTrailingSlash(path),
  "MSBuild::MakeRelative": ([from = "", to = ""], around) => {
    const path = relative(fullPath([from], around), fullPath([to], around));
    return /[\\/]$/.test(to) ? withTrailingSlash(path) : path;
  },
  "MSBuild::ValueOrDefault": ([value, fallback]) => value || fallback,
  "MSBuild::Escape": ([text = ""]) => escapeText(text),
  "MSBuild::Unescape": ([text]) => text,
  "MSBuild::IsOSPlatform": isPlatform,
  "System.Runtime.InteropServices.RuntimeInformation::IsOSPlatform": isPlatform,
  "System.Runtime.InteropServices.OSPlatform::Windows": () => "Windows",
  "System.Runtime.InteropServices.OSPlatform::Linux": () => "Linux",
  "System.Runtime.InteropServices.OSPlatform::OSX": () => "OSX",
  "MSBuild::IsOSUnixLike": () => process.platform !== "win32",
  "MSBuild::IsTargetFrameworkCompatible": ([user = "", library = ""]) =>
    canUse(parseTarget(user), parseTarget(library)),
  "MSBuild::GetTargetFrameworkIdentifier": ([name = ""]) => IDENTIFIERS[parseTarget(name).family],
  "MSBuild::GetTargetFrameworkVersion": ([name = ""]) => dottedVersion(parseTarget(name)),
  "MSBuild::GetTargetPlatformIdentifier": ([name = ""]) => parseTarget(name).platform,
  "MSBuild::VersionEquals": onVersions((order) => order === 0),
  "MSBuild::VersionNotEquals": onVersions((order) => order !== 0),
  "MSBuild::VersionGreaterThan": onVersions((order) => order > 0),
  "MSBuild::VersionGreaterThanOrEquals": onVersions((order) => order >= 0),
  "MSBuild::VersionLessThan": onVersions((order) => order < 0),
  "MSBuild::VersionLessThanOrEquals": onVersions((order) => order <= 0),
  "MSBuild::Add": onNumbers((left, right) => left + right),
  "MSBuild::Subtract": onNumbers((left, right) => left - right),
  "MSBuild::Multiply": onNumbers((left, right) => left * right),
  "System.IO.Path::Combine": combine,
  "System.IO.Path::GetFullPath": ([path = "", base = ""], around) => fullPath([base, path], around),
  "System.IO.Path::GetDirectoryName": ([path = ""]) => path.replace(/[\\/]?[^\\/]*$/, ""),
  "System.IO.Path::GetFileName": ([path = ""]) => path.slice(slashed(path).lastIndexOf("/") + 1),
  "System.IO.Path::GetFileNameWithoutExtension": ([path = ""]) => basename(slashed(path), extname(slashed(path))),
  "System.IO.Path::GetExtension": ([path = ""]) => extname(slashed(path)),
  "System.IO.Path::IsPathRooted": ([path = ""]) => /^([\\/]|[a-z]:)/i.test(path),
  "System.IO.Path::DirectorySeparatorChar": () => sep,
  "System.IO.Directory::GetParent": ([path = ""], around) => dirname(`${fullPath([path], around)}_`),
  "System.IO.Directory::Exists": ([path = ""], { disk, projectFolder }) =>
    disk.findFolder(resolveWritten(projectFolder, path)) !== undefined,
  "System.IO.File::Exists": ([path = ""], { disk, projectFolder }) =>
    disk.findFile(resolveWritten(projectFolder, path)) !== undefined,
  "System.String::Empty": () => "",
  "System.String::Copy": ([text]) => text,
  "System.String::new": ([text]) => text,
  "System.String::Concat": (parts) => parts.join(""),
  "System.String::IsNullOrEmpty": ([text = ""]) => text === "",
  "System.String::IsNullOrWhiteSpace": ([text = ""]) => text.trim() === "",
  "System.String::Equals": ([left = "", ...rest]) => callMethod(left, "Equals", rest),
  "System.Convert::ToBoolean": ([text]) => isTrue(text),
  "System.Text.RegularExpressions.Regex::IsMatch": ([text = "", pattern = ""]) =>
    withPattern(pattern, (expression) => expression.test(text)),
  "System.Text.RegularExpressions.Regex::Match": ([text = "", pattern = ""]) =>
    withPattern(pattern, (expression) => expression.exec(text)?.[0] ?? ""),
  "System.Text.RegularExpressions.Regex::Replace": ([text = "", pattern = "", replacement = ""]) =>
    withPattern(pattern, (expression) => text.replace(expression, replacement)),
});

/** A method that takes another string and, perhaps, a `StringComparison`. */
const comparing =
  (compare: (text: string, other: string) => Value): Method =>
  (text, [other = "", comparison = ""]) =>
    /IgnoreCase/i.test(comparison) ? compare(text.toLowerCase(), other.toLowerCase()) : compare(text, other);

function trim(text: string, characters: Arguments, ends: "start" | "end" | "both"): string {
  const unwanted = characters.length > 0 ? characters.join("") : " \t\r\n";
  let [start, end] = [0, text.length];
  while (ends !== "end" && start < end && unwanted.includes(text.charAt(start))) start++;
  while (ends !== "start" && start < end && unwanted.includes(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

const METHODS = byLowerCase<Method>({
  Contains: comparing((text, other) => text.includes(other)),
  StartsWith: comparing((text, other) => text.startsWith(other)),
  EndsWith: comparing((text, other) => text.endsWith(other)),
  Equals: comparing((text, other) => text === other),
  IndexOf: comparing((text, other) => text.indexOf(other)),
  LastIndexOf: comparing((text, other) => text.lastIndexOf(other)),
  Replace: (text, [old = "", replacement = ""]) => (old === "" ? undefined : text.replaceAll(old, () => replacement)),
  Substring: (text, [start, length]) => text.slice(Number(start)).slice(0, length ? Number(length) : undefined),
  Split: (text, [separator = " "]) => text.split(separator),
  Trim: (text, characters) => trim(text, characters, "both"),
  TrimStart: (text, characters) => trim(text, characters, "start"),
  TrimEnd: (text, characters) => trim(text, characters, "end"),
  ToLower: (text) => text.toLowerCase(),
  ToLowerInvariant: (text) => text.toLowerCase(),
  ToUpper: (text) => text.toUpperCase(),
  ToUpperInvariant: (text) => text.toUpperCase(),
  Length: (text) => text.length,
  ToString: (text) => text,
  // A directory and a match are kept as their text.
  FullName: (text) => text,
  Parent: (text) => dirname(text),
  Name: (text) => basename(text),
  Value: (text) => text,
});

function byLowerCase<Entry>(table: Record<string, Entry>): ReadonlyMap<string, Entry> {
  return new Map(Object.entries(table).map(([name, entry]) => [name.toLowerCase(), entry]));
}

export function callStatic(type: string, name: string, values: Arguments, surroundings: Surroundings): Value {
  return STATIC_FUNCTIONS.get(`${type}::${name}`.toLowerCase())?.(values, surroundings);
}

export function callMethod(receiver: Value, name: string, values: Arguments): Value {
  if (receiver === undefined) return undefined;
  if (typeof receiver === "object") return sameText(name, "Length") ? receiver.length : undefined;
  return METHODS.get(name.toLowerCase())?.(textOf(receiver), values);
}

export function textOf(value: NonNullable<Value>): string {
  if (typeof value === "boolean") return value ? "True" : "False";
  return typeof value === "object" ? value.join(";") : String(value);
}
