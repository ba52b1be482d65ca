import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";

const VIEWER = resolve("test-fixtures/lsp/viewer");

export const viewerFile = (name) => readFileSync(join(VIEWER, name), "utf8");

/** A temporary folder that goes when the test ends. */
export class Folder {
  root = realpathSync(mkdtempSync(join(tmpdir(), "disposal-lsp-")));

  constructor(files = {}) {
    onTestFinished(() => rmSync(this.root, { recursive: true, force: true, maxRetries: 5 }));
    for (const [name, text] of Object.entries(files)) this.write(name, text);
  }

  /** A project in which Scene.cs has a DL101, Header.cs a DL201 and Journal.cs a DL206. */
  static viewer(files = {}, under = ".") {
    const folder = new Folder();
    cpSync(VIEWER, folder.path(under), { recursive: true });
    for (const [name, text] of Object.entries(files)) folder.write(name, text);
    return folder;
  }

  /** The same with so many more files that the first answer takes many slices of work. */
  static largeViewer() {
    const header = viewerFile("Header.cs");
    const copies = Array.from({ length: 500 }, (_, index) => [
      `Copy${index}.cs`,
      header.replace("Header", `Copy${index}`),
    ]);
    return Folder.viewer(Object.fromEntries(copies));
  }

  path = (name) => resolve(this.root, name);
  uri = (name = ".") => pathToFileURL(this.path(name)).href;
  read = (name) => readFileSync(this.path(name), "utf8");
  remove = (name) => rmSync(this.path(name), { recursive: true });

  write(name, text) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), text);
  }
}
