import { join } from 'node:path';
import { FileAdapter } from '@synode/adapter-file';
import { collect } from '@synode/core';
import { readEvents } from '@synode/files';
import { shop } from '@synode/fixtures';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fixture, folderOf, read, streamed, watchWarnings } from './support/files.ts';
import { STORED_EVENTS } from './support/stored-events.js';

const warnings = watchWarnings();

async function written(folder, events, options) {
  const path = join(folder, 'events');
  const adapter = new FileAdapter({ path, ...options });
  for (const event of events) await adapter.write(event);
  await adapter.close();
  return path;
}

describe('files of format version 1', () => {
  test.each([
    ...['events.jsonl', 'events.json', 'events.csv', 'unescaped.csv', 'columns.csv'],
    ...['appended.json', 'daily'],
  ])('%s reads back whole', async (name) => {
    expect(await readEvents(fixture('version-1', name))).toStrictEqual(STORED_EVENTS);
  });

  test.each(['jsonl', 'json', 'csv'])('an empty %s file has no events', async (format) => {
    expect(await readEvents(fixture('version-1', `empty.${format}`))).toEqual([]);
  });
});

const TRICKY = [
  ...[
    '=',
    '+',
    '-',
    '@',
    '\t',
    '\r',
    '\n',
    '\r\n',
    '＝',
    "'",
    '"',
    ' "',
    ',',
    ';',
    '|',
    ' ',
    '\ufeff',
  ],
  ...['NULL', '\\N', 'NA', '007', '1,5', 'true', 'sep=;', '{"a":1}', '[', 'e\u0301', '\0', '\\'],
  ...['id', 'name', 'event', 'batch', 'events', 'user_id', 'order_id', '__proto__', 'constructor'],
];
const text = fc
  .array(fc.oneof(fc.constantFrom(...TRICKY), fc.string({ unit: 'binary', maxLength: 4 })), {
    maxLength: 3,
  })
  .map((parts) => parts.join(''));
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      text,
      fc.boolean(),
      fc.constant(null),
      fc.double(),
      fc.bigInt({ min: 0n, max: 2n ** 70n }).map(Number),
    ),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(text, tie('value'), { maxKeys: 3 }),
  ),
}));

/** The one kind of text that a CSV cannot tell from an escaped formula. */
const looksEscaped = (cell) => /^'[=+\-@\t\r＝＋－＠]/.test(cell);

const eventOf = (cell) =>
  fc.record(
    {
      ...{ id: cell, name: cell, userId: cell, sessionId: cell },
      timestamp: fc.date({ noInvalidDate: true }),
      payload: fc
        .dictionary(text, value, { maxKeys: 4 })
        .map((it) => JSON.parse(JSON.stringify(it))),
    },
    { noNullPrototype: true },
  );

test.each([
  { format: 'jsonl' },
  { format: 'json' },
  { format: 'csv', escapeFormulas: true },
  { format: 'csv', escapeFormulas: false },
  { format: 'csv', columns: ['name', 'order_id', 'events[0]'] },
])('whatever FileAdapter writes reads back equal: %j', async (options) => {
  const folder = folderOf({});
  const cell = options.format === 'csv' ? text.filter((it) => !looksEscaped(it)) : text;
  await fc.assert(
    fc.asyncProperty(fc.array(eventOf(cell), { maxLength: 6 }), async (events) => {
      const found = await streamed(await written(folder, events, options));
      expect(found).toEqual(events);
      expect(JSON.stringify(found)).toBe(JSON.stringify(events));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test.each(['jsonl', 'json', 'csv'])('daily %s files of a run read back by time', async (format) => {
  const events = collect(shop.journeys, { users: 150, seed: 1 });
  const found = await readEvents(
    await written(folderOf({}), events, { format, partition: 'daily' }),
  );
  expect(found).toStrictEqual(events.toSorted((a, b) => a.timestamp - b.timestamp));
});

test.each([true, false])(
  "with escapeFormulas: %s, a name that starts with '= loses its apostrophe, and a payload's text does not",
  async (escapeFormulas) => {
    const event = { ...STORED_EVENTS[0], name: "'=1", payload: { note: "'=1" } };
    const path = await written(folderOf({}), [event], { format: 'csv', escapeFormulas });
    expect(await readEvents(path)).toEqual([{ ...event, name: '=1' }]);
  },
);

test('a column that someone added to the CSV is named in a warning', async () => {
  const [event] = await read(
    'id,name,userId,sessionId,timestamp,payload,reviewer\ne1,view,u,s,2026-03-25,{},kim\n',
  );
  expect(event.payload).toEqual({});
  expect(warnings()).toEqual([expect.stringMatching(/ignored 1 column.*"reviewer"/)]);
});
