import { execFile } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { SERVER } from "../lsp/support/editor.ts";
import { Folder } from "../lsp/support/folder.ts";
import { isolatedIn, programOnPath } from "./support/programs.ts";

test("with the manual's recipe, Neovim shows a squiggle, the hover and the live range, and applies a fix", async () => {
  const recipe = /```lua\n(.*?)```/s.exec(readFileSync("docs/editors.md", "utf8"))[1];
  const home = new Folder({ "init.lua": recipe });
  symlinkSync(SERVER, home.path("disposal-ls"));
  const folder = Folder.viewer({ ".git/HEAD": "" });
  const env = { ...isolatedIn(home.root), PATH: home.root + delimiter + process.env.PATH };
  const options = [
    "--headless",
    "-n",
    "-i",
    "NONE",
    "-u",
    home.path("init.lua"),
    "-l",
    resolve("tests/editors/neovim.lua"),
  ];
  await promisify(execFile)(programOnPath("nvim"), options, { cwd: folder.root, env });

  const seen = JSON.parse(folder.read("seen.json"));
  expect(seen.codes).toEqual(["DL101"]);
  expect(seen.hint).toContain("mesh");
  expect(seen.hover).toContain("mesh.Handle");
  expect([seen.lifetime.liveRanges[0].start.line, seen.lifetime.liveRanges.at(-1).end.line]).toEqual([6, 8]);
  expect(seen.quickfix.sort()).toEqual(["DL101", "DL201", "DL206"]);
  expect(seen.fixed).toContain("Native.Draw(handle, size);\n        GC.KeepAlive(mesh);");
});
