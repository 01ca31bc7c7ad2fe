import type { FileSource } from './bytes/sources.ts';
import { eventBatches } from './events/event-batches.ts';
import { type ReadEventsOptions, settingsOf } from './events/options.ts';
import type { FileEvent } from './events/to-event.ts';
import { ALL_ROWS, checkHeld, type Lookahead } from './rows/read-rows.ts';

const FIRST_ROWS: Lookahead = { rows: 10_000, batches: 128 };

/**
 * Reads the events of an export, a table or a file of `FileAdapter`, sorted by time. Events with
 * the same time keep the file's order. The format is known by the content.
 *
 * @example
 * ```ts
 * import { writeFileSync } from 'node:fs';
 * import { readEvents } from '@synode/files';
 *
 * writeFileSync('clicks.csv', 'User ID;Event;Time;price\n007;buy;25.03.2026 09:00;9,99\n');
 *
 * const [event] = await readEvents('clicks.csv', { timeZone: 'Europe/Berlin' });
 * console.log(event?.userId, event?.payload); // 007 { price: 9.99 }
 * ```
 */
export async function readEvents(
  source: FileSource,
  options: ReadEventsOptions = {},
): Promise<FileEvent[]> {
  const settings = settingsOf('readEvents', source, options);
  const all: FileEvent[] = [];
  const check = (): void => {
    checkHeld(all.length);
  };
  for await (const events of eventBatches('readEvents', source, settings, ALL_ROWS, check)) {
    for (const event of events) all.push(event);
  }
  return all.sort((a, b) => a.timestamp.getTime() - b.timestamp.getTime());
}

/**
 * `readEvents` for a source of any size: one event at a time, in the file's order and in constant memory.
 *
 * @example
 * ```ts
 * import { Readable } from 'node:stream';
 * import { streamEvents } from '@synode/files';
 *
 * const lines = Readable.from(['{"event":"view","user_id":"u1","ts":1774429200}\n']);
 * for await (const event of streamEvents(lines)) console.log(event.name, event.timestamp);
 * ```
 */
export function streamEvents(
  source: FileSource,
  options: ReadEventsOptions = {},
): AsyncIterableIterator<FileEvent> {
  const settings = settingsOf('streamEvents', source, options);
  return oneByOne(eventBatches('streamEvents', source, settings, FIRST_ROWS));
}

async function* oneByOne(batches: AsyncIterable<FileEvent[]>): AsyncGenerator<FileEvent> {
  for await (const events of batches) for (const event of events) yield event;
}
