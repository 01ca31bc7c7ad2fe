// `anonymousId` and `groupId` on their way through the adapters, a collector and a feed.
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { CompositeAdapter } from '@synode/adapter-composite';
import { StreamAdapter } from '@synode/adapter-stream';
import { collect, generate } from '@synode/core';
import { billing } from '@synode/fixtures';
import { createCollector, createEventFeed } from '@synode/msw';
import { waitingMatchers } from '@synode/testing/internal';
import { expect, test } from 'vitest';
import { writeAll } from '../../../test/adapters/events.js';
import { useServer } from './support.ts';

expect.extend(waitingMatchers(() => undefined));

const url = 'http://localhost/events';
const server = useServer();
const run = { users: 10, seed: 1 };
const events = collect(billing.journeys, run);
const json = events.map((event) => JSON.stringify(event));

test('a collector and a stream get both ids through a CompositeAdapter', async () => {
  const collector = createCollector({ url });
  server.use(...collector.handlers);
  const [lines, array] = [new PassThrough(), new PassThrough()];
  const texts = Promise.all([text(lines), text(array)]);
  const adapter = new CompositeAdapter([
    collector.adapter({ batchSize: 50 }),
    new StreamAdapter(lines),
    new StreamAdapter(array, { format: 'json' }),
  ]);
  await generate(billing.journeys, { ...run, adapter });

  const [jsonl, whole] = await texts;
  expect(jsonl).toBe(`${json.join('\n')}\n`);
  expect(JSON.parse(whole)).toEqual(json.map((line) => JSON.parse(line)));
  expect(collector.events).toStrictEqual(events);

  const [{ name, anonymousId, groupId }] = events;
  await writeAll(collector.adapter(), [events[0]]);
  expect(collector.duplicates).toStrictEqual([events[0]]);
  await expect(collector).toContainEvent(name, undefined, { anonymousId, groupId });
  await expect(collector).toHaveNoPersonalData();
});

test('an event with a known id and another groupId is not taken for a retry', async () => {
  const collector = createCollector({ url });
  server.use(...collector.handlers);
  const [first] = events;
  await writeAll(collector.adapter(), [first, { ...first, groupId: 'other' }]);
  const claimAbsence = async () =>
    expect(collector).not.toContainEvent(first.name, undefined, { groupId: 'other' });
  await expect(claimAbsence).rejects.toThrow('groupId "other" 1 time');
});

test.each(['sse', 'ndjson'])('a feed sends both ids as %s', async (format) => {
  server.use(createEventFeed(url, () => events, { format }));
  const sent = (await (await fetch(url)).text()).match(/{.*}/g);
  expect(sent).toEqual(json);
  expect(sent[0]).toMatch(/"anonymousId":.*"groupId":/);
});
