import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { Compilation } from "../../server/src/semantics/compilation.ts";
import { modernFramework } from "../support/frameworks.ts";
import { parse } from "../support/parser.ts";
import { compareWithRoslyn } from "./binder/comparison.ts";
import { runProgram, useCompiler } from "./support/compiler.ts";
import { aspNetCoreReferences, netReferences, roslynReferences } from "./support/sdk.ts";

const { compile, tryCompile } = useCompiler();

const folder = fileURLToPath(new URL("../../test-fixtures/binder", import.meta.url));
const fixtures = Object.fromEntries(
  readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]),
);

function askRoslyn(paths) {
  const source = readFileSync(new URL("binder/Targets.cs", import.meta.url), "utf8");
  const program = compile(source, { name: "Targets", target: "program", references: roslynReferences() });
  const references = [...netReferences(), ...aspNetCoreReferences()].map((path) => `-reference:"${path}"`);
  const argumentFile = join(dirname(program), "arguments.txt");
  writeFileSync(
    argumentFile,
    ["-unsafe", "-out:Test.dll", ...references, ...paths.map((path) => `"${path}"`)].join("\n"),
  );
  const { stdout, stderr } = runProgram(program, [argumentFile]);
  expect(stderr).toBe("");
  return stdout;
}

test("the fixtures are valid C#", () => {
  expect(tryCompile(fixtures, { target: "program", aspNetCore: true }).errors).toEqual([]);
});

test("each call, indexer and local in the fixtures is bound as Roslyn binds it", () => {
  const files = Object.entries(fixtures).map(([name, text]) => parse(text, { path: join(folder, name) }));
  const assemblies = modernFramework().map((assembly) => ({ assembly, origin: "framework" }));
  const compilation = new Compilation({ name: "Test", files, assemblies, languageVersion: 14 });

  const rows = compareWithRoslyn(compilation, askRoslyn(files.map((file) => file.path)));

  expect(new Set(rows.map((row) => row.file))).toEqual(new Set(files));
  const differences = rows.filter(({ ours, theirs }) => ours !== theirs);
  expect(differences.map(({ code, ours, theirs }) => ({ code, ours, theirs }))).toEqual([]);
});
