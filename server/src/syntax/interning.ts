/** A large solution has a few hundred thousand names. The limit only keeps a long session from growing. */
const MAX_NAMES = 100_000;

const names = new Map<string, string>();

/**
 * The same text as V8's one copy of it, which it compares and hashes by address. A name that is cut out of a file is
 * compared by its characters at every look-up, and keeps that whole version of the file in memory.
 */
export function intern(name: string): string {
  let known = names.get(name);
  if (known === undefined) {
    if (names.size >= MAX_NAMES) names.clear();
    // The keys of an object are such copies.
    [known = name] = Object.keys({ __proto__: null, [name]: true });
    names.set(known, known);
  }
  return known;
}
