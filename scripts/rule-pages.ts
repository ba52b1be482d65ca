// Writes docs/rules/ from the rules' sources. With --check it writes nothing, and fails if a page is out of date.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { rulePageFiles } from "../server/src/rules/page.ts";

const FOLDER = "docs/rules";

const { check } = parseArgs({ options: { check: { type: "boolean" } } }).values;
const pages = rulePageFiles();
const present = existsSync(FOLDER) ? readdirSync(FOLDER) : [];
const stale = [...new Set([...pages.keys(), ...present])].filter(
  (name) => !present.includes(name) || readFileSync(join(FOLDER, name), "utf8") !== pages.get(name),
);

if (check && stale.length > 0) {
  console.error(`Out of date in ${FOLDER}: ${stale.join(", ")}. Run "npm run docs".`);
  process.exitCode = 1;
} else if (!check) {
  mkdirSync(FOLDER, { recursive: true });
  for (const name of stale) {
    const page = pages.get(name);
    if (page === undefined) rmSync(join(FOLDER, name));
    else writeFileSync(join(FOLDER, name), page);
  }
}
