// The cases for learning. Each writes its log, untimed, and returns the function that is timed.
import assert from 'node:assert/strict';
import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** A scenario, and the fields of its payloads that get a column. */
const LOGS = {
  shop: ['url', 'title', 'source', 'device', 'category', 'query', 'productId', 'price', 'orderId'],
  media: [],
};

async function logOf(scenario, events, folder) {
  const path = join(folder, `${events}.${scenario}.csv`);
  if (existsSync(path)) return path;
  const { stream } = await import('@synode/core');
  const { journeys } = (await import('@synode/fixtures'))[scenario];
  const fields = LOGS[scenario];
  writeFileSync(path, `${['event', 'user_id', 'session_id', 'timestamp', ...fields]}\n`);
  const lines = [];
  const options = { seed: 1, users: events, concurrency: 200, maxEvents: events };
  for await (const { name, userId, sessionId, timestamp, payload } of stream(journeys, options)) {
    const row = [name, userId, sessionId, timestamp.toISOString()];
    const line = `${[...row, ...fields.map((field) => payload[field])]}\n`;
    if (lines.push(line) > 10_000) appendFileSync(path, lines.splice(0).join(''));
  }
  appendFileSync(path, lines.join(''));
  return path;
}

/** Their size is a number of events. */
export const learnCases = Object.fromEntries(
  Object.keys(LOGS).flatMap((scenario) => [
    [
      `read ${scenario}`,
      async (events, folder) => {
        const path = await logOf(scenario, events, folder);
        const { readEvents } = await import('@synode/files');
        return async () => assert.equal((await readEvents(path)).length, events);
      },
    ],
    [
      `learn ${scenario}`,
      async (events, folder) => {
        const { readEvents } = await import('@synode/files');
        const { learn } = await import('@synode/learn');
        const log = await readEvents(await logOf(scenario, events, folder));
        return () => assert.ok(learn(log).source.includes(events.toLocaleString('en')));
      },
    ],
  ]),
);
