// Every fix of every fixture, through the real compiler.
import { describe, expect, it } from "vitest";
import { type Fixture, fixAll, fixturesWithFindings, singleFixesOf } from "../fixes/support.ts";
import { IMPLICIT_USINGS } from "../support/check.ts";
import { runProgram, useCompiler } from "./support/compiler.ts";

const { compile, tryCompile } = useCompiler();
const GLOBAL_USINGS = IMPLICIT_USINGS.map((name) => `global using ${name};`).join("\n");

/** Gives a text namespaces of its own, so that hundreds of versions of one file compile together. */
function isolated(text: string, index: number) {
  if (/^namespace /m.test(text)) return text.replace(/^namespace /gm, `namespace V${index}.`);
  const [directives] = /^(?:\s*(?:\/\/.*|#.*|using [\w. =]+;)\r?\n)*/.exec(text);
  return `${directives}namespace V${index} { ${text.slice(directives.length)}\n}`;
}

/** The labels of the texts that do not compile, each with its first error. */
function errorsIn(versions: { label: string; text: string }[], languageVersion: number) {
  const failures = new Map<number, string>();
  // The compiler reports no errors in bodies while there are any in declarations, so it runs until none are left.
  for (let known = -1; failures.size > known; ) {
    known = failures.size;
    const files = versions.flatMap(({ text }, index) =>
      failures.has(index) ? [] : [[`V${index}.cs`, isolated(text, index)]],
    );
    const sources = Object.fromEntries([...files, ["Usings.cs", languageVersion >= 10 ? GLOBAL_USINGS : ""]]);
    const { errors } = tryCompile(sources, { langVersion: String(languageVersion), aspNetCore: true });
    for (const error of errors.toReversed()) failures.set(Number(/^V(\d+)\.cs/.exec(error)?.[1]), error);
  }
  return new Map([...failures].map(([index, error]) => [versions[index]?.label, error]));
}

describe.each([14, 7.3])("as C# %s", (languageVersion) => {
  it("each fix, and all of them together, compile wherever the fixture does", () => {
    const fixtures = fixturesWithFindings
      .filter(({ options }) => languageVersion === 14 || !options.codes || options.languageVersion === languageVersion)
      .map((fixture): Fixture => {
        const imports =
          languageVersion < 10 && !fixture.options.codes
            ? GLOBAL_USINGS.replaceAll("global ", "").replaceAll("\n", " ")
            : "";
        // A file-scoped namespace is the only new syntax in many fixtures.
        const text =
          imports && /^namespace .*;/m.test(fixture.text)
            ? `${fixture.text.replace(/^(namespace .*);/m, "$1 {")}}\n`
            : fixture.text;
        return {
          ...fixture,
          text: imports ? `${imports}\n${text}` : text,
          options: { ...fixture.options, languageVersion },
        };
      });
    const broken = errorsIn(
      fixtures.map(({ name, text }) => ({ label: name, text })),
      languageVersion,
    );
    const compiling = fixtures.filter(({ name }) => !broken.has(name));
    expect(
      fixtures.filter(({ name, options }) => options.codes && broken.has(name)).map(({ name }) => broken.get(name)),
    ).toEqual([]);

    const versions = compiling.flatMap((fixture) => [
      { label: `${fixture.name}, all fixes`, text: fixAll(fixture.text, fixture.options) },
      ...singleFixesOf(fixture).map(({ label, text }) => ({ label: `${fixture.name}, ${label}`, text })),
    ]);
    expect(versions.length).toBeGreaterThan(compiling.length);
    expect(Object.fromEntries(errorsIn(versions, languageVersion))).toEqual({});
  });
});

// The program calls the C library by its Unix name.
it.skipIf(process.platform === "win32")(
  "a fixed program disposes each object once, and keeps its objects alive",
  () => {
    const { text, options } = fixturesWithFindings.find(({ name }) => name === "fixes/Runtime.cs");
    const outputOf = (source: string) =>
      runProgram(compile(source, { target: "program" }))
        .stdout.trim()
        .split(/\r?\n/);
    expect(outputOf(text)).toEqual([
      "local: 0 of 1",
      "closed by hand: 1 of 1",
      "temporary: 0 of 1",
      "member: 0 of 2",
      "this: collected",
      "handle: collected",
    ]);
    expect(outputOf(fixAll(text, options))).toEqual([
      "local: 1 of 1",
      "closed by hand: 1 of 1",
      "temporary: 1 of 1",
      "member: 2 of 2",
      "this: alive",
      "handle: alive",
    ]);
  },
);
