// The keys that we read, what each accepts, and what to tell someone who has misspelt one.
import { closest, distance } from "fastest-levenshtein";
import { allRules, findRule } from "../../rules/catalogue.ts";
import type { Rule, Severity } from "../../rules/rule.ts";
import { parseSymbolPattern } from "../../rules/suppression/symbol-pattern.ts";
import type { Property } from "./config-file.ts";

const KINDS_OF_VALUE = {
  "disposal.harmless_types": "names",
  "disposal.takes_ownership": "names",
  "disposal.returns_owned": "names",
  "disposal.returns_shared": "names",
  "disposal.retains_callback": "names",
  "disposal.baseline": "text",
  "disposal.framework": "text",
  "disposal.hover": "switch",
  "disposal.inlay_hints": "switch",
  generated_code: "switch",
} as const;

export type Key = keyof typeof KINDS_OF_VALUE;

/** .NET's word for each of our severities. */
export const SEVERITY_WORDS: Readonly<Record<Severity | "off", string>> = {
  off: "none",
  hint: "silent",
  info: "suggestion",
  warning: "warning",
  error: "error",
};

/** A slip of the fingers is at most this far from what was meant. Beyond it, other tools' keys would be taken for ours. */
const MAX_TYPO_DISTANCE = 2;

/** A property as it is to be used, under the one spelling of its key. Without an entry, none of it applies. */
export interface Reading {
  readonly entry?: readonly [key: string, value: string];
  readonly mistake?: string;
}

export function severityKey(rule: Rule): string {
  return `dotnet_diagnostic.${rule.code.toLowerCase()}.severity`;
}

export function severityFromWord(word: string | undefined): Severity | "off" | undefined {
  return Object.entries(SEVERITY_WORDS).find(([, known]) => known === word)?.[0] as Severity | "off" | undefined;
}

/** Commas, bars, semicolons and spaces all separate names, except inside a parameter list or type arguments. */
export function splitNames(value: string): string[] {
  return value.match(/(?:\([^()]*\)|<[^<>]*>|[^\s,|;])+/g) ?? [];
}

/** Whether the key, or a line that starts with it, is meant for us rather than for another tool. */
export function isOurKey(key: string): boolean {
  return /^disposal[._]|^dotnet_diagnostic\.dl\d/i.test(key);
}

export function readProperty({ key, writtenKey, value }: Property): Reading {
  if (Object.hasOwn(KINDS_OF_VALUE, key)) return readOwnKey(key as Key, value);
  const [family = "", name = "", ...rest] = writtenKey.split(".");
  if (family.toLowerCase() !== "dotnet_code_quality" && (/^dl\d+$/i.test(name) || findRule(name))) {
    return readSeverity(name, `${family}.${rest.join(".")}`.toLowerCase(), writtenKey, value);
  }
  if (family.toLowerCase() === "dotnet_diagnostic" && name.includes("-") && suggestRule(name)) return unknownRule(name);
  const meant = nearest(key, Object.keys(KINDS_OF_VALUE));
  if (!meant && !isOurKey(key)) return { entry: [key, value] };
  const advice = meant ? `Did you mean '${meant}'?` : `The settings are ${Object.keys(KINDS_OF_VALUE).join(", ")}.`;
  return { mistake: `unknown setting '${writtenKey}'. ${advice}` };
}

/** The name of the rule that was probably meant. Any code is near to several, so none is guessed for a code. */
export function suggestRule(written: string): string | undefined {
  return nearest(
    written.toLowerCase(),
    allRules.map(({ name }) => name),
  );
}

function readOwnKey(key: Key, value: string): Reading {
  if (value.toLowerCase() === "unset") return { entry: [key, "unset"] };
  switch (KINDS_OF_VALUE[key]) {
    case "text":
      return { entry: [key, value] };
    case "switch":
      if (/^(?:true|false)$/i.test(value)) return { entry: [key, value.toLowerCase()] };
      return { mistake: `'${value}' is not a value for ${key}. Use true or false.` };
    case "names": {
      const wrong = splitNames(value).find((name) => !parseSymbolPattern(name));
      if (wrong === undefined) return { entry: [key, value] };
      return { entry: [key, value], mistake: `'${wrong}' in ${key} is not the name of a type or a method.` };
    }
  }
}

function readSeverity(name: string, keyWithoutName: string, writtenKey: string, value: string): Reading {
  const rule = findRule(name);
  if (!rule) return unknownRule(name);
  if (keyWithoutName !== "dotnet_diagnostic.severity") {
    return { mistake: `unknown setting '${writtenKey}'. Did you mean 'dotnet_diagnostic.${rule.code}.severity'?` };
  }
  const word = value.replace(/[#;].*/, "").toLowerCase();
  if (severityFromWord(word)) return { entry: [severityKey(rule), word] };
  if (word === "default" || word === "unset") return { entry: [severityKey(rule), "unset"] };
  return { mistake: `'${value}' is not a severity. Use none, silent, suggestion, warning or error.` };
}

function unknownRule(name: string): Reading {
  const meant = suggestRule(name);
  const advice = meant ? `Did you mean '${meant}'?` : "'disposal-ls explain' lists the rules.";
  return { mistake: `unknown rule '${name}'. ${advice}` };
}

function nearest(written: string, known: readonly string[]): string | undefined {
  const alike = known.filter(({ length }) => Math.abs(length - written.length) <= MAX_TYPO_DISTANCE);
  const candidate = alike.length > 0 ? closest(written, alike) : undefined;
  return candidate && distance(written, candidate) <= MAX_TYPO_DISTANCE ? candidate : undefined;
}
