// Plain JavaScript with no imports, so that the adapters' tests and their child processes share it.

/** The nth event of a plain series, one second apart. */
export function event(n, overrides) {
  return {
    id: `e${n}`,
    name: 'page_view',
    userId: `u${n % 7}`,
    sessionId: `s${n % 7}`,
    timestamp: new Date(Date.UTC(2026, 0, 15) + n * 1000),
    payload: { n },
    ...overrides,
  };
}

export const events = (count) => Array.from({ length: count }, (_, n) => event(n));

export const idsOf = (list) => list.map(({ id }) => id);

/** A value as it reads after a trip through JSON. */
export const parsed = (value) => JSON.parse(JSON.stringify(value));

/** Writes as a careful caller does, and closes. */
export async function writeAll(adapter, list) {
  for (const item of list) await adapter.write(item);
  await adapter.close();
}

/** The error that a promise rejects with. */
export function rejection(promise) {
  return promise.then(
    () => Promise.reject(new Error('Expected a rejection.')),
    (error) => error,
  );
}
