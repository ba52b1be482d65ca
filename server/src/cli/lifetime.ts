import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { MethodLanes } from "../lifetime/collection/view/model.ts";
import { lanesAt, lanesOfFile } from "../lifetime/collection/view.ts";
import { finish } from "../rules/steps.ts";
import type { FileContext } from "../workspace/workspace.ts";
import { CommandError } from "./exit.ts";
import { drawLanes, LANE_LEGEND } from "./lanes.ts";
import { isFolder, openSources, type SourceOptions } from "./sources.ts";
import { counted, inert, painterFor, printLines } from "./terminal.ts";

export async function lifetime(target: string, options: SourceOptions): Promise<void> {
  // A column is let through, so that a place can be pasted from the output of `check`.
  const [, name = target, line] = existsSync(target) ? [] : (/^(.+?):(\d+)(?::\d+)?$/.exec(target) ?? []);
  if (isFolder(name) || !/\.cs$/i.test(name)) throw new CommandError(`${name}: it is not a C# file`);
  const path = resolve(name);
  const context = finish((await openSources([path], options)).contextOf(path));
  if (!context) throw new CommandError(`${name}: it could not be read`);

  const methods =
    line === undefined
      ? lanesOfFile(context).filter(({ lanes }) => lanes.length > 0)
      : [methodOnLine(context, name, Number(line))];
  if (methods.length === 0) {
    printLines([`No method in ${inert(name)} holds an object.`]);
    return;
  }
  const paint = painterFor(process.stdout);
  printLines([
    ...methods.flatMap((method) => [...drawLanes(context.file, method, paint), ""]),
    paint("dim", LANE_LEGEND),
  ]);
}

function methodOnLine(context: FileContext, name: string, line: number): MethodLanes {
  const { lines, text } = context.file;
  if (line < 1 || line > lines.count) {
    throw new CommandError(`${name}: there is no line ${line} in its ${counted(lines.count, "line")}`);
  }
  const [start, end] = [lines.lineStart(line - 1), lines.lineEnd(line - 1)];
  // A member that fits on the line may start anywhere on it.
  for (const word of text.slice(start, end).matchAll(/\S+|$/g)) {
    const method = lanesAt(context, start + word.index);
    if (method) return method;
  }
  throw new CommandError(`${name}:${line}: no method that can be read is on this line`);
}
