// Helpers for lists and maps. They are in the first layer so that every layer can import them.

/** The one empty list, shared so that the many empty lists in nodes, declarations and symbols cost nothing. */
export const NONE: readonly never[] = [];

export interface Table<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** A cache stores `null` for "looked for and absent", since `undefined` means "not looked for". */
export function getOrAdd<Key, Value>(table: Table<Key, Value>, key: Key, make: () => NoInfer<Value>): Value {
  let value = table.get(key);
  if (value === undefined) {
    value = make();
    table.set(key, value);
  }
  return value;
}

export function append<Key, Value>(table: Table<Key, Value[]>, key: Key, value: Value): void {
  const values = table.get(key);
  if (values) values.push(value);
  else table.set(key, [value]);
}

/** Orders by code unit, so that the order is the same in every locale. */
export function compareText(left: string, right: string): number {
  return left < right ? -1 : Number(left > right);
}
