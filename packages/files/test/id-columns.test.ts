// FileAdapter's files, for events that have an `anonymousId` or a `groupId`.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FileAdapter } from '@synode/adapter-file';
import { collect } from '@synode/core';
import { readEvents } from '@synode/files';
import { billing } from '@synode/fixtures';
import { describe, expect, test } from 'vitest';
import { event, writeAll } from '../../../test/adapters/events.js';
import { fileOf, fixture, folderOf, streamed, watchWarnings } from './support/files.ts';
import { STORED_EVENTS, STORED_WITH_IDS } from './support/stored-events.js';

const warnings = watchWarnings();
const events = collect(billing.journeys, { users: 20, seed: 1 }).sort(
  (a, b) => a.timestamp - b.timestamp,
);
const [first, second] = events;

const without = (key) => (one) =>
  Object.fromEntries(Object.entries(one).filter(([k]) => k !== key));
const plain = (list) => list.map(without('groupId')).map(without('anonymousId'));
const textOf = (path) => readFileSync(path, 'utf8');
const headerOf = (path) => textOf(path).split('\r\n')[0];

async function written(list, options) {
  const { path = join(folderOf({}), 'events') } = options ?? {};
  await writeAll(new FileAdapter({ format: 'csv', ...options, path }), list);
  return path;
}

describe.each(['jsonl', 'json', 'csv'])('%s reads back equal', (format) => {
  test.each([
    ['both ids', events],
    ['only groupId', events.map(without('anonymousId'))],
    ['only anonymousId', events.map(without('groupId'))],
  ])('with %s', async (_, list) => {
    expect(first).toMatchObject({ anonymousId: expect.any(String), groupId: expect.any(String) });
    const path = await written(list, { format });
    expect(await readEvents(path)).toStrictEqual(list);
    expect(JSON.stringify(await streamed(path))).toBe(JSON.stringify(list));
  });

  test('from daily files that were appended to', async () => {
    const options = { format, partition: 'daily', append: true };
    const path = await written(events.slice(0, 5), options);
    await written(events.slice(5), { ...options, path });
    expect(await readEvents(path)).toStrictEqual(events);
  });

  test('after each close, also one with no events', async () => {
    const path = join(folderOf({}), 'events');
    const adapter = new FileAdapter({ path, format });
    for (const part of [[], events.slice(0, 5), events.slice(5)]) await writeAll(adapter, part);
    expect(await readEvents(path)).toStrictEqual(events);
  });

  test('after appending no events, and events without the ids', async () => {
    const path = await written(events, { format });
    for (const list of [[], [event(0)]]) await written(list, { format, path, append: true });
    expect(await streamed(path)).toStrictEqual([...events, event(0)]);
  });
});

describe('the stored CSV of format version 2', () => {
  const files = [
    ['events.csv', STORED_WITH_IDS],
    ['columns.csv', STORED_WITH_IDS, { columns: ['total', 'groupId'] }],
    ['group.csv', STORED_WITH_IDS.map(without('anonymousId'))],
    ['anonymous.csv', STORED_WITH_IDS.map(without('groupId'))],
  ];

  test.each(files)('%s reads back whole, and is what is written', async (name, list, options) => {
    expect(await readEvents(fixture('version-2', name))).toStrictEqual(list);
    expect(textOf(await written(list, options))).toBe(textOf(fixture('version-2', name)));
  });
});

describe('a CSV keeps its six columns', () => {
  test('for events without the ids', async () => {
    expect(textOf(await written(STORED_EVENTS))).toBe(textOf(fixture('version-1', 'events.csv')));
  });

  test('where a payload column has the name of an id', async () => {
    const list = [event(0, { payload: { groupId: 'g', anonymousId: 'a' } })];
    const columns = ['anonymousId', 'groupId'];
    const path = await written(list, { columns });
    await written(list, { columns, path, append: true });
    expect(headerOf(path)).toBe('id,name,userId,sessionId,timestamp,payload,anonymousId,groupId');
    expect(await readEvents(path)).toStrictEqual([...list, ...list]);
  });

  test('for captured events, with no warning', async () => {
    const captured = [{ ...without('groupId')(first), vendor: 'segment' }];
    const path = await written(captured);
    await written(captured, { path, append: true });
    expect(textOf(path)).toBe(textOf(await written(plain([first, first]))));
  });

  test.each([{ groupId: 'acme' }, { groupId: 7 }, { anonymousId: first.anonymousId, type: 'x' }])(
    'for a hand-made event with %j, and warns',
    async (fields) => {
      expect(textOf(await written([event(0, fields)]))).toBe(textOf(await written([event(0)])));
      expect(warnings()).toEqual([
        expect.stringContaining(`left out the ${Object.keys(fields)[0]}`),
      ]);
    },
  );

  test.each(['later', 'appended'])('when %s events have the ids, and warns once', async (how) => {
    const path = await written(how === 'later' ? [event(0), first, second] : [event(0)]);
    if (how === 'appended') await written([first, second], { path, append: true });
    expect(await streamed(path)).toStrictEqual([event(0), ...plain([first, second])]);
    expect(warnings()).toEqual([
      expect.stringMatching(`left out the anonymousId of .*${first.id}.* events has no column`),
      expect.stringMatching(
        /left out the groupId .* Use a new file for that run, or format 'jsonl'/,
      ),
    ]);
  });
});

test('without append, the columns of the old file do not count', async () => {
  const path = await written([event(0)]);
  await written(events, { path });
  expect(await readEvents(path)).toStrictEqual(events);
  await written([event(0)], { path });
  expect(headerOf(path)).toBe('id,name,userId,sessionId,timestamp,payload');
});

test('append finds the id columns after a byte order mark, and refuses other columns', async () => {
  const path = await written([first]);
  writeFileSync(path, `\ufeff${textOf(path)}`);
  await written([second], { path, append: true });
  await expect(written([second], { path, append: true, columns: ['plan'] })).rejects.toThrow(
    /its header is ".*groupId,payload", but the new rows have ".*groupId,payload,plan"/,
  );
  expect(await readEvents(path)).toStrictEqual([first, second]);
});

test('a column that someone added after the ids and the payload is named in a warning', async () => {
  const header = 'id,name,userId,sessionId,timestamp,groupId,payload,reviewer';
  const [found] = await readEvents(fileOf(`${header}\ne1,view,u,s,2026-03-25,g,{},kim\n`));
  expect(found.groupId).toBe('g');
  expect(warnings()).toEqual([expect.stringMatching(/ignored 1 column.*"reviewer"/)]);
});
