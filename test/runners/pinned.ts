import { expect } from 'vitest';

/** What "cart > adds an item" in data/cart.test.js gets. Users' snapshots depend on such seeds. */
export const PINNED = { title: 'adds', seed: '756886c6a2af', hash: expect.any(String) };
