// Evaluates the `Condition` attribute.
import { sameText } from "../paths.ts";
import type { Expansion } from "./expansion.ts";
import {
  closingBracket,
  closingQuote,
  compareVersions,
  isFalse,
  isTrue,
  startsReference,
  unescapeText,
} from "./text.ts";

export interface ConditionScope {
  expand(text: string): Expansion;
  exists(path: string): boolean;
}

/** `undefined` when the answer rests on something that we do not evaluate. */
type Truth = boolean | undefined;

const OPERATOR = /^(?:[=!<>]=|[<>!(),])/;
const WORD = /^[\w.+-]+/;
const NUMBER = /^\s*(?:-?\d+(?:\.\d+)?|0x[\da-f]+)\s*$/i;
const VERSION = /^v?\d+(?:\.\d+){0,3}$/i;

/** A condition that cannot be decided does not hold. */
export function holds(condition: string | undefined, scope: ConditionScope): boolean {
  if (condition === undefined || condition.trim() === "") return true;
  const tokens = tokenize(condition);
  return tokens !== undefined && new Reader(tokens, scope).whole() === true;
}

function tokenize(text: string): string[] | undefined {
  const tokens: string[] = [];
  for (let rest = text.trim(); rest !== ""; ) {
    let length = (OPERATOR.exec(rest) ?? WORD.exec(rest))?.[0].length ?? 0;
    if (rest.startsWith("'")) length = closingQuote(rest, 0) + 1;
    else if (startsReference(rest, 0)) length = closingBracket(rest, 1) + 1;
    if (length === 0) return undefined;
    tokens.push(rest.slice(0, length));
    rest = rest.slice(length).trimStart();
  }
  return tokens;
}

class Reader {
  readonly #tokens: readonly string[];
  readonly #scope: ConditionScope;
  #position = 0;

  constructor(tokens: readonly string[], scope: ConditionScope) {
    this.#tokens = tokens;
    this.#scope = scope;
  }

  whole(): Truth {
    const truth = this.#disjunction();
    return this.#position === this.#tokens.length ? truth : undefined;
  }

  #disjunction(): Truth {
    const parts = [this.#conjunction()];
    while (this.#accept("or")) parts.push(this.#conjunction());
    return parts.includes(true) ? true : parts.includes(undefined) ? undefined : false;
  }

  #conjunction(): Truth {
    const parts = [this.#factor()];
    while (this.#accept("and")) parts.push(this.#factor());
    return parts.includes(false) ? false : parts.includes(undefined) ? undefined : true;
  }

  #factor(): Truth {
    if (this.#accept("!")) {
      const truth = this.#factor();
      return truth === undefined ? undefined : !truth;
    }
    if (this.#accept("(")) {
      const truth = this.#disjunction();
      return this.#accept(")") ? truth : undefined;
    }
    const left = this.#operand();
    const operator = ["==", "!=", "<", "<=", ">", ">="].find((each) => this.#accept(each));
    if (operator === undefined) return isTrue(left) ? true : isFalse(left) ? false : undefined;
    const right = this.#operand();
    return left === undefined || right === undefined ? undefined : compare(left, operator, right);
  }

  #operand(): string | undefined {
    const token = this.#tokens[this.#position++];
    if (token === undefined || OPERATOR.test(token)) return undefined;
    if (WORD.test(token) && this.#accept("(")) return this.#call(token)?.toString();
    const { text, isComplete } = this.#scope.expand(token.startsWith("'") ? token.slice(1, -1) : token);
    return isComplete ? unescapeText(text) : undefined;
  }

  #call(name: string): Truth {
    const argument = this.#operand()?.trim();
    if (!this.#accept(")") || argument === undefined) return undefined;
    if (sameText(name, "Exists")) return argument !== "" && this.#scope.exists(argument);
    return sameText(name, "HasTrailingSlash") ? /[\\/]$/.test(argument) : undefined;
  }

  #accept(expected: string): boolean {
    if (this.#tokens[this.#position]?.toLowerCase() !== expected) return false;
    this.#position++;
    return true;
  }
}

function compare(left: string, operator: string, right: string): Truth {
  const areNumbers = NUMBER.test(left) && NUMBER.test(right);
  if (operator === "==" || operator === "!=") {
    const areSameTruth = (isTrue(left) && isTrue(right)) || (isFalse(left) && isFalse(right));
    const areEqual = areNumbers ? Number(left) === Number(right) : areSameTruth || sameText(left, right);
    return areEqual === (operator === "==");
  }
  if (!areNumbers && !(VERSION.test(left) && VERSION.test(right))) return undefined;
  const order = areNumbers ? Number(left) - Number(right) : compareVersions(left, right);
  return order === 0 ? operator.endsWith("=") : order < 0 === operator.startsWith("<");
}
