// Replaces `$(Property)` and property functions in a text by their values.
import { callMethod, callStatic, type Surroundings, textOf, type Value } from "./functions.ts";
import { closingBracket, EvaluationError, splitArguments, unescapeText } from "./text.ts";

export interface PropertyScope extends Surroundings {
  /** Empty for a property that is not set. */
  property(name: string): string;
}

export interface Expansion {
  readonly text: string;
  /** False when a function that we do not evaluate was left out of the text. */
  readonly isComplete: boolean;
}

/** Real values stay under a few thousand characters. Without a limit, thirty lines that double one fill the memory. */
const MAX_VALUE_LENGTH = 100_000;

export function expandProperties(written: string, scope: PropertyScope): Expansion {
  let text = "";
  let isComplete = true;
  let position = 0;
  for (let start = written.indexOf("$("); start >= 0; start = written.indexOf("$(", position)) {
    const end = closingBracket(written, start + 1);
    if (end < 0) break;
    const value = evaluate(written.slice(start + 2, end).trim(), scope);
    isComplete &&= value !== undefined;
    text = withinLimit(text + written.slice(position, start) + textOf(value ?? ""));
    position = end + 1;
  }
  return { text: text + written.slice(position), isComplete };
}

export function withinLimit(text: string): string {
  if (text.length <= MAX_VALUE_LENGTH) return text;
  throw new EvaluationError(`a value grows beyond ${MAX_VALUE_LENGTH} characters`);
}

/** The text between `$(` and `)`: a property or a static call, then any number of calls and indexes. */
function evaluate(expression: string, scope: PropertyScope): Value {
  const head = /^(?:\[([\w.]+)\]\s*::\s*)?([\w-]+)\s*/.exec(expression);
  if (!head) return undefined;
  const [, type, name = ""] = head;
  let rest = expression.slice(head[0].length);

  const takeArguments = (): string[] | undefined => {
    if (!rest.startsWith("(")) return [];
    const end = closingBracket(rest, 0);
    if (end < 0) return undefined;
    const values = splitArguments(rest.slice(1, end)).map((each) => expandProperties(each, scope));
    rest = rest.slice(end + 1).trimStart();
    return values.every((each) => each.isComplete) ? values.map((each) => unescapeText(each.text)) : undefined;
  };

  let value: Value;
  if (type === undefined) value = rest === "" ? scope.property(name) : unescapeText(scope.property(name));
  else {
    const values = takeArguments();
    value = values && callStatic(type, name, values, scope);
  }
  while (rest !== "" && value !== undefined) {
    const step = /^(?:\.\s*(\w+)|\[(\d+)\])\s*/.exec(rest);
    if (!step) return undefined;
    rest = rest.slice(step[0].length);
    const [, method, index] = step;
    if (method === undefined) value = (typeof value === "object" ? value : textOf(value))[Number(index)];
    else {
      const values = takeArguments();
      value = values && callMethod(value, method, values);
    }
    if (typeof value === "string") withinLimit(value);
  }
  return value;
}
