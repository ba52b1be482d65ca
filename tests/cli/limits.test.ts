// Input at and past the limits, through the built command with a 1 GB heap. Without a bound, each would hang or crash it.
import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { leak, Project } from "./support/command.ts";

const NEIGHBOUR = "Leak.cs:5 DL201";

function check(project) {
  const env = { NODE_OPTIONS: "--max-old-space-size=1024" };
  const { status, stdout, stderr } = project.runWith({ env }, "check", "--format", "json");
  expect(status, stderr).toBe(1);
  return { stderr, findings: JSON.parse(stdout).findings.map(({ path, line, code }) => `${path}:${line} ${code}`) };
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");

/** The statements stand between the making of a stream, on line 2, and its last use. Another member leaks on line 4. */
const around = (statements, members = "") => `class Big { ${members} Big F() => this; void M(string s, int n) {
  var stream = File.OpenRead(s);
  ${statements} stream.ReadByte(); }
  void Next(string s) { var other = File.OpenRead(s); } }`;

const overloads = ["int", "string", "long", "Stream"].map((type) => `int G(Func<${type}, int> f) => 0;`).join("");

test.each([
  ["20,000 added terms", around(`s = s${" + n".repeat(20_000)};`)],
  ["3,000 else ifs", around(`${times(3000, (index) => `if (n == ${index}) { stream.Flush(); } else `)}{ }`)],
  ["5,000 chained calls", around(`this${".F()".repeat(5000)};`)],
  [
    "200 conditional resources",
    around(
      times(200, (index) => `Stream r${index} = null; if (n > ${index}) r${index} = File.OpenRead(s); `) +
        times(200, (index) => `r${index}?.Dispose(); `),
    ),
  ],
  ["100 nested try blocks", around(`${"try { ".repeat(100)}F();${" } finally { F(); }".repeat(100)}`)],
  ["nested overloaded lambdas", around(`${times(40, (index) => `G(x${index} => `)}0${")".repeat(40)};`, overloads)],
  [
    "cyclic and ever-expanding bases",
    around("new A().F(); new X<int>().F();", "class A : B { } class B : A { } class X<T> : X<X<T>> { }"),
  ],
])("a method with %s is checked", (_name, source) => {
  const { findings } = check(new Project({ "Big.cs": source, "Leak.cs": leak() }));
  expect(findings).toEqual(["Big.cs:2 DL201", "Big.cs:4 DL201", NEIGHBOUR]);
});

test.each([
  ["5,000 nested parentheses", around(`n = ${"(".repeat(5000)}1${")".repeat(5000)};`)],
  ["100 nested finally blocks", around(`${"try { F(); } finally { ".repeat(100)}${"}".repeat(100)}`)],
])("a method with %s costs no more than itself", (_name, source) => {
  const { findings, stderr } = check(new Project({ "Big.cs": source, "Leak.cs": leak() }));
  expect(findings.slice(-2)).toEqual(["Big.cs:4 DL201", NEIGHBOUR]);
  if (!findings.includes("Big.cs:2 DL201")) expect(stderr).toMatch(/Big\.cs.*skipped/);
});

const entities = times(12, (index) => `<!ENTITY e${index + 1} "${`&e${index};`.repeat(10)}">`);

test.each([
  ["a binary file", "Big.cs", Uint8Array.from({ length: 1 << 20 }, (_, index) => index * 7), /not a text file/],
  ["a 20 MB file", "Big.cs", "// filler\n".repeat(2 << 20), /16 MB/],
  [
    "a project file with expanding entities",
    "Other/Other.csproj",
    `<!DOCTYPE Project [<!ENTITY e0 "x">${entities}]><Project><PropertyGroup><A>&e12;</A></PropertyGroup></Project>`,
    /entit/i,
  ],
])("%s is named with its cause", (_name, path, content, cause) => {
  const { findings, stderr } = check(new Project({ [path]: content, "Leak.cs": leak() }));
  expect(findings).toEqual([NEIGHBOUR]);
  expect(stderr).toContain(path);
  expect(stderr).toMatch(cause);
});

test("a loop of symbolic links is walked once", () => {
  const project = new Project({ "Leak.cs": leak(), "Inner/Empty.cs": "" });
  symlinkSync("..", project.path("Inner/Up"));
  symlinkSync("Self.cs", project.path("Self.cs"));
  expect(check(project).findings).toEqual([NEIGHBOUR]);
});
