// The cases for reading files. Each writes its file, untimed, and returns the function that is timed.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { closeSync, createReadStream, existsSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { NAMES } from './work.js';

const toRow = ({ id, name, userId, sessionId, timestamp, payload }) => ({
  ...{ event_id: id, event: name, user_id: userId, session_id: sessionId },
  ...{ timestamp: timestamp.toISOString(), ...payload },
});

/** How each kind of file has an event. */
const LINES = {
  'own.jsonl': (event) => JSON.stringify(event),
  'flat.jsonl': (event) => JSON.stringify(toRow(event)),
  'segment.jsonl': ({ id, name, userId, timestamp, payload }) =>
    JSON.stringify({
      ...{ type: 'track', event: name, messageId: id, userId, timestamp, properties: payload },
      context: {
        library: { name: 'analytics.js' },
        page: { path: '/', url: 'https://shop.test/' },
      },
    }),
  'flat.csv': (event) => Object.values(toRow(event)).join(),
  'own.csv': ({ id, name, userId, sessionId, timestamp, payload }) =>
    `${id},${name},${userId},${sessionId},${timestamp.toISOString()},"${JSON.stringify(payload).replaceAll('"', '""')}"`,
};

async function fileOf(kind, users, folder) {
  const path = join(folder, `${users}.${kind}`);
  if (existsSync(path)) return path;
  const { stream } = await import('@synode/core');
  const { journey } = await import('./journey.js');
  const file = openSync(path, 'w');
  let lines;
  for await (const event of stream(journey, { seed: 1, users, concurrency: 200 })) {
    lines ??= kind.endsWith('csv')
      ? [Object.keys(kind === 'flat.csv' ? toRow(event) : event).join()]
      : [];
    if (lines.push(LINES[kind](event)) > 1000) writeSync(file, `${lines.splice(0).join('\n')}\n`);
  }
  writeSync(file, lines.map((line) => `${line}\n`).join(''));
  closeSync(file);
  return path;
}

/** Each passes every row of a file to `take`. */
const READERS = {
  async streamEvents(path, take) {
    const { streamEvents } = await import('@synode/files');
    for await (const event of streamEvents(path)) take(event);
  },
  async readEvents(path, take) {
    const { readEvents } = await import('@synode/files');
    for (const event of await readEvents(path)) take(event);
  },
  async readline(path, take) {
    const lines = createInterface({ input: createReadStream(path), crlfDelay: Infinity });
    await once(
      lines.on('line', (line) => take(JSON.parse(line))),
      'close',
    );
  },
  async papa(path, take) {
    const { default: Papa } = await import('papaparse');
    await new Promise((complete, error) => {
      const chunk = ({ data }) => data.forEach(take);
      Papa.parse(createReadStream(path, 'utf8'), { header: true, chunk, complete, error });
    });
  },
};

/** A case is named by its reader and its file, as in `papa csv`. With `keep`, it holds every row. */
export const readCases = Object.fromEntries(
  Object.keys(LINES).flatMap((kind) =>
    Object.entries(READERS).flatMap(([name, read]) =>
      ['', ' keep'].map((keep) => [
        `${name} ${kind}${keep}`,
        async (users, folder) => {
          const path = await fileOf(kind, users, folder);
          return async () => {
            const rows = [];
            let count = 0;
            await read(path, (row) => {
              rows[keep ? count : 0] = row;
              count++;
            });
            assert.equal(count, users * NAMES.length);
          };
        },
      ]),
    ),
  ),
);
