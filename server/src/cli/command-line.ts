// The commands and their flags. A command's own code is loaded only when it runs.
import { Command, CommanderError, Option } from "commander";
import { SEVERITIES } from "../rules/severity.ts";
import type { CheckOptions } from "./check.ts";
import { CommandError, EXIT_CLEAN, EXIT_FAILURE } from "./exit.ts";
import type { FixCommandOptions } from "./fix.ts";
import { FORMAT_NAMES } from "./report.ts";
import type { SourceOptions } from "./sources.ts";
import { warn } from "./terminal.ts";

const PATHS = "C# files, folders, .csproj, .sln, .slnx or .slnf files (default: .)";

const CHECK_EXIT_CODES = `
Exit codes:
  0  no warning or error was shown
  1  a warning or an error was shown
  2  the check could not be done`;

/** Resolves to the exit code. */
export async function runCommandLine(argv: readonly string[], version: string): Promise<number> {
  process.stdout.on("error", onOutputError);
  process.stderr.on("error", () => {});
  let exitCode = EXIT_CLEAN;
  const program = describeCommands(version, (code) => {
    exitCode = code;
  });
  try {
    await program.parseAsync(argv, { from: "user" });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT_CLEAN : EXIT_FAILURE;
    if (error instanceof CommandError) warn(error.message);
    else for (const line of `stopped by a defect of its own: ${(error as Error).stack}`.split("\n")) warn(line);
    return EXIT_FAILURE;
  }
}

/** A reader such as `head` may leave early. That is no failure, and the exit code still tells what was found. */
function onOutputError(error: NodeJS.ErrnoException): void {
  if (error.code === "EPIPE") return;
  warn(`could not write the output: ${error.message}`);
  process.exit(EXIT_FAILURE);
}

function describeCommands(version: string, exitWith: (code: number) => void): Command {
  const program = new Command("disposal-ls")
    .description("Finds C# objects that are never disposed, collected too early, or kept alive by accident.")
    .option("--stdio", "serve the Language Server Protocol on standard input and output")
    .version(version, "-V, --version", "print the version")
    .helpOption("-h, --help", "print this help")
    .helpCommand("help [command]", "print the help of a command")
    .configureOutput({
      outputError: (text) =>
        warn(
          text
            .replace(/^error: /, "")
            .trim()
            .replaceAll("\n", " "),
        ),
    })
    .exitOverride();

  const check = program
    .command("check")
    .description("report findings")
    .argument("[paths...]", PATHS)
    .addOption(new Option("--format <format>", "how to print the findings").choices(FORMAT_NAMES).default("text"))
    .addOption(severityOption("the least severity to show", "warning"))
    .option("--baseline <file>", "hide the findings that this baseline lists")
    .option("--no-baseline", "ignore the disposal.baseline setting")
    .option("--write-baseline <file>", "record the present findings, of every severity, in a baseline")
    .option("--exit-zero", "exit with 0 even when there are findings")
    .option("--fail-on-unresolved", "exit with 2 when a package, a project or a type was not found")
    .option("--verbose", "list all that was not found, and print the stack of an internal error")
    .addHelpText("after", CHECK_EXIT_CODES)
    .action(async (paths: string[], options: CheckOptions) => {
      exitWith(await (await import("./check.ts")).check(paths, options, version));
    });

  const fix = program
    .command("fix")
    .description("apply safe fixes until none remain")
    .argument("[paths...]", PATHS)
    .option("--unsafe", "also apply fixes that change public API or may change behaviour")
    .option("--diff", "print the changes as a patch, and write nothing")
    .option("--rule <rule>", "fix only this rule, by code or name (repeatable)", collect)
    .addOption(severityOption("the least severity to fix", "hint"))
    .option("--no-baseline", "also fix the findings that the disposal.baseline setting hides")
    .action(async (paths: string[], options: FixCommandOptions) => {
      exitWith(await (await import("./fix.ts")).fix(paths, options));
    });

  const lifetime = program
    .command("lifetime")
    .description("print a method with a lane per object, showing where each is live")
    .argument("<file[:line]>", "a C# file, for all its methods, or a line in one method")
    .action(async (target: string, options: SourceOptions) => {
      await (await import("./lifetime.ts")).lifetime(target, options);
    });

  program
    .command("explain")
    .description("print a rule's page, or list the rules")
    .argument("[rule]", "a code such as DL201, or a name such as not-disposed")
    .action(async (rule: string | undefined) => (await import("./explain.ts")).explain(rule));

  for (const command of [check, fix]) {
    command
      .option("--exclude <glob>", "leave out the files that match (repeatable)", collect)
      .option("--include-generated", "do not leave out generated files");
  }
  for (const command of [check, fix, lifetime]) {
    command
      .option("--define <symbol>", "define a preprocessor symbol (repeatable)", collect)
      .option("--framework <name>", "the target framework to read where a project has several (default: the newest)");
  }
  return program;
}

function severityOption(description: string, fallback: string): Option {
  return new Option("--severity <severity>", description).choices(SEVERITIES).default(fallback);
}

function collect(value: string, previous: readonly string[] = []): string[] {
  return [...previous, value];
}
