import { checkValue, drawSeed, rules } from '@synode/core/internal';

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
