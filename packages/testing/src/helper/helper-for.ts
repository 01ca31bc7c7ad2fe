import type { Event, EventStream, GenerateOptions, Journeys, Random, Seed } from '@synode/core';
import {
  adapterRule,
  buildDataset,
  checkValue,
  collect,
  createRandom,
  generate,
  isRecord,
  rules,
  seedRule,
  stream,
} from '@synode/core/internal';
import { check } from '../check/index.ts';
import { deriveSeed } from '../seeds/derive-seed.ts';
import type { Synode } from './synode.ts';

/** How a test hears from its helper and the helper's forks. */
export interface Watcher {
  onUse?: () => void;
  onEvent?: (event: Event) => void;
  /** Takes a way to stop a run that may outlast the test. */
  onRun?: (stop: () => void) => void;
}

/** The helper for one seed. No member uses `this`, so each can be destructured. */
export function helperFor(ownSeed: Seed, watcher: Watcher): Synode {
  const { onUse, onEvent, onRun } = watcher;
  let random: Random | undefined;

  function seed(): Seed {
    onUse?.();
    return ownSeed;
  }

  /** Anything but an object is left for core to refuse. */
  function seeded<O extends { seed?: Seed }>(options = {} as O): O {
    const fallback = seed();
    return isRecord(options) ? { ...options, seed: options.seed ?? fallback } : options;
  }

  return {
    get seed() {
      return seed();
    },
    get random() {
      onUse?.();
      return (random ??= createRandom(ownSeed));
    },
    generate: (journeys, options) => generateAll(journeys, seeded(options), watcher),
    collect(journeys, options) {
      const events = collect(journeys, seeded(options));
      if (onEvent) for (const event of events) onEvent(event);
      return events;
    },
    stream(journeys, options) {
      const events = stream(journeys, seeded(options));
      onRun?.(() => void events.return());
      return onEvent ? tap(events, onEvent) : events;
    },
    dataset: (definition, options) => buildDataset(definition, seeded(options)).rows,
    fork(label) {
      checkValue('synode.fork: the label', label, seedRule);
      return helperFor(deriveSeed('fork', String(seed()), String(label)), watcher);
    },
    check: (journeys, options, assertion) => check(journeys, seeded(options), assertion),
  };
}

async function generateAll(
  journeys: Journeys,
  options: GenerateOptions,
  { onEvent, onRun }: Watcher,
): Promise<Event[]> {
  checkValue('generate: the options', options, rules.object);
  const { adapter } = options;
  if (adapter !== undefined) checkValue('generate: adapter', adapter, adapterRule);

  const testEnd = new AbortController();
  onRun?.(() => {
    testEnd.abort();
  });

  const events: Event[] = [];
  await generate(journeys, {
    ...options,
    signal: options.signal ?? testEnd.signal,
    adapter: {
      write(event) {
        events.push(event);
        onEvent?.(event);
        return adapter?.write(event);
      },
      close: () => adapter?.close?.(),
    },
  });
  return events;
}

function tap<E extends Event>(events: EventStream<E>, onEvent: (event: E) => void): EventStream<E> {
  const tapped: EventStream<E> = {
    seed: events.seed,
    [Symbol.asyncIterator]: () => tapped,
    return: () => events.return(),
    async next() {
      const result = await events.next();
      if (!result.done) onEvent(result.value);
      return result;
    },
  };
  return tapped;
}
