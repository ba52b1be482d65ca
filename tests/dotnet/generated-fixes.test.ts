// Fixes of random methods, through the real compiler and runtime.
import { readFileSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { fixAllFiles } from "../fixes/support.ts";
import { IMPLICIT_USINGS } from "../support/check.ts";
import { seeded } from "../support/fuzzing.ts";
import { randomBodies } from "./fixes/methods.ts";
import { runProgram, useCompiler } from "./support/compiler.ts";

const { compile } = useCompiler();
const PROBE = readFileSync(new URL("../../test-fixtures/fixes/Probe.cs", import.meta.url), "utf8");
const methods = randomBodies(seeded(120)).map(
  (body, index) => `static class M${index}\n{\npublic static async Task<int> Run()\n{\n${body}\n}\n}\n`,
);

const DRIVER = `${IMPLICIT_USINGS.map((name) => `global using ${name};`).join("\n")}
  Func<Task<int>>[] methods = [${methods.map((_, index) => `M${index}.Run`).join(", ")}];
  for (var index = 0; index < methods.Length; index++)
    for (var run = 0; run < 24; run++) {
      Probe.Reset(run);
      try { Probe.Log.Add($"gives {await methods[index]()}"); } catch (IOException) { Probe.Log.Add("throws"); }
      if (Probe.Kept is { IsGone: true }) Probe.Log.Add("gone");
      Console.WriteLine($"{index}: {string.Join(", ", Probe.Log)}");
    }`;

function programOf(texts: readonly string[]) {
  const files = Object.fromEntries(texts.map((text, index) => [`M${index}.cs`, text]));
  return compile({ ...files, "Probe.cs": PROBE, "Driver.cs": DRIVER }, { target: "program" });
}

const logsOf = (texts: readonly string[]) => runProgram(programOf(texts)).stdout.trim().split(/\r?\n/);

const fixed = (isSafeOnly: boolean) =>
  methods.map((text) => fixAllFiles({ "Probe.cs": PROBE, "M.cs": text }, { isSafeOnly })["M.cs"]);

let before: string[];
beforeAll(() => {
  before = logsOf(methods);
});

it("safe fixes change no run that used only live objects", () => {
  const texts = fixed(true);
  const changed = logsOf(texts).flatMap((after, index) => {
    const method = Number.parseInt(after, 10);
    const isSame = after === before[index] || before[index].includes("gone");
    return isSame ? [] : { before: before[index], after, method: methods[method], fixed: texts[method] };
  });
  expect(texts.filter((text, index) => text !== methods[index]).length).toBeGreaterThan(methods.length / 2);
  expect(changed.slice(0, 1)).toEqual([]);
});

it("unsafe fixes compile too", () => {
  expect(logsOf(fixed(false))).toHaveLength(before.length);
});
