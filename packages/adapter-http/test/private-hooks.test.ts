import { expect, onTestFinished, test, vi } from 'vitest';
import { withoutFetchTimeouts } from '../src/private-hooks.ts';

test("a change to fetch's dispatcher is an error, under fake timers alone", () => {
  onTestFinished(() => void vi.useRealTimers().restoreAllMocks());
  const key = Symbol.for('undici.globalDispatcher.1');
  // Node defines the dispatcher as it loads fetch.
  void new Headers();
  vi.spyOn(globalThis[key], 'dispatch', 'get').mockReturnValue(undefined);

  expect(withoutFetchTimeouts()).toBeUndefined();
  vi.useFakeTimers();
  expect(withoutFetchTimeouts).toThrow("A private part of Node, fetch's global dispatcher");
});
