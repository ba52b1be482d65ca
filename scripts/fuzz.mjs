// Runs the tests that have properties for longer, from a new seed: npm run fuzz -- [--scale 20] [--seed N] [FILE...]
import { spawnSync } from "node:child_process";
import { randomInt } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    scale: { type: "string", default: "20" },
    seed: { type: "string", default: String(randomInt(2 ** 31)) },
  },
});
const testsWithProperties = readdirSync("tests", { recursive: true })
  .map((name) => join("tests", name))
  .filter((path) => path.endsWith(".test.ts") && readFileSync(path, "utf8").includes("seeded("));

console.log(`Repeat this run with: npm run fuzz -- --scale ${values.scale} --seed ${values.seed}`);
const files = positionals.length > 0 ? positionals : testsWithProperties;
const { status } = spawnSync(process.execPath, ["node_modules/vitest/vitest.mjs", "run", "--project=node", ...files], {
  stdio: "inherit",
  env: { ...process.env, FUZZ_SEED: values.seed, FUZZ_SCALE: values.scale },
});
process.exitCode = status ?? 1;
