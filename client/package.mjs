// Packs the extension with the built server into disposal-ls.vsix. Run `npm run package`, which builds dist/ first.
import { cpSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { thirdPartyNotices } from "../scripts/build/notices.mjs";

const STAGE = ".cache/extension";
const NOTICES = "THIRD-PARTY-NOTICES.txt";
const OUTPUT = "disposal-ls.vsix";
/** The size that the manual promises. */
const MOST_BYTES = 5_000_000;

const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));

rmSync(STAGE, { recursive: true, force: true });
const contents = { server: "dist", syntaxes: "syntaxes", "README.md": "client/README.md", "LICENSE.txt": "LICENSE" };
// V8's code cache suits only the Node that made it, and VS Code brings its own.
const filter = (source) => !source.endsWith(".cache");
for (const [target, source] of Object.entries(contents))
  cpSync(source, path.join(STAGE, target), { recursive: true, filter });

const manifest = {
  ...readJson("client/package.json"),
  version: readJson("package.json").version,
  files: ["extension.cjs", NOTICES, ...Object.keys(contents)],
};
writeFileSync(path.join(STAGE, "package.json"), JSON.stringify(manifest, null, 2));

const { metafile } = await build({
  entryPoints: ["client/src/extension.ts"],
  outfile: path.join(STAGE, "extension.cjs"),
  bundle: true,
  minify: true,
  metafile: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  external: ["vscode"],
  logLevel: "warning",
});
writeFileSync(path.join(STAGE, NOTICES), thirdPartyNotices(Object.keys(metafile.inputs)));

await createVSIX({
  cwd: path.resolve(STAGE),
  packagePath: path.resolve(OUTPUT),
  dependencies: false,
  allowMissingRepository: true,
});

const { size } = statSync(OUTPUT);
if (size > MOST_BYTES) throw new Error(`${OUTPUT} has ${size} bytes, and the limit is ${MOST_BYTES}.`);
