// Checks C# that is held in memory, as one project for .NET 10 with ASP.NET Core, Windows Forms and implicit usings.
import { Program } from "../../server/src/lifetime/program.ts";
import { checkFileNow } from "../../server/src/rules/driver.ts";
import { Compilation } from "../../server/src/semantics/compilation.ts";
import { modernFramework, netFramework } from "./frameworks.ts";
import { parse } from "./parser.ts";

export const IMPLICIT_USINGS = [
  "System",
  "System.Collections.Generic",
  "System.IO",
  "System.Linq",
  "System.Net.Http",
  "System.Threading",
  "System.Threading.Tasks",
];

export interface ProjectOptions {
  name?: string;
  languageVersion?: number;
  references?: Compilation[];
  framework?: keyof typeof FRAMEWORKS;
}

const asFramework = (assembly) => ({ assembly, origin: "framework" as const });
const FRAMEWORKS = { net: modernFramework().map(asFramework), netframework: netFramework().map(asFramework) };

export function projectOf(
  sources: string | string[],
  {
    languageVersion = 14,
    references = [],
    framework = "net",
    name = `Test${references.length || ""}`,
  }: ProjectOptions = {},
) {
  const files = [sources].flat().map((text, index) => parse(text, { path: `Test${index || ""}.cs` }));
  const globalUsings = IMPLICIT_USINGS.map((name) => ({ name }));
  const assemblies = FRAMEWORKS[framework];
  const compilation = new Compilation({ name, files, assemblies, languageVersion, globalUsings, references });
  return { program: new Program(), compilation, files, file: files[0] };
}

/** The findings of every severity. A crash or a skipped member fails the test, as it would explain any silence. */
export function findingsIn(sources: string | string[], options?: ProjectOptions) {
  const { program, compilation, files } = projectOf(sources, options);
  return files.flatMap((file) => {
    const { findings, crashes, skipped } = checkFileNow(program, compilation, file);
    if (crashes.length > 0) throw crashes[0].error;
    if (skipped.length > 0) throw new Error(`${skipped[0].member.name} was skipped: ${skipped[0].cause}`);
    return findings;
  });
}
