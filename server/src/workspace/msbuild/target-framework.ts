// Target frameworks: their names, which can use which, and what each means to the compiler.

export interface TargetFramework {
  /** As the project or the package writes it. */
  readonly name: string;
  /** `core` is .NET Core and .NET 5 or later. `other` is a retired platform, such as UWP or Xamarin. */
  readonly family: "core" | "standard" | "framework" | "other";
  /** Major, minor and patch as one number, so that 4.7.2 is 40702. */
  readonly version: number;
  /** The operating system in lower case, such as "windows", or empty. */
  readonly platform: string;
}

export const IDENTIFIERS = { core: ".NETCoreApp", standard: ".NETStandard", framework: ".NETFramework", other: "" };

/** For files under no project, and for a project that names no target. It is the version of the bundled snapshot. */
export const DEFAULT_TARGET: TargetFramework = parseTarget("net10.0");

/** Reads short names ("net8.0-windows", "net472") and long ones (".NETFramework,Version=v4.8", ".NETStandard2.0"). */
export function parseTarget(name: string): TargetFramework {
  const form = /^\.?net(coreapp|standard|framework)?(?:,\s*version=v?)?(\d[\d.]*)(?:-([a-z]+)[\d.]*|,.*)?$/i.exec(name);
  if (!form) return { name, family: "other", version: 0, platform: "" };
  const [, written = "", digits = "", platform = ""] = form;
  const version = versionOf(digits.includes(".") ? digits : [...digits].join("."));
  const kind = written.toLowerCase();
  if (kind === "standard") return { name, family: "standard", version, platform: "" };
  const isCore = kind === "coreapp" || (kind === "" && version >= versionOf("5"));
  // After a .NET Framework version, the suffix is a profile such as "client".
  return { name, family: isCore ? "core" : "framework", version, platform: isCore ? platform.toLowerCase() : "" };
}

function versionOf(dotted: string): number {
  const [major = 0, minor = 0, patch = 0] = dotted.split(".").map(Number);
  return major * 10_000 + minor * 100 + patch;
}

export function isAtLeast(target: TargetFramework, dotted: string): boolean {
  return target.version >= versionOf(dotted);
}

export function majorOf({ version }: TargetFramework): number {
  return Math.floor(version / 10_000);
}

/** "8.0", or "4.7.2". */
export function dottedVersion(target: TargetFramework): string {
  const patch = target.version % 100;
  return `${majorOf(target)}.${Math.floor(target.version / 100) % 100}${patch > 0 ? `.${patch}` : ""}`;
}

export function isSameTarget(left: TargetFramework, right: TargetFramework): boolean {
  if (left.family === "other") return left.name.toLowerCase() === right.name.toLowerCase();
  return left.family === right.family && left.version === right.version && left.platform === right.platform;
}

/** The first version of each family that implements a version of .NET Standard, newest first. */
const STANDARDS = {
  core: { "3.0": "2.1", "2.0": "2.0", "1.0": "1.6" },
  framework: { "4.6.1": "2.0", "4.6": "1.3", "4.5.1": "1.2", "4.5": "1.1" },
  other: { "0.0": "2.0" },
};

/** Whether code for `user` can use a library that was built for `library`. */
export function canUse(user: TargetFramework, library: TargetFramework): boolean {
  if (library.family === "other") return isSameTarget(library, user);
  if (library.platform !== "" && library.platform !== user.platform) return false;
  if (library.family === user.family) return library.version <= user.version;
  if (library.family !== "standard" || user.family === "standard") return false;
  const standard = Object.entries(STANDARDS[user.family]).find(([first]) => isAtLeast(user, first))?.[1];
  return standard !== undefined && library.version <= versionOf(standard);
}

/** The build of a library that NuGet would choose. As a last resort, modern .NET takes one for .NET Framework. */
export function nearest(user: TargetFramework, builds: readonly TargetFramework[]): TargetFramework | undefined {
  const usable = builds.filter((build) => canUse(user, build));
  const own = usable.filter((build) => build.family === user.family);
  const fallback = user.family === "framework" ? [] : builds.filter((build) => build.family === "framework");
  return [own, usable, fallback]
    .find((choices) => choices.length > 0)
    ?.toSorted((left, right) => right.version - left.version || right.platform.length - left.platform.length)[0];
}

function generationOf(target: TargetFramework): number {
  if (target.family === "standard") return isAtLeast(target, "2.0") ? 3 : 1;
  return { core: 4, framework: 2, other: 0 }[target.family];
}

/** Sorts the newest first. Among equals, one for no particular system comes first, as all of it can be resolved. */
export function compareNewest(left: TargetFramework, right: TargetFramework): number {
  return (
    generationOf(right) - generationOf(left) ||
    right.version - left.version ||
    Number(left.platform !== "") - Number(right.platform !== "")
  );
}

const RELEASES = {
  core: ["1.0", "1.1", "2.0", "2.1", "2.2", "3.0", "3.1"],
  standard: ["1.0", "1.1", "1.2", "1.3", "1.4", "1.5", "1.6", "2.0", "2.1"],
  framework: "2.0 3.0 3.5 4.0 4.5 4.5.1 4.5.2 4.6 4.6.1 4.6.2 4.7 4.7.1 4.7.2 4.8 4.8.1".split(" "),
};
const FIRST_UNIFIED_MAJOR = 5;
/** Far beyond any release. It keeps a mistyped version from defining a million symbols. */
const MAX_MAJOR = 99;

/** The preprocessor symbols that the SDK defines for a target. */
export function symbolsOf(target: TargetFramework): string[] {
  const { family, platform } = target;
  if (family === "other") return [];
  const symbol = (dotted: string): string => {
    if (family === "framework") return `NET${dotted.replaceAll(".", "")}`;
    const isUnified = Number.parseInt(dotted, 10) >= FIRST_UNIFIED_MAJOR;
    return `${family === "standard" ? "NETSTANDARD" : isUnified ? "NET" : "NETCOREAPP"}${dotted.replace(".", "_")}`;
  };
  const releases = RELEASES[family].filter((release) => isAtLeast(target, release));
  const symbols = [IDENTIFIERS[family].slice(1).toUpperCase(), symbol(dottedVersion(target))];
  if (family === "core" && majorOf(target) >= FIRST_UNIFIED_MAJOR) {
    symbols.push("NET");
    for (let major = FIRST_UNIFIED_MAJOR; major <= Math.min(majorOf(target), MAX_MAJOR); major++) {
      releases.push(`${major}.0`);
    }
  }
  if (platform !== "") symbols.push(platform.toUpperCase());
  return [...symbols, ...releases.map((release) => `${symbol(release)}_OR_GREATER`)];
}

/** The version of C# that the compiler takes for a target when the project names none. */
export function defaultLanguageVersion(target: TargetFramework): number {
  if (target.family === "core" && majorOf(target) >= FIRST_UNIFIED_MAJOR) return majorOf(target) + 4;
  const hasDefaultInterfaceMethods =
    (target.family === "core" && isAtLeast(target, "3.0")) ||
    (target.family === "standard" && isAtLeast(target, "2.1"));
  return hasDefaultInterfaceMethods ? 8 : 7.3;
}
