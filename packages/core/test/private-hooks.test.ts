import { afterEach, expect, test, vi } from 'vitest';
import { z } from 'zod/v3';
import { fromSchema } from '../src/from-schema.ts';
import { createRandom } from '../src/index.ts';
import { fakeClock, unfaked } from '../src/private-hooks.ts';

afterEach(() => vi.useRealTimers());

test('the real timer is found behind a fake one', async () => {
  vi.useFakeTimers();
  await new Promise((resolve) => unfaked(globalThis, 'setTimeout')(resolve, 1));
  expect(vi.getTimerCount()).toBe(0);
});

test('a fake clock that hides the real timer is an error, and not an endless wait', () => {
  const timers = { setTimeout: Object.assign(() => {}, { clock: {} }) };
  expect(unfaked(timers, 'setTimeout')).toThrow(
    "A private part of the test runner, the fake clock's _setTimeout, is missing or has changed, so " +
      'Synode cannot wait in real time. Use a version of the test runner that Synode supports',
  );
});

test('a fake clock that cannot be advanced is an error', () => {
  vi.useFakeTimers();
  delete setTimeout.clock.tickAsync;
  expect(() => fakeClock().advance(1)).toThrow("the fake clock's tickAsync, is missing");
});

test('a Zod 3 definition of another shape is an error', () => {
  const schema = z.object({});
  delete schema._def.typeName;
  expect(() => fromSchema(schema)({ random: createRandom(1), now: new Date(0) })).toThrow(
    'A private part of Zod, _def.typeName, is missing',
  );
});
