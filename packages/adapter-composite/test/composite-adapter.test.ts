import { setImmediate } from 'node:timers/promises';
import { SynodeError } from '@synode/core';
import { expect, test, vi } from 'vitest';
import { event, events, rejection, writeAll } from '../../../test/adapters/events.js';
import { CompositeAdapter, SynodeAggregateError } from '../src/index.ts';

const child = (action) => ({ write: vi.fn(action), close: vi.fn(action) });
const throwing = (error) =>
  child(() => {
    throw error;
  });

test('gives each event to every child, and closes those that can be', async () => {
  const children = [child(), { write: vi.fn() }];
  await writeAll(new CompositeAdapter(children), events(3));
  for (const { write } of children) expect(write.mock.calls.flat()).toEqual(events(3));
  expect(children[0].close).toHaveBeenCalledOnce();
});

test('makes no promise when its children make none', () => {
  expect(new CompositeAdapter([child(), child()]).write(event(0))).toBeUndefined();
});

test('a second close does nothing, until the adapter is used again', async () => {
  const failing = { write() {}, close: vi.fn().mockRejectedValueOnce(new Error('once')) };
  const adapter = new CompositeAdapter([failing]);
  await expect(adapter.close()).rejects.toThrow('once');
  await adapter.close();
  expect(failing.close).toHaveBeenCalledOnce();
  await writeAll(adapter, events(1));
  expect(failing.close).toHaveBeenCalledTimes(2);
});

test.each(['write', 'close'])(
  '%s runs the children in parallel, and waits for all',
  async (verb) => {
    const log = [];
    const slow = (name) =>
      child(async () => {
        log.push(`${name} starts`);
        log.push(await setImmediate(`${name} ends`));
      });
    const error = new Error('full');
    const adapter = new CompositeAdapter([throwing(error), slow('a'), slow('b')]);
    await expect(adapter[verb](event(0))).rejects.toBe(error);
    expect(log).toEqual(['a starts', 'b starts', 'a ends', 'b ends']);
  },
);

test.each(['write', 'close'])('%s reports every error', async (verb) => {
  const errors = [new Error('disk full'), 'offline'];
  const children = [throwing(errors[0]), child(), child(() => Promise.reject(errors[1]))];
  const error = await rejection(new CompositeAdapter(children)[verb](event(0)));
  expect(error).toBeInstanceOf(SynodeAggregateError);
  expect(error).toBeInstanceOf(SynodeError);
  expect(error.errors).toEqual(errors);
  expect(error.message.split('\n')).toEqual([
    `CompositeAdapter: 2 of 3 adapters failed to ${verb} (see error.errors):`,
    '  adapters[0]: disk full',
    '  adapters[2]: offline',
  ]);
  expect(children[1][verb]).toHaveBeenCalledOnce();
});

test.each([
  [{ write() {} }, /adapters must be an array/],
  [[{ write() {} }, undefined], /adapters\[1\] must be an object with a write/],
  [[() => {}], /adapters\[0\] must be an object with a write.*but got a function/],
])('refuses what is not a list of adapters (%#)', (adapters, message) => {
  expect(() => new CompositeAdapter(adapters)).toThrow(message);
});
