import { checkValue, rules } from '@synode/core/internal/diagnostics';
import { createRandom, drawSeed } from '@synode/core/internal/runs';

const DEFAULT_BASE = '0';

// A line break or an escape would not survive being printed in a replay command.
const printable = rules.custom(
  'text without control characters',
  (value) => !/\p{Cc}/u.test(value as string),
);

/**
 * The seed that every test's seed comes from. `SYNODE_SEED=random` is replaced by the value drawn,
 * so that later calls, and workers started from this process, agree on it.
 */
export function baseSeed(env: Record<string, string | undefined> = processEnv()): string {
  if (env.SYNODE_SEED === 'random') {
    env.SYNODE_SEED = String(drawSeed());
  }
  const base = env.SYNODE_SEED || DEFAULT_BASE;
  checkValue('SYNODE_SEED', base, printable);
  return base;
}

function processEnv(): Record<string, string | undefined> {
  return typeof process === 'undefined' ? {} : process.env;
}

/** All that a test's seed depends on. */
export interface TestIdentity {
  /** From `baseSeed`. */
  base: string;
  /** Relative to the project's root. */
  file: string;
  /** The titles of the enclosing groups, outermost first, and then the test's own. */
  titles: readonly string[];
  /** 0 at first. A retry is not a repeat. */
  repeat?: number;
}

/** A test's seed: the same in every runner and on every system. */
export function testSeed({ base, file, titles, repeat = 0 }: TestIdentity): string {
  return deriveSeed('test', base, file.replaceAll('\\', '/'), titles, repeat);
}

/** A short seed that is fixed by `parts`. Users' data depends on it, so it must never change. */
export function deriveSeed(...parts: readonly (string | number | readonly string[])[]): string {
  // The last twelve digits of a UUID are all random.
  return createRandom(JSON.stringify(parts)).uuid().slice(-12);
}
