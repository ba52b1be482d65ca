// Runs the built command as a user would, in a folder of its own.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { expect } from "vitest";
import { Folder } from "../../lsp/support/folder.ts";

export const COMMAND = resolve("dist/disposal-ls.cjs");

export function projectFile(properties = "", items = "") {
  return `<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings>${properties}</PropertyGroup>
  <ItemGroup>${items}</ItemGroup>
</Project>
`;
}

/** A class with one DL201, at line 5, column 22. */
export function leak(name = "Leak") {
  return `class ${name}
{
    int First(string path)
    {
        var stream = File.OpenRead(path);
        return stream.ReadByte();
    }
}
`;
}

export const withUsing = (source) => source.replace("var stream", "using var stream");

/** A project that holds the given files. */
export class Project extends Folder {
  constructor(files = {}) {
    super({ "App.csproj": projectFile(), ...files });
  }

  run(...args) {
    return this.runWith({}, ...args);
  }

  runWith({ env = {}, cwd = ".", encoding = "utf8" }, ...args) {
    const { NO_COLOR, FORCE_COLOR, ...inherited } = process.env;
    const options = { cwd: this.path(cwd), env: { ...inherited, ...env }, encoding, maxBuffer: 1 << 28 };
    return spawnSync(process.execPath, [COMMAND, ...args], options);
  }

  report(...args) {
    const { status, stdout, stderr } = this.run("check", "--format", "json", ...args);
    expect(status, stderr).toBeLessThan(2);
    return { ...JSON.parse(stdout), stderr, status };
  }

  /** Each finding as "path:line code severity". */
  findings(...args) {
    return this.report(...args).findings.map(({ path, line, code, severity }) => `${path}:${line} ${code} ${severity}`);
  }

  /** The path of each finding. */
  paths(...args) {
    return this.report(...args).findings.map(({ path }) => path);
  }
}
