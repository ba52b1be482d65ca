import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { Folder, viewerFile } from "../lsp/support/folder.ts";
import { startVsCode } from "./support/vscode.ts";

const eventually = (read) => expect.poll(read, { timeout: 120_000, interval: 250 });

let vscode: Awaited<ReturnType<typeof startVsCode>>;
beforeAll(async () => {
  vscode = await startVsCode();
});
afterAll(() => vscode?.stop());

async function openViewer(name, files = {}) {
  const folder = Folder.viewer(files);
  const window = await vscode.openFolder(folder.root);
  onTestFinished(() => window.page.close());
  await window.openFile(name);
  return {
    window,
    folder,
    squiggles: (severity = "warning") => window.editor.locator(`.squiggly-${severity}`).count(),
  };
}

test("a squiggle, the hover, the live range and a quick fix, in an untrusted folder", async () => {
  const { window, squiggles } = await openViewer("Scene.cs");
  await eventually(squiggles).toBe(1);
  await window.page.locator(".statusbar-item", { hasText: "Restricted Mode" }).waitFor();

  const hover = await window.hover("var mesh", "mesh", "mesh.Handle");
  expect(await hover.textContent()).toMatch(/line 9/i);

  await window.click("var mesh", "mesh");
  await eventually(() => window.linesWithBorder("left")).toEqual([7, 8, 9]);
  expect(await window.linesWithBorder("all")).toEqual([9]);

  await window.quickFix("IntPtr handle", "Handle", "KeepAlive");
  await eventually(async () => (await window.lines())[10]).toContain("GC.KeepAlive(mesh);");
  await eventually(squiggles).toBe(0);
  await window.click("var mesh", "mesh");
  await eventually(() => window.linesWithBorder("left")).toEqual([7, 8, 9, 10, 11]);

  await window.command("Disposal: Toggle the Lifetime View");
  await eventually(() => window.linesWithBorder("left")).toEqual([]);
});

test("the commands, a change of severity, the status item and the grammar", async () => {
  const { window, folder, squiggles } = await openViewer("Header.cs", {
    "Header.cs": `${viewerFile("Header.cs")}// disposal-ignore DL202: a reason\n`,
  });
  await eventually(squiggles).toBe(1);

  const colourOf = (text) =>
    window.editor
      .locator(".view-line > span > span", { hasText: text })
      .first()
      .evaluate((token) => getComputedStyle(token).color);
  await eventually(
    async () => new Set(await Promise.all(["disposal-ignore", "DL202", "reason"].map(colourOf))).size,
  ).toBe(3);

  await window.quickFix("File.OpenRead", "OpenRead", "'error'");
  await eventually(() => squiggles("error")).toBe(1);
  expect(folder.read(".editorconfig")).toContain("dotnet_diagnostic.DL201.severity = error");

  await window.command("Disposal: Restart the Server");
  const warningSign = window.page.locator('.statusbar-item[id$="disposal.status"] .codicon-warning');
  await window.until(warningSign, () => folder.write(".editorconfig", "[*.cs]\ndisposal.misspelt = true\n"));
  await eventually(squiggles).toBe(1);

  await window.command("Disposal: Check the Whole Workspace");
  await eventually(() => window.page.locator(".markers-panel").allTextContents()).toEqual([
    expect.stringContaining("DL206"),
  ]);
});
