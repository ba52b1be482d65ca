/** Finds the parts of the .NET SDK that $DOTNET_ROOT names. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

export function dotnetRoot(): string {
  const root = process.env.DOTNET_ROOT;
  if (!root || !existsSync(join(root, "sdk"))) {
    throw new Error("These tests need the .NET 10 SDK: set DOTNET_ROOT to the folder that holds its sdk/ and packs/.");
  }
  return root;
}

export function dotnetHost(): string {
  return join(dotnetRoot(), process.platform === "win32" ? "dotnet.exe" : "dotnet");
}

export function compilerPath(): string {
  return join(roslynFolder(), "csc.dll");
}

/** The compiler's own libraries, for a program that asks Roslyn what it thinks of some code. */
export function roslynReferences(): string[] {
  return ["Microsoft.CodeAnalysis.dll", "Microsoft.CodeAnalysis.CSharp.dll"].map((name) => join(roslynFolder(), name));
}

/** The DLLs of Microsoft's CA rules. */
export function analyzerPaths(): string[] {
  const folder = join(latestVersion(join(dotnetRoot(), "sdk")), "Sdks", "Microsoft.NET.Sdk", "analyzers");
  return ["", ".CSharp"].map((language) => join(folder, `Microsoft.CodeAnalysis${language}.NetAnalyzers.dll`));
}

export function netReferences(): string[] {
  return referencePack("Microsoft.NETCore.App.Ref");
}

export function aspNetCoreReferences(): string[] {
  return referencePack("Microsoft.AspNetCore.App.Ref");
}

function referencePack(pack: string): string[] {
  const folder = join(latestVersion(join(dotnetRoot(), "packs", pack)), "ref", "net10.0");
  return readdirSync(folder)
    .filter((file) => file.endsWith(".dll"))
    .map((file) => join(folder, file));
}

function roslynFolder(): string {
  return join(latestVersion(join(dotnetRoot(), "sdk")), "Roslyn", "bincore");
}

function latestVersion(folder: string): string {
  const versions = existsSync(folder) ? readdirSync(folder).filter((version) => version.startsWith("10.")) : [];
  const latest = versions.sort((a, b) => a.localeCompare(b, "en", { numeric: true })).at(-1);
  if (latest === undefined) throw new Error(`${folder} has no version of .NET 10.`);
  return join(folder, latest);
}
