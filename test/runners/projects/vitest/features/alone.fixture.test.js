import { test } from '@synode/vitest';
import { expect, vi } from 'vitest';
import { startEndlessStream, useCheck, useMatchers } from '../features.cjs';

test('matchers', ({ synode }) => useMatchers(synode, expect));
test('check', ({ synode }) => useCheck(synode, expect));

let reading;
const streaming = test.extend({ started: ({ synode }, use) => use(startEndlessStream(synode)) });
streaming('a stream runs in its test', ({ started }) => {
  reading = started;
  expect(reading.ended).toBe(false);
});
test('and has ended by the next', () => vi.waitFor(() => expect(reading.ended).toBe(true)));
