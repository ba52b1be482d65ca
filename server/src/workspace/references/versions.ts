// NuGet's versions and ranges.
import { compareVersions } from "../msbuild/text.ts";

const labelOf = (version: string): string | undefined => /^[^-+]*-([^+]*)/.exec(version)?.[1]?.toLowerCase();

/** A prerelease comes before the release of the same number. */
export function comparePackageVersions(left: string, right: string): number {
  const order = compareVersions(left, right);
  if (order !== 0) return order;
  const [first, second] = [labelOf(left), labelOf(right)];
  if (first === undefined || second === undefined) return Number(first === undefined) - Number(second === undefined);
  return first.localeCompare(second, "en", { numeric: true });
}

/** The version that a restore would take: the lowest in a range, and the highest that a floating one matches. */
export function chooseVersion(range: string, available: readonly string[]): string | undefined {
  const ascending = available.filter((version) => /^\d/.test(version)).sort(comparePackageVersions);
  const written = range.replace(/\s/g, "").toLowerCase();
  if (written === "" || written.includes("*")) {
    const prefix = written.replace(/^[[(]|\*.*/g, "");
    const matching = ascending.filter((version) => version.startsWith(prefix));
    return matching.findLast((version) => written.includes("-") || labelOf(version) === undefined);
  }
  const interval = /^([[(])([^,]*)(?:,(.*))?([\])])$/.exec(written);
  const [, open = "[", lowest = written, highest = interval ? lowest : "", close = "]"] = interval ?? [];
  return ascending.find(
    (version) =>
      (lowest === "" || comparePackageVersions(version, lowest) >= (open === "[" ? 0 : 1)) &&
      (highest === "" || comparePackageVersions(highest, version) >= (close === "]" ? 0 : 1)),
  );
}
