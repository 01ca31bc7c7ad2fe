import {
  buildDataset,
  collect,
  createRandom,
  defineDataset,
  defineJourney,
  InMemoryAdapter,
  stream,
  SynodeError,
} from '@synode/core';
import { LIMITS } from '../../core/src/diagnostics/limits.ts';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createSynode } from '../src/index.ts';
import { openScope } from '../src/internal.ts';

const products = defineDataset({
  id: 'products',
  count: 5,
  row: ({ random }) => ({ sku: random.uuid() }),
});
const visit = defineJourney({
  id: 'visit',
  steps: [
    { event: 'view', payload: ({ random, dataset }) => ({ ...random.pick(dataset(products)) }) },
    { event: 'leave' },
  ],
});
const identity = { base: '0', file: 'a.test.ts', titles: ['a'] };
const endless = { users: Infinity, pacing: { mode: 'fixed', delayMs: 3_600_000 } };

async function drain(events) {
  const all = [];
  for await (const event of events) all.push(event);
  return all;
}

describe('the helper', () => {
  test("makes core's calls with its seed, also when destructured", async () => {
    const { seed, random, dataset, ...synode } = createSynode(7);
    const expected = collect(visit, { users: 3, seed: 7 });
    expect(seed).toBe(7);
    expect(synode.collect(visit, { users: 3 })).toEqual(expected);
    expect(await synode.generate(visit, { users: 3 })).toEqual(expected);
    expect(await drain(synode.stream(visit))).toEqual(await drain(stream(visit, { seed: 7 })));
    expect(dataset(products)).toEqual(buildDataset(products, { seed: 7 }).rows);
    expect(random.uuid()).toBe(createRandom(7).uuid());
  });

  test('gives the same events again, whatever was drawn in between', () => {
    const synode = createSynode(7);
    const first = synode.collect(visit);
    expect(synode.random.next()).not.toBe(synode.random.next());
    expect(synode.collect(visit)).toEqual(first);
    expect(synode.dataset(products)).toContainEqual(first[0].payload);
  });

  test('lets a seed in the options win, but not an undefined one', () => {
    const synode = createSynode(7);
    expect(synode.collect(visit, { seed: 0 })).toEqual(collect(visit, { seed: 0 }));
    expect(synode.collect(visit, { seed: undefined })).toEqual(collect(visit, { seed: 7 }));
  });

  test('forks by label alone', () => {
    const synode = createSynode(7);
    const seeds = [synode, synode.fork('a'), synode.fork('b'), synode.fork('a').fork('a')];
    expect(new Set(seeds.map((fork) => fork.collect(visit)[0].userId)).size).toBe(4);
    expect(synode.fork(1).seed).toBe(createSynode('7').fork('1').seed);
  });

  test('feeds and closes an adapter, waiting for each write', async () => {
    const log = [];
    const adapter = {
      async write({ name }) {
        log.push(name);
        await new Promise(setImmediate);
        log.push('written');
      },
      close: () => void log.push('closed'),
    };
    expect(await createSynode(7).generate(visit, { adapter })).toHaveLength(2);
    expect(log).toEqual(['view', 'written', 'leave', 'written', 'closed']);
  });

  test("obeys the caller's signal", async () => {
    const signal = AbortSignal.abort();
    expect(await createSynode(7).generate(visit, { signal })).toEqual([]);
  });

  test('holds no more events than collect does', async () => {
    const limit = vi.spyOn(LIMITS, 'collectedEvents', 'get').mockReturnValue(4);
    onTestFinished(() => limit.mockRestore());
    const { generate, check } = createSynode(7);
    expect(await generate(visit, { users: 2 })).toHaveLength(4);
    await expect(generate(visit, { users: 3 })).rejects.toThrow('holds at most 4 events');
    await expect(check(visit, { users: 3 }, () => {})).rejects.toThrow('holds at most 4 events');
  });

  test('refuses too many users before it makes an event', async () => {
    const { generate, check } = createSynode(7);
    const payload = vi.fn();
    const journey = { id: 'j', steps: [{ event: 'a', payload }] };
    const run = { users: 6_000_000 };
    await expect(generate(journey, run)).rejects.toThrow(
      /^synode.generate holds at most 5,000,000/,
    );
    await expect(check(journey, run, () => {})).rejects.toThrow(/^check holds at most 5,000,000/);
    expect(payload).not.toHaveBeenCalled();
  });

  test('lets a signal end a run of any size', async () => {
    const controller = new AbortController();
    const adapter = { write: () => controller.abort() };
    const run = { users: 1e9, adapter, signal: controller.signal };
    expect(await createSynode(7).generate(visit, run)).toHaveLength(1);
  });

  test('checks the events of its seed', async () => {
    const synode = createSynode(7);
    const assertion = vi.fn();
    await synode.check(visit, { users: 3 }, assertion);
    expect(assertion).toHaveBeenCalledExactlyOnceWith(synode.collect(visit, { users: 3 }));
  });

  test.each([
    [() => createSynode(), 'createSynode: the seed must be'],
    [(synode) => synode.fork(), 'synode.fork: the label must be'],
    [(synode) => synode.collect(visit, 10), 'but got 10'],
    [(synode) => synode.collect(visit, { seed: null }), 'seed must be'],
    [(synode) => synode.generate(visit, 10), 'but got 10'],
    [(synode) => synode.generate(visit, { user: 1 }), 'Did you mean "users"?'],
    [(synode) => synode.generate(visit, { adapter: InMemoryAdapter }), 'adapter must be'],
  ])('refuses %s', async (call, message) => {
    const refusal = (async () => call(createSynode(7)))();
    await expect(refusal).rejects.toThrow(SynodeError);
    await expect(refusal).rejects.toThrow(message);
  });
});

describe("a test's scope", () => {
  test.each([
    (synode) => synode.seed,
    (synode) => synode.random,
    (synode) => synode.generate(visit),
    (synode) => synode.collect(visit),
    (synode) => synode.stream(visit),
    (synode) => synode.dataset(products),
    (synode) => synode.fork('a'),
    (synode) => synode.check(visit, {}, () => {}),
  ])('counts %s as use', async (use) => {
    const scope = openScope(identity);
    const { synode } = scope;
    expect(scope.used).toBe(false);
    await use(synode);
    expect(scope.used).toBe(true);
  });

  test("ends a fork's stream in the middle of a wait, and leaves no timer", async () => {
    vi.useFakeTimers();
    try {
      const scope = openScope(identity, { keepEvents: true });
      const reading = drain(scope.synode.fork('a').stream(visit, endless));
      await vi.advanceTimersByTimeAsync(10);
      expect(vi.getTimerCount()).toBe(1);
      scope.end();
      expect(await reading).toEqual(scope.events);
      expect(vi.getTimerCount()).toBe(0);
    } finally {
      vi.useRealTimers();
    }
  });

  test('ends a stream that starts after the test', async () => {
    const scope = openScope(identity);
    scope.end();
    expect(await drain(scope.synode.stream(visit, endless))).toEqual([]);
  });

  test('stops a generate that outlives the test', async () => {
    const scope = openScope(identity);
    const adapter = { write: async () => scope.end(), close: vi.fn() };
    expect(await scope.synode.generate(visit, { users: 100, adapter })).toHaveLength(1);
    expect(adapter.close).toHaveBeenCalledOnce();
  });

  test.each([true, false])('keeps the events made when keepEvents is %s', async (keepEvents) => {
    const { synode, events } = openScope(identity, { keepEvents });
    const made = [
      ...synode.collect(visit),
      ...(await synode.fork('a').generate(visit)),
      ...(await drain(synode.fork('b').stream(visit))),
    ];
    expect(made).toHaveLength(6);
    expect(events).toEqual(keepEvents ? made : []);
  });

  test('keeps at most 100,000 events', () => {
    const { synode, events } = openScope(identity, { keepEvents: true });
    expect(synode.collect(visit, { users: 50_001 })).toHaveLength(100_002);
    expect(events).toHaveLength(100_000);
  });
});
