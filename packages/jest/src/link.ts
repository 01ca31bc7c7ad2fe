import type { Synode } from '@synode/testing';

/**
 * Where the setup file leaves the way to the running test's helper. It is a global, because
 * `jest.resetModules()` and the ESM build each make another copy of every module.
 */
export const link = globalThis as { [CURRENT]?: () => Synode };

export const CURRENT: unique symbol = Symbol.for('synode.jest.current');
