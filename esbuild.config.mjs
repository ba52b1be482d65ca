// Bundles the command into dist/, beside the data that it loads at run time.
import { cpSync, existsSync, mkdirSync } from "node:fs";
import { build } from "esbuild";

mkdirSync("dist", { recursive: true });
cpSync("node_modules/web-tree-sitter/web-tree-sitter.wasm", "dist/web-tree-sitter.wasm");
cpSync("node_modules/tree-sitter-c-sharp/tree-sitter-c_sharp.wasm", "dist/tree-sitter-c_sharp.wasm");
if (existsSync("server/frameworks")) cpSync("server/frameworks", "dist/frameworks", { recursive: true });

await build({
  entryPoints: ["server/src/cli/main.ts"],
  outfile: "dist/disposal-ls.cjs",
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  // web-tree-sitter reads import.meta.url, which a CommonJS bundle lacks.
  define: { "import.meta.url": "importMetaUrl" },
  banner: {
    js: '#!/usr/bin/env node\n"use strict";const importMetaUrl = require("node:url").pathToFileURL(__filename).href;',
  },
  logLevel: "warning",
});
