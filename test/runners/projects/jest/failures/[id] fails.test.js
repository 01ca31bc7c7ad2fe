const { synode } = require('@synode/jest');
const { awkwardTitle, checkout, record } = require('../support.cjs');

describe('a (group)', () => {
  test(awkwardTitle, async () => {
    await record('awkward', synode);
    await synode.check(checkout, { users: 20 }, (events) => {
      expect(events).not.toContainEvent('purchase');
    });
  });

  test(`${awkwardTitle}, but longer`, () => record('passes', synode));
});

test.concurrent('fails beside another', async () => {
  await record('concurrent', synode);
  require('node:assert').strictEqual(1, 2);
});

test.concurrent('fails without the helper', async () => {
  expect(1).toBe(2);
});

describe('a stream', () => {
  beforeEach(() => record('timed out', synode));

  test('"never"\nends', async () => {
    for await (const event of synode.stream(checkout, { users: Infinity })) void event;
  }, 50);
});

test('fails after its hooks', async () => {
  expect.assertions(1);
  await record('too few assertions', synode);
});
