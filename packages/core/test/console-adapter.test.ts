import { expect, onTestFinished, test, vi } from 'vitest';
import { event } from '../../../test/adapters/events.js';
import { ConsoleAdapter } from '../src/index.ts';

test('two calls to close can overlap, and leave no listener on stdout', async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const listeners = process.stdout.listenerCount('error');
  const adapter = new ConsoleAdapter();
  await adapter.write(event(0));
  await Promise.all([adapter.close(), adapter.close()]);
  expect(process.stdout.listenerCount('error')).toBe(listeners);
});

test('a payload that JSON cannot hold is refused by name', async () => {
  const adapter = new ConsoleAdapter();
  expect(() => adapter.write(event(3, { payload: { n: 1n } }))).toThrow(/"e3".*n is a BigInt/);
  await adapter.close();
});
