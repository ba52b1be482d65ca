// The peer: the C# compiler with only Microsoft's ten rules on disposal and finalizers.
import { copyFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import {
  analyzerPaths,
  compilerPath,
  dotnetHost,
  netReferences,
  roslynReferences,
} from "../../tests/dotnet/support/sdk.ts";
import { measure, type Run } from "./process.ts";
import type { Edit, Solution } from "./solution.ts";

const RULES = [1001, 1063, 1065, 1816, 1821, 2000, 2025, 2213, 2215, 2216].map((number) => `CA${number}`);
/** The compiler does not run an analyzer whose rules are all off. */
const OTHER_RULES = Array.from({ length: 5000 }, (_, index) => `CA${1000 + index}`).filter((id) => !RULES.includes(id));

/** All sources go into one assembly, which spares the peer a start for each project. */
export async function compile(
  scratch: string,
  sources: readonly string[],
  defines: readonly string[] = [],
): Promise<Run> {
  const config = join(scratch, "peer.globalconfig");
  writeFileSync(
    config,
    ["is_global = true", ...RULES.map((id) => `dotnet_diagnostic.${id}.severity = warning`)].join("\n"),
  );
  return csc(scratch, [
    "-target:library",
    `-out:"${join(scratch, "Peer.dll")}"`,
    `-analyzerconfig:"${config}"`,
    `-nowarn:${OTHER_RULES.join(",")}`,
    ...defines.map((symbol) => `-define:${symbol}`),
    ...analyzerPaths().map((path) => `-analyzer:"${path}"`),
    ...sources.map((path) => `"${path}"`),
  ]);
}

/** The milliseconds from each edit of the large file to its findings, in a compilation that stays in memory. */
export async function timePeerEdits(scratch: string, solution: Solution, edits: readonly Edit[]): Promise<number[]> {
  const program = join(scratch, "WarmCompilation");
  const roslyn = roslynReferences();
  const source = "scripts/bench/WarmCompilation.cs";
  await csc(scratch, ["-optimize+", `-out:"${program}.dll"`, ...roslyn.map((path) => `-reference:"${path}"`), source]);
  for (const path of roslyn) copyFileSync(path, join(scratch, basename(path)));
  const framework = { name: "Microsoft.NETCore.App", version: "10.0.0" };
  writeFileSync(`${program}.runtimeconfig.json`, JSON.stringify({ runtimeOptions: { framework } }));

  const { sources, largeFile: edited } = solution;
  const job = { analyzers: analyzerPaths(), rules: RULES, sources, references: netReferences(), edited, edits };
  writeFileSync(`${program}.json`, JSON.stringify(job));
  const { stdout } = await dotnet([`${program}.dll`, `${program}.json`]);
  return stdout.trim().split("\n").map(Number);
}

function csc(scratch: string, args: readonly string[]): Promise<Run> {
  const responseFile = join(scratch, "csc.rsp");
  const references = netReferences().map((path) => `-reference:"${path}"`);
  writeFileSync(responseFile, ["-nologo", "-unsafe", ...references, ...args].join("\n"));
  return dotnet([compilerPath(), `@${responseFile}`]);
}

async function dotnet(args: readonly string[]): Promise<Run> {
  const run = await measure(dotnetHost(), args, { DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: "1" });
  const errors = run.stdout.split("\n").filter((line) => /\berror\b/.test(line));
  if (run.status !== 0) throw new Error(`The peer failed:\n${errors.slice(0, 20).join("\n")}${run.stderr}`);
  return run;
}
