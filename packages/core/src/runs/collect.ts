import type { EventOf, Journeys, TraitsOf } from '../definitions/journey.ts';
import { DONE, IDLE, type Pulled } from '../delivery/source.ts';
import type { Event } from '../events/event.ts';
import { EventList } from './event-list.ts';
import { writeRun } from './generate.ts';
import type { CollectOptions, GenerateOptions } from './options.ts';
import { type Order, Run } from './run.ts';

/**
 * Returns the events of `generate` as an array, synchronously.
 *
 * @example
 * ```ts
 * import { collect } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 *
 * for (const event of collect(shop.journeys, { users: 20, seed: 1 })) {
 *   if (event.name === 'purchase') console.log(event.payload.total);
 * }
 * ```
 */
export function collect<J extends Journeys>(
  journeys: J,
  options?: CollectOptions<EventOf<J>, TraitsOf<J>>,
): EventOf<J>[];
export function collect(journeys: Journeys, options: CollectOptions = {}): Event[] {
  const run = new Run('collect', journeys, options);
  const list = new EventList('collect', run, options);
  try {
    // No stage of this run can wait, so none returns a promise.
    for (let pulled; (pulled = run.pull() as Pulled) !== DONE;) {
      if (pulled !== IDLE) list.add(pulled);
    }
  } catch (error) {
    run.finish('failed');
    throw error;
  }
  run.finish('ended');
  return list.events;
}

/** How a caller follows a run. */
export interface RunHooks {
  onEvent?: (event: Event) => void;
  /** Receives a function that stops the run, which may outlive the caller. */
  onRun?: (stop: () => void) => void;
}

/** `generate`, resolving to its events, within the limits of `collect`. Messages name `owner`. */
export async function collectAsync(
  owner: string,
  journeys: Journeys,
  options: GenerateOptions,
  { onEvent, onRun, order }: RunHooks & { order?: Order } = {},
): Promise<Event[]> {
  const run = new Run('generate', journeys, options, order);
  const list = new EventList(owner, run, options);
  const { adapter } = options;
  onRun?.(() => {
    run.finish('failed');
  });
  await writeRun(run, options, {
    write(event) {
      list.add(event);
      onEvent?.(event);
      return adapter?.write(event);
    },
    close: () => adapter?.close?.(),
  });
  return list.events;
}
