import { describe, expect, test } from "vitest";
import { codesOf, Editor, eventually, PULL } from "./support/editor.ts";
import { Folder, viewerFile } from "./support/folder.ts";

const LAZY = {
  textDocument: { diagnostic: {}, codeAction: { resolveSupport: { properties: ["edit"] } } },
  workspace: { workspaceEdit: { documentChanges: true, resourceOperations: ["create"] } },
};

const MANY = `class Many
{
    private readonly StreamWriter _log = new StreamWriter("log");

    int First(string path)
    {
        var one = File.OpenRead(path);
        var two = File.OpenRead(path);
        return one.ReadByte() + two.ReadByte();
    }

    void Second(string path)
    {
        var mesh = new Viewer.Mesh(path);
        Viewer.Native.Draw(mesh.Handle, 1);
    }
}
`;

async function editing(name, capabilities = PULL, files = {}) {
  const editor = await Editor.start(Folder.viewer(files), capabilities);
  editor.open(name);
  return editor;
}

const titled = (actions, pattern) => actions.find(({ title }) => pattern.test(title));

describe.each([
  ["complete edits", PULL],
  ["lazy edits", LAZY],
])("with %s", (_, capabilities) => {
  async function choose(editor, action) {
    expect("edit" in action).toBe(capabilities === PULL);
    const { edit } = capabilities === LAZY ? await editor.request("codeAction/resolve", action) : action;
    expect(Object.keys(edit)).toEqual([capabilities === LAZY ? "documentChanges" : "changes"]);
    editor.apply(edit);
  }

  test.each([
    ["Scene.cs", "DL101", "Native.Draw(handle, size);\n        GC.KeepAlive(mesh);\n"],
    ["Header.cs", "DL201", "        using var stream = File.OpenRead(path);\n"],
    ["Journal.cs", "DL206", "    protected virtual void Dispose(bool disposing)\n"],
  ])("the preferred fix in %s removes its %s", async (name, code, inserted) => {
    const editor = await editing(name, capabilities);
    const diagnostic = (await editor.pull(name)).find((found) => found.code === code);
    const context = { diagnostics: [diagnostic] };
    const actions = await editor.request("textDocument/codeAction", {
      textDocument: { uri: editor.uri(name) },
      range: diagnostic.range,
      context,
    });
    expect(actions.filter(({ isPreferred }) => isPreferred)).toEqual([actions[0]]);
    expect(actions[0]).toMatchObject({ kind: "quickfix", diagnostics: [diagnostic] });
    expect(new Set(actions.map(({ title }) => title)).size).toBe(actions.length);
    await choose(editor, actions[0]);
    expect(editor.text(name)).toContain(inserted);
    expect(codesOf(await editor.pull(name))).toEqual([]);
    expect(editor.failures).toEqual([]);
  });

  test("source.fixAll applies the safe fixes and leaves the others", async () => {
    const editor = await editing("Many.cs", capabilities, { "Many.cs": MANY });
    const actions = await editor.actions("Many.cs", "class", ["source.fixAll"]);
    expect(actions).toMatchObject([{ kind: "source.fixAll.disposal" }]);
    expect(codesOf(await editor.pull("Many.cs"))).toEqual(["DL206", "DL201", "DL201", "DL101"]);
    await choose(editor, actions[0]);
    expect(codesOf(await editor.pull("Many.cs"))).toEqual(["DL206"]);
    expect(await editor.actions("Many.cs", "class", ["source.fixAll.disposal"])).toEqual([]);
  });

  test("fixing all of one rule leaves the other rules", async () => {
    const editor = await editing("Many.cs", capabilities, { "Many.cs": MANY });
    await choose(editor, titled(await editor.actions("Many.cs", "File.OpenRead"), /^Fix all DL201/));
    expect(codesOf(await editor.pull("Many.cs"))).toEqual(["DL206", "DL101"]);
  });

  test("suppressing writes the comment", async () => {
    const editor = await editing("Header.cs", capabilities);
    await choose(editor, titled(await editor.actions("Header.cs", "File.OpenRead"), /^Suppress/));
    expect(editor.text("Header.cs")).toContain("        // disposal-ignore DL201: ");
    expect(await editor.pull("Header.cs")).toEqual([]);
  });

  test("a severity is changed in the nearest .editorconfig", async () => {
    const editor = await editing("Header.cs", capabilities, { ".editorconfig": "[*.cs]\nindent_size = 4\n" });
    await choose(editor, titled(await editor.actions("Header.cs", "File.OpenRead"), /'error'/));
    expect(editor.folder.read(".editorconfig")).toBe(
      "[*.cs]\nindent_size = 4\ndotnet_diagnostic.DL201.severity = error\n",
    );
    await eventually(() => editor.pull("Header.cs")).toMatchObject([{ severity: 1 }]);
  });
});

test("a bulk edit that was offered before an edit is not offered again after it", async () => {
  const editor = await editing("Header.cs");
  await editor.actions("Header.cs", "class", ["source.fixAll"]);
  editor.replace("Header.cs", "namespace", "\n\nnamespace");
  editor.apply((await editor.actions("Header.cs", "class", ["source.fixAll"]))[0].edit);
  expect(editor.text("Header.cs")).toBe(`\n\n${viewerFile("Header.cs").replace("var", "using var")}`);
});

test("a missing .editorconfig is created only by a client that can create files", async () => {
  const plain = await editing("Header.cs");
  expect(titled(await plain.actions("Header.cs", "File.OpenRead"), /editorconfig/)).toBeUndefined();
  const editor = await editing("Header.cs", LAZY);
  const { edit } = await editor.request(
    "codeAction/resolve",
    titled(await editor.actions("Header.cs", "File.OpenRead"), /'none'/),
  );
  expect(edit.documentChanges[0]).toMatchObject({ kind: "create", uri: editor.uri(".editorconfig") });
  editor.apply(edit);
  await eventually(() => editor.pull("Header.cs")).toEqual([]);
});

test("a lazy edit names the version that it is for, and is refused after another edit", async () => {
  const editor = await editing("Header.cs", LAZY);
  const [action] = await editor.actions("Header.cs", "File.OpenRead");
  const { edit } = await editor.request("codeAction/resolve", action);
  expect(edit.documentChanges[0].textDocument).toEqual({ uri: editor.uri("Header.cs"), version: 1 });
  editor.replace("Header.cs", "namespace", "\nnamespace");
  await expect(editor.request("codeAction/resolve", action)).rejects.toMatchObject({ code: -32801 });
});

test("GC.KeepAlive is offered on a finalizable object that has no finding", async () => {
  const text = viewerFile("Scene.cs").replace("Native.Draw(handle, size);", "");
  const editor = await editing("Scene.cs", PULL, { "Scene.cs": text });
  expect(codesOf(await editor.pull("Scene.cs"))).toEqual([]);
  editor.apply(titled(await editor.actions("Scene.cs", "mesh ="), /KeepAlive/).edit);
  expect(editor.text("Scene.cs")).toContain("GC.KeepAlive(mesh);");
});

test("only the kinds that were asked for are offered", async () => {
  const editor = await editing("Header.cs");
  const kinds = async (only) => [
    ...new Set((await editor.actions("Header.cs", "File.OpenRead", only)).map(({ kind }) => kind)),
  ];
  expect(await kinds(undefined)).toEqual(["quickfix", "source.fixAll.disposal"]);
  expect(await kinds(["quickfix"])).toEqual(["quickfix"]);
  expect(await kinds(["source"])).toEqual(["source.fixAll.disposal"]);
  expect(await kinds(["refactor", "source.fixAll.other", "quick"])).toEqual([]);
});

test.each([
  ["window/showDocument", { window: { showDocument: { support: true } } }],
  ["window/showMessage", {}],
])("explaining a rule points to its page with %s", async (method, capabilities) => {
  const editor = await editing("Header.cs", capabilities);
  const { command } = titled(await editor.actions("Header.cs", "File.OpenRead"), /^Explain/);
  await editor.request("workspace/executeCommand", command);
  expect(JSON.stringify(editor.sent(method))).toContain("DL201.md");
});
