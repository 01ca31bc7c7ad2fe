import { InMemoryAdapter } from '@synode/core';
import { startCollector } from '@synode/msw/node';
import { expect, test as base } from '@synode/playwright';
import { matchers } from '@synode/testing/internal';
import { segment } from '@synode/trackers';
import { z } from 'zod';
import { eventsOf, ROWS } from './rows.js';

const ORIGIN = 'http://127.0.0.1:8010';
const trackers = [segment({ hosts: [ORIGIN] })];

const toSegment = ({ id, name, userId, timestamp, payload }) =>
  JSON.stringify({
    type: 'track',
    messageId: id,
    event: name,
    userId,
    timestamp,
    properties: payload,
  });

async function postEach(url, bodies) {
  for (const body of bodies) await fetch(url, { method: 'POST', body });
}

/** Each fixture is a function from events to a source that has been sent just those. */
/* eslint-disable no-empty-pattern -- Playwright reads dependencies from the pattern. */
const SOURCES = {
  array: ({}, use) => use((events) => events),
  adapter: ({}, use) =>
    use((events) => {
      const adapter = new InMemoryAdapter();
      for (const event of events) adapter.write(event);
      return adapter;
    }),
  collector: ({}, use) =>
    useCollector(use, { url: `${ORIGIN}/in` }, '/in', (it) => JSON.stringify(it)),
  'collector of a vendor': ({}, use) => useCollector(use, { trackers }, '/v1/t', toSegment),
  async analytics({ page, analytics }, use) {
    await page.route(`${ORIGIN}/`, (route) => route.fulfill({ contentType: 'text/html' }));
    await page.goto(`${ORIGIN}/`);
    await use(async (events) => {
      analytics.clear();
      for (const body of events.map(toSegment)) {
        await page.evaluate((body) => fetch('/v1/t', { method: 'POST', body }), body);
      }
      return analytics;
    });
  },
};
/* eslint-enable no-empty-pattern */

async function useCollector(use, options, path, encode) {
  const collector = startCollector(options);
  await use(async (events) => {
    collector.reset();
    await postEach(ORIGIN + path, events.map(encode));
    return collector;
  });
  collector.close();
}

async function outcomeOf(assertion) {
  try {
    await assertion();
    return 'passed';
  } catch (error) {
    return error.message;
  }
}

base('the table has every matcher', () => {
  expect([...Object.keys(ROWS), 'toMatchEventSchema'].sort()).toEqual(Object.keys(matchers).sort());
});

for (const [kind, sourceOf] of Object.entries(SOURCES)) {
  const test = base.extend({ sourceOf });

  test.describe(kind, () => {
    test.use({ trackers });

    for (const [name, { args, valid, faulty, message }] of Object.entries(ROWS)) {
      test(name, async ({ sourceOf }) => {
        const outcomes = async (list) => {
          const source = await sourceOf(eventsOf(list));
          return Promise.all([
            outcomeOf(() => expect(source)[name](...args)),
            outcomeOf(() => expect(source).not[name](...args)),
          ]);
        };
        expect(await outcomes(valid)).toEqual(['passed', expect.stringContaining(`not.${name}:`)]);
        expect(await outcomes(faulty)).toEqual([expect.stringContaining(message), 'passed']);
        if (name === 'toHaveNoEvents') return;
        const refused = expect.stringContaining('nothing was checked');
        expect(await outcomes([])).toEqual([refused, refused]);
      });
    }

    test('toMatchEventSchema', async ({ sourceOf }) => {
      const source = await sourceOf(eventsOf());
      for (const assertion of [expect(source), expect(source).not]) {
        expect(() => assertion.toMatchEventSchema(z.any())).toThrow('expected one event');
      }
    });
  });
}
