import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import type { FileChange } from "../workspace/fix-all.ts";
import type { TextFile } from "../workspace/text-file.ts";
import { displayPath, inert, painterFor, printLines, type Style } from "./terminal.ts";

const STYLES: Readonly<Record<string, Style>> = { "+": "green", "-": "red", "@": "cyan" };

/** A terminal gets text to read. A pipe gets the file's own bytes, so that `git apply` accepts the patch. */
export function printPatch({ path, before, after }: FileChange, original: TextFile | undefined): void {
  const name = inert(displayPath(path));
  if (process.stdout.isTTY) {
    const paint = painterFor(process.stdout);
    const [oldText, newText] = [before.replace(/\r\n?/g, "\n"), after.replace(/\r\n?/g, "\n")];
    const lines = unifiedDiff(name, oldText, newText).trimEnd().split("\n").map(inert);
    printLines(lines.map((line) => paint(STYLES[line.charAt(0)] ?? "dim", line)));
    return;
  }
  const [oldBytes, newBytes] = [original?.encode(before), original?.encode(after)];
  // No tool applies a patch to UTF-16, which is told by its zero bytes.
  if (oldBytes && newBytes && !oldBytes.includes(0)) {
    const asText = (bytes: Uint8Array): string => Buffer.from(bytes).toString("latin1");
    process.stdout.write(unifiedDiff(asText(Buffer.from(name)), asText(oldBytes), asText(newBytes)), "latin1");
  } else {
    process.stdout.write(unifiedDiff(name, before, after));
  }
}

function unifiedDiff(name: string, before: string, after: string): string {
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, options);
}
