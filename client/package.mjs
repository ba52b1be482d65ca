// Packs the extension with the built server into disposal-ls.vsix. Run `npm run package`, which builds dist/ first.
import { cpSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const STAGE = ".cache/extension";
const OUTPUT = "disposal-ls.vsix";
/** The size that the manual promises. */
const MOST_BYTES = 5_000_000;

const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));

rmSync(STAGE, { recursive: true, force: true });
const contents = { server: "dist", syntaxes: "syntaxes", "README.md": "client/README.md", "LICENSE.txt": "LICENSE" };
for (const [target, source] of Object.entries(contents)) cpSync(source, path.join(STAGE, target), { recursive: true });

const manifest = {
  ...readJson("client/package.json"),
  version: readJson("package.json").version,
  files: ["extension.cjs", ...Object.keys(contents)],
};
writeFileSync(path.join(STAGE, "package.json"), JSON.stringify(manifest, null, 2));

await build({
  entryPoints: ["client/src/extension.ts"],
  outfile: path.join(STAGE, "extension.cjs"),
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  external: ["vscode"],
  logLevel: "warning",
});

await createVSIX({
  cwd: path.resolve(STAGE),
  packagePath: path.resolve(OUTPUT),
  dependencies: false,
  allowMissingRepository: true,
});

const { size } = statSync(OUTPUT);
if (size > MOST_BYTES) throw new Error(`${OUTPUT} has ${size} bytes, and the limit is ${MOST_BYTES}.`);
