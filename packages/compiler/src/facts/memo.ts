/** The value under a key, computed at the first request. */
export function memo<K, V>(cache: Map<K, V> | WeakMap<K & object, V>, key: K, compute: () => V): V {
  const map = cache as Map<K, V>;
  if (!map.has(key)) map.set(key, compute());
  return map.get(key)!;
}
