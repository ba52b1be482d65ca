/**
 * `{ ...base, ...additions }` for code that runs often. V8 gives each object that adds properties to a spread a shape
 * of its own, and all code that reads such objects falls back on its slowest lookup.
 */
export function extended<Base extends object, Additions extends object>(
  base: Base,
  additions: Additions,
): Omit<Base, keyof Additions> & Additions {
  return Object.assign({}, base, additions);
}
