import { describe, expect, test } from "vitest";
import { markupOf } from "../../server/src/lsp/markup.ts";
import { Editor, eventually } from "./support/editor.ts";
import { Folder } from "./support/folder.ts";

const MARKDOWN = { textDocument: { hover: { contentFormat: ["markdown", "plaintext"] } } };

async function inScene(capabilities = MARKDOWN, params = {}, files = {}) {
  const editor = await Editor.start(Folder.viewer(files), capabilities, params);
  editor.open("Scene.cs");
  return editor;
}

describe("the hover", () => {
  test("names the line and the expression from which the object may be collected", async () => {
    const editor = await inScene();
    const { contents, range } = await editor.hover("Scene.cs", "mesh =");
    expect(contents.kind).toBe("markdown");
    expect(contents.value).toContain("`mesh.Handle`");
    expect(contents.value).toMatch(/line 9/i);
    expect(editor.textIn("Scene.cs", range)).toBe("mesh");
  });

  test("is plain text for a client that does not ask for Markdown", async () => {
    const { contents } = await (await inScene({})).hover("Scene.cs", "mesh =");
    expect(contents.kind).toBe("plaintext");
    expect(contents.value).toContain("'mesh.Handle'");
  });

  test.each(["namespace", "size)", "Console"])("has nothing to say at %s", async (snippet) => {
    expect(await (await inScene()).hover("Scene.cs", snippet)).toBeNull();
  });

  test.each([
    ['Use("[x](command:y)")', '`Use("[x](command:y)")`'],
    ['F("`<b>``")', '``` F("`<b>``") ```'],
    ["a\n\n# b\u001b[2J", "`a # b [2J`"],
  ])("keeps the code %j as text", (code, markdown) => {
    expect(markupOf([["See ", { code }]], "markdown").value).toBe(`See ${markdown}`);
  });
});

test("disposal/lifetime gives the same as data", async () => {
  const editor = await inScene();
  const lifetime = await editor.request("disposal/lifetime", editor.at("Scene.cs", "mesh ="));
  expect(Object.keys(lifetime).sort()).toEqual(["collectableAt", "lastUses", "liveRanges", "name", "reason", "state"]);
  expect(lifetime).toMatchObject({ name: "mesh", state: "collectable", lastUses: [{ start: { line: 8 } }] });
  expect([lifetime.liveRanges[0].start.line, lifetime.liveRanges.at(-1).end.line]).toEqual([6, 8]);
  expect(await editor.request("disposal/lifetime", editor.at("Scene.cs", "namespace"))).toBeNull();
});

test("inlay hints mark finalizable objects only", async () => {
  const editor = await inScene();
  expect(await editor.inlayHints("Scene.cs")).toMatchObject([
    { position: { line: 8 }, label: expect.stringContaining("mesh") },
  ]);
  editor.replace("Scene.cs", "new Mesh(path)", "new { Handle = IntPtr.Zero }");
  expect(await editor.inlayHints("Scene.cs")).toEqual([]);
});

test("inlay hints cover a long file once, and only the range that was asked for", async () => {
  const editor = await inScene();
  const methods = Array.from(
    { length: 250 },
    (_, index) => `void M${index}() { var mesh = new Mesh(""); _ = mesh.Handle; }\n`,
  );
  editor.open("Long.cs", `namespace Viewer; class Long {\n${methods.join("")}}`);
  const linesOf = (hints) => hints.map(({ position }) => position.line);
  expect(linesOf(await editor.inlayHints("Long.cs"))).toEqual(methods.map((_, index) => index + 1));
  expect(linesOf(await editor.inlayHints("Long.cs", 99, 101))).toEqual([99, 100, 101]);
});

describe("the switches", () => {
  const shown = async (editor) => ({
    hover: (await editor.hover("Scene.cs", "mesh =")) !== null,
    hints: (await editor.inlayHints("Scene.cs")).length > 0,
  });

  test("are read from the initialization options, then from pushed settings", async () => {
    const editor = await inScene({}, { initializationOptions: { hover: { enabled: false } } });
    expect(await shown(editor)).toEqual({ hover: false, hints: true });
    expect(await editor.request("disposal/lifetime", editor.at("Scene.cs", "mesh ="))).not.toBeNull();
    editor.notify("workspace/didChangeConfiguration", { settings: { disposal: { inlayHints: { enabled: false } } } });
    expect(await shown(editor)).toEqual({ hover: true, hints: false });
  });

  test("are asked for, where the client answers", async () => {
    let settings = { hover: { enabled: false } };
    const capabilities = { workspace: { configuration: true, inlayHint: { refreshSupport: true } } };
    const editor = await inScene(capabilities, { answers: { "workspace/configuration": () => [settings] } });
    await eventually(() => shown(editor)).toEqual({ hover: false, hints: true });
    settings = { inlayHints: { enabled: false } };
    editor.notify("workspace/didChangeConfiguration", { settings: null });
    await eventually(() => shown(editor)).toEqual({ hover: true, hints: false });
    await eventually(() => editor.sent("workspace/inlayHint/refresh").length).toBeGreaterThan(0);
  });

  test("can be set in .editorconfig", async () => {
    const editor = await inScene(
      {},
      {},
      { ".editorconfig": "[*.cs]\ndisposal.hover = false\ndisposal.inlay_hints = false\n" },
    );
    expect(await shown(editor)).toEqual({ hover: false, hints: false });
  });
});
