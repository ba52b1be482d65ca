import { copyFileSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readAssembly } from "../../server/src/metadata/dll/assembly.ts";
import { allTypes, listing, SAMPLE_FOLDER, sampleBytes } from "../metadata/listing.ts";
import { runProgram, useCompiler } from "./support/compiler.ts";
import { aspNetCoreReferences, netReferences, roslynReferences } from "./support/sdk.ts";

const { compile } = useCompiler();
const sample = readFileSync(new URL("Sample.cs", SAMPLE_FOLDER), "utf8");

function open(path: string) {
  return readAssembly(readFileSync(path), (error) => {
    throw error;
  });
}

describe("assemblies that the real compiler builds", () => {
  it("declare what the committed sample does", () => {
    const built = compile(sample, { name: "Sample", flags: ["-deterministic"] });
    if (process.env.UPDATE_SAMPLE) copyFileSync(built, new URL("Sample.dll", SAMPLE_FOLDER));
    expect(listing(open(built))).toEqual(listing(readAssembly(sampleBytes())));
  });

  it.each([["-refonly"], ["-platform:x64"]])("declare the same when built with %s", (flag) => {
    const built = compile(sample, { name: "Sample", flags: [flag] });
    expect(listing(open(built))).toEqual(listing(readAssembly(sampleBytes())));
  });
});

describe("the SDK's own assemblies", () => {
  it("decode whole, without damage", () => {
    const lines = [...netReferences(), ...aspNetCoreReferences()].flatMap((path) => listing(open(path)));
    expect(lines.length).toBeGreaterThan(70_000);
  });

  // Roslyn is large enough to need the wide forms of heap, table and coded indexes.
  it("have the public methods that reflection finds in Roslyn", () => {
    const program = compile(
      `using System; using System.Linq; using System.Reflection;
      var all = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;
      foreach (var type in typeof(Microsoft.CodeAnalysis.CSharp.CSharpCompilation).Assembly.GetExportedTypes())
        foreach (var method in type.GetMethods(all).Where(m => !m.IsSpecialName))
          Console.WriteLine($"{type.FullName} {method.Name}({string.Join(",", method.GetParameters().Select(p => p.Name))})");`,
      { target: "program", references: roslynReferences() },
    );
    const expected = runProgram(program).stdout.trim().split(/\r?\n/);
    const isExported = (type) =>
      type === undefined || (type.accessibility === "public" && isExported(type.declaringType));
    const found = allTypes(open(roslynReferences()[1]))
      .filter(isExported)
      .flatMap((type) =>
        type
          .members()
          .filter((each) => each.kind === "method" && each.accessibility === "public" && !each.explicitInterface)
          .map((each) => `${type.fullName} ${each.name}(${each.parameters.map(({ name }) => name).join(",")})`),
      );
    expect(expected.length).toBeGreaterThan(4000);
    expect(found.sort()).toEqual(expected.sort());
  });
});
