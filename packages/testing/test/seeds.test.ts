import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createSynode } from '../src/index.ts';
import { appendNote, baseSeed, escapePattern, pathArgument, replayNote } from '../src/internal.ts';
import { testSeed } from '../src/seeds/test-seed.ts';

const identity = { base: '0', file: 'test/cart.test.ts', titles: ['cart', 'adds an item'] };

describe("a test's seed", () => {
  // Users' snapshots depend on these. They must never change.
  test('is pinned', () => {
    expect({
      plain: testSeed(identity),
      repeated: testSeed({ ...identity, repeat: 1 }),
      rebased: testSeed({ ...identity, base: 'nightly' }),
      unicode: testSeed({ ...identity, titles: ['größe 🛒 "a" \\ \n'] }),
      forked: createSynode(7).fork('guests').seed,
    }).toMatchInlineSnapshot(`
      {
        "forked": "9195864bf498",
        "plain": "4da019013b66",
        "rebased": "fd9ce7c90a23",
        "repeated": "b9711dc0074a",
        "unicode": "bee2fccccdd8",
      }
    `);
  });

  test('is the same on Windows', () => {
    expect(testSeed({ ...identity, file: 'test\\cart.test.ts' })).toBe(testSeed(identity));
  });

  test('changes with each part, and with where one part ends', () => {
    const seeds = [
      {},
      { base: '1' },
      { file: 'cart.test.ts' },
      { repeat: 1 },
      { titles: ['cart adds an item'] },
      { titles: ['cart adds', 'an item'] },
      { titles: ['adds an item', 'cart'] },
      { base: '0t', file: 'est/cart.test.ts' },
    ].map((change) => testSeed({ ...identity, ...change }));
    expect(new Set(seeds).size).toBe(seeds.length);
  });

  test('is unique among 100,000 tests', () => {
    const seeds = Array.from({ length: 100_000 }, (_, index) =>
      testSeed({ ...identity, titles: [`case ${index}`] }),
    );
    expect(new Set(seeds).size).toBe(100_000);
  });
});

describe('the base seed', () => {
  test('is 0 unless SYNODE_SEED has a value', () => {
    expect(baseSeed({})).toBe('0');
    expect(baseSeed({ SYNODE_SEED: '' })).toBe('0');
    expect(baseSeed({ SYNODE_SEED: 'release 7' })).toBe('release 7');
  });

  test('is drawn once for "random", and left for workers to inherit', () => {
    const env = { SYNODE_SEED: 'random' };
    const drawn = baseSeed(env);
    expect(drawn).toMatch(/^\d+$/);
    expect(env.SYNODE_SEED).toBe(drawn);
    expect(baseSeed(env)).toBe(drawn);
    expect(baseSeed({ SYNODE_SEED: 'random' })).not.toBe(drawn);
  });

  test('is refused if a command could not carry it', () => {
    expect(() => baseSeed({ SYNODE_SEED: '7\r' })).toThrow(
      'SYNODE_SEED must be text without control characters, but got "7\\r".',
    );
  });
});

describe('the replay command', () => {
  const awkward = fc.string({
    unit: fc.constantFrom(...'ab \'"`$\\!*?~#&|;<>()[]{}^.+=-%é🛒\t\n\r\0\x1b\u2028', '\ud83d'),
  });

  test('quotes only what needs it', () => {
    expect(replayNote('0', ['jest', 'src/a.test.js', '-t', "^it's$"])).toBe(
      "Replay this test with:\nSYNODE_SEED=0 npx jest src/a.test.js -t '^it'\\''s$'",
    );
  });

  test('carries any title through a real shell, on one line', () => {
    const patterns = fc.sample(awkward, { seed: 1, numRuns: 300 }).map(escapePattern);
    const [, command, ...more] = replayNote("it's $HOME", patterns).split('\n');
    const npx = `npx() { printf '%s\\n' "$SYNODE_SEED" "$@"; }`;
    const printed = execFileSync('sh', ['-c', `${npx}; ${command}`], { encoding: 'utf8' });
    expect(more).toEqual([]);
    expect(printed.split('\n')).toEqual(["it's $HOME", ...patterns, '']);
  });

  test('has a pattern that matches its title and no other', () => {
    fc.assert(
      fc.property(awkward, awkward, (title, other) => {
        const pattern = new RegExp(`^${escapePattern(title)}$`);
        expect(pattern.test(title)).toBe(true);
        expect(pattern.test(other)).toBe(other === title);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  test.each([
    ['/app/test/a.test.ts', '/app', 'test/a.test.ts'],
    ['/app/test/a.test.ts', '/app/src', '../test/a.test.ts'],
    ['/app-two/a.test.ts', '/app', '../app-two/a.test.ts'],
    ['/app/-a.test.ts', '/app', './-a.test.ts'],
    ['C:\\app\\test\\a.test.ts', 'C:\\app', 'test/a.test.ts'],
  ])('names %s from %s as %s', (path, from, expected) => {
    expect(pathArgument(path, from)).toBe(expected);
  });
});

describe('a note on an error', () => {
  test('goes once into the message, and into the stack above its frames', () => {
    const error = new Error('no\nluck');
    expect([appendNote(error, "costs $' 5"), appendNote(error, "costs $' 5")]).toEqual([
      true,
      true,
    ]);
    expect(error.message).toBe("no\nluck\n\ncosts $' 5\n");
    expect(error.stack).toMatch(/^Error: no\nluck\n\ncosts \$' 5\n\n +at /);
  });

  test.each([['text'], [undefined], [{ code: 1 }], [Object.freeze(new Error('frozen'))]])(
    'is refused by %s',
    (thrown) => {
      expect(appendNote(thrown, 'note')).toBe(false);
    },
  );
});
