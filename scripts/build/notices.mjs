// The licences of the packages whose code or data is in dist/.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const RULE = "-".repeat(80);

/** `files` are paths from the project's root. Those outside node_modules are our own. */
export function thirdPartyNotices(files) {
  const folders = files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  const notices = [...new Set(folders)].sort().map(noticeOf);
  const head = "disposal-ls includes the packages below. The notice for the .NET declarations is in frameworks/NOTICE.";
  return `${[head, ...notices].join(`\n\n${RULE}\n\n`)}\n`;
}

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => /^(?:licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  if (texts.length === 0) throw new Error(`${name} is bundled, but has no licence file to ship with it.`);
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}
