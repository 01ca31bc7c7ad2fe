const { synode } = require('@synode/jest');
const { createSynode } = require('@synode/testing');
const { startEndlessStream, useCheck, useMatchers } = require('../features.cjs');
const { checkout } = require('../support.cjs');

const { collect } = synode;
const pause = () => new Promise((resolve) => setTimeout(resolve, 10));

test('matchers', () => useMatchers(synode, expect));
test('check', () => useCheck(synode, expect));

test.each(['msw', '@faker-js/faker'])('%s is absent', (name) => {
  expect(() => require.resolve(name)).toThrow('Cannot find module');
});

test('a method taken at the top of the file follows the running test', () => {
  expect(collect(checkout)).toEqual(createSynode(synode.seed).collect(checkout));
});

test('the helper survives resetModules', () => {
  jest.resetModules();
  expect(require('@synode/jest').synode.random).toBe(synode.random);
});

test('a test that takes done has the helper in its callbacks', (done) => {
  const { random } = synode;
  setTimeout(() => done(synode.random === random ? undefined : new Error('Another helper.')));
});

test.concurrent.each([1, 2])('concurrent tests with one title each have a helper', async () => {
  const { random, seed } = synode;
  await pause();
  expect(synode.random).toBe(random);
  expect(random.next()).toBe(createSynode(seed).random.next());
});

describe('hooks', () => {
  let random;
  beforeAll(() => expect(() => synode.seed).toThrow('only inside a test, beforeEach or afterEach'));
  beforeEach(() => void ({ random } = synode));
  afterEach(() => expect(synode.random).toBe(random));
  test("share their test's helper", () => expect(synode.random).toBe(random));
});

describe.each([
  ['plain', test],
  ['concurrent', test.concurrent],
])('the stream of a %s test', (_, it) => {
  let reading;
  it('runs', async () => {
    reading = startEndlessStream(synode);
    await pause();
    expect(reading.ended).toBe(false);
  });
  test('has ended by the next', async () => {
    await pause();
    expect(reading.ended).toBe(true);
  });
});
