// `npm install --global git+…` runs the build twice in a temporary clone, and gets two things wrong, because the
// `npm install` that it starts in there inherits `--global`.
import { execSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";

export function prepareForGlobalGitInstall() {
  // On the first run, the clone has none of its dependencies.
  if (!existsSync("node_modules/esbuild")) {
    execSync("npm ci --global=false --location=project --include=dev --ignore-scripts --no-audit", {
      stdio: "inherit",
    });
    return;
  }

  // On the second, the package's global folder is a link to the clone, so npm would unpack into what it then deletes.
  const { npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
  const clone = realpathSync(".");
  if (!prefix || !name || !/_cacache.tmp.git-clone/.test(clone)) return;
  const folder = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", name);
  if (existsSync(folder) && lstatSync(folder).isSymbolicLink() && realpathSync(folder) === clone) {
    unlinkSync(folder);
    mkdirSync(folder);
  }
}
