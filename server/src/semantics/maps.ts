interface Table<Key, Value> {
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
