import { isDeepStrictEqual } from 'node:util';

/** An answer is kept for this many times as long as it took to find. */
const KEPT_TIMES = 20;
const LONGEST_KEPT_MS = 5000;

/**
 * Remembers what was read from the disk for a while: a small project is always up to date, and a
 * large one is not read again at each key. An answer that has not changed stays the same object.
 */
export function recent<Value>(read: () => Value): () => Value {
  let value: Value;
  let expiry = -Infinity;
  return () => {
    const start = performance.now();
    if (start < expiry) return value;
    const fresh = read();
    if (!isDeepStrictEqual(fresh, value)) value = fresh;
    const end = performance.now();
    expiry = end + Math.min(KEPT_TIMES * (end - start), LONGEST_KEPT_MS);
    return value;
  };
}
