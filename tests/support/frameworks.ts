import { readFileSync } from "node:fs";
import type { Assembly } from "../../server/src/metadata/declarations.ts";
import { Frameworks } from "../../server/src/metadata/snapshot/frameworks.ts";

export function loadSnapshotFile(relativePath: string): Uint8Array {
  return readFileSync(new URL(`../../server/frameworks/${relativePath}`, import.meta.url));
}

/** The committed snapshots, shared by all tests in a process. */
export const frameworks = new Frameworks(loadSnapshotFile);

/** .NET 10 with ASP.NET Core and the stand-in for Windows Forms, in the order in which to search them. */
export function modernFramework(): Assembly[] {
  return [frameworks.open("net"), frameworks.open("aspnetcore"), frameworks.open("windowsforms")];
}

/** .NET Framework 4.8. */
export function netFramework(): Assembly[] {
  return [frameworks.open("netframework")];
}
