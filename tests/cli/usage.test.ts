import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { allRules } from "../../server/src/rules/catalogue.ts";
import { COMMAND, leak, Project } from "./support/command.ts";

test("--version prints the package's version", () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(new Project().run("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
});

test.each(["check", "fix", "lifetime", "explain"])("%s has help, and the manual has each of its flags", (command) => {
  const { status, stdout } = new Project().run(command, "--help");
  expect(status).toBe(0);
  expect(stdout).toContain(`Usage: disposal-ls ${command}`);
  const manual = readFileSync("docs/command-line.md", "utf8");
  expect(stdout.match(/--[a-z-]+/g).filter((flag) => !manual.includes(flag))).toEqual([]);
});

test("no command prints the help and fails", () => {
  expect(new Project().run()).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("Usage:") });
});

test.each([
  [["check", "--fromat", "json"], "Did you mean --format?"],
  [["check", "--format", "xml"], "text, json, sarif, msbuild, github"],
  [["check", "--severity"], "argument missing"],
  [["chekc"], "Did you mean check?"],
  [["check", "missing"], "missing: it does not exist"],
  [["check", "notes.txt"], "notes.txt: it is not a folder or a .cs"],
  [["check", "--define", "A=1"], "'A=1' is not a preprocessor symbol"],
  [["check", "--baseline", "a", "--write-baseline", "b"], "cannot be used together"],
  [["fix", "--rule", "DL999"], "unknown rule 'DL999'"],
  [["explain", "not-dispose"], "Did you mean 'not-disposed'?"],
  [["explain", "CA2000"], "DL201"],
  [["lifetime", "Gone.cs:3"], "Gone.cs: it does not exist"],
  [["lifetime", "Leak.cs:99"], "there is no line 99"],
  [["lifetime", "Leak.cs:1"], "no method"],
])("%j gets one line and exit code 2", (args, message) => {
  const { status, stdout, stderr } = new Project({ "Leak.cs": leak(), "notes.txt": "" }).run(...args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(/^disposal-ls: .*\n$/);
  expect(stderr).toContain(message);
});

test("explain prints the page that the editor opens, by code or by name", () => {
  const project = new Project();
  const page = readFileSync("dist/rules/DL201.md", "utf8");
  expect(page).toMatch(/^# DL201 not-disposed\n/);
  expect(project.run("explain", "dl201").stdout).toBe(page);
  expect(project.run("explain", "not-disposed").stdout).toBe(page);
});

test("explain alone lists every rule", () => {
  expect(new Project().run("explain").stdout.match(/DL\d{3}/g)).toEqual(allRules.map(({ code }) => code));
});

test("a reader that leaves early changes neither the exit code nor standard error", async () => {
  const project = new Project({ "Leak.cs": leak() });
  const child = spawn(process.execPath, [COMMAND, "check"], { cwd: project.root });
  child.stdout.destroy();
  const stderr = child.stderr.toArray();
  expect(await once(child, "close")).toEqual([1, null]);
  expect(await stderr).toEqual([]);
});

test("the build ships the licences of what it bundles", () => {
  const notices = readFileSync("dist/THIRD-PARTY-NOTICES.txt", "utf8");
  for (const name of ["web-tree-sitter", "tree-sitter-c-sharp", "vscode-languageserver", "commander"]) {
    expect(notices).toMatch(new RegExp(`^${name} \\d`, "m"));
  }
});

test("the guide for users of other analyzers lists exactly the peers that the rules name", () => {
  const rows = readFileSync("docs/migrating.md", "utf8").matchAll(/^\| ((?:CA|IDISP|S)\d+) +\|(.*)/gm);
  const listed = [...rows].flatMap(([, peer, ours]) => ours.match(/DL\d+(?=\])/g).map((code) => `${peer} ${code}`));
  const named = allRules.flatMap(({ code, peers }) => peers.map((peer) => `${peer} ${code}`));
  expect(listed.sort()).toEqual(named.filter((pair) => /^(?:CA|IDISP|S)\d/.test(pair)).sort());
});
