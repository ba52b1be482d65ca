// Bundles the command into dist/, beside the data that it loads at run time.
import { readFileSync } from "node:fs";
import { basename, relative } from "node:path";
import { cachedBundle } from "./scripts/build/code-cache.mjs";
import { prepareForGlobalGitInstall } from "./scripts/build/git-install.mjs";
import { thirdPartyNotices } from "./scripts/build/notices.mjs";
import { filesUnder, syncFolder } from "./scripts/build/output.mjs";

const WASM_FILES = [
  "node_modules/web-tree-sitter/web-tree-sitter.wasm",
  "node_modules/tree-sitter-c-sharp/tree-sitter-c_sharp.wasm",
];

prepareForGlobalGitInstall();
const { build } = await import("esbuild");

const common = { bundle: true, platform: "node", target: "node20", write: false, logLevel: "warning" };

const [command, pages] = await Promise.all([
  build({
    ...common,
    entryPoints: ["server/src/cli/main.ts"],
    format: "cjs",
    metafile: true,
    // The bundle runs as a plain script, which has neither import() nor import.meta.
    supported: { "dynamic-import": false },
    alias: { "web-tree-sitter": "./node_modules/web-tree-sitter/web-tree-sitter.cjs" },
    define: { "import.meta.url": "importMetaUrl" },
    banner: { js: '"use strict";const importMetaUrl = require("node:url").pathToFileURL(__filename).href;' },
  }),
  build({ ...common, entryPoints: ["server/src/rules/page.ts"], format: "esm" }),
]).catch(() => process.exit(1));

const pagesModule = Buffer.from(pages.outputFiles[0].contents).toString("base64");
const { rulePageFiles } = await import(`data:text/javascript;base64,${pagesModule}`);

syncFolder("dist", [
  ...WASM_FILES.map((path) => [basename(path), readFileSync(path)]),
  ...filesUnder("server/frameworks").map((path) => [relative("server", path), readFileSync(path)]),
  ...[...rulePageFiles()].map(([name, text]) => [`rules/${name}`, text]),
  ["THIRD-PARTY-NOTICES.txt", thirdPartyNotices([...Object.keys(command.metafile.inputs), ...WASM_FILES])],
  ...cachedBundle("disposal-ls.cjs", command.outputFiles[0].text),
]);
