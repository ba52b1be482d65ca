// Runs a script that is written in TypeScript, which Node 20 cannot load: node scripts/run.mjs SCRIPT [ARGUMENTS...]
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

const [script] = process.argv.splice(2, 1);
const outfile = resolve(".cache", `${script.replace(/\W+/g, "-")}.cjs`);

await build({
  entryPoints: [script],
  outfile,
  bundle: true,
  platform: "node",
  logLevel: "warning",
  alias: { "web-tree-sitter": "./node_modules/web-tree-sitter/web-tree-sitter.cjs" },
  // The analyzer finds the parser and the frameworks from where this file is.
  define: { "import.meta.url": JSON.stringify(pathToFileURL(resolve("server/src/workspace/assets.ts")).href) },
});
createRequire(import.meta.url)(outfile);
