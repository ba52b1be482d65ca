import type { Node } from "../../server/src/syntax/ast.ts";
import type { SourceFile } from "../../server/src/syntax/source-file.ts";
import { bodiesOf, forEachChild, walk } from "../../server/src/syntax/walk.ts";
import { parse } from "../support/parser.ts";

const PRINTED_AS_TEXT = new Set(["name", "literal", "named-type", "predefined-type", "variable-designation"]);

/** Prints `(kind children…)`, with an operator in place of the kind and names as they are written. */
export function print(file: SourceFile, node: Node): string {
  if (PRINTED_AS_TEXT.has(node.kind)) return file.text.slice(node.start, node.end);
  if (node.kind === "conditional-receiver") return "?";
  if (node.kind === "argument") return print(file, node.expression);
  const parts: string[] = [];
  forEachChild(node, (child) => parts.push(print(file, child)));
  if (node.kind === "member-access") return `${parts[0]}.${node.name.text}`;
  if ("name" in node && node.name && "text" in node.name) parts.unshift(node.name.text);
  return `(${["operator" in node ? node.operator : node.kind, ...parts].join(" ")})`;
}

export function onlyBody(file: SourceFile) {
  const [ref] = bodiesOf(file.unit);
  const body = file.body(ref);
  if ("skipped" in body) throw new Error(`The body was skipped: ${body.skipped}`);
  return body;
}

export function expression(source: string) {
  const file = parse(`class C { object f = ${source}; }`);
  const body = onlyBody(file);
  if (body.kind !== "value-initializer") throw new Error("Not an initializer.");
  return { file, node: body.expression };
}

/** Each member with a word for the state of its bodies, such as `A ok, B syntax-error`. */
export function memberStates(file: SourceFile): string {
  const states: string[] = [];
  walk(file.unit, (node) => {
    if (!["method", "constructor", "property", "field-declarator"].includes(node.kind)) return;
    const skipped = bodiesOf(node)
      .map((ref) => file.body(ref))
      .find((body) => "skipped" in body);
    states.push(`${node.name.text} ${skipped?.skipped ?? "ok"}`);
  });
  return states.join(", ");
}

/** All that a file says, as comparable data. */
export function contents(file: SourceFile) {
  return { ...file, lines: file.lines.count, body: bodiesOf(file.unit).map((ref) => file.body(ref)) };
}
