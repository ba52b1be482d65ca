/** Summaries nest a few levels. What goes deeper counts as different, which ends the comparison of cyclic data. */
const MAX_NESTING = 10;

/** Compares lists, sets, maps and plain objects by their contents and order, and all else, such as symbols, by identity. */
export function isSameData(left: unknown, right: unknown, nesting = 0): boolean {
  if (left === right) return true;
  if (!left || !right || typeof left !== "object" || typeof right !== "object") return false;
  if (left.constructor !== right.constructor || nesting === MAX_NESTING) return false;
  const [lefts, rights] = [partsOf(left), partsOf(right)];
  if (!lefts || lefts.length !== rights?.length) return false;
  return lefts.every((part, index) => isSameData(part, rights[index], nesting + 1));
}

function partsOf(value: object): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value;
  if (value instanceof Set) return [...value];
  if (value instanceof Map) return [...value].flat();
  return value.constructor === Object ? Object.entries(value).flat() : undefined;
}
