import { expect } from 'vitest';

/** What "cart > adds an item" in data/cart.test.js gets. Users' snapshots depend on such seeds. */
export const PINNED = { title: 'adds', seed: '059ccee9aba6', hash: expect.any(String) };
