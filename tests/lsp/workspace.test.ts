import { spawnSync } from "node:child_process";
import { renameSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CancellationTokenSource, ResponseError } from "vscode-languageserver/node";
import { codesOf, Editor, eventually, PULL, PUSH, SERVER } from "./support/editor.ts";
import { Folder, viewerFile } from "./support/folder.ts";

const WATCHING = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
const STATUS = { experimental: { disposalStatus: true } };
const CHECK = { command: "disposal.checkWorkspace" };

const projectWith = (xml) => viewerFile("Viewer.csproj").replace("</Project>", `${xml}</Project>`);
const pushesCodes = (editor, name, codes) => eventually(() => codesOf(editor.pushed(name))).toEqual(codes);

describe("the disk", () => {
  test("is followed through a client that watches it", async () => {
    const folder = Folder.viewer();
    const editor = await Editor.start(folder, WATCHING);
    editor.open("Scene.cs");
    await pushesCodes(editor, "Scene.cs", ["DL101"]);
    expect(editor.sent("client/registerCapability")[0].registrations[0].method).toBe("workspace/didChangeWatchedFiles");
    folder.remove("Mesh.cs");
    editor.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: folder.uri("Mesh.cs"), type: 3 }] });
    await pushesCodes(editor, "Scene.cs", []);
  });

  test.each([
    ["does not watch", PUSH, {}],
    [
      "refuses to watch",
      WATCHING,
      { answers: { "client/registerCapability": () => new ResponseError(-32601, "No.") } },
    ],
    ["has no workspace folder", WATCHING, { workspaceFolders: null }],
  ])("is watched by the server when the client %s", async (_, capabilities, params) => {
    const folder = Folder.viewer();
    const editor = await Editor.start(folder, capabilities, params);
    editor.open("Scene.cs");
    await pushesCodes(editor, "Scene.cs", ["DL101"]);
    // Once this is answered, the server has also read a refusal.
    await editor.hover("Scene.cs", "mesh");
    folder.remove("Mesh.cs");
    await pushesCodes(editor, "Scene.cs", []);
    folder.write("new/deep/Mesh.cs", viewerFile("Mesh.cs"));
    await pushesCodes(editor, "Scene.cs", ["DL101"]);
    renameSync(folder.path("new"), folder.path("moved"));
    folder.write("moved/deep/Mesh.cs", "");
    await pushesCodes(editor, "Scene.cs", []);
    folder.write("moved/deep/Mesh.cs", viewerFile("Mesh.cs"));
    await pushesCodes(editor, "Scene.cs", ["DL101"]);
    folder.write("Viewer.csproj", projectWith("<PropertyGroup><NoWarn>DL101</NoWarn></PropertyGroup>"));
    await pushesCodes(editor, "Scene.cs", []);
    expect(editor.failures).toEqual([]);
  });

  test("is watched for settings above the workspace folder", async () => {
    const folder = Folder.viewer({}, "app");
    const editor = await Editor.start(folder, WATCHING, {
      workspaceFolders: [{ uri: folder.uri("app"), name: "app" }],
    });
    editor.open("app/Header.cs");
    await pushesCodes(editor, "app/Header.cs", ["DL201"]);
    folder.write(".editorconfig", "[*.cs]\ndotnet_diagnostic.DL201.severity = none\n");
    await pushesCodes(editor, "app/Header.cs", []);
  });

  test("is watched for a baseline that changes", async () => {
    const folder = Folder.viewer();
    spawnSync(process.execPath, [SERVER, "check", "--write-baseline", "known.json"], { cwd: folder.root });
    const baseline = folder.read("known.json");
    folder.write("known.json", "{ not json");
    folder.write(".editorconfig", "[*.cs]\ndisposal.baseline = known.json\n");
    const editor = await Editor.start(folder, STATUS);
    editor.open("Header.cs");
    await pushesCodes(editor, "Header.cs", ["DL201"]);
    await eventually(() => editor.sent("disposal/status").at(-1)?.problems).toEqual([
      expect.stringContaining("known.json"),
    ]);
    folder.write("known.json", baseline);
    await pushesCodes(editor, "Header.cs", []);
    await eventually(() => editor.sent("disposal/status").at(-1)).toEqual({ busy: false, problems: [] });
  });
});

describe("workspace folders", () => {
  test("may be several, and may come and go", async () => {
    const [first, second] = [Folder.viewer(), Folder.viewer()];
    const [one, two] = [first, second].map((folder) => ({ uri: folder.uri(), name: "folder" }));
    const editor = await Editor.start(first, { workspace: { workspaceFolders: true } });
    const checked = async () => (await editor.request("workspace/executeCommand", CHECK)).checkedFiles;
    editor.notify("workspace/didChangeWorkspaceFolders", { event: { added: [two], removed: [] } });
    expect(await checked()).toBe(8);
    expect(codesOf(editor.pushed(first.uri("Header.cs")))).toEqual(["DL201"]);
    editor.notify("workspace/didChangeWorkspaceFolders", { event: { added: [], removed: [one] } });
    expect(await checked()).toBe(4);
    expect(editor.pushed(first.uri("Header.cs"))).toEqual([]);
    expect(codesOf(editor.pushed(second.uri("Header.cs")))).toEqual(["DL201"]);
  });

  test("may be given as the root alone", async () => {
    const folder = Folder.viewer();
    const editor = await Editor.start(folder, PULL, { workspaceFolders: undefined, rootUri: folder.uri() });
    expect(await editor.request("workspace/executeCommand", CHECK)).toMatchObject({ checkedFiles: 4 });
  });

  test("are not needed for a buffer that was never saved", async () => {
    const editor = await Editor.start(new Folder(), PULL, { workspaceFolders: null, rootUri: null });
    editor.open("untitled:Untitled-1", `using System.IO;\n${viewerFile("Header.cs")}`);
    expect(codesOf(await editor.pull("untitled:Untitled-1"))).toEqual(["DL201"]);
    expect((await editor.actions("untitled:Untitled-1", "File.OpenRead"))[0].edit.changes).toHaveProperty([
      "untitled:Untitled-1",
    ]);
  });
});

test("the target framework follows the editor's setting, and unsaved text is kept", async () => {
  const project = viewerFile("Viewer.csproj").replace(
    /<TargetFramework>.*/,
    "<TargetFrameworks>net8.0;net10.0</TargetFrameworks>",
  );
  const editor = await Editor.start(Folder.viewer({ "Viewer.csproj": project }), PUSH);
  editor.open("Header.cs", `#if NET8_0\n${viewerFile("Header.cs")}#endif\n`);
  await pushesCodes(editor, "Header.cs", []);
  editor.notify("workspace/didChangeConfiguration", { settings: { disposal: { framework: "net8.0" } } });
  await eventually(() => editor.pushed("Header.cs")).toMatchObject([{ code: "DL201", range: { start: { line: 7 } } }]);
});

describe("checking the whole workspace", () => {
  test("pushes the findings of closed files, with progress, and keeps them up to date", async () => {
    const folder = Folder.viewer();
    const editor = await Editor.start(folder, { window: { workDoneProgress: true } });
    await editor.request("workspace/executeCommand", CHECK);
    expect(["Header.cs", "Journal.cs", "Scene.cs"].map((name) => codesOf(editor.pushed(name)))).toEqual([
      ["DL201"],
      ["DL206"],
      ["DL101"],
    ]);
    const kinds = editor.sent("$/progress").map(({ kind }) => kind);
    expect([...new Set(kinds)]).toEqual(["begin", "report", "end"]);
    folder.write("Header.cs", viewerFile("Header.cs").replace("var", "using var"));
    folder.remove("Journal.cs");
    await pushesCodes(editor, "Header.cs", []);
    await pushesCodes(editor, "Journal.cs", []);
  });

  test("answers a client that pulls with the findings, and pushes none", async () => {
    const editor = await Editor.start(Folder.viewer());
    const { documents } = await editor.request("workspace/executeCommand", CHECK);
    expect(codesOf(documents.flatMap(({ diagnostics }) => diagnostics)).sort()).toEqual(["DL101", "DL201", "DL206"]);
    expect(editor.sent("textDocument/publishDiagnostics")).toEqual([]);
  });

  test("lets open files go first, and can be cancelled", async () => {
    const editor = await Editor.start(Folder.largeViewer());
    const source = new CancellationTokenSource();
    const whole = editor.request("workspace/executeCommand", CHECK, source.token);
    editor.open("Header.cs");
    const open = editor.pull("Header.cs");
    expect(codesOf(await Promise.race([whole.then(() => []), open]))).toEqual(["DL201"]);
    source.cancel();
    expect(await whole).toBeNull();
  });
});

describe("what makes the findings incomplete", () => {
  const files = {
    "Viewer.csproj": projectWith(
      '<ItemGroup><PackageReference Include="Absent.Package" Version="1.0.0" /></ItemGroup>',
    ),
    ".editorconfig": "[*.cs]\ndisposal.harmles_types = Viewer.Mesh\ndotnet_diagnostic.DL206.severity = none\n",
  };

  async function openAll(capabilities) {
    const editor = await Editor.start(Folder.viewer(files), capabilities);
    for (const [name, codes] of [
      ["Header.cs", ["DL201"]],
      ["Scene.cs", ["DL101"]],
      ["Journal.cs", []],
    ]) {
      editor.open(name);
      await pushesCodes(editor, name, codes);
    }
    return editor;
  }
  const both = expect.arrayContaining([
    expect.stringContaining("Absent.Package"),
    expect.stringMatching(/\.editorconfig:2.*harmles_types/),
  ]);

  test("is said once, however many files are open", async () => {
    const editor = await openAll(PUSH);
    const messages = editor.sent("window/showMessage").map(({ message }) => message);
    expect(messages).toEqual(both);
    expect(messages).toHaveLength(2);
    expect(editor.sent("disposal/status")).toEqual([]);
  });

  test("does not include names that are being typed", async () => {
    const editor = await Editor.start(Folder.viewer(), PUSH);
    editor.open("Header.cs");
    await pushesCodes(editor, "Header.cs", ["DL201"]);
    editor.replace("Header.cs", "namespace", "using Syst;\nnamespace");
    await pushesCodes(editor, "Header.cs", ["DL201"]);
    await editor.hover("Header.cs", "stream");
    expect([...editor.sent("window/showMessage"), ...editor.sent("window/logMessage")]).toEqual([]);
  });

  test("is no pop-up at all where the client shows our status", async () => {
    const editor = await openAll(STATUS);
    await eventually(() => editor.sent("disposal/status").at(-1)).toEqual({ busy: false, problems: both });
    expect(editor.sent("window/showMessage")).toEqual([]);
  });
});
