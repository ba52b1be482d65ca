// The lexical habits that all of MSBuild's little languages share.

/** Ends the evaluation of a project. Its message completes "cannot be evaluated: ". */
export class EvaluationError extends Error {}

const QUOTES = "'\"`";

/** The index of the bracket that closes the one at `open`, or -1. Quoted text may hold any bracket. */
export function closingBracket(text: string, open: number): number {
  let depth = 0;
  for (let index = open; index < text.length; index++) {
    const character = text.charAt(index);
    if (QUOTES.includes(character)) index = closingQuote(text, index);
    else if (character === "(") depth++;
    else if (character === ")" && --depth === 0) return index;
    if (index < 0) break;
  }
  return -1;
}

/** The index of the quote that closes the one at `open`, or -1. A `$(…)` between them may hold the same quote. */
export function closingQuote(text: string, open: number): number {
  for (let index = open + 1; index < text.length; index++) {
    if (text[index] === text[open]) return index;
    if (startsReference(text, index)) index = closingBracket(text, index + 1);
    if (index < 0) break;
  }
  return -1;
}

/** Whether a property, an item list or metadata is named here. */
export function startsReference(text: string, index: number): boolean {
  return text[index + 1] === "(" && "$@%".includes(text.charAt(index));
}

/** Splits the arguments of a function at the commas outside brackets and quotes. */
export function splitArguments(text: string): string[] {
  if (text.trim() === "") return [];
  const parts: string[] = [];
  let start = 0;
  for (let index = 0; index >= 0 && index < text.length; index += index < 0 ? 0 : 1) {
    const character = text.charAt(index);
    if (QUOTES.includes(character)) index = closingQuote(text, index);
    else if (character === "(") index = closingBracket(text, index);
    else if (character === ",") {
      parts.push(text.slice(start, index));
      start = index + 1;
    }
  }
  return [...parts, text.slice(start)].map((part) => unquote(part.trim()));
}

function unquote(text: string): string {
  return text.length >= 2 && QUOTES.includes(text.charAt(0)) && text.endsWith(text.charAt(0))
    ? text.slice(1, -1)
    : text;
}

export function splitList(text: string, separator: string | RegExp = ";"): string[] {
  return text
    .split(separator)
    .map((part) => part.trim())
    .filter((part) => part !== "");
}

/** MSBuild writes a character that would have a meaning, such as `;` or `*`, as `%3B` or `%2A`. */
export function unescapeText(text: string): string {
  return text.replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

export function escapeText(text: string): string {
  return text.replace(/[%*?@$;]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);
}

export function isTrue(value: string | undefined): boolean {
  return /^(true|on|yes|!false|!off|!no)$/i.test(value ?? "");
}

export function isFalse(value: string | undefined): boolean {
  return /^(false|off|no|!true|!on|!yes)$/i.test(value ?? "");
}

/** Compares versions such as "v4.7.2" and "8.0.1-rc.1" by their numbers alone. */
export function compareVersions(left: string, right: string): number {
  const [first = [], second = []] = [left, right].map((text) =>
    text
      .replace(/^v|[-+].*/gi, "")
      .split(".")
      .map(Number),
  );
  for (let index = 0; index < Math.max(first.length, second.length); index++) {
    const difference = (first[index] ?? 0) - (second[index] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}
