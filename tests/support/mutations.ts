// Fixtures, and ways to change them as a person at the keyboard might.
import fc from "fast-check";
import { fixturesIn } from "./fixtures.ts";

const FOLDERS = ["ownership", "pattern", "finalizers", "rooting", "collection/rules", "collection/view", "edits"];
export const FIXTURES = [
  ...FOLDERS.flatMap(fixturesIn),
  ...fixturesIn("fixes").filter(({ name }) => !/fixed/.test(name)),
];

/** Deals the outermost types of a fixture out to files, of which the first may be in another project. */
export function filesOf(text: string, inLib: number) {
  const [header, ...types] = text.split(
    /(?<=\n\r?\n)(?=(?:(?:\/\/|\[).*\r?\n)*[a-z ]*\b(?:class|struct|interface|record) )/,
  );
  if (/^\{/m.test(header)) return { "App/Whole.cs": text };
  const files: Record<string, string> = {};
  for (const [index, type] of types.entries()) {
    const path = index < inLib ? `Lib/Part${index % 2}.cs` : `App/Part${index % 3}.cs`;
    files[path] = (files[path] ?? header) + type;
  }
  return { "App/Header.cs": header, ...files };
}

const STATEMENTS = [
  "return;",
  "throw null;",
  "GC.KeepAlive(this);",
  "Dispose();",
  'var extra = File.Create("");',
  "Lost x;",
];

/** Each makes a new line from a line and a number. */
const REWRITES = {
  remove: () => "",
  double: (line: string) => `${line}\n${line}`,
  comment: (line: string) => `// moved\n\n${line}`,
  cut: (line: string, pick: number) => line.slice(0, pick % (line.length + 1)),
  guard: (line: string) => `if (Environment.TickCount > 0) ${line}`,
  prepend: (line: string, pick: number) => `${STATEMENTS[pick % STATEMENTS.length]} ${line}`,
  borrow: (line: string, pick: number, lines: string[]) => `${line}\n${lines[pick % lines.length]}`,
  dispose: (line: string, pick: number) => `${line} ${wordOf(line, pick)}.Dispose();`,
  nullify: (line: string, pick: number) => line.replace(wordOf(line, pick), "null"),
  empty: (line: string) => line.replace(/=>.*;/, "=> default;").replace(/\{ .*; \}/, "{ }"),
};

function wordOf(line: string, pick: number) {
  const words = line.match(/\b[a-z_]\w*/g) ?? ["this"];
  return words[pick % words.length];
}

export const rewrite = fc.record({
  kind: fc.constantFrom(...Object.keys(REWRITES), "remove"),
  line: fc.nat(),
  pick: fc.nat(),
  isAnywhere: fc.constantFrom(false, false, false, false, false, true),
});

export function edited(text: string, { kind, line, pick, isAnywhere }) {
  const lines = text.split("\n");
  const inBodies = [...lines.keys()].filter((index) => /^\s{8}.*;|=>|\) \{ /.test(lines[index]));
  const index = isAnywhere || inBodies.length === 0 ? line % lines.length : inBodies[line % inBodies.length];
  const others = inBodies.length > 0 ? inBodies.map((other) => lines[other]) : lines;
  return lines.with(index, REWRITES[kind](lines[index], pick, others)).join("\n");
}
