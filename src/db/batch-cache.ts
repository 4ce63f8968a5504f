/** Remembers what `load` finds for each key. When the values' weights pass `capacity`, the oldest are dropped. */
export function batchCache<Key, Value>(
  load: (keys: Key[]) => Promise<Map<Key, Value>>,
  capacity: number,
  weigh: (value: Value) => number = () => 1,
): (keys: Iterable<Key>) => Promise<Map<Key, Value>> {
  const kept = new Map<Key, Value>();
  let weight = 0;

  return async (keys) => {
    const found = new Map<Key, Value>();
    const missing = [...new Set(keys)].filter((key) => {
      const value = kept.get(key);
      return value === undefined || !found.set(key, value);
    });
    for (const [key, value] of missing.length > 0 ? await load(missing) : []) {
      found.set(key, value);
      if (!kept.has(key)) weight += weigh(value);
      kept.set(key, value);
    }
    for (const [key, value] of kept) {
      if (weight <= capacity) break;
      kept.delete(key);
      weight -= weigh(value);
    }
    return found;
  };
}
