import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Declaration, TypeWriter } from "./declarations.ts";
import { Random } from "./random.ts";

export interface Solution {
  readonly folder: string;
  readonly sources: readonly string[];
  /** A file of 2,000 lines in the last project. Its text is the same in a solution of any size. */
  readonly largeFile: string;
  /** A file of about a hundred lines beside it. */
  readonly smallFile: string;
}

/** Replaces `removed` characters at `offset`. */
export interface Edit {
  readonly offset: number;
  readonly removed: number;
  readonly text: string;
}

/** Each refers to the one before. A larger solution has larger projects, which is harder than more of them. */
const PROJECTS = ["Core", "Storage", "Services", "App"];
const LARGE_FILE_LINES = 2000;
/** How much code there is for the edited files to call. */
const FOUNDATION_LINES = 8000;
const LEAK = '        File.OpenRead("added").ReadByte();\n';

// biome-ignore format: a word list
const NAMESPACES = [
  "", ".Buffers", ".Collections.Concurrent", ".Collections.Generic", ".Diagnostics", ".Globalization", ".IO",
  ".IO.Compression", ".Linq", ".Runtime.InteropServices", ".Security.Cryptography", ".Text", ".Text.Json.Serialization",
  ".Text.RegularExpressions", ".Threading", ".Threading.Tasks", ".Xml",
];

export function writeSolution(folder: string, lineCount: number): Solution {
  const types = new TypeWriter(new Random(1));
  const sources: string[] = [];
  let written = 0;
  const write = (project: number, { name, lines }: Declaration): string => {
    const usings = [...NAMESPACES.map((name) => `System${name}`), ...PROJECTS.slice(0, project)];
    const all = [...usings.map((name) => `using ${name};`), "", `namespace ${PROJECTS[project]};`, "", ...lines];
    const path = join(folder, PROJECTS[project] ?? "", `${name}.cs`);
    writeFileSync(path, `${all.join("\n")}\n`);
    sources.push(path);
    written += all.length;
    return path;
  };

  PROJECTS.forEach((name, index) => {
    mkdirSync(join(folder, name), { recursive: true });
    writeFileSync(join(folder, name, `${name}.csproj`), projectFile(PROJECTS[index - 1]));
  });
  while (written < FOUNDATION_LINES) write(0, types.any());
  const [large, small] = [types.service(LARGE_FILE_LINES, false), types.service(80, false)];
  PROJECTS.forEach((_, index) => {
    while (written < (lineCount * (index + 1)) / PROJECTS.length) write(index, types.any());
  });
  const last = PROJECTS.length - 1;
  return { folder, sources, largeFile: write(last, large), smallFile: write(last, small) };
}

/** Each pair of edits adds a leak at the start of some method, and takes it out again. */
export function editsFor(text: string, count: number): Edit[] {
  const random = new Random(2);
  const starts = Array.from(text.matchAll(/\)\n {4}\{\n/g), (match) => match.index + match[0].length);
  return Array.from({ length: count / 2 }, () => random.pick(starts)).flatMap((offset) => [
    { offset, removed: 0, text: LEAK },
    { offset, removed: LEAK.length, text: "" },
  ]);
}

function projectFile(reference: string | undefined): string {
  const items = reference ? `<ProjectReference Include="../${reference}/${reference}.csproj" />` : "";
  return `<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>
  <ItemGroup>${items}</ItemGroup>
</Project>
`;
}
