import { MAX_NESTING } from "./tokens.ts";

const CONDITION_TOKEN = /&&|\|\||[=!]=|[^\s&|=!()]+|\S/g;
const OPERATORS_BY_PRECEDENCE = [["||"], ["&&"], ["==", "!="]];

/** The value of the condition of an `#if` or `#elif`, or `undefined` if it is malformed. */
export function evaluateCondition(condition: string, symbols: ReadonlySet<string>): boolean | undefined {
  const words = condition.match(CONDITION_TOKEN) ?? [];
  let index = 0;
  let isMalformed = false;

  function binary(level: number, depth: number): boolean {
    const operators = OPERATORS_BY_PRECEDENCE[level];
    if (!operators) return unary(depth);
    let left = binary(level + 1, depth);
    while (operators.includes(words[index] ?? "")) {
      const operator = words[index++];
      const right = binary(level + 1, depth);
      if (operator === "||") left ||= right;
      else if (operator === "&&") left &&= right;
      else left = (left === right) === (operator === "==");
    }
    return left;
  }

  function unary(depth: number): boolean {
    const word = words[index++] ?? "";
    if (word === "!" && depth < MAX_NESTING) return !unary(depth + 1);
    if (word === "(" && depth < MAX_NESTING) {
      const inner = binary(0, depth + 1);
      isMalformed ||= words[index++] !== ")";
      return inner;
    }
    isMalformed ||= !/^[^&|=!()]/.test(word);
    return word === "true" || (word !== "false" && symbols.has(word));
  }

  const value = binary(0, 0);
  return isMalformed || index !== words.length ? undefined : value;
}
