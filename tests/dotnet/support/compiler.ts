/** Builds and runs C# with the real compiler and runtime, without MSBuild or NuGet. */
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { afterAll } from "vitest";
import { aspNetCoreReferences, compilerPath, dotnetHost, netReferences } from "./sdk.ts";

/** One file's text, or texts by file name. */
export type Sources = string | Readonly<Record<string, string>>;

export interface CompileOptions {
  /** The assembly's name. The default is "Test". */
  readonly name?: string;
  /** The default is "library". */
  readonly target?: "library" | "program";
  readonly langVersion?: string;
  /** The default is true, as in a Release build. */
  readonly optimize?: boolean;
  readonly defines?: readonly string[];
  /** DLLs besides those of .NET, such as `roslynReferences()`. They are copied beside a program. */
  readonly references?: readonly string[];
  readonly aspNetCore?: boolean;
  /** More arguments for csc, such as "-nullable:enable" or "-refonly". */
  readonly flags?: readonly string[];
}

export interface Compilation {
  /** The path of the DLL, which exists only when there are no errors. */
  readonly assembly: string;
  /** The compiler's lines, such as "Test.cs(1,1): error CS0103: ...". */
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
}

export interface RunResult {
  /** Null when a signal ended the process, as when the runtime aborts. */
  readonly exitCode: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

const RUNTIME_CONFIG = { runtimeOptions: { framework: { name: "Microsoft.NETCore.App", version: "10.0.0" } } };
/** Ends a hung process before the test runner gives up on the whole file. */
const PROCESS_TIMEOUT_MS = 240_000;
const MAX_OUTPUT_BYTES = 1 << 28;

export interface Compiler {
  /** Returns the compiler's errors instead of throwing them. */
  tryCompile(sources: Sources, options?: CompileOptions): Compilation;
  /** Returns the path of the DLL, or throws the compiler's errors. */
  compile(sources: Sources, options?: CompileOptions): string;
}

/** Call it at the top of a test file. What it builds is removed after that file's tests. */
export function useCompiler(): Compiler {
  const folders: string[] = [];
  afterAll(() => {
    for (const folder of folders) rmSync(folder, { recursive: true, force: true });
  });

  function tryCompile(sources: Sources, options: CompileOptions = {}): Compilation {
    const folder = mkdtempSync(join(tmpdir(), "disposal-ls-csc-"));
    folders.push(folder);
    return compileIn(folder, sources, options);
  }

  function compile(sources: Sources, options: CompileOptions = {}): string {
    const { assembly, errors } = tryCompile(sources, options);
    if (errors.length > 0) throw new Error(`The C# does not compile:\n${errors.join("\n")}`);
    return assembly;
  }
  return { tryCompile, compile };
}

/** Tiering is off, so that every method is optimized from its first call and frees objects as early as it ever will. */
export function runProgram(assembly: string, args: readonly string[] = []): RunResult {
  return runDotnet([assembly, ...args], dirname(assembly), { DOTNET_TieredCompilation: "0" });
}

function compileIn(folder: string, sources: Sources, options: CompileOptions): Compilation {
  const { name = "Test", target = "library", optimize = true, references = [] } = options;
  const files = Object.entries(typeof sources === "string" ? { [`${name}.cs`]: sources } : sources);
  for (const [file, text] of files) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  }
  const allReferences = [...netReferences(), ...(options.aspNetCore ? aspNetCoreReferences() : []), ...references];
  const args = [
    "-nologo",
    "-unsafe",
    `-out:${name}.dll`,
    `-target:${target === "program" ? "exe" : "library"}`,
    ...(optimize ? ["-optimize+"] : ["-optimize-", "-debug:portable"]),
    ...(options.langVersion ? [`-langversion:${options.langVersion}`] : []),
    ...(options.defines ?? []).map((symbol) => `-define:${symbol}`),
    ...allReferences.map((path) => `-reference:"${path}"`),
    ...(options.flags ?? []),
    ...files.map(([file]) => `"${file}"`),
  ];
  // The references alone would exceed the length that Windows allows a command line.
  writeFileSync(join(folder, "csc.rsp"), args.join("\n"));
  const { exitCode, stdout, stderr } = runDotnet([compilerPath(), "@csc.rsp"], folder, {});
  const lines = stdout.split(/\r?\n/);
  const errors = lines.filter((line) => /\berror CS\d+/.test(line));
  if (exitCode !== 0 && errors.length === 0) throw new Error(`The compiler failed:\n${stdout}${stderr}`);

  if (target === "program") {
    writeFileSync(join(folder, `${name}.runtimeconfig.json`), JSON.stringify(RUNTIME_CONFIG));
    for (const path of references) copyFileSync(path, join(folder, basename(path)));
  }
  return {
    assembly: join(folder, `${name}.dll`),
    errors,
    warnings: lines.filter((line) => /\bwarning CS\d+/.test(line)),
  };
}

function runDotnet(args: readonly string[], cwd: string, env: Readonly<Record<string, string>>): RunResult {
  const { error, status, stdout, stderr } = spawnSync(dotnetHost(), args, {
    cwd,
    // Invariant globalization spares the runtime from needing ICU, and keeps the compiler's messages in English.
    env: { ...process.env, DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: "1", ...env },
    encoding: "utf8",
    timeout: PROCESS_TIMEOUT_MS,
    maxBuffer: MAX_OUTPUT_BYTES,
  });
  if (error !== undefined) throw error;
  return { exitCode: status, stdout, stderr };
}
