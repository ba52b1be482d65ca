// The phrases that the hover and the one-line reason share.
import type { Graph } from "../../../flow/graph.ts";
import type { Span } from "../../../syntax/span.ts";
import type { Escape } from "../keepers.ts";
import type { Release } from "./course.ts";
import type { TextLine } from "./model.ts";

/** A longer quotation pushes the line number out of a hover's first line. */
const MAX_QUOTE = 48;
/** More points than this are counted, not listed. */
const MAX_LISTED = 4;

export function asText(line: TextLine): string {
  return line.map((part) => (typeof part === "string" ? part : `'${part.code}'`)).join("");
}

export function lineOf(graph: Graph, { start }: Span): string {
  return ` on line ${graph.body.file.lines.lineAt(start) + 1}`;
}

export function quote(graph: Graph, { start, end }: Span): { code: string } {
  const text = graph.body.file.text.slice(start, end).replace(/\s+/g, " ");
  const characters = [...text];
  return { code: characters.length > MAX_QUOTE ? `${characters.slice(0, MAX_QUOTE - 1).join("")}…` : text };
}

export function describeReleases(graph: Graph, releases: readonly Release[]): TextLine {
  if (releases.length === 0) return ["stays live for as long as the method runs"];
  const listed = releases
    .slice(0, MAX_LISTED)
    .flatMap((release, index) => [index > 0 ? ", or " : "", ...describeRelease(graph, release)]);
  const rest = releases.length - MAX_LISTED;
  return ["may be collected ", ...listed, rest > 0 ? `, or at ${rest} more point${rest > 1 ? "s" : ""}` : ""].filter(
    (part) => part !== "",
  );
}

export function describeRelease(graph: Graph, { span, when }: Release): TextLine {
  if (when === "scope") return [`from the end of the block${lineOf(graph, span)}`];
  if (when === "branch") return [`on reaching${lineOf(graph, span).slice(3)} without a use ahead`];
  return [when === "inside" ? "during " : "after ", quote(graph, span), lineOf(graph, span)];
}

export function describeEscape(graph: Graph, way: Escape): TextLine {
  const { at } = way;
  const where = at ? lineOf(graph, at) : "";
  const code = at ? [quote(graph, at)] : [];
  switch (way.how) {
    case "static":
      return [
        "is held by the static member ",
        { code: (way.member.associated ?? way.member).name },
        where && ` from${where.slice(3)}`,
      ];
    case "rooted":
      return ["is held by a ", { code: "GCHandle" }, `${where}, until that is freed`];
    case "handedOn":
      return ["is kept by ", ...code, where];
    case "shared":
      return ["comes from ", ...code, `${where}, which keeps a reference of its own`];
    case "thrown":
      return [`leaves with the exception${where}`];
    case "yielded":
      return [`is yielded to the caller${where}`];
    case "unknown":
      return ["passes through ", ...code, `${where}, and what that code keeps is not known`];
  }
}
