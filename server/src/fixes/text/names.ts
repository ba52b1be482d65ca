// Names for new variables, as a person would choose them.
import type { Type } from "../../semantics/symbols.ts";

const KEYWORDS = new Set(
  `abstract as await base bool break byte case catch char checked class const continue decimal default delegate do double
  else enum event explicit extern false field finally fixed float for foreach goto if implicit in int interface internal is
  lock long namespace new null object operator out override params private protected public readonly ref return sbyte sealed
  short sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked unsafe ushort using
  var virtual void volatile while`.split(/\s+/),
);

const WORD = /\p{Lu}+\d*(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\d]+/gu;

/** How code writes a name that may be a keyword. */
export function spelled(name: string): string {
  return KEYWORDS.has(name) ? `@${name}` : name;
}

/** Drops a prefix such as `m_`, and splits at capitals and underscores. */
export function wordsOf(name: string): string[] {
  return name.replace(/^[ms]?_/, "").match(WORD) ?? [];
}

function pascalCase(words: readonly string[]): string {
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
}

export function camelCase([first = "", ...rest]: readonly string[]): string {
  return first.toLowerCase() + pascalCase(rest);
}

/** `reader`, then `streamReader`, for a `StreamReader`. */
export function namesForType(type: Type | undefined): string[] {
  if (type?.kind !== "named" || type.symbol.keyword) return [];
  const { name, typeKind } = type.symbol;
  const words = wordsOf(typeKind === "interface" ? name.replace(/^I(?=[A-Z])/, "") : name);
  return [camelCase(words.slice(-1)), camelCase(words.slice(-2)), camelCase(words)];
}

/** The first candidate that is free, else the first one with a number. */
export function firstFree(candidates: readonly string[], isTaken: (name: string) => boolean): string {
  const usable = candidates.filter((name) => /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) && !KEYWORDS.has(name));
  const free = usable.find((name) => !isTaken(name));
  if (free !== undefined) return free;
  const stem = usable[0] ?? "value";
  let number = 2;
  while (isTaken(stem + number)) number++;
  return stem + number;
}
