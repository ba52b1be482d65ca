import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { codesOf, Editor, eventually, PULL, PUSH, SERVER } from "./support/editor.ts";
import { Folder, viewerFile } from "./support/folder.ts";

const FINALIZER = "~Mesh() => Native.Free(Handle);";

describe("pushed diagnostics", () => {
  test("follow opening, editing and closing", async () => {
    const editor = await Editor.start(Folder.viewer(), PUSH);
    expect(editor.capabilities.diagnosticProvider).toBeUndefined();
    editor.open("Header.cs");
    await eventually(() => codesOf(editor.pushed("Header.cs"))).toEqual(["DL201"]);
    editor.replace("Header.cs", "var stream", "using var stream");
    await eventually(() => editor.pushed("Header.cs")).toEqual([]);
    editor.replace("Header.cs", "using var", "var");
    await eventually(() => codesOf(editor.pushed("Header.cs"))).toEqual(["DL201"]);
    editor.close("Header.cs");
    await eventually(() => editor.pushed("Header.cs")).toEqual([]);
    expect(editor.failures).toEqual([]);
  });

  test("of other open files follow an edit, and the loss of an unsaved edit", async () => {
    const editor = await Editor.start(Folder.viewer(), PUSH);
    editor.open("Scene.cs");
    editor.open("Mesh.cs");
    await eventually(() => codesOf(editor.pushed("Scene.cs"))).toEqual(["DL101"]);
    editor.replace("Mesh.cs", FINALIZER, "");
    await eventually(() => codesOf(editor.pushed("Scene.cs"))).toEqual([]);
    editor.close("Mesh.cs");
    await eventually(() => codesOf(editor.pushed("Scene.cs"))).toEqual(["DL101"]);
  });

  test("come under the URI as the editor spelt it", async () => {
    const folder = Folder.viewer({ "a b+é/Header.cs": viewerFile("Header.cs").replace("class Header", "class Other") });
    const editor = await Editor.start(folder, PUSH);
    const uri = `${folder.uri()}/a%20b+%c3%a9/Header.cs`;
    editor.open(uri, folder.read("a b+é/Header.cs"));
    await eventually(() => codesOf(editor.pushed(uri))).toEqual(["DL201"]);
  });
});

describe("pulled diagnostics", () => {
  test("are about the newest text, and nothing is pushed", async () => {
    const editor = await Editor.start(Folder.viewer());
    editor.open("Header.cs");
    expect(codesOf(await editor.pull("Header.cs"))).toEqual(["DL201"]);
    editor.replace("Header.cs", "var stream", "using var stream");
    expect(await editor.pull("Header.cs")).toEqual([]);
    editor.close("Header.cs");
    expect(codesOf(await editor.pull("Header.cs"))).toEqual(["DL201"]);
    expect(editor.sent("textDocument/publishDiagnostics")).toEqual([]);
  });

  test("are asked for again after an edit in another file", async () => {
    const editor = await Editor.start(Folder.viewer(), {
      ...PULL,
      workspace: { diagnostics: { refreshSupport: true } },
    });
    editor.open("Scene.cs");
    editor.open("Mesh.cs");
    await eventually(() => editor.sent("workspace/diagnostic/refresh").length).toBeGreaterThan(0);
    editor.received.length = 0;
    editor.replace("Mesh.cs", FINALIZER, "");
    await eventually(() => editor.sent("workspace/diagnostic/refresh").length).toBeGreaterThan(0);
    expect(codesOf(await editor.pull("Scene.cs"))).toEqual([]);
  });
});

describe("a diagnostic", () => {
  test("has its source, related locations and a page on this disk", async () => {
    const editor = await Editor.start(Folder.viewer());
    editor.open("Header.cs");
    const [diagnostic] = await editor.pull("Header.cs");
    expect(diagnostic).toMatchObject({ code: "DL201", source: "disposal", severity: 2 });
    expect(editor.textIn("Header.cs", diagnostic.range)).toBe("File.OpenRead(path)");
    expect(diagnostic.relatedInformation[0].location).toMatchObject({
      uri: editor.uri("Header.cs"),
      range: { start: { line: 7 } },
    });
    expect(readFileSync(new URL(diagnostic.codeDescription.href), "utf8")).toContain("not-disposed");
  });

  test("on code that can go is tagged as unnecessary", async () => {
    const editor = await Editor.start(Folder.viewer());
    editor.open("Idle.cs", "class Idle\n{\n    // disposal-ignore DL201: nothing here\n    int count;\n}\n");
    expect(await editor.pull("Idle.cs")).toMatchObject([{ code: "DL001", severity: 4, tags: [1] }]);
  });
});

test.each([
  ["utf-8", "\r\n"],
  ["utf-16", "\r"],
  ["utf-32", "\n"],
])("edits, findings, hovers and fixes are in place in %s with %j", async (encoding, lineEnd) => {
  const editor = await Editor.start(Folder.viewer(), { ...PULL, general: { positionEncodings: [encoding] } });
  expect(editor.encoding).toBe(encoding);
  editor.open("Header.cs", viewerFile("Header.cs").replaceAll("\n", lineEnd));
  editor.replace("Header.cs", "var stream", "/* é€😀 */ var stream");
  editor.replace("Header.cs", "OpenRead", "Create");
  const [{ range }] = await editor.pull("Header.cs");
  expect(editor.textIn("Header.cs", range)).toBe("File.Create(path)");
  expect(editor.textIn("Header.cs", (await editor.hover("Header.cs", "stream =")).range)).toBe("stream");
  editor.apply((await editor.actions("Header.cs", "File.Create"))[0].edit);
  expect(editor.text("Header.cs")).toContain("/* é€😀 */ using var stream = File.Create(path);");
});

test("the editor shows what `check` reports, with the same settings and baseline", async () => {
  const folder = Folder.viewer({ ".editorconfig": "root = true\n[*.cs]\ndotnet_diagnostic.DL201.severity = error\n" });
  const check = (...args) =>
    spawnSync(process.execPath, [SERVER, "check", ...args], { cwd: folder.root, encoding: "utf8" });
  folder.remove("Header.cs");
  folder.remove("Scene.cs");
  check("--write-baseline", "known.json");
  folder.write(".editorconfig", `${folder.read(".editorconfig")}disposal.baseline = known.json\n`);
  for (const name of ["Header.cs", "Scene.cs"]) folder.write(name, viewerFile(name));
  const { findings } = JSON.parse(check("--format", "json", "--severity", "hint").stdout);
  expect(findings.map(({ code }) => code)).toEqual(expect.arrayContaining(["DL101", "DL201"]));
  expect(findings.map(({ code }) => code)).not.toContain("DL206");

  const editor = await Editor.start(folder);
  const shown = [];
  for (const path of ["Header.cs", "Journal.cs", "Mesh.cs", "Scene.cs"]) {
    editor.open(path);
    for (const { range, code, message, severity } of await editor.pull(path)) {
      const [line, column, endLine, endColumn] = [range.start, range.end].flatMap((at) => [
        at.line + 1,
        at.character + 1,
      ]);
      shown.push({
        path,
        line,
        column,
        endLine,
        endColumn,
        code,
        message,
        severity: ["error", "warning", "info", "hint"][severity - 1],
      });
    }
  }
  expect(findings).toMatchObject(shown);
});
