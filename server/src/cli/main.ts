// The entry of the bundle. The server and the commands are loaded apart, so that neither waits for the other's code.
import { version } from "../../../package.json";

async function main(argv: readonly string[]): Promise<void> {
  // Editors append flags of their own, such as --clientProcessId, so the rest of the line is not looked at.
  if (argv.includes("--stdio")) {
    const { startServer } = await import("../lsp/server.ts");
    startServer(version);
  } else {
    const { runCommandLine } = await import("./command-line.ts");
    process.exitCode = await runCommandLine(argv, version);
  }
}

void main(process.argv.slice(2));
