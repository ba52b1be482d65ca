// Draws a method with a lane per object to the left of its code.
import type { MethodLanes, ObjectLifetime } from "../lifetime/collection/view/model.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import type { Span } from "../syntax/span.ts";
import { displayPath, inert, type Paint, type Style } from "./terminal.ts";

const MARKS = { first: "○", live: "│", lastUse: "●", collectable: "×", escapes: "→", unknown: "?" } as const;

export const LANE_LEGEND = `${MARKS.first} first held  ${MARKS.live} live  ${MARKS.lastUse} last use  ${MARKS.collectable} may be collected from here  ${MARKS.escapes} escapes  ${MARKS.unknown} given to unknown code`;

export function drawLanes(file: SourceFile, { name, span, lanes }: MethodLanes, paint: Paint): string[] {
  const { lines, text } = file;
  const [first, last] = [lines.lineAt(span.start), lines.lineAt(span.end)];
  const numberWidth = String(last + 1).length;
  const margin = " ".repeat(numberWidth + 2);
  const code = Array.from({ length: last - first + 1 }, (_, index) =>
    inert(text.slice(lines.lineStart(first + index), lines.lineEnd(first + index))).trimEnd(),
  );
  const dedent = code[0]?.search(/[^ ]|$/) ?? 0;

  const heads = lanes.map((lane, index) => {
    const label = paint(styleOf(lane), inert(lane.name) + (lane.isFinalizable ? " (finalizable)" : ""));
    return `${margin}${paint("dim", `${"┆ ".repeat(index)}┌`)} ${label}${paint("dim", `  ${inert(lane.reason)}`)}`;
  });
  const columns = lanes.map((lane) => ({ style: styleOf(lane), marks: marksByLine(file, lane) }));
  const rows = code.map((source, index) => {
    const line = first + index;
    const cells = columns.map(({ style, marks }) => `${paint(style, marks.get(line) ?? "") || " "} `).join("");
    const shown = source.slice(Math.min(dedent, source.search(/[^ ]|$/)));
    return `${paint("dim", String(line + 1).padStart(numberWidth))}  ${cells} ${shown}`.trimEnd();
  });
  const title = `${paint("bold", inert(name))}  ${inert(displayPath(file.path))}:${first + 1}`;
  return [title, ...(lanes.length > 0 ? heads : [`${margin}It holds no object.`]), ...rows];
}

function styleOf({ isFinalizable, state }: ObjectLifetime): Style {
  if (state !== "collectable") return "cyan";
  return isFinalizable ? "yellow" : "green";
}

/** A line has room for one mark, so the later kinds here, which say more, replace the earlier. */
function marksByLine({ lines }: SourceFile, lane: ObjectLifetime): Map<number, string> {
  const marks = new Map<number, string>();
  for (const { start, end } of lane.liveRanges) {
    for (let line = lines.lineAt(start); line <= lines.lineAt(end); line++) marks.set(line, MARKS.live);
  }
  const put = (spans: readonly Span[], mark: string): void => {
    for (const { start } of spans) marks.set(lines.lineAt(start), mark);
  };
  put(lane.lastUses, MARKS.lastUse);
  put([lane.at], MARKS.first);
  put(lane.collectableAt, MARKS.collectable);
  put(lane.escapesAt, lane.state === "unknown" ? MARKS.unknown : MARKS.escapes);
  return marks;
}
