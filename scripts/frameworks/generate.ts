/** Regenerates server/frameworks from reference assemblies. docs/frameworks.md says how to run it. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Assembly } from "../../server/src/metadata/declarations.ts";
import { readAssembly } from "../../server/src/metadata/dll/assembly.ts";
import type { FrameworkName } from "../../server/src/metadata/snapshot/frameworks.ts";
import { INDEX_FILE } from "../../server/src/metadata/snapshot/vocabulary.ts";
import { type PlacedType, writeAssembly, writeIndex } from "../../server/src/metadata/snapshot/writer.ts";
import { NET_FRAMEWORK_ASSEMBLIES, selectWindowsForms, WINDOWS_FORMS_ASSEMBLIES } from "./desktop.ts";
import { extractTypes, mergeDuplicates, type TypeFinder, typeFinder } from "./extract.ts";

const OUTPUT = "server/frameworks";
const USAGE = "Usage: npm run frameworks -- <the .NET 10 SDK's root> <Mono's 4.8-api folder>";

function openAssembly(path: string): Assembly {
  return readAssembly(readFileSync(path), (error) => {
    throw new Error(`${path}: ${error.message}`);
  });
}

function openFolder(folder: string): Assembly[] {
  const files = readdirSync(folder).filter((file) => file.endsWith(".dll"));
  return files.sort().map((file) => openAssembly(join(folder, file)));
}

/** The subfolder for the latest patch of .NET 10. */
function latestPatch(folder: string): string {
  const versions = readdirSync(folder).filter((version) => version.startsWith("10."));
  const latest = versions.sort((a, b) => a.localeCompare(b, "en", { numeric: true })).at(-1);
  if (latest === undefined) throw new Error(`${folder} has no version of .NET 10.`);
  return join(folder, latest);
}

function emptyFolder(name: FrameworkName): void {
  rmSync(join(OUTPUT, name), { recursive: true, force: true });
  mkdirSync(join(OUTPUT, name), { recursive: true });
}

function writeFrameworkIndex(
  name: FrameworkName,
  assemblyNames: readonly string[],
  types: readonly PlacedType[],
): void {
  writeFileSync(join(OUTPUT, name, INDEX_FILE), writeIndex(assemblyNames, types));
  console.log(`${name}: ${types.length} types, ${types.reduce((sum, type) => sum + type.members.length, 0)} members`);
}

function writeFramework(
  name: FrameworkName,
  assemblies: readonly Assembly[],
  findReference: TypeFinder,
  findRuntime: TypeFinder,
): PlacedType[] {
  emptyFolder(name);
  const extracted = mergeDuplicates(assemblies.map((assembly) => extractTypes(assembly, findReference, findRuntime)));
  const types = assemblies.flatMap((assembly, index) => {
    const file = `${name}/${assembly.name}.txt`;
    const { text, placed } = writeAssembly(file, extracted[index] ?? []);
    if (text !== "") writeFileSync(join(OUTPUT, file), text);
    return placed;
  });
  writeFrameworkIndex(
    name,
    assemblies.map((assembly) => assembly.name),
    types,
  );
  return types;
}

function generate(dotnetRoot: string, monoFolder: string): void {
  const openPack = (pack: string): Assembly[] =>
    openFolder(join(latestPatch(join(dotnetRoot, "packs", pack)), "ref/net10.0"));
  const net = openPack("Microsoft.NETCore.App.Ref");
  const aspNetCore = openPack("Microsoft.AspNetCore.App.Ref");
  const findModern = typeFinder([...net, ...aspNetCore]);
  const findRuntime = typeFinder(openFolder(latestPatch(join(dotnetRoot, "shared/Microsoft.NETCore.App"))));
  const netTypes = writeFramework("net", net, findModern, findRuntime);
  writeFramework("aspnetcore", aspNetCore, findModern, findRuntime);

  const netFramework = NET_FRAMEWORK_ASSEMBLIES.map((name) => openAssembly(join(monoFolder, `${name}.dll`)));
  const netFrameworkTypes = writeFramework("netframework", netFramework, typeFinder(netFramework), () => undefined);
  emptyFolder("windowsforms");
  writeFrameworkIndex("windowsforms", WINDOWS_FORMS_ASSEMBLIES, selectWindowsForms(netFrameworkTypes, netTypes));
}

const [dotnetRoot, monoFolder] = process.argv.slice(2);
if (dotnetRoot !== undefined && monoFolder !== undefined && existsSync(dotnetRoot) && existsSync(monoFolder)) {
  generate(dotnetRoot, monoFolder);
} else {
  console.error(USAGE);
  process.exitCode = 2;
}
