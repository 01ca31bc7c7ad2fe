const { synode } = require('@synode/jest');
const { record } = require('../support.cjs');

const it = process.env.CONCURRENT ? test.concurrent : test;
jest.retryTimes(1);

describe('cart', () => {
  it('adds an item', () => record('adds', synode));
  it('removes an item', () => record('removes', synode));
  it.each([1, 2])('holds %i', (count) => record(`holds ${count}`, synode));

  describe('of a guest', () => {
    it('adds an item', () => record('guest adds', synode));
  });
});

let tries = 0;
test('is flaky', async () => {
  await record('retried', synode);
  expect(++tries).toBe(2);
});
