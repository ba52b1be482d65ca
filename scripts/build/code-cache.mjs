// Compiling the bundle is a third of a small check, so the build stores V8's bytecode for it.
import { createHash } from "node:crypto";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

/**
 * The files that load `source`, a CommonJS bundle, by their names. V8 compares only the length of a source with
 * its cache, so the cache's name has a hash. Any other Node than the one that built it finds none, and compiles as usual.
 */
export function cachedBundle(launcherName, source) {
  const hash = createHash("sha256").update(source).digest("hex").slice(0, 12);
  const wrapped = `(function (require, __filename, __dirname) {${source}})`;
  return [
    ["bundle.js", wrapped],
    [`bundle.${hash}.${process.version}.${process.arch}.cache`, bytecodeOf(wrapped)],
    [launcherName, launcher(hash)],
  ];
}

function bytecodeOf(source) {
  // Otherwise only the outermost function is compiled. A cache holds for one set of flags, so this one is put back.
  setFlagsFromString("--no-lazy");
  const script = new Script(source, { filename: "bundle.js" });
  setFlagsFromString("--lazy");
  return script.createCachedData();
}

function launcher(hash) {
  return `#!/usr/bin/env node
"use strict";
const { existsSync, readFileSync } = require("node:fs");
const { Script } = require("node:vm");
const filename = __dirname + "/bundle.js";
const cache = __dirname + "/bundle.${hash}." + process.version + "." + process.arch + ".cache";
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
new Script(readFileSync(filename, "utf8"), { filename, cachedData }).runInThisContext()(require, __filename, __dirname);
`;
}
