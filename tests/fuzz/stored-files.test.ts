// A damaged baseline or project file is refused or read, and never costs more than itself.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readBaseline, writeBaseline } from "../../server/src/workspace/baseline-file.ts";
import { seeded } from "../support/fuzzing.ts";
import { folderWith, items, properties, references, sdkProject } from "../workspace/support.ts";

function damaged(text: string, fragments: string[]) {
  const splice = fc.record({
    at: fc.nat(text.length),
    removed: fc.nat(20),
    inserted: fc.constantFrom("", ...fragments),
  });
  return fc
    .noBias(fc.array(splice, { minLength: 1, maxLength: 3 }))
    .map((splices) =>
      splices.reduce(
        (rest, { at, removed, inserted }) => rest.slice(0, at) + inserted + rest.slice(at + removed),
        text,
      ),
    );
}

test("a baseline is read whole, or is refused and left as it is", () => {
  const { write, at } = folderWith({});
  const original = readFileSync("test-fixtures/cli/baseline-v1/baseline.json", "utf8");
  const property = fc.property(damaged(original, ['"', "null", "{}", "],", "\\u0000", "\0", "1e999"]), (text) => {
    write({ "baseline.json": text });
    const entries = readBaseline(at("baseline.json"));
    const refusal = writeBaseline(at("baseline.json"), [], () => true);
    if ("refused" in entries) {
      expect([refusal, readFileSync(at("baseline.json"), "utf8")]).toEqual([entries, text]);
    } else {
      expect(entries).toHaveLength(JSON.parse(text).findings.length);
      expect(readBaseline(at("baseline.json"))).toEqual(expect.arrayContaining(entries));
    }
  });
  fc.assert(property, seeded(300));
});

test("a project file leaves its neighbour to be checked", async () => {
  const original = sdkProject(
    properties({ DefineConstants: "$(DefineConstants);A", LangVersion: "9.0" }) +
      items(
        "<Compile Remove=\"Old\\**\" Condition=\"'$(A)' != ''\" />",
        '<PackageReference Include="P" Version="1" />',
      ) +
      `<Import Project="..\\Lib\\Lib.csproj" />${references("App")}`,
    "net48;net10.0",
  );
  const { write, open } = folderWith({
    "App/App.csproj": sdkProject(references("Lib")),
    "App/A.cs": "class A { }",
    "Lib/B.cs": "class B { }",
  });
  const property = fc.asyncProperty(
    damaged(original, ["<", "/>", '"', "$(", "&x;", "**", "%00", "\0"]),
    async (text) => {
      write({ "Lib/Lib.csproj": text });
      const { reported, workspace } = await open();
      expect(reported()).toContain("App/A.cs");
      workspace.dispose();
    },
  );
  await fc.assert(property, seeded(60));
});
