import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { applyPatch } from "diff";
import { expect, test } from "vitest";
import { leak, Project, withUsing } from "./support/command.ts";

const OWNER = `public sealed class Log
{
    private readonly StreamWriter writer = new StreamWriter("log.txt");

    public void Add(string line) => writer.WriteLine(line);
}
`;
const USER = `class Job
{
    void Run()
    {
        var log = new Log();
        log.Add("done");
    }
}
`;

test("fix applies safe fixes, says what is left, and changes nothing the second time", () => {
  const project = new Project({ "Leak.cs": leak(), "Log.cs": OWNER });
  expect(project.run("fix")).toMatchObject({
    status: 0,
    stderr: "",
    stdout: `Leak.cs: DL201
Fixed 1 finding in 1 file.
1 warning remains: see 'disposal-ls check'.
--unsafe would fix 1 more finding.
`,
  });
  expect([project.read("Leak.cs"), project.read("Log.cs")]).toEqual([withUsing(leak()), OWNER]);
  expect(project.run("fix").stdout).toContain("Fixed 0 findings in 0 files.");
});

test("--unsafe goes on to the findings that a fix causes in other files", () => {
  const project = new Project({ "Job.cs": USER, "Log.cs": OWNER });
  expect(project.findings()).toEqual(["Log.cs:3 DL206 warning"]);
  project.run("fix", "--unsafe");
  expect(project.read("Job.cs")).toContain("using var log");
  expect(project.findings()).toEqual([]);
});

test("--rule, paths and --exclude narrow what is fixed", () => {
  const project = new Project({ "A.cs": leak("A"), "B.cs": leak("B"), "C.cs": leak("C"), "Log.cs": OWNER });
  project.run("fix", "A.cs", "B.cs", "Log.cs", "--unsafe", "--rule", "not-disposed", "--exclude", "B.cs");
  expect(project.paths()).toEqual(["B.cs", "C.cs", "Log.cs"]);
});

test("--diff writes nothing, and its patch applies to the file's bytes", () => {
  const source = `\ufeff${leak().split("\n").slice(0, -1).join("\r\n").replace("\r\n{", " {")}`;
  const project = new Project({ "src/Leak.cs": source });
  const { status, stdout, stderr } = project.run("fix", "--diff");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "disposal-ls: Would fix 1 finding in 1 file.\n" });
  expect(stdout).toMatch(/^--- a\/src\/Leak\.cs\n\+\+\+ b\/src\/Leak\.cs\n/);
  expect(project.read("src/Leak.cs")).toBe(source);
  expect(applyPatch(source, stdout, { autoConvertLineEndings: false })).toBe(withUsing(source));
});

test.skipIf(process.platform === "win32")("permissions and symbolic links survive", () => {
  const project = new Project({ "real/Leak.txt": leak() });
  chmodSync(project.path("real/Leak.txt"), 0o750);
  symlinkSync("real/Leak.txt", project.path("Leak.cs"));
  project.run("fix");
  expect(project.read("real/Leak.txt")).toBe(withUsing(leak()));
  expect(lstatSync(project.path("Leak.cs")).isSymbolicLink()).toBe(true);
  expect(statSync(project.path("Leak.cs")).mode & 0o777).toBe(0o750);
});

// The administrator may write to any file.
test.skipIf(process.getuid?.() === 0)("a file that cannot be written is named, and the others are fixed", () => {
  const project = new Project({ "A.cs": leak("A"), "B.cs": leak("B") });
  chmodSync(project.path("A.cs"), 0o444);
  const { status, stdout, stderr } = project.run("fix");
  expect({ status, stderr }).toEqual({ status: 2, stderr: "disposal-ls: A.cs: not written: permission is denied\n" });
  expect(stdout).toContain("Fixed 1 finding in 1 file.");
  expect(project.paths()).toEqual(["A.cs"]);
});

const ENCODINGS = {
  utf8: (text) => Buffer.from(text),
  utf8bom: (text) => Buffer.from(`\ufeff${text}`),
  utf16le: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  utf16be: (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  latin1: (text) => Buffer.from(text, "latin1"),
};
const LINE_ENDS = {
  lf: (text) => text,
  crlf: (text) => text.replaceAll("\n", "\r\n"),
  cr: (text) => text.replaceAll("\n", "\r"),
  mixed: (text) => text.replace("\n", "\r").replace("{\n", "{\r\n"),
};

test("each encoding and line end gives the same findings and the same fix", () => {
  const sample = `// Größe, déjà vu\n${leak().replace("var stream", "/* é */ var stream")}${OWNER}`;
  const forms = Object.entries(ENCODINGS).flatMap(([encoding, encode]) =>
    Object.entries(LINE_ENDS).map(([ends, convert]) => ({
      name: `${encoding}_${ends}`,
      bytes: (text) => encode(convert(`namespace ${encoding}_${ends};\n${text}`)),
    })),
  );
  const project = new Project(Object.fromEntries(forms.map(({ name, bytes }) => [`${name}.cs`, bytes(sample)])));

  const { findings } = project.report();
  const findingsOf = (name) =>
    JSON.stringify(findings.filter(({ path }) => path === `${name}.cs`)).replaceAll(name, "sample");
  expect(JSON.parse(findingsOf("utf8_lf")).map(({ code }) => code)).toEqual(["DL201", "DL206"]);
  for (const { name } of forms) expect(findingsOf(name), name).toBe(findingsOf("utf8_lf"));

  project.run("fix", "--unsafe");
  const fixed = project.read("utf8_lf.cs").replace(/.*\n/, "");
  expect(fixed).toMatch(/using var stream.*Dispose\(\)/s);
  for (const { name, bytes } of forms) expect(readFileSync(project.path(`${name}.cs`)), name).toEqual(bytes(fixed));
});
