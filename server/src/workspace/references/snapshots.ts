// Chooses among the bundled frameworks.
import type { Assembly, TypeDeclaration } from "../../metadata/declarations.ts";
import type { FrameworkName, Frameworks } from "../../metadata/snapshot/frameworks.ts";
import { memo } from "../memo.ts";
import { isAtLeast, type TargetFramework } from "../msbuild/target-framework.ts";

/** Packages that give an older target what .NET now has built in, and that are not named after an assembly of it. */
const BACKPORTS = /^Microsoft\.Bcl(\.|$)|^System\.Linq\.Async$/i;

/**
 * .NET Standard 2.0 is nearly .NET Framework 4.6.1. Reading it as today's .NET would let a fix use members that it
 * lacks, such as `DisposeAsync`.
 */
export function baseSnapshotOf(target: TargetFramework): "net" | "netframework" {
  return target.family === "core" || (target.family === "standard" && isAtLeast(target, "2.1"))
    ? "net"
    : "netframework";
}

export class Snapshots {
  readonly #frameworks: Frameworks;
  readonly #names = new Map<FrameworkName, ReadonlySet<string>>();
  #backports: Assembly | undefined;

  constructor(frameworks: Frameworks) {
    this.#frameworks = frameworks;
  }

  covers(snapshot: FrameworkName, assemblyName: string): boolean {
    const names = memo(
      this.#names,
      snapshot,
      () => new Set(this.#frameworks.assemblyNames(snapshot).map((name) => name.toLowerCase())),
    );
    return names.has(assemblyName.toLowerCase());
  }

  /** The snapshot that has the types of a package, as it has those of Microsoft.Extensions.Logging. */
  standInFor(packageName: string, base: FrameworkName): FrameworkName | undefined {
    if (!/^(System|Microsoft)\./i.test(packageName)) return undefined;
    if (BACKPORTS.test(packageName)) return "net";
    const found = ([base, "net", "aspnetcore", "windowsforms"] as const).find((each) => this.covers(each, packageName));
    return found === "windowsforms" && base === "netframework" ? base : found;
  }

  /** In the order in which to search them. */
  open(names: ReadonlySet<FrameworkName>): Assembly[] {
    const isOld = names.has("netframework");
    const wanted = (name: FrameworkName): Assembly[] => (names.has(name) ? [this.#frameworks.open(name)] : []);
    if (!isOld) return [...wanted("net"), ...wanted("aspnetcore"), ...wanted("windowsforms")];
    const old = this.#frameworks.open("netframework");
    if (!names.has("net") && !names.has("aspnetcore")) return [old];
    this.#backports ??= additions(this.#frameworks.open("net"), old);
    return [old, this.#backports, ...wanted("aspnetcore")];
  }
}

/** The types that a newer framework has and an older one lacks. With both whole, each extension would be ambiguous. */
function additions(newer: Assembly, older: Assembly): Assembly {
  const ifNew = (type: TypeDeclaration | undefined): TypeDeclaration | undefined =>
    type && !older.findTypeByFullName(type.fullName) ? type : undefined;
  return {
    name: newer.name,
    internalsVisibleTo: newer.internalsVisibleTo,
    hasNamespace: (namespace) => newer.hasNamespace(namespace),
    findType: (namespace, name, arity) => ifNew(newer.findType(namespace, name, arity)),
    findTypeByFullName: (fullName) => ifNew(newer.findTypeByFullName(fullName)),
    extensionContainers: (namespace, name) => newer.extensionContainers(namespace, name).filter(ifNew),
    typeNames: () => newer.typeNames().filter((fullName) => !older.findTypeByFullName(fullName)),
  };
}
