import type { Event, GenerateOptions, Journeys } from '@synode/core';
import {
  adapterRule,
  checkValue,
  generate,
  grouped,
  LIMITS,
  rules,
  SynodeError,
} from '@synode/core/internal';
import type { Watcher } from './watcher.ts';

/** Core's `generate`, resolving to the events that it writes. */
export async function generateAll(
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
        if (events.push(event) > LIMITS.collectedEvents) {
          throw new SynodeError(
            `synode.generate or synode.check holds at most ${grouped(LIMITS.collectedEvents)} events. ` +
              "Lower users, or use synode.stream or core's generate, whose memory stays flat.",
          );
        }
        onEvent?.(event);
        return adapter?.write(event);
      },
      close: () => adapter?.close?.(),
    },
  });
  return events;
}
